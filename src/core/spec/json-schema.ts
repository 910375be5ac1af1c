// Used by the build only, which writes it to dist/spec.schema.json.
import { toJsonSchema } from '@valibot/to-json-schema';
import { specSchema } from './schema.js';

export default {
  title: 'boxgen spec',
  description:
    'A box-constrained test problem, version 1. boxgen checks the rest: names of bases, valid sizes, lengths and the order of ranges.',
  ...toJsonSchema(specSchema, { ignoreActions: ['check'] }),
};

// Used by the build only, which writes it to dist/spec.schema.json.
import { toJsonSchema, type JsonSchema } from '@valibot/to-json-schema';
import { BASE_NAMES } from './base-names.js';
import { baseName, specSchema } from './schema.js';
import { MADE_TO_ORDER } from './types.js';

/** Editors offer the list. Aliases and other letter cases are valid too. */
const anyName: JsonSchema = { anyOf: [{ enum: [...BASE_NAMES, ...MADE_TO_ORDER] }, { type: 'string' }] };

export default {
  title: 'boxgen spec',
  description:
    'A box-constrained test problem, version 1. boxgen checks the rest: names of bases, valid sizes, lengths and the order of ranges.',
  ...toJsonSchema(specSchema, {
    ignoreActions: ['check'],
    overrideSchema: ({ valibotSchema }) => (valibotSchema === baseName ? anyName : undefined),
  }),
};

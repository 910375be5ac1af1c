// src/core/spec/schema-check.ts must fail to compile whichever side drifts.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../../support/system.js';

const FOLDER = join(ROOT, 'src/core/spec');
const CHECK = join(FOLDER, 'schema-check.ts');
const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(
  { ...config.compilerOptions, types: [], lib: ['ES2023'] },
  ROOT,
);

/** The codes of the check's errors, with one text of one file replaced. */
function errorsWith(file, before, after) {
  const path = join(FOLDER, file);
  const source = readFileSync(path, 'utf8');
  expect(source).toContain(before);
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (resolve(name) === path ? source.replace(before, after) : ts.sys.readFile(name));
  const program = ts.createProgram([CHECK], options, host);
  return program.getSemanticDiagnostics(program.getSourceFile(CHECK)).map(({ code }) => code);
}

const UNMET_CONSTRAINT = 2344;

test('the schema and the types agree', () => expect(errorsWith('types.ts', '', '')).toEqual([]));

test.each([
  ['an optional field', 'types.ts', 'relative?: boolean;', 'relative?: boolean; colour?: string;'],
  [
    'an option of a base',
    'schema.ts',
    'definite: v.optional(flag)',
    'definite: v.optional(flag), dense: v.optional(flag)',
  ],
  ['a field made optional', 'types.ts', 'iseed: number;', 'iseed?: number;'],
  ['another type', 'schema.ts', 'paired: flag', 'paired: finite'],
  ['a further choice', 'types.ts', "Values | 'auto'", "Values | 'wide' | 'auto'"],
  ['a form that is dropped', 'schema.ts', '[isObject, fields({ count: wholeNumber(0) })],', ''],
])('%s in %s alone is an error', (_, ...change) => {
  expect(errorsWith(...change)).toContain(UNMET_CONSTRAINT);
});

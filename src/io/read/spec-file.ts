import { dirname, isAbsolute, join } from 'node:path';
import { specOfToms774 } from '../../core/problem/generate-toms774.js';
import { settledSpec } from '../../core/problem/generate.js';
import { holdsFunctions } from '../../core/spec/parse.js';
import type { CompleteSpec, Spec } from '../../core/spec/types.js';
import { fieldError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { readBytes, type Write } from '../files/access.js';
import { LONGEST_TEXT } from '../files/limits.js';
import { parseJson, type JsonFile } from '../formats/json.js';
import { readMatrixMarket } from '../formats/matrix-market.js';
import { readNumbers } from './data-file.js';
import { dataFromTable, readTables } from './data-table.js';

/** The keys of specs and suites that are not all lower case. */
const MIXED_CASE = [
  'lowerGap',
  'upperGap',
  'degenerateValues',
  'logUniform',
  'asPublished',
  'onBounds',
  'rowStart',
  'singularHessian',
];
const KEYS = new Map(MIXED_CASE.map((key) => [key.toLowerCase(), key]));
const DEEPEST = 8;

/** Free text, in which letter case matters. */
const VERBATIM = ['formula', 'label'];
const VERBATIM_IN_FORMULA = ['start', 'solution'];

/** As a spec spells it. Undefined for any other text. */
function infinityIn(text: string): string | undefined {
  const sign = /^\s*([+-]?)inf(inity)?\s*$/i.exec(text)?.[1];
  return sign === undefined ? undefined : `${sign === '-' ? '-' : ''}Infinity`;
}

/** A side of a box that is given as text, in which letter case matters too. */
const isExpression = (owner: string, value: unknown): boolean =>
  owner === 'box' && typeof value === 'string' && !infinityIn(value);

const beside = (folder: string, path: string): string => (isAbsolute(path) ? path : join(folder, path));

function withFilesRead(data: Record<string, unknown>, folder: string): Record<string, unknown> {
  const read = (value: unknown): unknown =>
    typeof value === 'string' ? readNumbers(beside(folder, value)) : value;
  return Object.fromEntries(Object.entries(data).map(([name, value]) => [name, read(value)]));
}

/** Mends the letter case of keys and words, and reads a matrix or data that is given by the name of its file. */
function tidied(value: unknown, folder: string, key: string = '', depth: number = 0): unknown {
  if (typeof value === 'string') {
    if (key === 'data') return dataFromTable(beside(folder, value));
    if (key === 'matrix') return readMatrixMarket(beside(folder, value));
    return infinityIn(value) ?? value.trim().toLowerCase();
  }
  if (depth > DEEPEST) return value;
  if (Array.isArray(value)) return value.map((item) => tidied(item, folder, '', depth + 1));
  if (!isObject(value)) return value;
  if (key === 'data') return withFilesRead(value, folder);
  if (key === 'vary')
    return Object.fromEntries(Object.entries(value).map((entry) => tidiedList(entry, folder)));

  const entries = Object.entries(value).map(([given, item]) => [given.trim().toLowerCase(), item] as const);
  const isFormula = entries.some(([name]) => name === 'formula');
  const isVerbatim = (name: string): boolean =>
    VERBATIM.includes(name) || (isFormula && VERBATIM_IN_FORMULA.includes(name));
  return Object.fromEntries(
    entries.map(([name, item]) => [
      KEYS.get(name) ?? name,
      isVerbatim(name) || isExpression(key, item) ? item : tidied(item, folder, name, depth + 1),
    ]),
  );
}

/** An entry of a suite's `vary`. Its values are treated as they would be at the end of its path. */
function tidiedList([path, list]: [string, unknown], folder: string): [string, unknown] {
  const given = path.split('.').map((key) => key.trim());
  const keys = given.map((key) => KEYS.get(key.toLowerCase()) ?? key.toLowerCase());
  const isDatum = keys[1] === 'data' && keys.length === 3;
  if (isDatum) keys[2] = given[2];
  const last = keys.at(-1)!;
  const isVerbatim = VERBATIM.includes(last) || (keys[0] === 'base' && VERBATIM_IN_FORMULA.includes(last));

  function tidiedValue(value: unknown): unknown {
    if (isDatum) return withFilesRead({ value }, folder).value;
    return isVerbatim || isExpression(keys[0], value) ? value : tidied(value, folder, last, keys.length);
  }
  return [keys.join('.'), Array.isArray(list) ? list.map(tidiedValue) : list];
}

/** For settings that may yet change. `readTables` completes them. */
export function loadWithoutTables(path: string): JsonFile {
  const file = parseJson(path, readBytes(path));
  return { ...file, value: tidied(file.value, dirname(path)) };
}

/** A spec file or a suite file, not yet checked. */
export function loadSettings(path: string): JsonFile {
  const file = loadWithoutTables(path);
  const { value, warnings, explain } = file.blame(() => readTables(file.value));
  // A spec has no place for them.
  for (const warning of warnings) process.emitWarning(warning, 'BoxgenWarning');
  return { ...file, value, blame: (work) => file.blame(() => explain(work)) };
}

/** Algorithm 774's parameters may stand at the top of a file, as `generateToms774` takes them. */
export const asSpec = (value: unknown): Spec =>
  isObject(value) && 'bnd' in value ? specOfToms774(value) : (value as Spec);

/** Reads and checks a spec file, and fills in its defaults. */
export function readSpec(path: string): CompleteSpec {
  const { value, blame } = loadSettings(path);
  return blame(() => settledSpec(asSpec(value)));
}

export const SPEC_TOO_LONG = 'is above 500 MB as JSON, which is more than can be read back.';

/** The text that `format` makes, unless it is too long to read back. */
export function unlessTooLong(format: () => string): string | undefined {
  try {
    const text = format();
    return text.length <= LONGEST_TEXT ? text : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** One field to a line. */
export function writeSpecJson(spec: CompleteSpec, write: Write): void {
  if (holdsFunctions(spec))
    throw fieldError(
      'spec',
      'holds your own functions, which a file cannot. Write .npz or .csv instead.',
      'unsupported',
    );
  const text = unlessTooLong(() => {
    const fields = Object.entries(spec).map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
    return `{\n${fields.join(',\n')}\n}\n`;
  });
  if (text === undefined)
    throw fieldError(
      'spec',
      `${SPEC_TOO_LONG} Write .npz instead, or keep a spec that names files for its base.matrix or base.data.`,
      'too-large',
    );
  write(text);
}

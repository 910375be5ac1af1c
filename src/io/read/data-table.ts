// A formula's data as one table, whose header names the arrays. It is read once the spec is complete, since only then
// is it known which columns are wanted.
import type { Source } from '../../core/formula/expression/place.js';
import { runsThroughX, vectorsWantedBy } from '../../core/formula/language/wanted.js';
import { BoxgenError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { fileError, indexOfName } from '../files/access.js';
import { readColumns } from '../table/columns.js';

/** The key under which `data` holds the path of a table that is yet to be read. */
const TABLE = Symbol('table');
const DEEPEST = 4;
const UNUSED =
  'The formula uses no column of this table. It would name one as in y[i]. The name x is for the variables.';

const UNREAD_X =
  'The column x is not read: in a formula, x[i] is variable i. If you meant the column, write X[i].';

type Fields = Record<string, unknown>;
type Data = Fields & { [TABLE]?: string };

interface Reading {
  /** The expressions of the box, which may use the data too. */
  bounds: Source[];
  warnings: Set<string>;
}

export const dataFromTable = (path: string): Data => ({ [TABLE]: path });

export const hasTable = (data: unknown): boolean => isObject(data) && TABLE in data;

const isVector = (value: unknown): boolean => Array.isArray(value) && !Array.isArray(value[0]);

/** A table among the later data takes the place of all earlier vectors, so that two sets of rows cannot mix. */
export function mergedData(earlier: object | undefined, later: object): object {
  if (!hasTable(later)) return { ...earlier, ...later };
  const kept = Object.entries(earlier ?? {}).filter(([, value]) => !isVector(value));
  return { ...Object.fromEntries(kept), ...later };
}

function expressionsIn(owner: unknown, name: string, keys: string[]): Source[] {
  if (!isObject(owner)) return [];
  const texts = keys.filter((key) => typeof owner[key] === 'string');
  return texts.map((key) => ({ field: `${name}.${key}`, text: owner[key] as string }));
}

/** @param bases all that are to have this data */
function withColumns(data: Data, bases: unknown[], { bounds, warnings }: Reading): Fields {
  const { [TABLE]: path, ...given } = data;
  const formulas = bases.filter((base) => isObject(base) && typeof base.formula === 'string');
  // The check of the spec says what is wrong then.
  if (formulas.length === 0) return given;
  const names = formulas.flatMap((base) =>
    vectorsWantedBy([...expressionsIn(base, 'base', ['formula', 'start', 'solution']), ...bounds]),
  );
  const wanted = [...new Set(names)].filter((name) => !Object.hasOwn(given, name));
  if (wanted.length === 0) throw fileError(path!, undefined, UNUSED);
  const { columns, others } = readColumns(path!, wanted);
  const texts = formulas.flatMap((base) => expressionsIn(base, 'base', ['formula']));
  if (indexOfName(others, 'x') >= 0 && runsThroughX(texts)) warnings.add(`${path}: ${UNREAD_X}`);
  return { ...columns, ...given };
}

/** A suite may cross its bases with several tables. */
function withVariedTablesRead(suite: Fields, reading: Reading): Fields {
  const { vary } = suite;
  if (!isObject(vary) || !Array.isArray(vary['base.data'])) return suite;
  const bases = [suite.bases ?? vary.base].flat();
  const read = vary['base.data'].map((data: Data) =>
    hasTable(data) ? withColumns(data, bases, reading) : data,
  );
  return { ...suite, vary: { ...vary, 'base.data': read } };
}

function withTablesRead(value: unknown, reading: Reading, depth: number): unknown {
  if (depth > DEEPEST) return value;
  if (Array.isArray(value))
    return value.some(isObject) ? value.map((item) => withTablesRead(item, reading, depth + 1)) : value;
  if (!isObject(value)) return value;
  if (hasTable(value.data)) return { ...value, data: withColumns(value.data as Data, [value], reading) };
  const box = value.box ?? (isObject(value.spec) ? value.spec.box : undefined);
  const all = { ...reading, bounds: [...reading.bounds, ...expressionsIn(box, 'box', ['lower', 'upper'])] };
  return Object.fromEntries(
    Object.entries(withVariedTablesRead(value, all)).map(([key, item]) => [
      key,
      withTablesRead(item, all, depth + 1),
    ]),
  );
}

export interface TablesRead {
  /** With the columns of each table in place of its name. */
  value: unknown;
  warnings: string[];
  /** Adds the warnings to an error of the work, which they may explain. */
  explain<Result>(work: () => Result): Result;
}

/** @param settings a spec or a suite */
export function readTables(settings: unknown): TablesRead {
  const reading: Reading = { bounds: [], warnings: new Set() };
  const value = withTablesRead(settings, reading, 0);
  const warnings = [...reading.warnings];
  function explain<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      // The wrong model may fail in any way: it may read past x[n], or have no minimiser.
      if (error instanceof BoxgenError) error.message = [error.message, ...warnings].join('\n');
      throw error;
    }
  }
  return { value, warnings, explain };
}

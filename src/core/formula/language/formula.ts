// A formula with its data, parsed and with its names checked.
import { fieldError } from '../../support/errors.js';
import { once } from '../../support/once.js';
import { tabulate } from '../../support/vectors.js';
import { checkSizeOfPoint } from '../expression/census.js';
import type { Graph } from '../expression/graph.js';
import { Interpreter } from '../expression/interpreter.js';
import { makeTable, type Node, type Table } from '../expression/node.js';
import { errorAt } from '../expression/place.js';
import { Expander, TOP_SCOPE } from './expand.js';
import { Names, type Data } from './names.js';
import { parse } from './parse.js';
import type { Definition } from './syntax.js';

export type GivenData = Readonly<Record<string, number | ArrayLike<number> | readonly ArrayLike<number>[]>>;

/** n numbers that have been checked, and are computed when they are wanted. */
export interface PendingPoint {
  /** Refuses them if they would take too long. `values` does so too. */
  checkSize?(): void;
  values(): Float64Array;
}

const IS_FILE_NAME =
  'is a file name, which only a spec file may hold. Pass the numbers, or use readSpec from boxgen/io.';
/** The names of an absent bound. */
const INFINITIES = ['inf', 'Inf', 'Infinity'];

function tableOf(name: string, given: Exclude<GivenData[string], number>): Table {
  if (typeof given === 'string') throw fieldError(`base.data.${name}`, IS_FILE_NAME);
  if (typeof given[0] !== 'object') {
    return makeTable(name, [given.length], Float64Array.from(given as ArrayLike<number>));
  }
  const rows = given as readonly ArrayLike<number>[];
  const width = rows[0].length;
  const values = new Float64Array(rows.length * width);
  rows.forEach((row, k) => {
    if (row.length !== width) {
      throw fieldError(
        `base.data.${name}[${k}]`,
        `must have ${width} numbers, as the first row has, but has ${row.length}.`,
      );
    }
    values.set(row, k * width);
  });
  return makeTable(name, [rows.length, width], values);
}

export class Formula {
  private readonly definitions: Definition[];
  private readonly objectiveDefinition: Definition;
  private readonly data: Data;
  private readonly names: Names;

  constructor(text: string, data: GivenData = {}) {
    if (typeof data === 'string') throw fieldError('base.data', IS_FILE_NAME);
    this.definitions = parse({ field: 'base.formula', text });
    this.data = new Map(
      Object.entries(data).map(([name, value]) => [
        name,
        typeof value === 'number' ? value : tableOf(name, value),
      ]),
    );
    this.names = new Names(this.definitions, this.data);
    const objective = this.definitions.find(({ name }) => name === 'f');
    if (!objective)
      throw errorAt(
        this.definitions.at(-1)!.place,
        'None of the definitions is the objective. Call that one f.',
      );
    this.objectiveDefinition = objective;
  }

  objective(graph: Graph, n: number): Node {
    const { body, place } = this.objectiveDefinition;
    const objective = new Expander(graph, n, this.definitions, this.data).number(body, TOP_SCOPE);
    if (!objective.varies)
      throw errorAt(place, `f does not depend on x for n = ${n}. The variables are x[1] to x[n].`);
    return objective;
  }

  /** The arrays of the data that neither the formula names, nor any point so far. */
  unnamedTables(): Table[] {
    const tables = [...this.data.values()].filter((value) => typeof value !== 'number');
    return tables.filter(({ name }) => !this.names.used.has(name));
  }

  /** Checks an expression in i and n, which may use the formula's names. */
  point(field: string, text: string, graph: Graph, n: number, mayBeInfinite: boolean = false): PendingPoint {
    const [{ body, place }, ...others] = parse({ field, text });
    if (place !== body.place || others.length > 0)
      throw errorAt(place, 'Expected one expression in i and n, without definitions.');
    const locals = new Map([['i', graph.index(0)]]);
    for (const name of mayBeInfinite ? INFINITIES : []) {
      const isTaken = this.data.has(name) || this.definitions.some((definition) => definition.name === name);
      if (!isTaken) locals.set(name, graph.constant(Infinity));
    }
    this.names.check(body, [...locals.keys()]);
    const scope = { locals, level: 1 };
    const entry = new Expander(graph, n, this.definitions, this.data).numberWithoutX(body, scope, 'A point');
    const checkSize = once(() => checkSizeOfPoint(entry, n));
    function values(): Float64Array {
      checkSize();
      const interpreter = new Interpreter(n);
      const get = interpreter.getter(entry);
      interpreter.indexNames[0] = 'i';
      return tabulate(n, (k) => {
        interpreter.indices[0] = k + 1;
        const value = get();
        if (Number.isFinite(value) || (mayBeInfinite && !Number.isNaN(value))) return value;
        const wanted = mayBeInfinite ? 'a number' : 'finite';
        throw errorAt(place, `This is ${value} for i = ${k + 1}, but must be ${wanted}.`);
      });
    }
    return { checkSize, values };
  }
}

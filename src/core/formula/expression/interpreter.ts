// Evaluates the parts of a formula that do not depend on x: ranges, subscripts, conditions and coefficients.
// That happens once, when a problem is built.
import type { BoxgenError } from '../../support/errors.js';
import { closureOf, type Getter } from './closures.js';
import { positionIn } from './graph.js';
import { Allowance, type Patience } from './limits.js';
import { isWhole } from './linear.js';
import { dependsOn, type Node } from './node.js';
import { REDUCTIONS } from './operations.js';
import { errorAt } from './place.js';

export type { Getter };

export const LEVELS = 31;
/** Larger parts remember their value, or shared ones could be evaluated exponentially often. */
const LARGEST_UNCACHED = 32;

export const levelsOf = (node: Node): number[] =>
  Array.from({ length: LEVELS }, (_, level) => level).filter((level) => dependsOn(node, level));

export class Interpreter {
  /** By level. */
  readonly indices: Float64Array;
  readonly indexNames: string[] = [];

  private readonly n: number;
  private readonly patience: Patience | undefined;
  private readonly getters = new Map<Node, Getter>();
  private readonly terms = new Allowance('terms in sums of data alone');

  constructor(n: number, patience?: Patience, indices: Float64Array = new Float64Array(LEVELS)) {
    this.indices = indices;
    this.n = n;
    this.patience = patience;
  }

  getter(node: Node): Getter {
    if (!this.getters.has(node)) {
      const plain = this.compile(node);
      const costly = node.op === 'sum' || node.size > LARGEST_UNCACHED;
      this.getters.set(node, costly ? this.cached(node, plain) : plain);
    }
    return this.getters.get(node)!;
  }

  /** For a range's end or a condition, whose value decides what else is evaluated. Even a census needs those. */
  decider(node: Node): Getter {
    return this.getter(node);
  }

  /** The place of a variable in x, or of a datum among its table's values, counting from 0. */
  position(node: Node): Getter {
    const [row, column] = node.args.map((arg) => this.getter(arg));
    const { table } = node;
    const { n } = this;
    if (table) {
      return () => {
        const position = positionIn(table, row(), column?.());
        if (position < 0) throw this.outOfRange(node, table.name, table.shape);
        return position;
      };
    }
    return () => {
      const subscript = row();
      if (subscript >= 1 && subscript <= n && Number.isInteger(subscript)) return subscript - 1;
      throw this.outOfRange(node, 'x', [n]);
    };
  }

  /** The two ends of a sum's range. */
  range(sum: Node): [from: Getter, to: Getter] {
    const end = (k: number, verb: string): Getter => {
      const get = this.decider(sum.args[k]);
      if (isWhole(sum.args[k])) return get;
      return () => {
        const value = get();
        if (Number.isSafeInteger(value)) return value;
        const { place, indexName } = sum.origin!;
        const cause = `The range of ${indexName} ${verb} at ${value}${this.where(sum.args[k])}`;
        throw errorAt(
          place,
          `${cause}, which is not a whole number. ${this.divisionAdvice(value)}`.trim(),
          'invalid-size',
        );
      };
    };
    return [end(0, 'starts'), end(1, 'ends')];
  }

  /** An empty sum of data counts as one term. */
  protected chargeFor(first: number, last: number): void {
    this.terms.spend(Math.max(last - first + 1, 1));
  }

  protected compile(node: Node): Getter {
    const { op, value, table } = node;
    const { indices } = this;
    if (op === 'constant' || op === 'truth') return () => value;
    if (op === 'index') return () => indices[value];
    if (op === 'sum') return this.compileSum(node);
    if (table) {
      const position = this.position(node);
      return () => table.values[position()];
    }
    return closureOf(node, (part) => this.getter(part));
  }

  private compileSum(sum: Node): Getter {
    const { indices, indexNames, patience } = this;
    const level = sum.value;
    const [from, to] = this.range(sum);
    const term = this.getter(sum.args[2]);
    const { empty, combine } = REDUCTIONS[sum.reduction!];
    return () => {
      const first = from();
      const last = to();
      const outerIndex = indices[level];
      const outerName = indexNames[level];
      this.chargeFor(first, last);
      indexNames[level] = sum.origin!.indexName!;
      let total = empty;
      for (let index = first; index <= last; index++) {
        indices[level] = index;
        total = combine(total, term());
        patience?.step();
      }
      indices[level] = outerIndex;
      indexNames[level] = outerName;
      return total;
    };
  }

  private cached(node: Node, get: Getter): Getter {
    const levels = levelsOf(node);
    const { indices } = this;
    const indicesThen = new Float64Array(levels.length);
    let isKnown = false;
    let value = 0;
    return () => {
      for (let k = 0; k < levels.length; k++) isKnown &&= indicesThen[k] === indices[levels[k]];
      if (isKnown) return value;
      value = get();
      for (let k = 0; k < levels.length; k++) indicesThen[k] = indices[levels[k]];
      isKnown = true;
      return value;
    };
  }

  private where(node: Node): string {
    const values = levelsOf(node).map((level) => `${this.indexNames[level]} = ${this.indices[level]}`);
    return values.length > 0 ? ` for ${values.join(', ')}` : '';
  }

  private divisionAdvice(value: number): string {
    return Number.isFinite(value) && !Number.isInteger(value)
      ? `Here n = ${this.n}: choose a size that divides, or use floor.`
      : '';
  }

  private outOfRange(node: Node, name: string, shape: number[]): BoxgenError {
    const { place } = node.origin!;
    const subscripts = node.args.map((arg) => this.getter(arg)());
    const read = `This reads ${name}[${subscripts.join(', ')}]${this.where(node)}`;
    const broken = subscripts.find((subscript) => !Number.isInteger(subscript));
    if (broken !== undefined) {
      return errorAt(
        place,
        `${read}, but a subscript must be a whole number. ${this.divisionAdvice(broken)}`.trim(),
      );
    }
    const [rows, columns] = shape;
    const size = columns
      ? `${rows} rows and ${columns} columns`
      : `${rows} ${rows === 1 ? 'entry' : 'entries'}`;
    const hint = subscripts.includes(0) ? ` In a formula, x and data count from 1, not from 0.` : '';
    return errorAt(place, `${read}, but ${name} has ${size}.${hint}`);
  }
}

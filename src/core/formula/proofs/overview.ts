// Ranges that hold for all terms of a sum at once: each index stands for its whole range, and each subscripted name
// for all the entries that it can reach. That is coarse, but its cost does not grow with the number of terms.
import type { Box } from '../../constraints/types.js';
import { BoxgenError } from '../../support/errors.js';
import { Interpreter, levelsOf } from '../expression/interpreter.js';
import type { Node, Table } from '../expression/node.js';
import { functionOf, type Hazard } from '../functions/functions.js';
import { hazardAt, hidesSeam, type Range } from './hazards.js';
import { ANY, between, exactly, hull, isPoint, type Interval } from '../functions/interval.js';
import { rangeOfAll, ruleOf } from './range-rules.js';

/** A coefficient whose sign is in doubt is worked out for up to this many combinations of its indices. */
const MOST_COMBINATIONS = 1e6;

/** The places, from 0, that a subscript reaches among `count` entries. */
const placesOf = ({ low, high }: Interval, count: number): [number, number] => [
  Math.max(Math.floor(low), 1) - 1,
  Math.min(Math.ceil(high), count) - 1,
];

function rangeOfVariables({ lower, upper }: Box, subscript: Interval): Interval {
  const [first, last] = placesOf(subscript, lower.length);
  let low = Infinity;
  let high = -Infinity;
  for (let i = first; i <= last; i++) {
    low = Math.min(low, lower[i]);
    high = Math.max(high, upper[i]);
  }
  return first <= last ? between(low, high) : ANY;
}

function rangeOfData({ shape, values }: Table, row: Interval, column: Interval = exactly(1)): Interval {
  const [rows, columns = 1] = shape;
  const [firstRow, lastRow] = placesOf(row, rows);
  const [firstColumn, lastColumn] = placesOf(column, columns);
  let low = Infinity;
  let high = -Infinity;
  for (let i = firstRow; i <= lastRow; i++) {
    for (let at = i * columns + firstColumn; at <= i * columns + lastColumn; at++) {
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
    }
  }
  return low <= high ? between(low, high) : ANY;
}

/** The ranges of the nodes in one place: outside all sums, or within some. */
export class Overview {
  private readonly n: number;
  private readonly box: Box | undefined;
  private readonly indices: readonly Interval[];
  private readonly top: Overview;
  private readonly ranges = new Map<Node, Range>();
  private readonly enumerated = new Map<Node, Interval>();
  private readonly insides = new Map<Node, Overview>();

  /** @param box undefined for all x */
  constructor(n: number, box?: Box, indices: readonly Interval[] = [], top?: Overview) {
    this.n = n;
    this.box = box;
    this.indices = indices;
    this.top = top ?? this;
  }

  /** For the term of a sum. */
  inside(sum: Node): Overview {
    if (sum.free === 0 && this.top !== this) return this.top.inside(sum);
    if (!this.insides.has(sum)) {
      const indices = [...this.indices];
      indices[sum.value] = between(this.rangeOf(sum.args[0]).low, this.rangeOf(sum.args[1]).high);
      this.insides.set(sum, new Overview(this.n, this.box, indices, this.top));
    }
    return this.insides.get(sum)!;
  }

  hasNoTerms(sum: Node): boolean {
    return this.rangeOf(sum.args[1]).high < this.rangeOf(sum.args[0]).low;
  }

  rangeOf(node: Node): Range {
    const { ranges } = node.free === 0 ? this.top : this;
    if (!ranges.has(node)) ranges.set(node, { ...this.compute(node), isFixed: !node.varies });
    return ranges.get(node)!;
  }

  /** The same, but with more effort for a coefficient such as mod(i, 3), whose range seems to hold both signs. */
  signedRangeOf(node: Node): Interval {
    const range = this.enumerated.get(node) ?? this.rangeOf(node);
    if (this.enumerated.has(node)) return range;
    if (node.varies || node.op === 'data' || range.low >= 0 || range.high <= 0) return range;
    this.enumerated.set(node, this.enumerate(node) ?? range);
    return this.enumerated.get(node)!;
  }

  /** The operations within `root` that may have a hazard. */
  suspects(root: Node, hazard: Hazard, found: Set<Node> = new Set()): Set<Node> {
    const nodes = new Set([root]);
    for (const node of nodes) {
      if (!node.varies || node.op === 'variable') continue;
      if (node.op === 'sum') {
        this.inside(node).suspects(node.args[2], hazard, found);
        continue;
      }
      if (this.mayHave(node, hazard)) found.add(node);
      for (const arg of hidesSeam(node) ? node.args[0].args : node.args) nodes.add(arg);
    }
    return found;
  }

  private mayHave(node: Node, hazard: Hazard): boolean {
    const [a, b] = node.args;
    if (hazard === 'saturation') return functionOf(node.op)?.hazard?.kind === hazard;
    if (node.op === 'select' && !a.varies) return false;
    const found = hazardAt(node, this.rangeOf(a), b ? this.rangeOf(b) : ANY);
    // Among exponents or angles that differ from term to term, the worst hides the others.
    const mayHideSeam = node.op === 'atan2' || (node.op === 'pow' && b.op !== 'constant');
    return found === hazard || (found === 'edge' && mayHideSeam);
  }

  private compute(node: Node): Interval {
    const { op, value, table } = node;
    if (op === 'constant' || op === 'truth') return exactly(value);
    if (op === 'index') return this.indices[value];
    if (op === 'sum') return this.rangeOfSum(node);
    const [a, b, c] = node.args.map((arg) => this.rangeOf(arg));
    if (op === 'variable') return this.box ? rangeOfVariables(this.box, a) : ANY;
    if (table) return rangeOfData(table, a, b);
    if (op !== 'select') return ruleOf(node)(a, b);
    if (!isPoint(a)) return hull(b, c);
    return a.low ? b : c;
  }

  private rangeOfSum(sum: Node): Interval {
    const [from, to] = [this.rangeOf(sum.args[0]), this.rangeOf(sum.args[1])];
    const count = between(Math.max(to.low - from.high + 1, 0), Math.max(to.high - from.low + 1, 0));
    return rangeOfAll(sum, this.inside(sum).rangeOf(sum.args[2]), count);
  }

  private enumerate(node: Node): Interval | undefined {
    const levels = levelsOf(node);
    const lengths = levels.map((level) => this.indices[level].high - this.indices[level].low + 1);
    if (!(lengths.reduce((a, b) => a * b, 1) <= MOST_COMBINATIONS)) return undefined;
    const interpreter = new Interpreter(this.n);
    const get = interpreter.getter(node);
    let range: Interval | undefined;

    const visit = ([level, ...others]: number[]): void => {
      if (level === undefined) {
        const value = exactly(get());
        range = hull(value, range ?? value);
        return;
      }
      for (let index = Math.ceil(this.indices[level].low); index <= this.indices[level].high; index++) {
        interpreter.indices[level] = index;
        visit(others);
      }
    };
    try {
      visit(levels);
      return range;
    } catch (error) {
      // Some of these combinations may never occur, and read data that is not there.
      if (error instanceof BoxgenError) return undefined;
      throw error;
    }
  }
}

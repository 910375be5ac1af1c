// Reaching a limit by doing the work can take a minute and gigabytes. So work that turns out to be long is interrupted
// for a census, which counts all of it without doing it. No count is too high, so only what the work itself would
// refuse is refused. What a census misses is still refused when its allowance runs out.
import { BoxgenError } from '../../support/errors.js';
import { Graph } from './graph.js';
import { exactOutcome, guardsOf } from './guards.js';
import { Interpreter } from './interpreter.js';
import { beyond, LIMITS, type Limit } from './limits.js';
import { combined, linearOf } from './linear.js';
import { countPasses, distinctIn, SINGLE_PASS, type Loop, type Walk } from './loops.js';
import { dependsOn, isSum, type Node } from './node.js';

/** Bounds what a census can add to the time of a formula that is within the limits. */
const MOST_STEPS = 200_000_000;

/** The totals of one formula or point, and the counting of its sums of data. */
export class Census {
  /** Its own, since further nodes in the formula's graph would change the order in which terms are computed. */
  readonly graph = new Graph();
  readonly interpreter: Interpreter;

  private readonly walk: Walk;
  private readonly totals = new Map<Limit, number>();
  /** For each sum of data, the most terms that any one of its readers asks for. */
  private readonly dataTerms = new Map<Node, number>();
  private refusal: BoxgenError | undefined;

  private constructor(n: number) {
    this.interpreter = new Interpreter(n);
    this.walk = { indices: this.interpreter.indices, stepsLeft: MOST_STEPS };
  }

  /** Throws if `count` finds a limit passed. It is given a copy of `root` in the census's graph. */
  static take(root: Node, n: number, count: (census: Census, root: Node) => void): void {
    const census = new Census(n);
    try {
      count(census, census.copyOf(root));
    } catch (error) {
      // Any other fault is left to the work itself, which reports the first, with the names of the indices.
      if (error === census.refusal || !(error instanceof BoxgenError)) throw error;
    }
  }

  /**
   * Adds the passes of the loops to the total of a limit, and returns them.
   * @param known passes that were added before and may be the same ones, so that only the excess is added
   */
  addPasses(limit: Limit, loops: readonly Loop[], known: number = 0): number {
    const total = this.totals.get(limit) ?? 0;
    const enough = LIMITS[limit] - total + known;
    const passes = countPasses(loops, this.walk, enough);
    if (passes > enough) {
      this.refusal = beyond(limit);
      throw this.refusal;
    }
    this.totals.set(limit, total + Math.max(passes - known, 0));
    return passes;
  }

  /** The loop of a sum's own index. */
  loopOf(sum: Node): Loop {
    const [from, to] = this.interpreter.range(sum);
    const [start, end] = sum.args;
    const length = combined(linearOf(end), -1, linearOf(start));
    const free = [...length.multiples.keys()].reduce((levels, part) => levels | part.free, 0);
    return { level: sum.value, from, to, free, freeInStart: start.free, counts: 'each' };
  }

  /** The outermost sums in an expression without x, each with the condition under which it is evaluated. */
  sumsIn(node: Node): [sum: Node, guard: Node][] {
    if (!node.hasSum) return [];
    const guards = guardsOf(
      this.graph,
      node,
      exactOutcome(this.graph),
      (part) => isSum(part) || !part.hasSum,
    );
    // In the order of writing, which puts a sum in a condition before those that the condition guards.
    return [...guards].filter(([part]) => isSum(part)).sort(([a], [b]) => a.id - b.id);
  }

  /** Counts the sums in an expression without x. The loops are as for `addDataSum`. */
  addDataSumsIn(node: Node, outer: readonly Loop[], own: readonly Loop[]): void {
    for (const [sum, guard] of this.sumsIn(node)) this.addDataSum(sum, outer, [...own, this.loopIf(guard)]);
  }

  /**
   * @param outer the loops around the inner sum, or the sum of data, whose term reads this sum
   * @param own the loops within those, which are known to run in order
   */
  addDataSum(sum: Node, outer: readonly Loop[], own: readonly Loop[]): void {
    const [from, to, term] = sum.args;
    const loop = this.loopOf(sum);
    // An empty sum is charged as one term.
    const charged = { ...loop, to: () => Math.max(loop.from(), loop.to()) };
    for (const evaluations of evaluationsOf(sum, outer, own)) {
      for (const end of [from, to]) this.addDataSumsIn(end, evaluations, []);
      const known = this.dataTerms.get(sum) ?? 0;
      const terms = this.addPasses('terms in sums of data alone', [...evaluations, charged], known);
      if (terms <= known) continue;
      this.dataTerms.set(sum, terms);
      this.addDataSumsIn(term, evaluations, [loop]);
    }
  }

  /** A loop that runs once if a condition holds, and otherwise not at all. */
  private loopIf(condition: Node): Loop {
    const to = this.interpreter.getter(condition);
    return { ...SINGLE_PASS, to, free: condition.free };
  }

  private copyOf(root: Node): Node {
    const { graph } = this;
    const copyOfLeaf = ({ op, value }: Node): Node | undefined => {
      if (op === 'constant') return graph.constant(value);
      if (op === 'truth') return value ? graph.true : graph.false;
      return op === 'index' ? graph.index(value) : undefined;
    };
    return graph.rewrite(root, () => false, copyOfLeaf);
  }
}

/**
 * Ways to count the evaluations of a sum of data, none of them too high. The sum remembers only its last value. So it
 * is evaluated for each combination of its indices, and also whenever the innermost of them moves on.
 */
function evaluationsOf(sum: Node, outer: readonly Loop[], own: readonly Loop[]): Loop[][] {
  const distinct = distinctIn([...outer, ...own], sum.free);
  const innermost = own.map(({ level }) => dependsOn(sum, level)).lastIndexOf(true);
  if (innermost < 0) return [distinct];
  const around = [...outer, ...own.slice(0, innermost)];
  const canRepeat = around.some((loop, depth) => loop.counts !== distinct[depth].counts);
  if (!canRepeat) return [distinct];
  const moving: Loop = { ...own[innermost], counts: 'eachButFirst' };
  return [[...around, moving, ...distinct.slice(around.length + 1)], distinct];
}

/** Refuses an expression for the n entries of a point, whose index has level 0, if it is past a limit. */
export function checkSizeOfPoint(entry: Node, n: number): void {
  const entries: Loop = { ...SINGLE_PASS, level: 0, to: () => n };
  Census.take(entry, n, (census, copy) => census.addDataSumsIn(copy, [], [entries]));
}

// Splits the range of the innermost index where a condition on it changes, so that each piece has a term without
// that condition. The inside of a grid then pays nothing for its edges.
import type { Graph } from '../expression/graph.js';
import { guardsOf, outcomeWithoutX } from '../expression/guards.js';
import type { Getter, Interpreter } from '../expression/interpreter.js';
import { slopeOf } from '../expression/linear.js';
import { dependsOn, isSum, reachable, type Node } from '../expression/node.js';

/** Past this many, conditions stay in the term. */
const MOST_VARIANTS = 64;

/** What is held is for the kernels to decide, and splits no range. It still gains from a split that is made anyway. */
const isOpaque = (node: Node): boolean => isSum(node) || node.op === 'held';

export type Visit = (term: Node, from: number, to: number) => void;

interface Variant {
  term: Node;
  /** Each changes at most once along the range. */
  tests: Node[];
  getters: Getter[];
  outcomes: Outcome;
}

/** A tree of the results that a variant's tests have had, with a level for each test. */
interface Outcome {
  results: number[];
  /** By the result of the next test. */
  next: Outcome[];
  /** What the term becomes, once all tests have a result. */
  variant?: Variant;
}

export class Splitter {
  private readonly graph: Graph;
  private readonly interpreter: Interpreter;
  private readonly level: number;
  private readonly whole: Variant;
  private variantCount = 0;

  constructor(graph: Graph, interpreter: Interpreter, term: Node, level: number) {
    this.graph = graph;
    this.interpreter = interpreter;
    this.level = level;
    this.whole = this.variantOf(graph.rewrite(term, isOpaque, (node, args) => this.asCondition(node, args)));
  }

  /** The tests that are made for every range. */
  get firstTests(): readonly Node[] {
    return this.whole.tests;
  }

  /** The levels of the indices that the term's conditions without x depend on, a bit for each. */
  levelsInConditions(): number {
    const conditions = reachable([this.whole.term], isSum).filter((node) => node.isCondition && !node.varies);
    return conditions.reduce((levels, { free }) => levels | free, 0);
  }

  /** The outer indices must be set. */
  split(from: number, to: number, visit: Visit, variant: Variant = this.whole): void {
    if (variant.tests.length === 0) return visit(variant.term, from, to);
    for (let start = from; start <= to;) {
      let outcome: Outcome | undefined = variant.outcomes;
      let end = to;
      for (const test of variant.getters) {
        const result = this.resultAt(test, start);
        end = this.lastWith(test, result, start, end);
        outcome &&= outcome.next[result] ?? this.newOutcome(outcome, result);
      }
      const next = outcome && (outcome.variant ??= this.specialised(variant, outcome.results));
      if (next) this.split(start, end, visit, next);
      else visit(variant.term, start, end);
      start = end + 1;
    }
  }

  /** As conditions, min and max of the index split the range too. */
  private asCondition(node: Node, [a, b]: readonly Node[]): Node | undefined {
    if ((node.op !== 'min' && node.op !== 'max') || !this.areAffine([a, b]) || !dependsOn(node, this.level))
      return undefined;
    const isLess = this.graph.apply('less', a, b);
    return node.op === 'min' ? this.graph.select(isLess, a, b) : this.graph.select(isLess, b, a);
  }

  private areAffine(nodes: readonly Node[]): boolean {
    return nodes.every((node) => slopeOf(node, this.level) !== undefined);
  }

  private variantOf(term: Node): Variant {
    const { graph } = this;
    const tests: Node[] = [];
    for (const [node, guard] of guardsOf(graph, term, outcomeWithoutX(graph), isOpaque)) {
      const isTest = (node.op === 'less' || node.op === 'atMost') && !node.varies;
      // Within a branch, a test may read data that is not there.
      const isSafe = guard === graph.true || !(node.hasData || node.hasSum);
      if (isTest && isSafe && this.areAffine(node.args)) tests.push(node);
    }
    return {
      term,
      tests,
      getters: tests.map((test) => this.interpreter.getter(test)),
      outcomes: { results: [], next: [] },
    };
  }

  private newOutcome({ results, next }: Outcome, result: number): Outcome | undefined {
    if (this.variantCount >= MOST_VARIANTS) return undefined;
    next[result] = { results: [...results, result], next: [] };
    return next[result];
  }

  private specialised({ term, tests }: Variant, results: number[]): Variant {
    const { graph } = this;
    this.variantCount++;
    const known = new Map(tests.map((test, k) => [test, results[k] ? graph.true : graph.false]));
    const isLeaf = (node: Node): boolean => isSum(node) || known.has(node);
    const replacement = (node: Node, [a]: readonly Node[]): Node | undefined =>
      node.op === 'held' && a.op === 'constant' ? a : known.get(node);
    return this.variantOf(graph.rewrite(term, isLeaf, replacement));
  }

  private resultAt(test: Getter, index: number): number {
    this.interpreter.indices[this.level] = index;
    return test();
  }

  /** The last index up to `to` for which a test still has the result that it has at `from`. */
  private lastWith(test: Getter, result: number, from: number, to: number): number {
    if (this.resultAt(test, to) === result) return to;
    let same = from;
    let other = to;
    while (other - same > 1) {
      const middle = same + Math.floor((other - same) / 2);
      if (this.resultAt(test, middle) === result) same = middle;
      else other = middle;
    }
    return same;
  }
}

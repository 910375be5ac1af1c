// Splits the range of the innermost index where a condition on it changes, so that each piece has a term without
// that condition. The inside of a grid then pays nothing for its edges.
import type { Graph } from '../expression/graph.js';
import { guardsOf, outcomeWithoutX } from '../expression/guards.js';
import type { Getter, Interpreter } from '../expression/interpreter.js';
import { slopeOf } from '../expression/linear.js';
import { dependsOn, isSum, type Node } from '../expression/node.js';

/** Past this many, conditions stay in the term. */
const MOST_VARIANTS = 64;

/** As many results as fit into one number. */
const MOST_OUTER_TESTS = 53;

/** What is held is for the kernels to decide, and splits no range. It still gains from a split that is made anyway. */
const isOpaque = (node: Node): boolean => isSum(node) || node.op === 'held';

export type Visit = (term: Node, from: number, to: number) => void;

interface Variant {
  term: Node;
  /** Each changes at most once along the range. */
  tests: Node[];
  states: TestState[];
  outcomes: Outcome;
  /** Undefined if a test compares the innermost index with another, which splits each range anew. */
  memory: Memory | undefined;
}

/** Where a test stands on the range that is being split. */
interface TestState {
  get: Getter;
  /** Whether it depends on the innermost index. */
  moves: boolean;
  result: number;
  /** The last index with that result. */
  last: number;
  /** Where it last changed within a range, and how far that was from the time before. */
  change: number;
  drift: number;
}

/** A part of a range, and what the term becomes there. */
type Piece = [from: number, to: number, next: Variant | undefined];

/** The rows of a grid have one range, which splits in few ways. */
interface Memory {
  from: number;
  to: number;
  /** The tests that do not depend on the innermost index. */
  outerTests: Getter[];
  /** By the results of those tests, a bit for each. */
  pieces: Map<number, Piece[]>;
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

  /** The outer indices must be set. */
  split(from: number, to: number, visit: Visit, variant: Variant = this.whole): void {
    if (variant.tests.length === 0) return visit(variant.term, from, to);
    const pieces = variant.memory && this.piecesIn(variant.memory, from, to);
    if (!pieces?.length) return this.splitAnew(from, to, visit, variant, pieces);
    for (const piece of pieces) this.enter(piece[0], piece[1], visit, variant, piece[2]);
  }

  /** Those of an earlier range that splits alike. An empty list is for the caller to fill. */
  private piecesIn(memory: Memory, from: number, to: number): Piece[] | undefined {
    const { outerTests, pieces } = memory;
    if (from !== memory.from || to !== memory.to) {
      memory.from = from;
      memory.to = to;
      if (pieces.size > 0) pieces.clear();
      return undefined;
    }
    let results = 0;
    for (const test of outerTests) results = 2 * results + test();
    const known = pieces.get(results);
    if (known || pieces.size >= MOST_VARIANTS) return known;
    return pieces.set(results, []).get(results);
  }

  private enter(from: number, to: number, visit: Visit, variant: Variant, next: Variant | undefined): void {
    if (next) this.split(from, to, visit, next);
    else visit(variant.term, from, to);
  }

  private splitAnew(from: number, to: number, visit: Visit, variant: Variant, pieces?: Piece[]): void {
    const { states } = variant;
    for (const state of states) {
      state.result = this.resultAt(state.get, from);
      state.last = state.moves ? this.lastAlike(state, from, to) : to;
    }
    for (let start = from; start <= to;) {
      let outcome: Outcome | undefined = variant.outcomes;
      let end = to;
      for (const state of states) {
        const hasChanged = start > state.last;
        const result = hasChanged ? 1 - state.result : state.result;
        if (!hasChanged && state.last < end) end = state.last;
        outcome &&= outcome.next[result] ?? this.newOutcome(outcome, result);
      }
      const next = outcome && (outcome.variant ??= this.specialised(variant, outcome.results));
      pieces?.push([start, end, next]);
      this.enter(start, end, visit, variant, next);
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
    const states = tests.map((test): TestState => {
      const get = this.interpreter.decider(test);
      return { get, moves: dependsOn(test, this.level), result: 0, last: 0, change: 0, drift: 0 };
    });
    const outerTests = states.filter(({ moves }) => !moves).map(({ get }) => get);
    const innerTests = tests.filter(({ free }) => free === 1 << this.level);
    const repeats =
      outerTests.length + innerTests.length === tests.length && outerTests.length <= MOST_OUTER_TESTS;
    const memory = repeats ? { from: NaN, to: NaN, outerTests, pieces: new Map() } : undefined;
    return { term, tests, states, outcomes: { results: [], next: [] }, memory };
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
  private lastAlike(state: TestState, from: number, to: number): number {
    const { get, result } = state;
    if (this.resultAt(get, to) === result) return to;
    let same = from;
    let other = to;
    // From one range to the next, the change usually moves on at a steady pace. So that place is tried first.
    const guess = state.change + state.drift;
    for (let step = 0; other - same > 1; step++) {
      const isGuessed = step < 2 && guess + step > same && guess + step < other;
      const middle = isGuessed ? guess + step : same + Math.floor((other - same) / 2);
      if (this.resultAt(get, middle) === result) same = middle;
      else other = middle;
    }
    state.drift = same - state.change;
    state.change = same;
    return same;
  }
}

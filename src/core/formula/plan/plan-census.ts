// Counts what planning a formula would spend of each allowance. It follows plan.ts, with the same nests, pieces and
// leaves, but has loops in place of the values that an inner sum is asked for.
import { Census } from '../expression/census.js';
import type { Getter } from '../expression/interpreter.js';
import { distinctIn, SINGLE_PASS, type Loop, type VisitPiece } from '../expression/loops.js';
import { dependsOn, isSum, type Node } from '../expression/node.js';
import { leavesOf } from './leaves.js';
import { nestsOf, type Nest } from './nests.js';
import { columnStride, slotStride } from './operands.js';
import { Splitter } from './split.js';
import { runLengthOf } from './sweep.js';

/** What the sweep of one variant of a term takes. */
interface Needs {
  storedPerRun: number;
  storedPerTerm: number;
  /** The sums that it reads, with or without x. Each has a test unless all terms read it. */
  sums: Map<Node, Getter | undefined>;
}

/** The loops through an inner sum's values, as its busiest reader asks for them. */
interface Requests {
  loops: Loop[];
  count: number;
}

function needsOf(census: Census, term: Node, level: number): Needs {
  const { graph, interpreter } = census;
  const leaves = leavesOf(graph, term, level);
  const guards = new Map<Node, Node>();
  const addRead = (sum: Node, guard: Node): void => {
    guards.set(sum, graph.or(guards.get(sum) ?? graph.false, guard));
  };
  let storedPerTerm = 0;

  function addLeaf(node: Node, guard: Node, isListed: boolean): void {
    if (isListed) storedPerTerm++;
    if (node.varies && isSum(node)) return addRead(node, guard);
    for (const [sum, ownGuard] of census.sumsIn(node)) {
      // What is not listed is evaluated only at the ends of a run.
      if (isListed || !(dependsOn(sum, level) || dependsOn(ownGuard, level)))
        addRead(sum, graph.and(guard, ownGuard));
    }
  }

  for (const read of leaves.slots)
    addLeaf(read.node, read.guard, slotStride(graph, level, read) === undefined);
  for (const column of leaves.columns) addLeaf(column, graph.true, columnStride(level, column) === undefined);
  for (const parameter of [...leaves.parameters, ...leaves.runParameters])
    addLeaf(parameter, graph.true, false);

  const sums: Needs['sums'] = new Map();
  for (const [sum, guard] of guards)
    sums.set(sum, guard === graph.true ? undefined : interpreter.getter(guard));
  return { storedPerRun: runLengthOf(leaves), storedPerTerm, sums };
}

/** The innermost loop of a nest, as the runs that its sweeps would get. */
class Runs {
  private readonly census: Census;
  private readonly loop: Loop;
  private readonly splitter: Splitter;
  private readonly variants = new Map<Node, Needs>();

  constructor(census: Census, loop: Loop, splitter: Splitter) {
    this.census = census;
    this.loop = loop;
    this.splitter = splitter;
  }

  /** The sums that the runs counted so far read, in the order of writing. */
  get sums(): Node[] {
    const all = [...this.variants.values()].flatMap(({ sums }) => [...sums.keys()]);
    return [...new Set(all)].sort((a, b) => a.id - b.id);
  }

  /** A loop with a pass for each number that is stored. */
  storing(): Loop {
    return this.loopOver(({ storedPerRun, storedPerTerm }, from, to, visit) =>
      visit(1, storedPerRun + storedPerTerm * (to - from + 1)),
    );
  }

  /** A loop with a pass for each term that reads a sum. */
  reading(sum: Node): Loop {
    return this.loopOver(({ sums }, from, to, visit) => {
      if (sums.has(sum)) visit(from, to, sums.get(sum));
    });
  }

  private addVariant(variant: Node): Needs {
    const needs = needsOf(this.census, variant, this.loop.level);
    this.variants.set(variant, needs);
    return needs;
  }

  private loopOver(visitRun: (needs: Needs, from: number, to: number, visit: VisitPiece) => void): Loop {
    const { census, loop, splitter, variants } = this;
    const pieces: Loop['pieces'] = (first, last, visit) =>
      splitter.split(first, last, (variant, from, to) => {
        if (variant === census.graph.zero) return;
        visitRun(variants.get(variant) ?? this.addVariant(variant), from, to, visit);
      });
    return { ...loop, pieces, free: loop.free | splitter.levelsInConditions() };
  }
}

/**
 * Each count comes before those that have to walk what it counts, so that no walk is longer than a limit.
 * @param outer the loops through the values of the inner sum that the nest adds to
 * @param requests is given the inner sums that the nest reads
 */
function countNest(census: Census, nest: Nest, outer: Loop[], requests: Map<Node, Requests>): void {
  const loops: Loop[] = [];
  for (const sum of nest.loops) {
    if (loops.length > 0) census.addPasses('ranges of an innermost index', [...outer, ...loops]);
    for (const end of sum.args.slice(0, 2)) census.addDataSumsIn(end, outer, loops);
    loops.push(census.loopOf(sum));
  }
  const innermost = loops.pop() ?? SINGLE_PASS;
  census.addPasses('terms', [...outer, ...loops, innermost]);

  const splitter = new Splitter(census.graph, census.interpreter, nest.term, innermost.level);
  for (const [sum, guard] of splitter.firstTests.flatMap((test) => census.sumsIn(test))) {
    const isInEachRun = guard === census.graph.true && !dependsOn(sum, innermost.level);
    if (isInEachRun) census.addDataSum(sum, outer, [...loops, innermost]);
  }

  const runs = new Runs(census, innermost, splitter);
  census.addPasses('stored subscripts and coefficients', [...outer, ...loops, runs.storing()]);

  for (const sum of runs.sums) {
    const own = [...loops, runs.reading(sum)];
    if (sum.varies) addRequests(census, sum, [...outer, ...own], requests);
    else census.addDataSum(sum, outer, own);
  }
}

/** Two readers may ask for the same values, so only the busier one counts. */
function addRequests(census: Census, sum: Node, reader: Loop[], requests: Map<Node, Requests>): void {
  const loops = distinctIn(reader, sum.free);
  const known = requests.get(sum)?.count ?? 0;
  const count = census.addPasses('values of inner sums', loops, known);
  if (count > known) requests.set(sum, { loops, count });
}

function countPlan(census: Census, objective: Node): void {
  const waiting = new Map<Node, Requests>();
  const countNests = (root: Node, outer: Loop[]): void => {
    for (const nest of nestsOf(census.graph, root)) countNest(census, nest, outer, waiting);
  };

  countNests(objective, []);
  while (waiting.size > 0) {
    const outermost = [...waiting.keys()].reduce((a, b) => (a.id > b.id ? a : b));
    const { loops } = waiting.get(outermost)!;
    waiting.delete(outermost);
    countNests(outermost, loops);
  }
}

/** Refuses a formula whose plan would be past a limit. */
export function checkSizeOfPlan(objective: Node, n: number): void {
  Census.take(objective, n, countPlan);
}

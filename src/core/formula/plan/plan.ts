// Lays out all terms of a formula for one n. Where subscripts are affine, the work follows the number of runs, and
// not that of terms.
import { degreeOf } from '../expression/degree.js';
import type { Graph } from '../expression/graph.js';
import { Patience } from '../expression/limits.js';
import type { Node, Table } from '../expression/node.js';
import { compileTerm, type CompiledTerm } from '../kernels/compile.js';
import type { TermShape } from '../kernels/shape.js';
import { Context } from './context.js';
import type { InnerSum } from './inner-sum.js';
import { nestsOf, type Nest } from './nests.js';
import { checkSizeOfPlan } from './plan-census.js';
import { Splitter, type Visit } from './split.js';
import { Sweep, UNUSED_LEVEL } from './sweep.js';

export interface CompiledSweep extends CompiledTerm {
  sweep: Sweep;
  shape: TermShape;
}

/** The sweeps of one inner sum, or of f. */
export interface Group {
  sweeps: CompiledSweep[];
  /** The numbers that whole sweeps read: a variable's place in x, or n plus a sum's among the sums. */
  hubs: number[];
}

export interface Plan {
  n: number;
  /** Values of all inner sums together. */
  sumCount: number;
  /** Whether the Hessian is the same everywhere. */
  isQuadratic: boolean;
  /** The arrays that f refers to. */
  tables: Table[];
  /** Each comes after those that it reads, so the last is that of f. */
  groups: Group[];
}

function sweepsOf(context: Context, { loops, term }: Nest, target: InnerSum | undefined): Sweep[] {
  const { graph, interpreter } = context;
  const level = loops.at(-1)?.value ?? UNUSED_LEVEL;
  const ranges = loops.map((loop) => interpreter.range(loop));
  const splitter = new Splitter(graph, interpreter, term, level);
  const sweeps = new Map<Node, Sweep>();
  let value = 0;

  const addRun: Visit = (variant, from, to) => {
    if (variant === graph.zero) return;
    if (!sweeps.has(variant)) sweeps.set(variant, new Sweep(context, variant, level, target));
    const sweep = sweeps.get(variant)!;
    sweep.addRun(from, to, value);
    context.patience.step(sweep.runLength);
  };

  function enter(depth: number): void {
    const [from, to] = loops.length > 0 ? [ranges[depth][0](), ranges[depth][1]()] : [0, 0];
    context.patience.step();
    if (from > to) return;
    if (depth >= loops.length - 1) {
      context.terms.spend(to - from + 1);
      splitter.split(from, to, addRun);
      return;
    }
    context.ranges.spend(to - from + 1);
    for (let index = from; index <= to; index++) {
      interpreter.indices[loops[depth].value] = index;
      enter(depth + 1);
    }
  }

  for (const loop of loops) interpreter.indexNames[loop.value] = loop.origin!.indexName!;
  if (!target) enter(0);
  target?.eachValue((number) => {
    value = number;
    enter(0);
  });
  return [...sweeps.values()];
}

/** A memo costs a pass over x, which pays where each of its values is read about twice. */
const FEWEST_MEMO_READS = 1.75;

function withMemoIfItPays(context: Context, sweep: Sweep, plain: TermShape, n: number): CompiledSweep {
  const withoutMemo = compileTerm(plain);
  const { memoWidth, memoReads } = withoutMemo;
  const hasMemo =
    sweep.termCount * memoReads >= FEWEST_MEMO_READS * n && memoWidth * n <= context.roomForMemos;
  if (!hasMemo) return { sweep, shape: plain, ...withoutMemo };
  context.roomForMemos -= memoWidth * n;
  const shape = { ...plain, hasMemo };
  return { sweep, shape, ...compileTerm(shape) };
}

function compileGroup(context: Context, sweeps: Sweep[], n: number): Group {
  const hubs: Node[] = [];
  const compiled = sweeps.map((sweep) => withMemoIfItPays(context, sweep, sweep.finish(hubs), n));
  const rowOf = (hub: Node): number =>
    hub.op === 'sum' ? n + context.innerSum(hub).origin : hub.args[0].value - 1;
  return { sweeps: compiled, hubs: hubs.map(rowOf) };
}

export function planOf(graph: Graph, objective: Node, n: number): Plan {
  const context = new Context(graph, n, new Patience(() => checkSizeOfPlan(objective, n)));
  const sweepsFor = (root: Node, target?: InnerSum): Sweep[] =>
    nestsOf(graph, root).flatMap((nest) => sweepsOf(context, nest, target));

  // A sum is planned after all that read it, since only then is it known which of its values are wanted.
  const groups = [sweepsFor(objective)];
  const planned = new Set<InnerSum>();
  while (planned.size < context.innerSums.size) {
    const waiting = [...context.innerSums.values()].filter((sum) => !planned.has(sum));
    const outermost = waiting.reduce((a, b) => (a.node.id > b.node.id ? a : b));
    const sweeps = sweepsFor(outermost.node, outermost);
    if (sweeps.length > 0) groups.unshift(sweeps);
    planned.add(outermost);
  }

  let sumCount = 0;
  for (const sum of [...planned].reverse()) {
    sum.origin = sumCount;
    sumCount += sum.count;
  }
  const isQuadratic = degreeOf(objective) <= 2;
  return {
    n,
    sumCount,
    isQuadratic,
    tables: [...graph.tables],
    groups: groups.map((sweeps) => compileGroup(context, sweeps, n)),
  };
}

// Lays out all terms of a formula for one n. Where subscripts are affine, the work follows the number of runs, and
// not that of terms.
import { degreeOf } from '../expression/degree.js';
import type { Graph } from '../expression/graph.js';
import { Interpreter } from '../expression/interpreter.js';
import { Patience } from '../expression/limits.js';
import type { Node, Table } from '../expression/node.js';
import { compileTerm, type CompiledTerm } from '../kernels/compile.js';
import type { TermShape } from '../kernels/shape.js';
import { Context } from './context.js';
import type { InnerSum } from './inner-sum.js';
import { outermostFirst, sweepsOf } from './layout.js';
import { nestsOf } from './nests.js';
import { checkSizeOfPlan } from './plan-census.js';
import { Sweep } from './sweep.js';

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
  /** Whether its kernels bound the rounding of the terms, in place of their derivatives. */
  boundsRounding?: boolean;
  /** Values of all inner sums together. */
  sumCount: number;
  /** Whether the Hessian is the same everywhere. */
  isQuadratic?: boolean;
  /** For a plan of residuals: whether their Jacobian is. */
  isLinear?: boolean;
  /** The arrays that f refers to. */
  tables: Table[];
  /** Each comes after those that it reads, so the last is that of f. */
  groups: Group[];
}

/** A memo costs a loop over x, which pays where each of its values is read about twice. */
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

/** Work that turns out to be long calls for a census of the objective. */
export function contextFor(graph: Graph, objective: Node, n: number): Context {
  const nodesBefore = graph.size;
  const patience = new Patience(() => checkSizeOfPlan(graph.copy(nodesBefore), objective, n));
  return new Context(graph, new Interpreter(n, patience), patience);
}

function sweepsFor(context: Context, root: Node, target: InnerSum | undefined, Kind: typeof Sweep): Sweep[] {
  return nestsOf(context.graph, root).flatMap((nest) => sweepsOf(context, nest, target, Kind));
}

/** Adds the inner sums that the outermost sweeps read, and compiles all. */
export function planAround(context: Context, outermost: Sweep[], n: number, Kind: typeof Sweep): Plan {
  const groups = [outermost];
  const planned: InnerSum[] = [];
  for (const sum of outermostFirst(context)) {
    const sweeps = sweepsFor(context, sum.node, sum, Kind);
    if (sweeps.length > 0) groups.unshift(sweeps);
    planned.push(sum);
  }

  let sumCount = 0;
  for (const sum of planned.reverse()) {
    sum.origin = sumCount;
    sumCount += sum.count;
  }
  return {
    n,
    sumCount,
    tables: [...context.graph.tables],
    groups: groups.map((sweeps) => compileGroup(context, sweeps, n)),
  };
}

export function planOf(graph: Graph, objective: Node, n: number): Plan {
  const context = contextFor(graph, objective, n);
  const sweeps = sweepsFor(context, objective, undefined, Sweep);
  return { ...planAround(context, sweeps, n, Sweep), isQuadratic: degreeOf(objective) <= 2 };
}

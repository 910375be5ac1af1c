// From a formula to a base that the kernels can run: expand, plan, compile, load.
import { BoxgenError } from '../support/errors.js';
import { Evaluator } from '../wasm/evaluator.js';
import type { Blueprint } from '../wasm/layout.js';
import { Graph } from './expression/graph.js';
import { isPastOperations } from './expression/limits.js';
import { reachable, type Table } from './expression/node.js';
import { compileRounding } from './kernels/compile.js';
import { pairRow, ROW_BYTES } from './kernels/frame.js';
import type { Formula } from './language/formula.js';
import { isBanded } from './load/banded.js';
import { imageBytes, writeImage } from './load/image.js';
import { secondOrderOf } from './load/second-order.js';
import { planOf, type Plan } from './plan/plan.js';
import { safeguarded } from './safeguards/safeguarded.js';

export interface Program {
  blueprint: Blueprint;
  tables: Table[];
  load(evaluator: Evaluator): void;
  /** Its product at x with v = |x| bounds the rounding of the gradient, and returns that of f, in units of epsilon. */
  roundingEvaluator(): Evaluator;
}

export type Objective = Pick<Formula, 'objective'>;

const WITH_TAILS = ['tanh', 'erf', 'erfc'];

/** Keeping the digits of tails takes operations. A formula that has none to spare does without. */
export function planIn(graph: Graph, formula: Objective, n: number): Plan {
  const objective = formula.objective(graph, n);
  const unplanned = graph.size;
  try {
    return planOf(graph, safeguarded(graph, objective), n);
  } catch (error) {
    const hasTails = reachable([objective]).some(({ op, varies }) => varies && WITH_TAILS.includes(op));
    if (!hasTails || !isPastOperations(error)) throw error;
    const sparing = graph.copy(unplanned);
    sparing.isSparing = true;
    return planOf(sparing, safeguarded(sparing, objective), n);
  }
}

function planWithExactErrors(formula: Objective, n: number): Plan {
  try {
    return planIn(new Graph(), formula, n);
  } catch (error) {
    // Equal subscripts share a node, which knows only the first of their places. This fails again, at the right one.
    if (error instanceof BoxgenError && error.line !== undefined) planIn(new Graph(true), formula, n);
    throw error;
  }
}

/** The doubles that the rows of the largest term take. */
export function bufferLength({ groups }: Plan): number {
  const sweeps = groups.flatMap((group) => group.sweeps);
  const rows = sweeps.reduce((most, { shape, pairs }) => Math.max(most, pairRow(shape, pairs.length)), 0);
  return (rows * ROW_BYTES) / 8;
}

function refuseDiagonal(): never {
  throw new BoxgenError(
    'too-large',
    "The derivatives of this formula's inner sums do not fit into WebAssembly's 4 GiB. Use hessianVector, which never stores them.",
  );
}

/** @param room the addresses of the arrays for second derivatives */
export function loadImage(plan: Plan, evaluator: Evaluator, room: number[] | undefined): void {
  const { buffer, dataAddress: address } = evaluator;
  writeImage(plan, { buffer, address, room, link: (module) => evaluator.link(module) });
}

function load(plan: Plan, evaluator: Evaluator): void {
  const room = evaluator.optionalAddresses;
  loadImage(plan, evaluator, room);
  if (!room) evaluator.host = refuseDiagonal;
}

function withRoundingKernels(plan: Plan): Plan {
  const groups = plan.groups.map((group) => ({
    ...group,
    sweeps: group.sweeps.map((sweep) => ({ ...sweep, ...compileRounding(sweep.shape) })),
  }));
  return { ...plan, groups, boundsRounding: true };
}

function roundingEvaluator(plan: Plan): Evaluator {
  const rounding = withRoundingKernels(plan);
  const evaluator = new Evaluator({
    name: 'program',
    n: plan.n,
    parameters: [Infinity, Infinity, bufferLength(rounding)],
    dataBytes: imageBytes(rounding),
  });
  load(rounding, evaluator);
  return evaluator;
}

export function programOf(formula: Objective, n: number): Program {
  const plan = planWithExactErrors(formula, n);
  const { hessianEntries, patternEntries, room } = secondOrderOf(plan);
  return {
    blueprint: {
      name: isBanded(plan) ? 'bandedProgram' : 'program',
      n,
      parameters: [hessianEntries, patternEntries, bufferLength(plan)],
      dataBytes: imageBytes(plan),
      optionalBytes: room,
      keepsHessian: plan.isQuadratic,
    },
    tables: plan.tables,
    load: (evaluator) => load(plan, evaluator),
    roundingEvaluator: () => roundingEvaluator(plan),
  };
}

// From a formula to a base that the kernels can run: expand, plan, compile, load.
import { BoxgenError } from '../support/errors.js';
import type { Evaluator } from '../wasm/evaluator.js';
import type { Kernel } from '../wasm/layout.js';
import { Graph } from './expression/graph.js';
import { pairRow, ROW_BYTES } from './kernels/frame.js';
import type { Formula } from './language/formula.js';
import { imageBytes, writeImage } from './load/image.js';
import { secondOrderOf } from './load/second-order.js';
import { planOf, type Plan } from './plan/plan.js';
import { safeguarded } from './safeguards/safeguarded.js';

export interface Program {
  kernel: Kernel;
  load(evaluator: Evaluator): void;
}

function planWithExactErrors(formula: Formula, n: number): Plan {
  const planIn = (graph: Graph): Plan => planOf(graph, safeguarded(graph, formula.objective(graph, n)), n);
  try {
    return planIn(new Graph());
  } catch (error) {
    // Equal subscripts share a node, which knows only the first of their places. This fails again, at the right one.
    if (error instanceof BoxgenError && error.line !== undefined) planIn(new Graph(true));
    throw error;
  }
}

/** The doubles that the rows of the largest term take. */
function bufferLength({ groups }: Plan): number {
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

export function programOf(formula: Formula, n: number): Program {
  const plan = planWithExactErrors(formula, n);
  const { hessianEntries, patternEntries, room } = secondOrderOf(plan);
  return {
    kernel: {
      name: 'program',
      n,
      parameters: [hessianEntries, patternEntries, bufferLength(plan)],
      dataBytes: imageBytes(plan),
      secondOrderBytes: room,
    },
    load(evaluator: Evaluator): void {
      const { buffer, dataAddress: address, secondOrderAddresses } = evaluator;
      writeImage(plan, {
        buffer,
        address,
        room: secondOrderAddresses,
        link: (module) => evaluator.link(module),
      });
      if (!secondOrderAddresses) evaluator.host = refuseDiagonal;
    },
  };
}

// nlopt-js installs process-wide handlers and keeps its memory after an error, so it is loaded in a run's own process only.
import { createRequire } from 'node:module';
import type { Solver } from '../../../benchmark/solvers/types.js';

export const NLOPT_ALGORITHMS: Record<string, string> = {
  lbfgs: 'LD_LBFGS',
  tnewton: 'LD_TNEWTON_PRECOND_RESTART',
  var2: 'LD_VAR2',
  mma: 'LD_MMA',
  slsqp: 'LD_SLSQP',
};

interface Optimizer {
  setLowerBounds(bounds: Float64Array): void;
  setUpperBounds(bounds: Float64Array): void;
  setMinObjective(
    objective: (x: Float64Array, gradient: Float64Array | null) => number,
    relativeStepTolerance: number,
  ): void;
  setMaxeval(count: number): void;
  optimize(start: Float64Array): { success: boolean; x: number[] };
}

interface Nlopt {
  ready: Promise<void>;
  Algorithm: Record<string, unknown>;
  Optimize: new (algorithm: unknown, n: number) => Optimizer;
}

/** nlopt-js has no gradient tolerance, only this one. */
const STEP_TOLERANCE = 1e-12;

/**
 * nlopt-js keeps a view of its memory from before that has grown, and then fails to call the objective: at once with
 * L-BFGS, and at large n with any method. So the memory is caught as it is made, and the view kept current.
 */
async function loadWithLiveHeap(): Promise<Nlopt> {
  const { Memory } = WebAssembly;
  let memory: WebAssembly.Memory | undefined;
  WebAssembly.Memory = new Proxy(Memory, {
    construct: (_, [descriptor]: WebAssembly.MemoryDescriptor[]) => (memory = new Memory(descriptor)),
  });
  try {
    const nlopt = createRequire(import.meta.url)('nlopt-js') as Nlopt;
    await nlopt.ready;
    return Object.defineProperty(nlopt, 'HEAPF64', { get: () => new Float64Array(memory!.buffer) });
  } finally {
    WebAssembly.Memory = Memory;
  }
}

export async function nloptSolver(algorithm: string): Promise<Solver> {
  const nlopt = await loadWithLiveHeap();
  return (problem, { maxEvaluations }) => {
    let best = { value: Infinity, x: problem.x0 };
    let hasEvaluated = false;
    const optimizer = new nlopt.Optimize(nlopt.Algorithm[NLOPT_ALGORITHMS[algorithm]], problem.n);
    optimizer.setLowerBounds(problem.lower);
    optimizer.setUpperBounds(problem.upper);
    optimizer.setMaxeval(Math.min(maxEvaluations, 2 ** 31 - 1));
    optimizer.setMinObjective((x, gradient) => {
      const value = gradient ? problem.valueAndGradient(x, gradient) : problem.value(x);
      hasEvaluated = true;
      if (value <= best.value) best = { value, x: x.slice() };
      return value;
    }, STEP_TOLERANCE);
    try {
      return optimizer.optimize(problem.x0);
    } catch (error) {
      // NLopt reports a stop for rounding, or any failure, as a C++ exception that nlopt-js cannot catch, and loses its point.
      if (typeof error !== 'string' && typeof error !== 'number') throw error;
      if (!hasEvaluated) throw new Error('NLopt refused the problem before evaluating it.', { cause: error });
      return {
        x: best.x,
        success: false,
        message: 'NLopt stopped with an exception; this is the best point that it evaluated.',
      };
    }
  };
}

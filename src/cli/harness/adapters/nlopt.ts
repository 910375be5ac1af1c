// nlopt-js installs process-wide handlers and keeps its memory after an error, so it is loaded in a worker only, and anew for each run.
import { createRequire } from 'node:module';
import type { Solver, SolverAnswer } from '../../../benchmark/solvers/types.js';
import { roundingOfValue } from '../../../core/judge/index.js';
import { runPass } from '../../../core/wasm/pass.js';

/** Part of a solver's version, so that a change to how NLopt is driven renews its stored runs. */
export const NLOPT_ADAPTER_REVISION = 4;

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
  optimize(start: Float64Array): { success: boolean; x: number[] };
}

interface Nlopt {
  ready: Promise<void>;
  Algorithm: Record<string, unknown>;
  Optimize: new (algorithm: unknown, n: number) => Optimizer;
}

/** nlopt-js has only this tolerance, on the relative step. It stops a method only once that no longer moves at all. */
const STEP_TOLERANCE = 1e-100;

/** Thrown through NLopt to stop it, as its own `force_stop` would, which nlopt-js lacks. */
class Converged extends Error {}

/** An instance never recovers from an exception, and most runs end with one. So none is kept, nor are its handlers. */
function loadAnew(): Nlopt {
  const require = createRequire(import.meta.url);
  const nlopt = require('nlopt-js') as Nlopt;
  delete require.cache[require.resolve('nlopt-js')];
  process.removeAllListeners('uncaughtException').removeAllListeners('unhandledRejection');
  return nlopt;
}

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
    const nlopt = loadAnew();
    await nlopt.ready;
    return Object.defineProperty(nlopt, 'HEAPF64', { get: () => new Float64Array(memory!.buffer) });
  } finally {
    WebAssembly.Memory = Memory;
  }
}

export async function nloptSolver(algorithm: string): Promise<Solver> {
  const nlopt = await loadWithLiveHeap();
  return (problem, { tolerance }) => {
    const { lower, upper } = problem;
    let best = { value: Infinity, x: problem.x0 };
    let evaluations = 0;

    function objective(x: Float64Array, gradient: Float64Array | null): number {
      const value = gradient ? problem.valueAndGradient(x, gradient) : problem.value(x);
      evaluations++;
      // A trial point that is clearly higher is not the method's iterate, however small its gradient.
      const isIterate = value <= best.value + roundingOfValue(value);
      const norm =
        gradient && runPass('projectedGradientNormPass', [x, gradient, lower, upper]).projectedGradientNorm;
      const hasConverged = isIterate && norm !== null && norm <= tolerance;
      if (hasConverged || value < best.value) best = { value, x: x.slice() };
      if (hasConverged) throw new Converged();
      return value;
    }
    const withBest = (success: boolean, message: string): SolverAnswer => ({ x: best.x, success, message });

    const optimizer = new nlopt.Optimize(nlopt.Algorithm[NLOPT_ALGORITHMS[algorithm]], problem.n);
    optimizer.setLowerBounds(lower);
    optimizer.setUpperBounds(upper);
    // NLopt gets no limit on evaluations. It would count a gradient that follows a value, and so end the run too soon.
    optimizer.setMinObjective(objective, STEP_TOLERANCE);
    try {
      return optimizer.optimize(problem.x0);
    } catch (error) {
      if (error instanceof Converged)
        return withBest(true, 'The projected gradient is within the tolerance.');
      // NLopt reports a stop for rounding, or any failure, as a C++ exception that nlopt-js cannot catch, and loses its point.
      if (typeof error !== 'string' && typeof error !== 'number') throw error;
      if (evaluations === 0)
        throw new Error('NLopt refused the problem before evaluating it.', { cause: error });
      return withBest(false, 'NLopt stopped with an exception; this is the best point that it evaluated.');
    }
  };
}

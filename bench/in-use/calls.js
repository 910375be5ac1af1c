// node bench/in-use/calls.js BASE N [formula]: a value and gradient as solvers meet it, beside a bare one.
// Prints nanoseconds as JSON.
import { generate, listBases } from 'boxgen';
import { runSolver } from 'boxgen/benchmark';
import { formulaOf } from '../formulas/subjects.js';
import { timeCalls } from '../timing.js';

const [name, size, asFormula] = process.argv.slice(2);
const n = Number(size);
const base = asFormula
  ? { formula: formulaOf(name), solution: generate({ base: name, n }).solution.x }
  : name;
const shift = { uniform: [-5, 5] };
const problemWith = (fields) => generate({ base, n, start: 'random', ...fields });

/** @param {import('boxgen/benchmark').SolverProblem} problem */
function gradientCall(problem) {
  const [x, out] = [0, 1].map(() => problem.createVector());
  x.set(problem.x0);
  return () => problem.valueAndGradient(x, out);
}

const bare = problemWith({});
const calls = {
  bare: gradientCall(bare),
  shifted: gradientCall(problemWith({ transform: { shift } })),
  scaled: gradientCall(problemWith({ transform: { shift, scale: { logUniform: [0.1, 10] }, factor: 3 } })),
  noisy: gradientCall(problemWith({ evaluation: { noise: { gradient: 0.01 } } })),
};
// Only a convex base takes a planted solution.
if (listBases({ name })[0].convex && !asFormula)
  calls.planted = gradientCall(problemWith({ solution: shift }));

/** Does `work` within a run, with the call that the run's solver gets. */
async function withinRun(problem, work) {
  const budget = { evaluations: Number.MAX_SAFE_INTEGER, seconds: 1000 };
  let result;
  const solver = async (watched) => {
    result = await work(gradientCall(watched));
    return watched.x0;
  };
  const { outcome, message } = await runSolver(solver, problem, { budget });
  if (!result) throw new Error(`The run ended as ${outcome}: ${message}`);
  return result;
}

const times = await withinRun(problemWith({ transform: { shift } }), (watched) =>
  withinRun(problemWith({ transform: { shift, warp: 0.8 } }), (warped) =>
    timeCalls({ ...calls, watched, warped }, n),
  ),
);
console.log(JSON.stringify(times));

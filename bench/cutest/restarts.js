// Looks for lower values than xbar's on CUTEst's problems, for src/benchmark/cutest/lowest-seen.ts.
// Usage: node bench/cutest/restarts.js [NAME...]
import { cutestSpec, listCutest, projectedNewtonCg, runSolver, spg } from '../../dist/benchmark.js';
import { BoxgenError, generate } from '../../dist/index.js';

const STARTS = { small: 40, large: 4 };
const LARGEST_SMALL = 200;
const budget = { evaluations: 3000, seconds: 600 };
const SLOW_TO_SEARCH = [
  'CHARDIS02',
  'CHEBYQAD',
  'CYCLOOCTLS',
  'HADAMALS',
  'LINVERSE',
  'POWELLBC',
  'QR3DLS',
  'SCOND1LS',
];
/** An absent bound counts as lying this far from xbar. */
const REACH = 10;

/** Park and Miller's generator, so that the starts are the same each time. */
function uniformNumbers() {
  let state = 12345;
  return () => (state = (16807 * state) % 2147483647) / 2147483647;
}

/** @param shareOf where variable i lies between its bounds, from 0 to 1 */
function pointAt({ lower, upper, solution }, shareOf) {
  return solution.x.map((entry, i) => {
    const low = Number.isFinite(lower[i]) ? lower[i] : entry - REACH;
    const high = Number.isFinite(upper[i]) ? upper[i] : entry + REACH;
    return low + shareOf(i) * (high - low);
  });
}

async function valueFrom(solver, problem, x0) {
  const fromThere = (view, options) => solver({ ...view, x0 }, options);
  const { verdict } = await runSolver(fromThere, problem, { budget });
  return verdict?.value ?? Infinity;
}

function searchedFrom({ spec }, start) {
  try {
    return generate({ ...spec, start }).solution.value;
  } catch (error) {
    if (error instanceof BoxgenError) return Infinity;
    throw error;
  }
}

/** @param isQuick whether boxgen's own search can be afforded from every start */
async function lowestOf(problem, isQuick) {
  const uniform = uniformNumbers();
  const count = problem.n <= LARGEST_SMALL ? STARTS.small : STARTS.large;
  const random = Array.from({ length: count }, () => pointAt(problem, uniform));
  const corners = [0, 1].map((shift) => pointAt(problem, (i) => (i + shift) % 2));
  const values = [await valueFrom(projectedNewtonCg, problem, problem.x0)];
  for (const start of [problem.x0, ...random, ...corners]) {
    values.push(await valueFrom(spg, problem, start));
    if (isQuick) values.push(searchedFrom(problem, start));
  }
  return Math.min(...values.filter(Number.isFinite));
}

const wanted = process.argv.slice(2);
for (const { name, n, smallN } of listCutest()) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  for (const size of new Set([smallN, n])) {
    const problem = generate(cutestSpec(name, size));
    const { value, guarantee } = problem.solution;
    if (guarantee === 'unique' || guarantee === 'global') continue;
    const lowest = await lowestOf(problem, !SLOW_TO_SEARCH.includes(name));
    if (lowest < value - 1e-9 * Math.max(Math.abs(value), 1)) console.log(name, size, lowest, 'below', value);
  }
}

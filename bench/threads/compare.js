// node bench/threads/compare.js SPEC THREADS [PAUSE]: times one problem on one thread and on several, with PAUSE
// milliseconds of other work between calls. Prints nanoseconds per call as JSON. Fails if any bit differs.
import { generate } from 'boxgen';
import { timeInTurns } from '../timing.js';

const spec = JSON.parse(process.argv[2]);
const [threads, pause = 0] = process.argv.slice(3).map(Number);

/** @param {import('boxgen').Problem} problem */
function operationsOf(problem) {
  const [x, v, out] = [0, 1, 2].map(() => problem.createVector());
  x.set(problem.x0);
  v.fill(0.5);
  let hessian;
  return {
    value: () => problem.value(x),
    gradient: () => problem.valueAndGradient(x, out),
    product: () => problem.hessianVector(x, v, out),
    diagonal: () => problem.hessianDiagonal(x, out),
    hessian: () => (hessian = problem.hessian(x, hessian)).values,
  };
}

const bytesOf = (result) =>
  typeof result === 'number'
    ? bytesOf(Float64Array.of(result))
    : Buffer.from(result.buffer, result.byteOffset, result.byteLength);

const several = generate(spec, { threads });
const calls = { one: operationsOf(generate(spec)), several: operationsOf(several) };
const times = {};
for (const operation of Object.keys(calls.one)) {
  const pair = { one: calls.one[operation], several: calls.several[operation] };
  try {
    if (!bytesOf(pair.one()).equals(bytesOf(pair.several())))
      throw new Error(`The ${operation} depends on the number of threads.`);
  } catch (error) {
    if (error.code === 'too-large') continue;
    throw error;
  }
  times[operation] = timeInTurns(pair, several.n, pause);
}
console.log(JSON.stringify({ threads: several.threads, times }));

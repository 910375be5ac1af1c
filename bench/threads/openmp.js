// node bench/threads/openmp.js BASE N KIND THREADS: times value and gradient in C with OpenMP, on one thread and on
// several. Prints nanoseconds per call as JSON, and nothing of use without a compiler.
import { checkAgreement } from '../agreement.js';
import { runNative } from '../baselines/native.js';
import { data, problem } from '../subject.js';

const gradient = new Float64Array(problem.n);
const value = problem.valueAndGradient(data.x, gradient);
const times = {};
for (const [name, threads] of Object.entries({ one: 1, several: Number(process.argv[5]) })) {
  for (const written of runNative(threads)) {
    checkAgreement('C with OpenMP', 'gradient', [written[1], written.subarray(2)], [value, gradient]);
    times[name] = Math.min(times[name] ?? Infinity, written[0]);
  }
}
console.log(JSON.stringify(times));

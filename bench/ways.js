// The three operations on the subject, by boxgen or by a baseline. Each is a call and the array that it fills.
import { data, hessian, problem } from './subject.js';

/** @param {import('boxgen').Problem} subject */
export function callsOf(subject) {
  const [x, v, out] = [0, 1, 2].map(() => subject.createVector());
  x.set(data.x);
  v.set(data.v);
  const matrix = hessian && subject.hessian(x);
  return {
    gradient: { output: out, call: () => subject.valueAndGradient(x, out) },
    product: { output: out, call: () => subject.hessianVector(x, v, out) },
    ...(matrix && { hessian: { output: matrix.values, call: () => subject.hessian(x, matrix) } }),
  };
}

/** @param {typeof import('./baselines/plain.js').default} baseline */
export function plainCallsOf(baseline) {
  const output = new Float64Array(problem.n);
  return {
    gradient: { output, call: () => baseline.gradient(output) },
    product: { output, call: () => baseline.product(output) },
  };
}

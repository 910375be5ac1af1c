// node bench/least-squares/calls.js BASE N FOLDER: the residuals of a base's formula, beside that formula's gradient.
// Prints nanoseconds as JSON, with sums by which in_jax.py is checked, and writes the solution to the folder.
// The base "fit" has N data and three variables.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'boxgen';
import { twinOf } from '../formulas/subjects.js';
import { timeCalls } from '../timing.js';

const [name, size, folder] = process.argv.slice(2);
const count = Number(size);
const sequence = (length, entry) => Float64Array.from({ length }, (_, i) => entry(i));

function fitProblem() {
  const t = sequence(count, (i) => i / count);
  const y = t.map((time) => 2 * Math.exp(-3 * time) + 1);
  const formula = 'sum(i=1..length(t)){ (x[1]*exp(-x[2]*t[i]) + x[3] - y[i])^2 }';
  return generate({
    base: { formula, data: { t, y }, solution: [2, 3, 1] },
    h: 'square',
    partition: { lower: 0 },
  });
}

const problem = name === 'fit' ? fitProblem() : twinOf(generate({ base: name, n: count, h: 'square' }));
const fit = problem.leastSquares;
function filled(vector, entry) {
  vector.set(sequence(vector.length, entry));
  return vector;
}
const point = (i) => 0.5 + 0.25 * Math.sin(i);
const [xOfF, gradient] = [filled(problem.createVector(), point), problem.createVector()];
const [x, v, ofVariables] = [point, Math.cos, () => 0].map((entry) => filled(fit.createVector(), entry));
const [u, ofRows] = [Math.cos, () => 0].map((entry) => filled(fit.createResiduals(), entry));
const jacobian = fit.jacobian(x);

const products = {
  residuals: () => fit.residuals(x, ofRows),
  jacobianVector: () => fit.jacobianVector(x, v, ofRows),
  jacobianTransposeVector: () => fit.jacobianTransposeVector(x, u, ofVariables),
};
const squared = (vector) => vector.reduce((sum, entry) => sum + entry * entry, 0);
const checks = Object.fromEntries(Object.entries(products).map(([key, call]) => [key, squared(call())]));
const calls = {
  gradient: () => problem.valueAndGradient(xOfF, gradient),
  ...products,
  jacobian: () => fit.jacobian(x, jacobian),
};
process.stdout.write(JSON.stringify({ times: timeCalls(calls, count), checks }));

const { x: xbar, lowerMultipliers, upperMultipliers } = problem.solution;
const multipliers = lowerMultipliers.map((lower, i) => lower - upperMultipliers[i]);
for (const [key, vector] of Object.entries({ xbar, multipliers })) writeFileSync(join(folder, key), vector);

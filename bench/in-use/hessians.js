// node bench/in-use/hessians.js BASE N: times a formula's Hessian beside its kernel's. Prints nanoseconds as JSON.
import { generate } from 'boxgen';
import { checkAgreement } from '../agreement.js';
import { twinOf } from '../formulas/subjects.js';
import { timeCalls } from '../timing.js';

const problem = generate({ base: process.argv[2], n: Number(process.argv[3]), start: 'random' });

/** @param {import('boxgen').Problem} problem */
function assembly({ x0, createVector, hessian }) {
  const x = createVector();
  x.set(x0);
  const matrix = hessian(x);
  return { call: () => hessian(x, matrix), values: matrix.values };
}

const [kernel, formula] = [problem, twinOf(problem)].map(assembly);
checkAgreement('formula', 'hessian', [undefined, formula.values], [undefined, kernel.values]);
console.log(JSON.stringify(timeCalls({ kernel: kernel.call, formula: formula.call }, problem.n)));

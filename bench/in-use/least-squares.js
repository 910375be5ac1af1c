// node bench/in-use/least-squares.js M N: times a dense linear fit, on the data of least_squares.py. Prints JSON.
import { generate } from 'boxgen';
import { timeCalls } from '../timing.js';

const [m, n] = process.argv.slice(2).map(Number);
const A = Array.from({ length: m }, (_, i) =>
  new Float64Array(n).map((_, j) => Math.sin((i + 1) * (j + 1.5))),
);
const b = A.map((_, i) => Math.cos(i));
const formula = 'sum(i=1..m){ (sum(j=1..n){ A[i,j]*x[j] } - b[i])^2 }';
const problem = generate({ base: { formula, data: { m, A, b } }, n, partition: { lower: 0, upper: 0 } });
const [x, out] = [0.1, 0].map((entry) => problem.createVector().fill(entry));
const gradient = () => problem.valueAndGradient(x, out);
const checks = { gradient: gradient() + out.reduce((sum, entry) => sum + entry) };
console.log(JSON.stringify({ times: timeCalls({ gradient }, m * n), checks }));

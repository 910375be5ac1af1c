// node bench/formulas/probes.js NAME ARGUMENTS...: one measurement that needs a fresh process. Prints JSON.
import { generate } from 'boxgen';
import { expandSuite } from 'boxgen/benchmark';
import { timeCalls, timeOnce } from '../timing.js';
import { formulaOf } from './subjects.js';

const LOGISTIC = 'sum(i=1..m){ log(1 + exp(-y[i]*sum(j=1..n){ A[i,j]*x[j] })) }';

const probes = {
  /** Checking a spec parses, plans and compiles its formula, and does nothing else that takes time. */
  compile(name, size) {
    generate({ base: 'genrose', n: 10 });
    const spec = { base: { formula: formulaOf(name) }, n: Number(size) };
    const [first, again] = [0, 1].map(() => timeOnce(() => expandSuite(spec)) / 1e6);
    return { first, again };
  },

  /** Both have xbar planted or given as one number, so that no search for it counts. */
  memory(name, size, way) {
    const n = Number(size);
    const formula = formulaOf(name);
    const placed =
      name === 'bdqrtic' || name === 'torsion' || name === 'arwhead'
        ? { base: way === 'kernel' ? name : { formula, guarantee: 'unique' }, solution: 0.5 }
        : { base: way === 'kernel' ? name : { formula, solution: Number(way) } };
    const problem = generate({ ...placed, n });
    const [x, v, out] = [0, 1, 2].map(() => problem.createVector().fill(1));
    problem.valueAndGradient(x, out);
    problem.hessianVector(x, v, out);
    if (name !== 'penalty-1') problem.hessian(x);
    return { bytes: 1024 * process.resourceUsage().maxRSS };
  },

  /** The data is that of baselines/logistic.py. */
  logistic(rows, columns) {
    const [m, n] = [Number(rows), Number(columns)];
    const A = Array.from({ length: m }, (_, i) =>
      new Float64Array(n).map((_, j) => Math.sin((i + 1) * (j + 1.5))),
    );
    const y = A.map((row, i) => (row[0] + Math.cos(i * i) > 0 ? 1 : -1));
    let problem;
    const seconds =
      timeOnce(
        () =>
          (problem = generate({
            base: { formula: LOGISTIC, data: { m, A, y } },
            n,
            partition: { lower: 0 },
          })),
      ) / 1e9;
    const [x, v, out] = [0.1, 0.5, 0].map((entry) => problem.createVector().fill(entry));
    const matrix = problem.hessian(x);
    const sum = (vector) => vector.reduce((a, b) => a + b);
    const calls = {
      gradient: () => problem.valueAndGradient(x, out),
      product: () => problem.hessianVector(x, v, out),
      hessian: () => problem.hessian(x, matrix),
    };
    const checks = {
      gradient: calls.gradient() + sum(out),
      product: sum(calls.product()),
      hessian: sum(matrix.values),
    };
    return { times: timeCalls(calls, m * n), checks, seconds };
  },
};

const [name, ...parameters] = process.argv.slice(2);
console.log(JSON.stringify(probes[name](...parameters)));

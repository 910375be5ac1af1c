// Both languages against boxgen's own numbers.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { askedOf } from '../../../src/core/problem/insides.js';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { Formula } from '../../../src/core/formula/language/formula.js';
import { generate, listBases } from '../../../src/core/index.js';
import { replaceFile } from '../../../src/io/files/replace-file.js';
import { writeProblem, writeSuite } from '../../../src/io/index.js';
import { exportedProblem } from '../../../src/io/source/exported-problem.js';
import { baseCodeOf } from '../../../src/io/source/lower/base.js';
import { sourceFileOf } from '../../../src/io/source/source-file.js';
import { printSource } from '../../../src/io/write/source.js';
import { randomCase } from '../../core/formula/random-formulas.js';
import { compiled } from '../../core/formula/support.js';
import { expectClose, nearSolution, noise, TOMS774, UNCONSTRAINED } from '../../support/numbers.js';
import { scratch } from '../../support/system.js';
import { evaluated, hasLanguages, SANITISED } from './support.js';

const { path, read } = scratch();

const quadratic = (structure) => ({ name: 'quadratic', condition: 100, structure });
const moved = { shift: { uniform: [-1, 1] }, scale: { uniform: [0.5, 2] } };

function expectSame(result, expected, where) {
  try {
    expectClose(result.value, expected.value, 1e-11, 1);
    expectClose(result.gradient, expected.gradient, 1e-10, 1);
    expectClose(result.product, expected.product, 1e-10, 1);
    expectClose(result.matrixTimesV, expected.product, 1e-10, 1);
  } catch (error) {
    error.message = `${where}: ${error.message}`;
    throw error;
  }
}

const numbersOf = (f, { x, v }) => ({
  value: f.value(x),
  gradient: f.gradient(x),
  product: f.hessianVector(x, v),
});

/** Writes the specs as a suite, or a single one as a problem. One point lies partly outside the box. */
async function expectExported(name, specs, flags) {
  const problems = specs.map(generate);
  for (const file of [`${name}.py`, `${name}.h`].map(path)) {
    const { warnings } = specs.length > 1 ? writeSuite(file, specs) : writeProblem(file, problems[0]);
    expect(warnings.filter((warning) => !warning.includes(', check '))).toEqual([]);
  }
  const points = problems.flatMap((problem, k) => {
    const v = noise(problem.n, 2);
    const outside = nearSolution(problem, 0.01).map((entry, i) => entry + 1e-3 * Math.sin(i + 1));
    return [outside, nearSolution(problem, 0.1, 3), problem.solution.x].map((x) => ({ k, x, v }));
  });
  for (const [language, results] of Object.entries(await evaluated(path(name), points, flags))) {
    results.forEach((result, p) => {
      const problem = problems[points[p].k];
      const { lower, upper, x0, solution } = problem;
      const where = `${language}, ${JSON.stringify(problem.spec).slice(0, 300)}`;
      const { x, lowerMultipliers, upperMultipliers, value } = solution;
      // At the solution, large terms cancel to a gradient that is all rounding.
      if (points[p].x !== x) return expectSame(result, numbersOf(problem, points[p]), where);
      expectClose(result.value, value, 1e-11, 1);
      expectClose(result.matrixTimesV, problem.hessianVector(x, points[p].v), 1e-10, 1);
      const { tolerance } = askedOf(problem);
      const data = {
        lower,
        upper,
        x0,
        solution: x,
        lowerMultipliers,
        upperMultipliers,
        best: value,
        tolerance,
      };
      expect(result, where).toMatchObject({ ...data, check: true });
    });
  }
}

/** Formulas need no minimiser here: each takes the place of the base in a problem of its size. */
async function expectFormulas(name, cases, flags) {
  const problems = cases.map(({ formula, n, data }) => ({
    ...exportedProblem(generate({ base: 'dqrtic', n, ...UNCONSTRAINED }), {}, true),
    ...baseCodeOf(new Formula(formula, data), n),
  }));
  const source = sourceFileOf(problems);
  for (const file of [`${name}.py`, `${name}.h`].map(path))
    replaceFile(file, (write) => printSource(source, file, write));
  const points = cases.map(({ x, v }, k) => ({ k, x, v }));
  for (const [language, results] of Object.entries(await evaluated(path(name), points, flags))) {
    cases.forEach(({ formula, n, data }, k) =>
      expectSame(
        results[k],
        numbersOf(compiled(formula, n, data), points[k]),
        `${language}, n = ${n}, ${formula}`,
      ),
    );
  }
}

describe.skipIf(!hasLanguages)('an exported file has the numbers of boxgen', () => {
  test('for every base, at two sizes that share their code', async () => {
    // Up to a side of 12, the compiler writes out the rows of a grid.
    const specsAt = (k) =>
      listBases().map(({ name, sizes, structure }) => ({
        base: name,
        n: nearestSize(sizes, (structure === 'grid' || name === 'fminsurf' ? [196, 225] : [36, 60])[k]),
      }));
    const [smaller, larger] = [0, 1].map(specsAt);
    await expectExported('catalogue', [...smaller, ...larger.filter(({ n }, k) => n !== smaller[k].n)]);
    writeSuite(path('smaller.py'), smaller);
    const basesIn = (file) => read(file).match(/^class Base/gm).length;
    // The long product of brown-almost-linear is a tree, whose shape follows n. The loops of chebyquad change too.
    expect(basesIn('catalogue.py')).toBe(basesIn('smaller.py') + 2);
  });

  const FIELDS = [
    ...['diagonal', 'banded', 'dense'].map((structure) => ({
      base: quadratic(structure),
      n: 15,
      solution: { uniform: [-1, 1] },
      transform: { ...moved, warp: 0.7, factor: 3 },
    })),
    {
      base: { name: 'matrix', matrix: { n: 9, rows: [0, 8, 8], columns: [0, 0, 8], values: [2, -1, 3] } },
      solution: 1,
    },
    {
      base: 'engval1',
      n: 6,
      h: {
        kind: ['linear', 'cubic', 'seven-thirds', 'square', 'square', 'seven-thirds'],
        alpha: { uniform: [1, 2] },
      },
      partition: { lower: [0, 1, 2], upper: [3, 4, 5] },
    },
    { base: 'genrose', n: 9, transform: { ...moved, scale: -2 }, bounds: { lower: 0.5, upper: 0.5 } },
    { base: 'extended-rosenbrock', n: 20, toms774: { ...TOMS774, asPublished: true } },
    { base: 'dqrtic', n: 1 },
    { base: 'minimal-surface', n: 1 },
    { base: 'genrose', n: 9, bounds: { fixed: 0.5 }, transform: { factor: 7 }, start: 'outside' },
    {
      base: quadratic('banded'),
      n: 9,
      solution: 2,
      h: 'seven-thirds',
      transform: { ...moved, factor: 1e10 },
    },
    { base: 'beale', partition: { upper: [0] }, transform: moved },
    {
      base: { formula: 'sum(i=2..n){ (x[i] - x[i-1] - 1)^2 + exp(x[i]/4) } + x[1]^2' },
      n: 8,
      box: { lower: 0.5, upper: 2 },
    },
    { base: 'torsion', n: 25, box: { lower: 0, upper: 0.2 }, transform: { scale: 1.5, factor: 2 } },
  ];

  test('for every field of a spec, in one suite', () => expectExported('fields', FIELDS, SANITISED));

  test.each([0, 4, 9, 11, 12])('for a problem on its own: %i', (k) =>
    expectExported(`single${k}`, [FIELDS[k]]),
  );

  const hill = {
    formula: 'sum(i=1..5){ (x[1]*t[i]^x[2]/(x[3]^x[2] + t[i]^x[2]) - y[i])^2 }',
    data: { t: [0, 1, 2, 5, 9], y: [0, 0.2, 0.6, 0.9, 1] },
    start: 1,
  };
  test.each(
    [
      { base: hill, n: 3, box: { lower: 0.5, upper: 9 } },
      { base: 'genrose', n: 3, h: 'seven-thirds', partition: { lower: [1] }, transform: { factor: 3 } },
      { base: quadratic('dense'), n: 3, solution: 1, transform: moved },
      { base: 'beale', transform: { warp: 0.5 } },
      { base: { formula: 'sum(i=1..n){ x[i]^2 }^2 + sum(i=1..n){ (x[i] - i)^2 }' }, n: 3 },
    ].map((spec, k) => [k, spec]),
  )('for a tiny problem: %i', (k, spec) => expectExported(`tiny${k}`, [spec]));

  test('for loops of many blocks, with the optimiser on', () => {
    const bases = ['bdqrtic', 'extended-powell', 'discrete-integral-equation'];
    const specs = [...bases.map((base) => ({ base, n: 300 })), { base: 'torsion', n: 130 ** 2 }];
    return expectExported('long', specs, ['-O3']);
  });

  test.each(['extended-powell', 'genrose', quadratic('banded'), 'dixmaanl'])(
    'where the h-terms and %j are taken in step',
    (base) => expectExported('fused', [{ base, n: 1200, transform: { shift: moved.shift } }], SANITISED),
  );

  test('for a grid that NumPy takes as one range, whatever the terms between its rows give', async () => {
    const n = 400;
    // Each row rises, and the next starts lower, so the logarithm is NaN between the rows.
    const x = noise(n, 7).map((entry, i) => (i % 20) + entry / 10);
    const term = 'log(x[20*i + j + 1] - x[20*i + j]) + x[20*i + j + 20]*x[1] + 3*x[20*i + j + 21]';
    const formula = `sum(i=0..18, j=1..19){ ${term} }`;
    await expectFormulas('rows', [{ formula, n, x, v: noise(n, 2) }]);
    expect(read('rows.py')).toContain('+= in_rows(');
  });

  test('for random formulas', () =>
    expectFormulas('random', fc.sample(randomCase, { seed: 5, numRuns: 30 })));

  test('for every function, and for branches and shifts that keep a formula finite', () => {
    const FUNCTIONS =
      'exp log sqrt sin cos tan atan tanh abs sinh cosh asin acos log10 log1p expm1 softplus erf erfc lgamma';
    const formulas = [
      ...FUNCTIONS.split(' ').map(
        (name) => `sum(i=2..n){ ${name}(0.5 + x[i]*x[i-1]/3) } + ${name}(0.5 + x[1]/3)`,
      ),
      'sum(i=1..n){ lgamma(exp(8*x[i])) + softplus(900*x[i]) + erfc(9*x[i]) }',
      'sum(i=2..n){ atan2(x[i], x[i-1]) + min(x[i], x[i-1]^2)^2 + max(x[i], 0.1, x[1])^3 + (2 + x[i])^x[1] }',
      'prod(i=1..n){ if i == 3 then x[i] - x[i] else 1 + x[i] } + prod(i=1..n){ 1 + x[i]/2 }',
      'logsumexp(i=1..n){ 2000*x[i] } + sum(i=1..n){ logsumexp(j=1..n){ 900*x[i]*x[j] } }',
      // boxgen works out the largest term in one loop, and the file's own sine does in another.
      'sum(i=2..n){ logsumexp(j=1..i){ sin(if j < 99 then 0.25 else x[j]) } }*x[1]',
      'logsumexp(i=1..n){ x[i] + logsumexp(j=i..min(i + 2, n)){ 800*max(x[i], x[j]) } }',
      'log(sum(i=1..n){ exp(1000*x[i]) }) + sum(i=1..n){ log(1 + exp(2000*x[i])) + 1/(1 + exp(-900*x[i])) }',
      'sum(i=1..n){ if x[i] > 0 then log(x[i])^2 else if x[i] > 5 then sum(j=1..n){ sqrt(x[j] - 5) }^2 else 0 }',
      'sum(i=1..n){ sqrt(t[i]*(2 + x[i])) + (x[n + 1 - i]*x[i])^2 + x[i]^-2 }',
      'sum(i=1..n){ (x[1]*x[2] - t[i])^2*x[i] } + sum(i=1..6){ sum(j=i..i+13){ x[j]*x[j+1] }^2 }',
      'sum(i=1..n){ if mod(i, 2) == 2 then sum(j=1..n){ x[j] }^2 else x[i]^4 }',
    ];
    const n = 20;
    const data = { t: Array.from({ length: n }, (_, i) => i % 3) };
    return expectFormulas(
      'functions',
      formulas.map((formula) => ({ formula, n, data, x: noise(n, 7), v: noise(n, 2) })),
      SANITISED,
    );
  });
});

// Speed where a solver meets it: shifted, watched, noisy or from a formula, against the project's targets.
import { checkSums, here, json, pythonWith } from '../measure.js';
import { figure, geometricMean, power, table, target } from '../tables.js';

/** Cheap ones, on which all that surrounds the kernel weighs most. */
const BASES = ['extended-rosenbrock', 'genrose', 'arwhead', 'bdqrtic', 'engval1', 'liarwhd'];
const SIZES = [10, 1e4, 1e6];

const WAYS = {
  shifted: 'Shifted',
  watched: 'Shifted, under `runSolver`',
  warped: 'Warped and shifted, under `runSolver`',
  scaled: 'With shift, scale and factor',
  planted: 'With a planted solution',
  noisy: 'With noise in the gradient',
};

/** By size. */
const LIMITS = {
  watched: { 10: 4, 1e4: 1.5, 1e6: 2 },
  warped: { 1e6: 5.5 },
  scaled: { 1e4: 1.5, 1e6: 2 },
  planted: { 1e4: 1.5, 1e6: 2 },
  noisy: { 1e4: 8, 1e6: 8 },
};

const FITS = [
  { rows: 1e5, columns: 50, atMost: 0.7 },
  { rows: 2000, columns: 500, atMost: 1.3 },
];

const timed = (script, ...parameters) => json(process.execPath, [here(`in-use/${script}`), ...parameters]);

function hessianTarget(bases) {
  const times = bases.flatMap((base) => [1e4, 1e6].map((n) => timed('hessians.js', base, n)));
  const ratio = geometricMean(times.map(({ formula, kernel }) => formula / kernel));
  return target("A formula's Hessian, time against its kernel's", ratio, '×', { atMost: 1.4 });
}

function fitTarget({ rows, columns, atMost }) {
  const python = pythonWith('numpy');
  if (!python) return [];
  const ours = timed('least-squares.js', rows, columns);
  const theirs = json(python, ['-B', here('in-use/least_squares.py'), rows, columns]);
  checkSums('NumPy', theirs.checks, ours.checks);
  const measure = `Dense least squares, ${power(rows)} by ${columns}, time against NumPy on one thread`;
  return target(measure, ours.times.gradient / theirs.times.gradient, '×', { atMost });
}

/** @param {string[]} bases */
export function inUseTables(bases = BASES) {
  const times = Object.fromEntries(SIZES.map((n) => [n, bases.map((base) => timed('calls.js', base, n))]));
  const meanOf = (way, n) =>
    geometricMean(times[n].map((one) => one[way] / one.bare).filter(Number.isFinite));
  const bare = SIZES.map((n) => figure(geometricMean(times[n].map((one) => one.bare / n))));
  const means = Object.entries(WAYS).map(([way, name]) => [
    name,
    ...SIZES.map((n) => `${figure(meanOf(way, n))}×`),
  ]);

  const ofCalls = Object.entries(LIMITS).flatMap(([way, limits]) =>
    Object.entries(limits).flatMap(([n, atMost]) =>
      target(`${WAYS[way]}, n = ${power(Number(n))}`, meanOf(way, n), '×', { atMost }),
    ),
  );
  return {
    times: table(
      ['Value and gradient', ...SIZES.map((n) => `n = ${power(n)}`)],
      [['Bare, in ns per variable', ...bare], ...means],
    ),
    targets: table(
      ['measure', 'target', 'measured', ''],
      [...ofCalls, ...hessianTarget(bases), ...FITS.flatMap(fitTarget)],
    ),
  };
}

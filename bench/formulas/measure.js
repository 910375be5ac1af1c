// The measurements of formulas, and their tables.
import { generate } from 'boxgen';
import { checkSums, here, json, nearestSize, pythonWith } from '../measure.js';
import { figure, geometricMean, OPERATIONS, power, table, target, worst } from '../tables.js';
import { median } from '../sampling.js';
import { FORMULA_BASES } from './subjects.js';

const SIZES = [1e4, 1e6];
const [ROWS, COLUMNS] = [1e5, 50];

const probe = (...parameters) => json(process.execPath, [here('formulas/probes.js'), ...parameters]);
const isAffine = ({ base }) => base !== 'sparsine';

function memoryRatio(base, n) {
  const [xbar] = ['bdqrtic', 'torsion', 'arwhead'].includes(base) ? [0] : generate({ base, n }).solution.x;
  return probe('memory', base, n, xbar).bytes / probe('memory', base, n, 'kernel').bytes;
}

function compare(base, size) {
  const n = nearestSize(base, size);
  const compiles = Array.from({ length: 5 }, () => probe('compile', base, n));
  return {
    base,
    size,
    n,
    ...json(process.execPath, [here('formulas/compare.js'), base, n, 'cubic']),
    compile: median(compiles.map(({ first }) => first)),
    compileAgain: median(compiles.map(({ again }) => again)),
    memory: size === 1e6 ? memoryRatio(base, n) : undefined,
  };
}

function timesTable(rows) {
  const cells = (row) => [
    ...[row.gradient, row.product].flatMap(({ formula, kernel, javascript }) => [
      formula,
      kernel,
      javascript,
    ]),
    row.hessian?.formula,
    row.hessian?.kernel,
  ];
  return table(
    [
      'formula',
      'n',
      'gradient',
      'kernel',
      'JS best',
      'product',
      'kernel',
      'JS best',
      'Hessian',
      'kernel',
      'compiling, ms',
    ],
    rows.map((row) => [
      row.base,
      power(row.size),
      ...cells(row).map((time) => figure(time / row.n)),
      figure(row.compile),
    ]),
  );
}

function targetsOf(rows) {
  const against = (operation, other) => (row) => row[operation]?.formula / row[operation]?.[other];
  const mean = (ratio) => geometricMean(rows.map(ratio).filter(Number.isFinite));
  const affine = rows.filter(isAffine);
  return [
    ...Object.entries(OPERATIONS).flatMap(([operation, name]) => [
      target(`${name}, time against the kernel: mean`, mean(against(operation, 'kernel')), '×', {
        atMost: 1.5,
      }),
      worst(`${name}, time against the kernel: worst`, rows, against(operation, 'kernel'), '×'),
      target(
        `${name}, faster than the best JavaScript: mean`,
        1 / mean(against(operation, 'javascript')),
        '×',
        { atLeast: 1 },
      ),
    ]),
    worst(
      "sparsine's value and gradient, time against the kernel: worst",
      rows.filter((row) => !isAffine(row)),
      against('gradient', 'kernel'),
      '×',
      { atMost: 1.6 },
    ),
    worst(
      'Parsing and compiling the first formula, affine subscripts: worst',
      affine,
      ({ compile }) => compile,
      ' ms',
      { atMost: 50 },
    ),
    worst('The same formula again: worst', affine, ({ compileAgain }) => compileAgain, ' ms'),
    worst("Peak memory against the kernel's, affine subscripts: worst", affine, ({ memory }) => memory, '×', {
      atMost: 1.5,
    }),
  ].flat();
}

function logistic() {
  const ours = probe('logistic', ROWS, COLUMNS);
  const python = pythonWith('numpy');
  const theirs = python && json(python, ['-B', here('baselines/logistic.py'), ROWS, COLUMNS]);
  if (theirs) checkSums('NumPy', theirs.checks, ours.checks);
  const times = Object.entries(OPERATIONS).map(([operation, name]) => [
    name,
    ...[ours, theirs].map((who) => figure(who?.times[operation] / 1e6)),
  ]);
  const generation = ['Generation, with the search for xbar', figure(1000 * ours.seconds), ''];
  const ratio = ours.times.hessian / theirs?.times.hessian;
  return {
    times: table(['logistic regression, ms', 'formula', 'NumPy'], [...times, generation]),
    target: target('Hessian of logistic regression, time against NumPy on one thread', ratio, '×', {
      atMost: 2,
    }),
  };
}

/** @param {string[]} bases */
export function formulaTables(bases = FORMULA_BASES) {
  const rows = bases.flatMap((base) => SIZES.map((size) => compare(base, size)));
  const regression = logistic();
  return {
    targets: table(['measure', 'target', 'measured', ''], [...targetsOf(rows), ...regression.target]),
    times: [timesTable(rows), regression.times].join('\n\n'),
  };
}

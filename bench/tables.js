// The measurements as Markdown.
import { availableParallelism } from 'node:os';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** @param {number} size */
export const power = (size) =>
  size > 10 && Number.isInteger(Math.log10(size)) ? `10${SUPERSCRIPTS[Math.log10(size)]}` : String(size);
export function figure(value) {
  if (!Number.isFinite(value)) return '–';
  if (value >= 100) return value.toFixed(0);
  return value.toPrecision(value >= 1 ? 3 : 2);
}
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const line = (cells) => `| ${cells.join(' | ')} |`;
export const table = (head, rows) => [head, head.map(() => '---'), ...rows].map(line).join('\n');

export const OPERATIONS = {
  gradient: 'Value and gradient',
  product: 'Hessian product',
  hessian: 'Hessian assembly',
};

export const COMPARISON_HEAD = table(
  [
    'base',
    'n',
    'gradient',
    'copied',
    'JS fused',
    'JS best',
    'C',
    'product',
    'JS best',
    'C',
    'Hessian',
    'JS best',
    'C',
  ],
  [],
);

/** Nanoseconds per variable. */
export function comparisonRow({ base, size, kind, n, gradient, product, hessian = {} }) {
  const times = [
    gradient.boxgen,
    gradient.copied,
    gradient.fused,
    gradient.javascript,
    gradient.c,
    ...[product, hessian].flatMap(({ boxgen, javascript, c }) => [boxgen, javascript, c]),
  ];
  return line([
    kind === 'cubic' ? base : `${base}, ${kind}`,
    power(size),
    ...times.map((time) => figure(time / n)),
  ]);
}

export function scipyTable(rows) {
  return table(
    ['n', 'value', 'gradient', 'product', 'one call from Python'],
    rows.map(({ n, ours, scipy, served }) => [
      power(n),
      ...Object.keys(ours).map((name) => `${figure(scipy[name] / ours[name])}×`),
      `${figure(served / 1000)} µs`,
    ]),
  );
}

const TASKS = {
  gradient: 'Value and gradient',
  copied: '… on ordinary arrays',
  threaded: `… on ${availableParallelism()} threads`,
  shifted: '… with `transform.shift`',
  warped: '… with `transform.warp`',
  formula: '… compiled from its formula',
  watched: '… under `runSolver`',
  product: '`hessianVector`',
  hessian: '`hessian`, refilled',
  project: '`project`',
  verify: '`verify`',
  spg: '`spg`, for each evaluation',
  newton: '`projectedNewtonCg`, for each evaluation',
};

/** @param {Record<string, Record<string, number>>} tasks nanoseconds, by base and task */
export function tasksTable(tasks) {
  return table(
    ['Milliseconds at n = 10⁶', ...Object.keys(tasks).map((base) => `\`${base}\``)],
    Object.entries(TASKS).map(([task, name]) => [
      name,
      ...Object.values(tasks).map((times) => figure(times[task] / 1e6)),
    ]),
  );
}

/** A row of the table of targets: none if nothing was measured, and a verdict only where there is a target. */
export function target(measure, value, unit, { atLeast, atMost, note } = {}) {
  if (!Number.isFinite(value)) return [];
  let goal = '';
  if (atMost !== undefined) goal = `≤ ${atMost}${unit}`;
  if (atLeast !== undefined) goal = `≥ ${atLeast}${unit}`;
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const verdict = goal && (met ? 'met' : '**missed**');
  return [[measure, goal, `${figure(value)}${unit}${note ? ` (${note})` : ''}`, verdict]];
}

/** The target for the row with the least value, or with the greatest. */
export function worst(measure, rows, value, unit, { isLeast = false, ...limits } = {}) {
  const [row] = rows
    .filter((each) => Number.isFinite(value(each)))
    .toSorted((a, b) => (limits.atLeast || isLeast ? 1 : -1) * (value(a) - value(b)));
  return row
    ? target(measure, value(row), unit, { ...limits, note: row.name ?? `${row.base}, ${power(row.size)}` })
    : [];
}

function comparisonTargets(all) {
  const cubic = all.filter(({ kind }) => kind === 'cubic');
  const at = (...sizes) => cubic.filter(({ size }) => sizes.includes(size));
  const main = at(1e4, 1e6);
  const rosenbrock = all.filter(({ base }) => base === 'extended-rosenbrock');
  const lead = (operation, other) => (row) => row[operation]?.[other] / row[operation]?.boxgen;
  const mean = (rows, value) => geometricMean(rows.map(value));
  const transcendental = [
    ...main.filter(({ base }) => ['cosine', 'sparsine'].includes(base)),
    ...all.filter(({ kind, size }) => kind === 'seven-thirds' && size >= 1e4),
  ];
  return [
    target(
      'Faster than fused JavaScript: mean, n = 10⁴ and 10⁶',
      mean(main, lead('gradient', 'fused')),
      '×',
      { atLeast: 2.5 },
    ),
    target(
      'Faster than the best JavaScript: the same mean',
      mean(main, lead('gradient', 'javascript')),
      '×',
      { atLeast: 2.2 },
    ),
    worst('Faster than the best JavaScript: worst base', main, lead('gradient', 'javascript'), '×', {
      atLeast: 1.2,
    }),
    target('Time against C: mean', 1 / mean(main, lead('gradient', 'c')), '×', { atMost: 0.8 }),
    ...[
      ['product', 'Hessian product'],
      ['hessian', 'Hessian assembly'],
    ].flatMap(([operation, name]) => [
      target(
        `${name}, faster than the best JavaScript: mean`,
        mean(main, lead(operation, 'javascript')),
        '×',
        { atLeast: 2.5 },
      ),
      worst(
        `${name}, faster than the best JavaScript: worst base`,
        main,
        lead(operation, 'javascript'),
        '×',
        { atLeast: operation === 'product' ? 1.2 : 1 },
      ),
      target(`${name}, time against C: mean`, 1 / mean(main, lead(operation, 'c')), '×', {
        atMost: operation === 'product' ? 0.9 : 1,
      }),
    ]),
    ...rosenbrock
      .filter(({ kind, size }) => kind !== 'linear' && [1e4, 1e6].includes(size))
      .map((row) =>
        target(
          `Extended Rosenbrock, ${row.kind}, n = ${power(row.size)}: faster than fused JavaScript`,
          lead('gradient', 'fused')(row),
          '×',
          {
            // In cache, two lanes have no more to give on the cubic.
            atLeast: { 1e4: row.kind === 'cubic' ? undefined : 2, 1e6: 1.5 }[row.size],
            note: `best JavaScript: ${figure(lead('gradient', 'javascript')(row))}×`,
          },
        ),
      ),
    worst(
      'Cube roots, sines and cosines, faster than C with libm: worst',
      transcendental,
      lead('gradient', 'c'),
      '×',
      { atLeast: 1 },
    ),
    ...rosenbrock
      .filter(({ size }) => size === 1e7)
      .map(({ gradient, stream }) =>
        target(
          'Extended Rosenbrock, n = 10⁷: time against copying its bytes',
          gradient.boxgen / stream,
          '×',
          { atMost: 2 },
        ),
      ),
    worst(
      'Assembly per entry against the product per variable: worst',
      at(1e3, 1e4, 1e6, 1e7),
      ({ hessian, product, entries, n }) => (hessian?.boxgen / entries / product.boxgen) * n,
      '×',
      { atMost: 3 },
    ),
    target('Ordinary arrays against in-place ones: mean', mean(main, lead('gradient', 'copied')), '×', {
      atMost: 1.5,
    }),
    worst('Ordinary arrays against in-place ones: worst', main, lead('gradient', 'copied'), '×', {
      atMost: 1.5,
    }),
    worst(
      'One call at n = 10, time against the best JavaScript: worst',
      at(10),
      (row) => 1 / lead('gradient', 'javascript')(row),
      '×',
      { atMost: 2 },
    ),
  ];
}

function catalogueTargets(bases) {
  const growth = ({ perVariable: [small, large] }) => large / small;
  const grids = bases.filter(({ source }) => source === 'minpack2');
  return [
    worst(
      'Time per variable, n = 10⁶ against 10⁵: worst',
      bases.filter(({ structure }) => structure !== 'scattered'),
      growth,
      '×',
      { atMost: 2 },
    ),
    worst(
      'The same for scattered bases',
      bases.filter(({ structure }) => structure === 'scattered'),
      growth,
      '×',
    ),
    worst(
      'Generation at n = 10⁶: slowest',
      bases.filter((base) => !grids.includes(base)),
      ({ seconds }) => seconds,
      ' s',
      { atMost: 2 },
    ),
    worst('The same for the MINPACK-2 grids', grids, ({ seconds }) => seconds, ' s', { atMost: 60 }),
  ];
}

function otherTargets({ start, generation, tinyRuns, memory, allocation, firstCalls, subnormals }) {
  return [
    ...Object.entries(generation).map(([n, { first, bytes, perFreshByte }]) =>
      target(
        `Generation against the first touch of its memory, n = ${power(Number(n))}`,
        first / (bytes * perFreshByte),
        '×',
        {
          atMost: 1.3,
          note: `${figure(first)} ns and ${figure(bytes)} bytes a variable`,
        },
      ),
    ),
    target('A tiny run of `boxgen bench`', tinyRuns.fresh, ' ms', { atMost: 150 }),
    target('The same with `--reuse`', tinyRuns.reused, ' ms', { atMost: 25 }),
    target('Peak memory, n = 10⁷ generated and evaluated', memory / 1e9, ' GB', { atMost: 1.2 }),
    target('Import and a first small problem', start, ' ms', { atMost: 50 }),
    worst(
      'Allocation per call with `out`: worst',
      Object.entries(allocation).map(([name, value]) => ({ name, value })),
      ({ value }) => Math.round(value),
      ' bytes',
      { atMost: 0 },
    ),
    ...Object.entries(firstCalls).map(([n, calls]) =>
      target(`First call against a later one, n = ${power(Number(n))}`, calls.first, '×', {
        note: `second call: ${figure(calls.second)}×`,
      }),
    ),
    target('`tridia` at its solution against an ordinary point', subnormals.atSolution, '×', {
      note: `all of x subnormal: ${figure(subnormals.allSubnormal)}×`,
    }),
  ];
}

/** In units of one bare value and gradient, at n = 10⁶. */
function taskTargets(tasks) {
  const { 'extended-rosenbrock': cheap, bdqrtic } = tasks;
  const against = (measure, times, task, atMost) =>
    target(`${measure}, time against value and gradient`, times[task] / times.gradient, '×', { atMost });
  return [
    against('The same call under `runSolver`', cheap, 'watched', 2.5),
    against('`verify`', cheap, 'verify', 3),
    against('`project`', cheap, 'project', 1.2),
    against('With `transform.shift`', cheap, 'shifted', 1.7),
    ...Object.entries(tasks).map(([base, { warped, gradient, cosine }]) =>
      target(
        `What \`transform.warp\` adds on \`${base}\`, against a gradient of \`cosine\``,
        (warped - gradient) / cosine,
        '×',
        { atMost: 1 },
      ),
    ),
    against('`spg` for each evaluation of `bdqrtic`', bdqrtic, 'spg', 4),
    against('`projectedNewtonCg` for each evaluation of `bdqrtic`', bdqrtic, 'newton', 4),
  ];
}

export function targetsTable({ comparisons, tasks, catalogue, others }) {
  const rows = [
    ...(comparisons ? comparisonTargets(comparisons) : []),
    ...(tasks ? taskTargets(tasks) : []),
    ...(catalogue ? catalogueTargets(catalogue) : []),
    ...(others ? otherTargets(others) : []),
  ];
  return table(['measure', 'target', 'measured', ''], rows.flat());
}

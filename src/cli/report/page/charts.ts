// Runs in the report's page. Plot sets all labels as text, so solver names need no escaping here.
import * as Plot from '@observablehq/plot';
import type { ProfileSet } from '../analysis.js';
import type { ChartData } from '../html.js';

const { solvers, profiles, factors } = JSON.parse(
  document.getElementById('chart-data')!.textContent,
) as ChartData;

const WIDTH = 560;
const color = { type: 'categorical', domain: solvers, scheme: 'observable10' } as const;
const symbol = { domain: solvers };
const share = { domain: [0, 1], percent: false, tickFormat: '.0%', grid: true };
const style = { fontSize: '12px' };

function add(section: string, title: string, chart: Element): void {
  const cell = document.createElement('div');
  const heading = document.createElement('h3');
  heading.textContent = title;
  cell.append(heading, chart);
  document.getElementById(section)!.append(cell);
}

function profileChart({ kind, profiles: curves }: ProfileSet): Element {
  const xs = curves.flatMap(({ points }) => points.map(({ x }) => x));
  const low = kind === 'performance' ? 1 : xs.reduce((a, b) => Math.min(a, b), 1) / 1.5;
  const high = 1.5 * xs.reduce((a, b) => Math.max(a, b), 1.5 * low);
  const steps = curves.flatMap(({ solver, points }) =>
    [{ x: low, share: 0 }, ...points, { x: high, share: points.at(-1)?.share ?? 0 }].map((point) => ({
      solver,
      ...point,
    })),
  );
  return Plot.plot({
    width: WIDTH,
    height: 280,
    marginLeft: 48,
    marginBottom: 40,
    style,
    color,
    x: {
      type: 'log',
      domain: [low, high],
      tickFormat: '~g',
      ticks: 5,
      label: kind === 'performance' ? 'cost / best cost' : 'evaluations / (n + 1)',
    },
    y: { ...share, label: null },
    marks: [
      Plot.ruleY([0]),
      Plot.line(steps, {
        x: 'x',
        y: 'share',
        stroke: 'solver',
        curve: 'step-after',
        strokeWidth: 2,
        strokeOpacity: 0.85,
        tip: true,
      }),
    ],
  });
}

function factorChart(rows: ChartData['factors'][number]['rows'], measure: 'success' | 'cost'): Element {
  const levels = [...new Set(rows.map(({ level }) => String(level)))];
  const band = Math.max(18, 7 * solvers.length + 8);
  const dots = rows.map(({ solver, level, successes, runs, medianEvaluations }) => ({
    solver,
    level: String(level),
    value: measure === 'success' ? successes / runs : medianEvaluations && Math.max(medianEvaluations, 1),
  }));
  const stripes = Plot.cell(
    levels.filter((_, k) => k % 2 === 0),
    { y: Plot.identity, fill: '#888', fillOpacity: 0.12 },
  );
  return Plot.plot({
    width: WIDTH,
    height: 50 + band * levels.length,
    marginTop: 8,
    marginBottom: 40,
    style,
    color,
    symbol,
    marginLeft: 24 + 6.5 * levels.reduce((longest, level) => Math.max(longest, level.length), 4),
    x:
      measure === 'success'
        ? { ...share, inset: 8, label: 'success' }
        : { type: 'log', grid: true, nice: true, tickFormat: '~s', ticks: 5, label: 'median evaluations' },
    y: { type: 'band', domain: levels, label: null, padding: 0, tickSize: 0 },
    // Each solver has its own line within a level, so that equal values do not hide each other.
    marks: [
      stripes,
      ...solvers.map((solver, k) =>
        Plot.dot(
          dots.filter((dot) => dot.solver === solver && dot.value !== null),
          {
            x: 'value',
            y: 'level',
            fill: 'solver',
            symbol: 'solver',
            r: 4,
            dy: 7 * (k - (solvers.length - 1) / 2),
            title: ({ level, value }: (typeof dots)[number]) =>
              `${solver}, ${level}: ${Number(value!.toPrecision(3))}`,
          },
        ),
      ),
    ],
  });
}

document.getElementById('legend')!.append(
  Plot.plot({
    color,
    symbol,
    marks: [Plot.dot(solvers, { fill: Plot.identity, symbol: Plot.identity })],
  }).legend('symbol', { style: { fontSize: '14px' } })!,
);
for (const [section, sets] of Object.entries(profiles))
  for (const set of sets)
    add(section, set.kind === 'data' ? `τ = ${set.measure}` : `By ${set.measure}`, profileChart(set));
for (const { factor, rows } of factors) {
  add('factors', `Success by ${factor}`, factorChart(rows, 'success'));
  add('factors', `Cost by ${factor}`, factorChart(rows, 'cost'));
}

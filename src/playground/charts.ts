import * as Plot from '@observablehq/plot';
import type { Sample } from '../benchmark/run/types.js';
import { shortNumber } from './slice/levels.js';
import type { Bin, Sparsity } from './workers/messages.js';

/** From the top of the strip down. Each has a colour in style.css. */
const STATES = ['lower', 'lowerDegenerate', 'free', 'upperDegenerate', 'upper'] as const;

/** The strip of states, with the multipliers of L above it and those of U below. */
export function stripChart(bins: Bin[], width: number): Element {
  const largest = Math.max(...bins.flatMap(({ multipliers }) => Object.values(multipliers))) || 1;
  const half = 0.3 * largest;
  const inset = width / bins.length > 6 ? 0.75 : 0;
  const pieces = bins.flatMap(({ from, to, shares, fixed, multipliers }) => {
    // Variables count from 1, as in a formula, and each stands over its number.
    const span = { from: from + 0.5, to: to + 0.5 };
    let level = half;
    const states = STATES.map((state) => ({
      y1: level,
      y2: (level -= 2 * half * shares[state]),
      fill: `var(--${state.replace('Degenerate', '-degenerate')})`,
      opacity: 1,
    }));
    const bars = [
      ['lower', 1],
      ['upper', -1],
    ].map(([end, way]) => ({
      y1: 1.15 * half * +way,
      y2: (1.15 * half + multipliers[end as 'lower']) * +way,
      fill: `var(--${end})`,
      opacity: 0.8,
    }));
    const fixedMark = { y1: (-fixed * half) / 3, y2: (fixed * half) / 3, fill: 'var(--fixed)', opacity: 1 };
    return [...states, ...bars, fixedMark]
      .filter(({ y1, y2 }) => y1 !== y2)
      .map((piece) => ({ ...span, ...piece }));
  });
  const edge = 1.15 * half;
  const reach = edge + largest;
  return Plot.plot({
    width,
    height: 170,
    marginLeft: 56,
    marginRight: 30,
    marginTop: 22,
    marginBottom: 30,
    ariaLabel: 'The state and multiplier of each variable',
    x: { label: 'variable', ticks: Math.min(width / 110, bins.length), tickFormat: ',d' },
    y: {
      domain: [-reach, reach],
      label: 'multiplier',
      labelArrow: false,
      ticks: [-reach, -edge, edge, reach],
      tickFormat: (y: number) => shortNumber(Number((Math.abs(y) - edge).toPrecision(2))),
    },
    color: { type: 'identity' },
    opacity: { type: 'identity' },
    marks: [
      Plot.rect(pieces, {
        x1: 'from',
        x2: 'to',
        y1: 'y1',
        y2: 'y2',
        fill: 'fill',
        fillOpacity: 'opacity',
        insetLeft: inset,
        insetRight: inset,
        shapeRendering: 'crispEdges',
      }),
    ],
  });
}

export function drawSparsity({ size, density }: Sparsity, canvas: HTMLCanvasElement): void {
  const cell = Math.ceil(600 / size);
  const spacing = cell >= 24 ? 1 : 0;
  const densest = density.reduce((a, b) => Math.max(a, b));
  canvas.width = canvas.height = cell * size;
  const context = canvas.getContext('2d')!;
  context.fillStyle = getComputedStyle(canvas).color;
  density.forEach((share, k) => {
    context.globalAlpha = share && 0.3 + 0.7 * Math.sqrt(share / densest);
    context.fillRect((k % size) * cell, Math.floor(k / size) * cell, cell - spacing, cell - spacing);
  });
}

function historyChart(
  samples: Sample[],
  width: number,
  height: number,
  y: Plot.ScaleOptions,
  marks: Plot.Markish[],
): Element {
  const x = {
    type: 'log',
    domain: [1, Math.max(10, samples.at(-1)?.evaluation ?? 0)],
    label: 'evaluations',
    tickFormat: '~s',
    ticks: 4,
  } as const;
  return Plot.plot({
    width,
    height,
    marginLeft: 44,
    marginTop: 24,
    marginBottom: 32,
    ariaLabel: y.label,
    x,
    y: { grid: true, labelArrow: false, ...y },
    marks,
  });
}

export function convergenceChart(samples: Sample[], width: number): Element {
  // A logarithmic axis cannot show a gap that has reached 0, so that is drawn at the floor.
  const finite = samples.filter(({ gap }) => Number.isFinite(gap));
  // The range follows the first gap, since f may have any scale.
  const high = finite[0]?.gap > 0 ? finite[0].gap : 100;
  const low = Math.max(Math.min(...finite.map(({ gap }) => gap), 1e-6 * high), 1e-24 * high);
  return historyChart(
    samples,
    width,
    190,
    { type: 'log', domain: [low, high], label: 'best f − f*', ticks: 4, tickFormat: '.0e' },
    [
      Plot.line(finite, {
        x: 'evaluation',
        y: ({ gap }: Sample) => Math.max(gap, low),
        stroke: 'var(--accent)',
        strokeWidth: 2,
      }),
    ],
  );
}

export function identificationChart(samples: Sample[], width: number): Element {
  const step = { x: 'evaluation', y: 'misidentified', curve: 'step-after' } as const;
  const most = Math.max(4, ...samples.map(({ misidentified }) => misidentified));
  return historyChart(
    samples,
    width,
    150,
    { domain: [0, most], label: 'bounds misidentified', ticks: 3, tickFormat: '~s' },
    [
      Plot.areaY(samples, { ...step, fill: '#e8590c', fillOpacity: 0.15 }),
      Plot.line(samples, { ...step, stroke: '#e8590c', strokeWidth: 2 }),
    ],
  );
}

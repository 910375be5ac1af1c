import * as Plot from '@observablehq/plot';
import type { Sample } from '../benchmark/run-types.js';
import type { Bin, Slice, Sparsity } from './workers/messages.js';

const LEVELS = 14;
const INK = '#111827';

export function sliceChart({ axes: [across, up], size, gaps }: Slice, width: number): Element {
  // asinh is linear near f* and logarithmic far from it, so both the valley and the walls get contours.
  const sizes = gaps.filter(Number.isFinite).map(Math.abs).sort();
  const unit = sizes[Math.floor(sizes.length / 30)] || 1;
  const top = Math.asinh((sizes.at(-1) || 1) / unit);
  const step = top / LEVELS;
  const heights = Array.from(gaps, (gap) => (Number.isFinite(gap) ? Math.asinh(gap / unit) : top));
  const thresholds = Array.from({ length: 2 * LEVELS + 1 }, (_, k) => (k - LEVELS - 1) * step);
  const box = { x1: across.bounds[0], x2: across.bounds[1], y1: up.bounds[0], y2: up.bounds[1] };
  const shown = (bound: number, [low, high]: number[]): number =>
    Math.min(Math.max(bound, 2 * low - high), 2 * high - low);
  return Plot.plot({
    width,
    height: width,
    marginLeft: 38,
    marginBottom: 34,
    marginTop: 20,
    marginRight: 6,
    ariaLabel: 'Contours of f around the solution',
    x: { domain: across.view, label: `x[${across.variable}]`, ticks: 6 },
    y: { domain: up.view, label: `x[${up.variable}]`, ticks: 6 },
    color: {
      type: 'linear',
      domain: [-top, -step, 0, top / 2, top],
      range: ['#b4470b', '#fbc28d', '#f4f9ff', '#7fb0e6', '#17407f'],
      clamp: true,
    },
    marks: [
      Plot.contour(heights, {
        width: size,
        height: size,
        x1: across.view[0],
        x2: across.view[1],
        y1: up.view[0],
        y2: up.view[1],
        fill: Plot.identity,
        thresholds,
        stroke: '#17407f',
        strokeOpacity: 0.25,
        strokeWidth: 0.6,
        clip: true,
      }),
      Plot.rect([box], {
        x1: shown(box.x1, across.view),
        x2: shown(box.x2, across.view),
        y1: shown(box.y1, up.view),
        y2: shown(box.y2, up.view),
        fill: 'none',
        stroke: INK,
        strokeWidth: 2,
        clip: true,
      }),
      Plot.dot([[across.solution, up.solution]], { r: 6, fill: '#e8590c', stroke: 'white', strokeWidth: 2 }),
    ],
  });
}

const STATES = { lower: 1, lowerDegenerate: 0.35, free: 1, upperDegenerate: 0.35, upper: 1 };

/** The strip of states, with the multipliers of L above it and those of U below. */
export function stripChart(bins: Bin[], width: number): Element {
  const largest = Math.max(...bins.flatMap(({ multipliers }) => Object.values(multipliers))) || 1;
  const half = 0.3 * largest;
  const inset = width / bins.length > 6 ? 0.75 : 0;
  const pieces = bins.flatMap(({ from, to, shares, multipliers }) => {
    let level = half;
    const states = (Object.keys(STATES) as (keyof Bin['shares'])[]).map((state) => ({
      y1: level,
      y2: (level -= 2 * half * shares[state]),
      fill: `var(--${state.replace('Degenerate', '')})`,
      opacity: STATES[state],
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
    return [...states, ...bars].filter(({ y1, y2 }) => y1 !== y2).map((piece) => ({ from, to, ...piece }));
  });
  const edge = 1.15 * half;
  const reach = edge + largest;
  return Plot.plot({
    width,
    height: 170,
    marginLeft: 38,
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
      tickFormat: (y: number) => String(Number((Math.abs(y) - edge).toPrecision(2))),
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
  const gap = cell >= 10 ? 1 : 0;
  const densest = density.reduce((a, b) => Math.max(a, b));
  canvas.width = canvas.height = cell * size;
  const context = canvas.getContext('2d')!;
  context.fillStyle = getComputedStyle(canvas).color;
  density.forEach((share, k) => {
    context.globalAlpha = share && 0.3 + 0.7 * Math.sqrt(share / densest);
    context.fillRect((k % size) * cell, Math.floor(k / size) * cell, cell - gap, cell - gap);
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
  const high = Math.max(1, finite[0]?.gap ?? 100);
  const low = Math.max(Math.min(...finite.map(({ gap }) => gap), 1e-6), 1e-20);
  return historyChart(
    samples,
    width,
    180,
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
    140,
    { domain: [0, most], label: 'bounds misidentified', ticks: 3, tickFormat: '~s' },
    [
      Plot.areaY(samples, { ...step, fill: '#e8590c', fillOpacity: 0.15 }),
      Plot.line(samples, { ...step, stroke: '#e8590c', strokeWidth: 2 }),
    ],
  );
}

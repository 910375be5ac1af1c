// Draws a slice: contours with their scale, or a curve where there is only one variable.
import * as Plot from '@observablehq/plot';
import { excessesInBox, levelsOf, shortNumber, type Levels } from '../slice/levels.js';
import type { Pair, Slice } from '../problem/messages.js';
import { centreOf, NARROW, rulerOf } from './ruler.js';
import { contourTip, curveTip } from './slice-tips.js';

/** The contours keep their colours in the dark, and so does what is drawn on them. */
const INK = '#111827';
const SOLUTION = '#e8590c';
const PATH = '#ffd43b';
const MARGINS = { marginLeft: 46, marginRight: 14, marginTop: 22, marginBottom: 34 };
/** Outside the box, a curve is drawn up to this many times its height inside. */
const HEADROOM = 4;

/** In pixels, with room to spare. */
const widthOf = (label: string): number => 7 * label.length + 12;

const solutionMark = (point: Pair): Plot.Markish =>
  Plot.dot([point], { r: 6, fill: SOLUTION, stroke: 'white', strokeWidth: 2, className: 'solution' });

/** A square at the start and a dot at each step. The dark edge shows them on any colour. */
function pathMarks(points: Pair[]): Plot.Markish[] {
  const dots = { fill: PATH, stroke: INK, strokeWidth: 0.75, clip: true };
  return [
    Plot.line(points, { stroke: INK, strokeWidth: 3, strokeOpacity: 0.6, clip: true }),
    Plot.line(points, { stroke: PATH, strokeWidth: 1.5, clip: true, className: 'path' }),
    Plot.dot(points, { ...dots, r: 2.2, className: 'steps' }),
    Plot.dot(points.slice(0, 1), { ...dots, r: 4.5, symbol: 'square' }),
  ];
}

function colourOf({ thresholds }: Levels): Plot.ScaleOptions {
  const top = Math.max(thresholds.at(-1)!, -thresholds[0]);
  return {
    type: 'linear',
    domain: [-top, -1, 0, top / 2, top],
    range: ['#b4470b', '#fbc28d', '#f4f9ff', '#7fb0e6', '#17407f'],
    clamp: true,
  };
}

function scaleChart(levels: Levels, width: number): Element {
  const { thresholds, excessAt } = levels;
  const labelOf = (level: number): string => shortNumber(excessAt(level));
  const widestLabel = Math.max(...thresholds.map((level) => widthOf(labelOf(level))));
  const spacing = Math.ceil((widestLabel * thresholds.length) / (width - MARGINS.marginLeft));
  return Plot.plot({
    ...MARGINS,
    width,
    height: 34,
    marginTop: 4,
    marginBottom: 20,
    ariaLabel: 'The scale of the contours',
    x: {
      label: null,
      ticks: thresholds.filter((level) => level % spacing === 0),
      tickFormat: labelOf,
    },
    color: colourOf(levels),
    marks: [
      Plot.rect(thresholds, { x1: Plot.identity, x2: (level: number) => level + 1, fill: Plot.identity }),
      Plot.text(['f − f*'], { frameAnchor: 'left', dx: -MARGINS.marginLeft }),
    ],
  });
}

function contourChart(slice: Slice, levels: Levels, path: Pair[], width: number): Element {
  const { axes, size, excesses } = slice;
  const [across, up] = axes.map(rulerOf);
  const [left, right] = across.bounds;
  const [bottom, top] = up.bounds;
  // A line, since a rectangle without width is not drawn.
  const box = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  const view = { x1: across.view[0], x2: across.view[1], y1: up.view[0], y2: up.view[1] };
  const undefinedLevel = levels.thresholds[0] - 1;
  const heights = Array.from(excesses, (excess) =>
    Number.isNaN(excess) ? undefinedLevel : levels.levelOf(excess),
  );
  return Plot.plot({
    ...MARGINS,
    width,
    height: width,
    marginLeft: up.view[1] - up.view[0] < NARROW ? widthOf('−1.2e−12') : MARGINS.marginLeft,
    ariaLabel: 'Contours of f around the solution',
    x: across.scale,
    y: up.scale,
    color: colourOf(levels),
    marks: [
      Plot.frame({ fill: '#9ca3af' }),
      Plot.contour(heights, {
        ...view,
        width: size,
        height: size,
        fill: Plot.identity,
        thresholds: levels.thresholds,
        stroke: '#17407f',
        strokeOpacity: 0.25,
        strokeWidth: 0.6,
        clip: true,
      }),
      Plot.line(box, { curve: 'linear-closed', stroke: INK, strokeWidth: 2, clip: true, className: 'box' }),
      ...pathMarks(path.map(([x, y]) => [across.place(x), up.place(y)])),
      solutionMark([across.solution, up.solution]),
      contourTip(slice, across, up),
    ],
  });
}

function curveChart(slice: Slice, path: Pair[], width: number): Element {
  const { axes, size, excesses } = slice;
  const highest = HEADROOM * Math.max(...excessesInBox(slice).map(Math.abs));
  const across = rulerOf(axes[0]);
  const [low, high] = across.view;
  const curve = Array.from(excesses.subarray(0, size), (excess, k): Pair => [
    centreOf(across, k, size),
    Math.abs(excess) <= highest ? excess : NaN,
  ]);
  const onCurve = (x: number): Pair => [x, curve[Math.floor(((x - low) / (high - low)) * size)]?.[1] ?? NaN];
  return Plot.plot({
    ...MARGINS,
    width,
    height: width,
    marginLeft: widthOf('−2e−10'),
    ariaLabel: 'The curve of f around the solution',
    x: across.scale,
    y: { label: 'f − f*', grid: true, ticks: 5, tickFormat: shortNumber },
    marks: [
      Plot.ruleX(across.bounds, { strokeWidth: 2, clip: true, className: 'box' }),
      Plot.line(curve, { stroke: 'var(--accent)', strokeWidth: 2, className: 'curve' }),
      ...pathMarks(path.map(([x]) => onCurve(across.place(x)))),
      solutionMark([across.solution, 0]),
      curveTip(slice, across, highest),
    ],
  });
}

export function sliceCharts(slice: Slice, path: Pair[], width: number): Element[] {
  const [across, up] = slice.axes;
  if (across.variable === up.variable) return [curveChart(slice, path, width)];
  const levels = levelsOf(slice);
  return [contourChart(slice, levels, path, width), scaleChart(levels, width)];
}

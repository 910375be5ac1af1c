// The slice, the choice of its variables, and a solver's path on it.
import { byId, fieldOf, figure } from './dom.js';
import { sliceCharts } from './slice/chart.js';
import type { Pair, Slice } from './workers/messages.js';

export const SLICE_CONTROLS = ['across', 'up'];

const drawSlice = figure('slice');
let slice: Slice | undefined;
let path: { variables: Pair; points: Pair[] } | undefined;

function redraw(): void {
  const shown = slice;
  if (!shown) return;
  const isOnSlice = shown.axes.every(({ variable }, k) => variable === path?.variables[k]);
  const points = isOnSlice ? path!.points : [];
  byId('path-note').hidden = !isOnSlice;
  byId('other-path-note').hidden = isOnSlice || !path;
  drawSlice((width) => sliceCharts(shown, points, width));
}

/** The page counts variables from 1, as a formula does. */
export const typedVariables = (): Pair => SLICE_CONTROLS.map((id) => byId(id).valueAsNumber - 1) as Pair;

export function showSlice(next: Slice): void {
  slice = next;
  const [across, up] = next.axes;
  byId('undefined-note').hidden = across.variable === up.variable || !next.excesses.some(Number.isNaN);
  fieldOf('across').hidden = across.variable === up.variable;
  for (const [k, id] of SLICE_CONTROLS.entries())
    if (document.activeElement !== byId(id)) byId(id).value = String(next.axes[k].variable + 1);
  redraw();
}

export function extendPath(variables: Pair, point: Pair): void {
  path ??= { variables, points: [] };
  path.points.push(point);
  redraw();
}

export function clearPath(): void {
  if (!path) return;
  path = undefined;
  redraw();
}

import type * as Plot from '@observablehq/plot';
import { shortNumber } from '../slice/levels.js';
import type { Axis, Pair } from '../problem/messages.js';

/** A view narrower than this, relative to the solution, would need too many digits on its axis. */
export const NARROW = 1e-3;

/** An axis in the coordinates that are drawn. */
export interface Ruler {
  scale: Plot.ScaleOptions;
  view: Pair;
  bounds: Pair;
  solution: number;
  place(value: number): number;
}

export function rulerOf({ variable, solution, bounds, view }: Axis): Ruler {
  const width = view[1] - view[0];
  const isNarrow = width < NARROW * Math.abs(solution);
  const origin = isNarrow ? solution : 0;
  // SVG cannot draw to infinity.
  const place = (value: number): number =>
    Math.min(Math.max(value, view[0] - 1000 * width), view[1] + 1000 * width) - origin;
  const name = `x[${variable + 1}]`;
  const domain = view.map(place) as Pair;
  return {
    scale: { domain, label: isNarrow ? `${name} − solution` : name, ticks: 5, tickFormat: shortNumber },
    view: domain,
    bounds: bounds.map(place) as Pair,
    solution: place(solution),
    place,
  };
}

/** Of the kth of `size` equal cells. */
export const centreOf = ({ view: [low, high] }: Ruler, k: number, size: number): number =>
  low + ((k + 0.5) / size) * (high - low);

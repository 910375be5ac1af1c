// The units in which a point of one problem is judged. docs/api.md states the rule.
import { FREE, type Constraints } from '../constraints/types.js';
import { factorOf } from '../spec/parse.js';
import type { CompleteSpec } from '../spec/types.js';
import { perVariable } from '../spec/values.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';

/** A box or a function that is smaller than this share of the ordinary unit sets a unit of its own. */
const TINY = 1e-3;

export interface ScaleSource extends Constraints {
  spec: CompleteSpec;
  xbar: Float64Array;
  start: () => Float64Array;
  gradientAt: (x: Float64Array) => Float64Array;
}

/** On an ordinary problem `baseUnit`, `unit` and `valueUnit` are all 1. */
export interface Scale {
  /** The step in x that is a step of 1 for the base. */
  baseUnit: Float64Array;
  /** The base's unit, or the width of the box where that is narrow. */
  unit: Float64Array;
  /** What a distance from xbar is compared with: the size of xbar as the base sees it, or the width if that is less. */
  length: Float64Array;
  valueUnit: number;
  /** Whether the box is narrow in any variable. */
  narrow: boolean;
}

export function baseUnitsOf(spec: CompleteSpec): Float64Array {
  const scale = perVariable(spec.transform?.scale ?? 1, 'transform.scale', spec);
  return tabulate(spec.n, (i) => 1 / Math.abs(scale(i)));
}

/** How fast the base's gradient changes around xbar. Only free variables move, so that no h-term takes part. */
function steepness({ side, lower, upper, xbar, gradientAt }: ScaleSource, baseUnit: Float64Array): number {
  const draw = stream(0, 'steepness');
  const moved = xbar.map((centre, i) => {
    if (side[i] !== FREE) return centre;
    const share = draw(i) - 0.5;
    const room = share < 0 ? centre - lower[i] : upper[i] - centre;
    return centre + share * Math.min(room, baseUnit[i]);
  });
  const before = gradientAt(xbar);
  const after = gradientAt(moved);

  let change = 0;
  let step = 0;
  for (let i = 0; i < xbar.length; i++) {
    if (side[i] !== FREE) continue;
    change = Math.max(change, Math.abs(after[i] - before[i]) * baseUnit[i]);
    step = Math.max(step, Math.abs(moved[i] - xbar[i]) / baseUnit[i]);
  }
  return change / step;
}

/** The catalogue's bases are of ordinary size, times the factor. A user's function or matrix may be of any, and is measured. */
function valueUnitOf(source: ScaleSource, baseUnit: Float64Array): number {
  const factor = factorOf(source.spec);
  if (typeof source.spec.base === 'string') return factor;
  const size = steepness(source, baseUnit);
  return size > 0 && size < TINY * factor ? size : factor;
}

/** @param length room for the lengths */
export function scaleOf(source: ScaleSource, length: Float64Array): Scale {
  const { spec, side, lower, upper, xbar } = source;
  const farStart = spec.start === 'far' ? source.start() : undefined;
  const shift = perVariable(spec.transform?.shift ?? 0, 'transform.shift', spec);
  const baseUnit = baseUnitsOf(spec);

  // Shared until they differ, which saves memory at large n.
  let unit = baseUnit;

  for (let i = 0; i < spec.n; i++) {
    // A far start lies on the opposite bound, or stands in for it where there is none.
    const width = farStart && side[i] !== FREE ? Math.abs(farStart[i] - xbar[i]) : upper[i] - lower[i];
    const size = Math.max(baseUnit[i], Math.abs(xbar[i] - shift(i)));
    // A fixed variable has no width to be measured in, and keeps the ordinary units.
    const isFixed = lower[i] === upper[i];
    length[i] = isFixed ? size : Math.min(size, width);
    if (isFixed || width >= TINY * baseUnit[i]) continue;
    if (unit === baseUnit) unit = baseUnit.slice();
    unit[i] = width;
  }
  return { baseUnit, unit, length, valueUnit: valueUnitOf(source, baseUnit), narrow: unit !== baseUnit };
}

/**
 * A solver knows only the plain projected gradient. If that is below this times t, the scaled one is below t.
 * @param atStart gives the plain projected gradient at the start
 */
export function plainGradientUnit(
  { side, lower, upper }: Constraints,
  scale: Scale,
  atStart: () => number,
): number {
  const { baseUnit, unit, length, valueUnit } = scale;
  let least = Infinity;
  for (let i = 0; i < side.length; i++) {
    const ofGradient = (valueUnit / baseUnit[i]) * (unit[i] / baseUnit[i]);
    // The projection cuts a gradient down to the room that is left, which a solver must not take for convergence.
    const boundIsClose = side[i] !== FREE || unit[i] < baseUnit[i];
    const ofRoom = boundIsClose ? unit[i] : (upper[i] - lower[i]) / TINY;
    least = Math.min(least, ofGradient, ofRoom);
  }

  // In a small box around a flat minimiser, even the start's gradient may be below all of that.
  const small = length.some((size, i) => size < baseUnit[i]);
  const ofStart = small ? atStart() / TINY : Infinity;
  return ofStart > 0 ? Math.min(least, ofStart) : least;
}

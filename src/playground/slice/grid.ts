// Samples of f - f* on a square grid, and the cubic curves between them.

/** Each array runs row by row from the bottom, and from edge to edge of the view. */
export interface Grid {
  /** Points to a side. */
  size: number;
  excesses: Float64Array;
  /** How far each excess may be off. */
  doubts: Float64Array;
  /** The derivatives across and up, for a step of one cell. */
  slopes: [Float64Array, Float64Array];
}

/** A number, and how far it may be off. */
export interface Estimate {
  value: number;
  doubt: number;
}

export const rowOf = (values: Float64Array, size: number, row: number): Float64Array =>
  values.subarray(row * size, (row + 1) * size);

export const columnOf = (values: Float64Array, size: number, column: number): Float64Array =>
  new Float64Array(values.length / size).map((_, row) => values[row * size + column]);

/** Derivatives by differences, which are exact for a parabola. */
function differencesOf(values: Float64Array): Float64Array {
  return values.map((_, k) => {
    const middle = Math.min(Math.max(k, 1), values.length - 2);
    const slope = (values[middle + 1] - values[middle - 1]) / 2;
    const bend = values[middle + 1] - 2 * values[middle] + values[middle - 1];
    return slope + (k - middle) * bend;
  });
}

/**
 * The integral of the slopes, from the place where it is `known`. It is exact where they are quadratic.
 * The doubt gathers all that it adds to the trapezoid rule.
 */
export function integrate(slopes: Float64Array, origin: number, known: Estimate): Estimate[] {
  const bends = differencesOf(slopes);
  function across(cell: number, { value, doubt }: Estimate, direction: number): Estimate {
    const correction = (bends[cell] - bends[cell + 1]) / 12;
    const rise = (slopes[cell] + slopes[cell + 1]) / 2 + correction;
    return { value: value + direction * rise, doubt: doubt + Math.abs(correction) };
  }
  const integrals = new Array<Estimate>(slopes.length).fill(known);
  for (let k = origin + 1; k < slopes.length; k++) integrals[k] = across(k - 1, integrals[k - 1], 1);
  for (let k = origin - 1; k >= 0; k--) integrals[k] = across(k, integrals[k + 1], -1);
  return integrals;
}

/** Hermite's cubic within the cell that starts at k, for t from 0 to 1. */
function cubicAt(values: Float64Array, slopes: Float64Array, k: number, t: number): number {
  const rise = values[k + 1] - values[k];
  const chord = values[k] + t * rise;
  const leftExcess = slopes[k] - rise;
  const rightExcess = rise - slopes[k + 1];
  const bulge = t * (1 - t) * ((1 - t) * leftExcess + t * rightExcess);
  if (!Number.isFinite(bulge)) return chord;

  // A curve that bends one way stays within its tangents. Beside a steep wall the cubic would dig a false valley.
  const bendsOneWay = leftExcess * rightExcess > 0;
  const toTangent = Math.min(t * Math.abs(leftExcess), (1 - t) * Math.abs(rightExcess));
  const curve = chord + (bendsOneWay ? Math.sign(bulge) * Math.min(Math.abs(bulge), toTangent) : bulge);
  // Only a sample can show that f falls below f*.
  return Math.max(curve, Math.min(0, values[k], values[k + 1]));
}

/** At the centres of `count` equal parts: the cubic curve, or without slopes the straight one. */
function resample(values: Float64Array, count: number, slopes?: Float64Array): Float64Array {
  return new Float64Array(count).map((_, part) => {
    const place = ((part + 0.5) / count) * (values.length - 1);
    const cell = Math.floor(place);
    const t = place - cell;
    return slopes ? cubicAt(values, slopes, cell, t) : (1 - t) * values[cell] + t * values[cell + 1];
  });
}

/**
 * The excesses at the centres of `pixels` by `pixels` cells, so that even a coarse grid has smooth contours.
 * Each depends only on the four samples around it, so that a wall outside the box does not reach into it.
 */
export function smoothed({ size, excesses, slopes: [across, up] }: Grid, pixels: number): Float64Array {
  const wideExcesses = new Float64Array(size * pixels);
  const wideSlopes = new Float64Array(size * pixels);
  for (let row = 0; row < size; row++) {
    wideExcesses.set(resample(rowOf(excesses, size, row), pixels, rowOf(across, size, row)), row * pixels);
    wideSlopes.set(resample(rowOf(up, size, row), pixels), row * pixels);
  }

  const picture = new Float64Array(pixels * pixels);
  for (let column = 0; column < pixels; column++) {
    const tall = resample(
      columnOf(wideExcesses, pixels, column),
      pixels,
      columnOf(wideSlopes, pixels, column),
    );
    tall.forEach((excess, row) => (picture[row * pixels + column] = excess));
  }
  return picture;
}

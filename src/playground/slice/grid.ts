// Samples of f - f* on a square grid, and the cubic curves between them.

/** Each array runs row by row from the bottom, and from edge to edge of the view. */
export interface Grid {
  /** Points to a side. */
  size: number;
  excesses: Float64Array;
  /** The derivatives across and up, for a step of one cell. */
  slopes: [Float64Array, Float64Array];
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

/** The integral of the slopes, from the place where it is `known`. It is exact where they are quadratic. */
export function integrate(slopes: Float64Array, origin: number, known: number): Float64Array {
  const bends = differencesOf(slopes);
  const riseAfter = (k: number): number => (slopes[k] + slopes[k + 1]) / 2 + (bends[k] - bends[k + 1]) / 12;
  const values = new Float64Array(slopes.length);
  values[origin] = known;
  for (let k = origin + 1; k < values.length; k++) values[k] = values[k - 1] + riseAfter(k - 1);
  for (let k = origin - 1; k >= 0; k--) values[k] = values[k + 1] - riseAfter(k);
  return values;
}

/** Hermite's cubic within the cell that starts at k, for t from 0 to 1. */
function cubicAt(values: Float64Array, slopes: Float64Array, k: number, t: number): number {
  const rise = values[k + 1] - values[k];
  const chord = values[k] + t * rise;
  const leftExcess = slopes[k] - rise;
  const rightExcess = rise - slopes[k + 1];
  const bulge = t * (1 - t) * ((1 - t) * leftExcess + t * rightExcess);
  if (leftExcess * rightExcess <= 0) return chord + bulge;

  // A curve that bends one way stays within its tangents. Beside a steep wall the cubic would dig a false valley.
  const toTangent = Math.min(t * Math.abs(leftExcess), (1 - t) * Math.abs(rightExcess));
  return chord + Math.sign(bulge) * Math.min(Math.abs(bulge), toTangent);
}

/** The curve at the centres of `count` equal parts. */
function resample(values: Float64Array, slopes: Float64Array, count: number): Float64Array {
  return new Float64Array(count).map((_, part) => {
    const place = ((part + 0.5) / count) * (values.length - 1);
    const cell = Math.floor(place);
    return cubicAt(values, slopes, cell, place - cell);
  });
}

/** The excesses at the centres of `pixels` by `pixels` cells, so that even a coarse grid has smooth contours. */
export function smoothed({ size, excesses, slopes: [across, up] }: Grid, pixels: number): Float64Array {
  const wideExcesses = new Float64Array(size * pixels);
  const wideSlopes = new Float64Array(size * pixels);
  for (let row = 0; row < size; row++) {
    const upward = rowOf(up, size, row);
    wideExcesses.set(resample(rowOf(excesses, size, row), rowOf(across, size, row), pixels), row * pixels);
    wideSlopes.set(resample(upward, differencesOf(upward), pixels), row * pixels);
  }

  const picture = new Float64Array(pixels * pixels);
  for (let column = 0; column < pixels; column++) {
    const tall = resample(
      columnOf(wideExcesses, pixels, column),
      columnOf(wideSlopes, pixels, column),
      pixels,
    );
    tall.forEach((excess, row) => (picture[row * pixels + column] = excess));
  }
  return picture;
}

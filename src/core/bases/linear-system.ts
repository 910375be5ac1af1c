// A matrix A with chosen singular values, and a vector b of chosen length that is orthogonal to its columns.
// Both start out trivial, as A = [diag; 0] and b = [0; anything], and are then turned by random plane rotations.
// Stored specs depend on every step.
import type { LinearBase } from '../spec/types.js';
import { dot } from '../linear-algebra/dense.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import { rotationBy, shuffled, spaced } from './spectrum.js';

export type LinearOptions = Required<Omit<LinearBase, 'name'>>;

/** Row i has `width` entries, in the columns from first[i] on. */
export interface Band {
  width: number;
  first: Int32Array;
  values: Float64Array;
}

export interface LinearSystem extends Band {
  b: Float64Array;
}

/** A sparse row mixes up to four singular vectors, each of which reaches two columns to either side. */
const SPARSE_WIDTH = 8;
const REACH = 2;

/** Pairs each index with the one `stride` after it, in blocks that begin at `offset`. */
type Layer = [stride: number, offset: number];

const NEIGHBOURS: Layer[] = [
  [1, 0],
  [1, 1],
];

/** These mix everything within each group of `size` indices, a power of 2. */
function butterfly(size: number): Layer[] {
  const layers: Layer[] = [];
  for (let stride = 1; stride < size; stride *= 2) layers.push([stride, 0]);
  return layers;
}

const powerOfTwoFrom = (least: number): number => 1 << butterfly(least).length;

function rotateRows({ width, first, values, b }: LinearSystem, i: number, k: number, share: number): void {
  const [cosine, sine] = rotationBy(share);
  const rotate = (numbers: Float64Array, p: number, q: number): void => {
    const upper = numbers[p];
    numbers[p] = cosine * upper + sine * numbers[q];
    numbers[q] = cosine * numbers[q] - sine * upper;
  };
  // Both are 0 outside the columns that they share.
  for (let column = first[k]; column < first[i] + width; column++)
    rotate(values, i * width + column - first[i], k * width + column - first[k]);
  rotate(b, i, k);
}

function mix(
  system: LinearSystem,
  layers: Layer[],
  rows: { count: number; at: (index: number) => number },
  drawFor: (layer: number) => (index: number) => number,
): void {
  layers.forEach(([stride, offset], layer) => {
    const draw = drawFor(layer);
    for (let i = offset; i + stride < rows.count; i++)
      if (((i - offset) & stride) === 0) rotateRows(system, rows.at(i), rows.at(i + stride), draw(i));
  });
}

const fullWidthOf = ({ structure, rank }: LinearOptions): number =>
  structure === 'dense' ? rank : Math.min(SPARSE_WIDTH, rank);

export const widthOf = (options: LinearOptions, n: number): number =>
  Math.ceil((fullWidthOf(options) * n) / options.rank);

/** With as many columns as its rank. */
function ofFullRank(options: LinearOptions, seed: number): LinearSystem {
  const { rows, rank, condition, residual, structure } = options;
  const width = fullWidthOf(options);
  const isDense = structure === 'dense';
  const group = powerOfTwoFrom(isDense ? rows : (2 * rows) / rank);
  // The rows of the diagonal lie evenly among the others.
  const rowOf = (column: number): number => Math.floor((column * rows) / rank);
  const first = new Int32Array(rows).map((_, row) => {
    const earliest = Math.ceil(((row - (row % group)) * rank) / rows);
    return Math.min(Math.max(earliest - REACH, 0), rank - width);
  });
  const system = { width, first, values: new Float64Array(rows * width), b: new Float64Array(rows) };
  const { values, b } = system;
  const streams = (side: string) => (layer: number) => stream(seed, `base.${side}${layer}`);

  for (let column = 0; column < rank; column++)
    values[rowOf(column) * width + column - first[rowOf(column)]] = 1;
  mix(system, isDense ? butterfly(rank) : NEIGHBOURS, { count: rank, at: rowOf }, streams('right'));

  const draw = stream(seed, 'base.residual');
  for (let row = 0; row < rows && residual > 0; row++) b[row] = 2 * draw(row) - 1;
  shuffled(spaced('log', condition, rank), seed).forEach((singularValue, column) => {
    const row = rowOf(column);
    for (let k = 0; k < width; k++) values[row * width + k] *= singularValue;
    b[row] = 0;
  });
  const stretch = residual > 0 ? residual / Math.sqrt(dot(b, b)) : 0;
  for (let row = 0; row < rows; row++) b[row] *= stretch;

  mix(system, butterfly(group), { count: rows, at: (row) => row }, streams('left'));
  return system;
}

/** Splitting a column into equal ones keeps the singular values, and no rounding can raise the rank. */
function withRepeatedColumns(full: LinearSystem, options: LinearOptions, n: number): LinearSystem {
  const { rows, rank } = options;
  const width = widthOf(options, n);
  const firstCopyOf = (source: number): number => Math.ceil((source * n) / rank);
  const shares = tabulate(rank, (source) => 1 / Math.sqrt(firstCopyOf(source + 1) - firstCopyOf(source)));
  const first = full.first.map((source) => Math.min(firstCopyOf(source), n - width));
  const values = new Float64Array(rows * width);
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < full.width; k++) {
      const source = full.first[row] + k;
      const start = row * width - first[row];
      const entry = full.values[row * full.width + k] * shares[source];
      values.fill(entry, start + firstCopyOf(source), start + firstCopyOf(source + 1));
    }
  }
  return { width, first, values, b: full.b };
}

export function linearSystemOf(options: LinearOptions, n: number, seed: number): LinearSystem {
  const full = ofFullRank(options, seed);
  return options.rank === n ? full : withRepeatedColumns(full, options, n);
}

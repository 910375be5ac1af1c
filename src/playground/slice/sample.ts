// f - f* on a slice through the solution. Where rounding in f would swamp that difference, it comes from the gradient.
import type { Problem } from '../../core/problem/methods/types.js';
import type { Pair, Slice } from '../problem/messages.js';
import { axisOf } from './axes.js';
import { columnOf, integrate, rowOf, smoothed, type Grid } from './grid.js';

const PIXELS = 160;
/** Values are trusted if they get the change over this share of the view right, to within this share of it. */
const PROBE_STEP = 1e-3;
const PROBE_TOLERANCE = 1e-2;
/** Gauss's two points on a step of length 1. */
const GAUSS_POINTS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

export class SliceSampler {
  private readonly problem: Problem;
  private readonly axes: Slice['axes'];
  private readonly centre: Pair;
  private readonly widths: Pair;
  private readonly x: Float64Array;
  private readonly gradient: Float64Array;
  private readonly trustsValues: boolean;

  /** With n = 1 the two variables are the same, and every row of the slice is the curve of f. */
  constructor(problem: Problem, variables: Pair) {
    this.problem = problem;
    this.axes = [axisOf(problem, variables[0]), axisOf(problem, variables[1])];
    this.centre = this.axes.map(({ solution }) => solution) as Pair;
    this.widths = this.axes.map(({ view }) => view[1] - view[0]) as Pair;
    this.x = problem.createVector();
    this.x.set(problem.solution.x);
    this.gradient = problem.createVector();
    this.trustsValues = this.valuesAgreeWithSlopes();
  }

  /** Takes `size` by `size` evaluations. */
  sample(size: number): Grid {
    const grid = this.evaluateGrid(size);
    if (!this.trustsValues) this.rebuildFromSlopes(grid);
    return grid;
  }

  sliceFrom(grid: Grid): Slice {
    return { axes: this.axes, size: PIXELS, excesses: smoothed(grid, PIXELS) };
  }

  private evaluate(point: Pair): { excess: number; slopes: Pair } {
    const { problem, x, gradient } = this;
    const [across, up] = this.axes;
    x[up.variable] = point[1];
    x[across.variable] = point[0];
    const excess = problem.valueAndGradient(x, gradient) - problem.solution.value;
    const upward = up.variable === across.variable ? 0 : gradient[up.variable];
    return { excess, slopes: [gradient[across.variable], upward] };
  }

  /** f - f* at a point near the solution, by integrating the gradient along the line to it. */
  private excessFromSlopes(point: Pair): number {
    const { centre } = this;
    const step = [point[0] - centre[0], point[1] - centre[1]];
    let excess = 0;
    for (const t of GAUSS_POINTS) {
      const { slopes } = this.evaluate([centre[0] + t * step[0], centre[1] + t * step[1]]);
      excess += (slopes[0] * step[0] + slopes[1] * step[1]) / GAUSS_POINTS.length;
    }
    return excess;
  }

  /** Measured, since the size of f* does not tell: large terms may cancel, and a tiny box changes f very little. */
  private valuesAgreeWithSlopes(): boolean {
    return [0, 1].every((axis) => {
      const point: Pair = [...this.centre];
      point[axis] += PROBE_STEP * this.widths[axis];
      const expected = this.excessFromSlopes(point);
      const error = Math.abs(this.evaluate(point).excess - expected);
      return Number.isNaN(error) || error <= PROBE_TOLERANCE * Math.abs(expected);
    });
  }

  private pointAt(column: number, row: number, size: number): Pair {
    const place = (axis: number, k: number): number =>
      this.axes[axis].view[0] + (k / (size - 1)) * this.widths[axis];
    return [place(0, column), place(1, row)];
  }

  private evaluateGrid(size: number): Grid {
    const excesses = new Float64Array(size * size);
    const slopes: Grid['slopes'] = [excesses.slice(), excesses.slice()];
    for (let k = 0; k < excesses.length; k++) {
      const found = this.evaluate(this.pointAt(k % size, Math.floor(k / size), size));
      excesses[k] = found.excess;
      for (const axis of [0, 1]) slopes[axis][k] = (found.slopes[axis] * this.widths[axis]) / (size - 1);
    }
    return { size, excesses, slopes };
  }

  /** Integrates along the row that is nearest to the solution, and from there up and down each column. */
  private rebuildFromSlopes({ size, excesses, slopes: [across, up] }: Grid): void {
    const [firstColumn, firstRow] = this.axes.map(({ solution, view }, axis) =>
      Math.round(((solution - view[0]) / this.widths[axis]) * (size - 1)),
    );
    const firstExcess = this.excessFromSlopes(this.pointAt(firstColumn, firstRow, size));
    const alongRow = integrate(rowOf(across, size, firstRow), firstColumn, firstExcess);

    for (let column = 0; column < size; column++) {
      integrate(columnOf(up, size, column), firstRow, alongRow[column]).forEach((excess, row) => {
        // A place where f is undefined stays so, and does not spoil those behind it.
        const k = row * size + column;
        if (Number.isFinite(excess) && Number.isFinite(excesses[k])) excesses[k] = excess;
      });
    }
  }
}

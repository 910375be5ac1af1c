// f - f* on a slice through the solution. Where rounding in f would swamp that difference, it comes from the gradient.
import type { Problem } from '../../core/problem/methods/types.js';
import type { Pair, Reading, Slice } from '../problem/messages.js';
import { axisOf, placeOn } from './axes.js';
import { columnOf, integrate, rowOf, smoothed, type Estimate, type Grid } from './grid.js';

/** From coarse to fine. Each has a multiple of six cells to a side, so that no cell lies across a bound. */
export const SLICE_SIZES = [19, 43, 121];
const PIXELS = 160;
const MOST_READINGS_TO_A_SIDE = 43;
/** A number is sure if its doubt is below this share of it. The pointer shows two digits. */
const SURE = 1e-2;
/** The steps on which rounding is measured, as shares of the view. */
const PROBE_STEPS = Array.from({ length: 16 }, (_, k) => 10 ** (k - 15));
/** The rounding of f anywhere is taken to be within this many times what was measured. */
const ROUNDING_SPREAD = 10;
/** Gauss's two points on a step of length 1. */
const GAUSS_POINTS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

const isSure = (value: number, doubt: number): boolean => doubt < SURE * Math.abs(value);

export class SliceSampler {
  private readonly problem: Problem;
  private readonly axes: Slice['axes'];
  private readonly centre: Pair;
  private readonly widths: Pair;
  private readonly x: Float64Array;
  private readonly gradient: Float64Array;
  /** Of f, near the solution. */
  private readonly rounding: number;

  /** With n = 1 the two variables are the same, and every row of the slice is the curve of f. */
  constructor(problem: Problem, variables: Pair) {
    this.problem = problem;
    this.axes = [axisOf(problem, variables[0]), axisOf(problem, variables[1])];
    this.centre = this.axes.map(({ solution }) => solution) as Pair;
    this.widths = this.axes.map(({ view }) => view[1] - view[0]) as Pair;
    this.x = problem.createVector();
    this.x.set(problem.solution.x);
    this.gradient = problem.createVector();
    const ofMinimum = Number.EPSILON * Math.abs(problem.solution.value);
    this.rounding = Math.max(ofMinimum, this.roundingAlong(0), this.roundingAlong(1));
  }

  /** Takes `size` by `size` evaluations. */
  sample(size: number): Grid {
    const grid = this.evaluateGrid(size);
    if (grid.excesses.some((excess) => this.isSwamped(excess))) this.mendFromSlopes(grid);
    return grid;
  }

  sliceFrom(grid: Grid): Slice {
    return {
      axes: this.axes,
      size: PIXELS,
      excesses: smoothed(grid, PIXELS),
      readings: this.readingsOf(grid),
    };
  }

  private readingsOf({ size, excesses, doubts }: Grid): Reading[] {
    const step = Math.ceil(size / MOST_READINGS_TO_A_SIDE);
    const readings: Reading[] = [];
    for (let row = 0; row < size; row += step) {
      for (let column = 0; column < size; column += step) {
        const k = row * size + column;
        const point = this.pointAt(column, row, size);
        readings.push({ point, excess: excesses[k], isSure: isSure(excesses[k], doubts[k]) });
      }
    }
    return readings;
  }

  private isSwamped(excess: number): boolean {
    return Number.isFinite(excess) && !isSure(excess, ROUNDING_SPREAD * this.rounding);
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

  /** f - f* by Gauss's rule along the line from the solution. The doubt is its distance from Simpson's. */
  private excessFromSlopes(point: Pair): Estimate {
    const { centre } = this;
    const step = [point[0] - centre[0], point[1] - centre[1]];
    const slopeAt = (t: number): number => {
      const { slopes } = this.evaluate([centre[0] + t * step[0], centre[1] + t * step[1]]);
      return slopes[0] * step[0] + slopes[1] * step[1];
    };
    const gauss = (slopeAt(GAUSS_POINTS[0]) + slopeAt(GAUSS_POINTS[1])) / 2;
    const simpson = (slopeAt(0) + 4 * slopeAt(0.5) + slopeAt(1)) / 6;
    return { value: gauss, doubt: Math.abs(gauss - simpson) };
  }

  /**
   * Measured, since the size of f* does not tell: large terms may cancel. The steps go into the box, and grow only
   * until the values agree with the slopes. On longer ones, the shape of f would pass for rounding.
   */
  private roundingAlong(axis: number): number {
    const { solution, view } = this.axes[axis];
    const inward = solution - view[0] < view[1] - solution ? 1 : -1;
    let rounding = 0;
    for (const share of PROBE_STEPS) {
      const point: Pair = [...this.centre];
      point[axis] += inward * share * this.widths[axis];
      const { value, doubt } = this.excessFromSlopes(point);
      const error = Math.abs(this.evaluate(point).excess - value);
      if (!Number.isFinite(error - doubt)) break;
      rounding = Math.max(rounding, error - doubt);
      if (isSure(value, error)) break;
    }
    return rounding;
  }

  private pointAt(column: number, row: number, size: number): Pair {
    return [placeOn(this.axes[0], column, size), placeOn(this.axes[1], row, size)];
  }

  private evaluateGrid(size: number): Grid {
    const excesses = new Float64Array(size * size);
    const slopes: Grid['slopes'] = [excesses.slice(), excesses.slice()];
    for (let k = 0; k < excesses.length; k++) {
      const found = this.evaluate(this.pointAt(k % size, Math.floor(k / size), size));
      excesses[k] = found.excess;
      for (const axis of [0, 1]) slopes[axis][k] = (found.slopes[axis] * this.widths[axis]) / (size - 1);
    }
    return { size, excesses, doubts: excesses.map(() => this.rounding), slopes };
  }

  /**
   * Integrates along the row that is nearest to the solution, and from there up and down each column.
   * An integral takes the place of a swamped value only, and only if it is in less doubt.
   */
  private mendFromSlopes({ size, excesses, doubts, slopes: [across, up] }: Grid): void {
    const [firstColumn, firstRow] = this.axes.map(({ solution, view }, axis) =>
      Math.round(((solution - view[0]) / this.widths[axis]) * (size - 1)),
    );
    const firstExcess = this.excessFromSlopes(this.pointAt(firstColumn, firstRow, size));
    const alongRow = integrate(rowOf(across, size, firstRow), firstColumn, firstExcess);

    for (let column = 0; column < size; column++) {
      integrate(columnOf(up, size, column), firstRow, alongRow[column]).forEach((integral, row) => {
        const k = row * size + column;
        // The samples may have missed a narrow feature, which the value then shows.
        const disagreement = Math.abs(integral.value - excesses[k]) - ROUNDING_SPREAD * this.rounding;
        const doubt = Math.max(integral.doubt, disagreement);
        if (!(this.isSwamped(excesses[k]) && doubt < doubts[k])) return;
        excesses[k] = integral.value;
        doubts[k] = doubt;
      });
    }
  }
}

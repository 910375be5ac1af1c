import { maxNorm } from '../../linear-algebra/dense.js';
import type { Landscape, Point } from '../landscape.js';

const LONG_STREAK = 12;
/** Steps beyond the end at which f is tried. */
const FURTHER = 100;

/**
 * Notices steps that stay long while they gain ever less. That is how Newton's method follows a function such as
 * exp(-x), until the gradient underflows and the point looks stationary.
 */
export class Drift {
  private streak = 0;
  private length = Infinity;
  private gain = Infinity;
  /** From the latest long streak: an early step, the last one, and what that gained. */
  private found: { steps: [Float64Array, Float64Array]; gain: number } | undefined;

  note(step: Float64Array, gain: number): void {
    const length = maxNorm(step);
    this.streak = length >= 0.95 * this.length && gain <= 0.8 * this.gain ? this.streak + 1 : 0;
    this.length = length;
    this.gain = gain;
    if (this.streak < LONG_STREAK) return;
    this.found = { steps: [this.streak === LONG_STREAK ? step : this.found!.steps[0], step], gain };
  }

  /** Whether f stays as low as at `end` far beyond it, in the direction of the drift. */
  goesOn(f: Landscape, end: Point, rounding: number): boolean {
    const { steps = [], gain = 0 } = this.found ?? {};
    const valueBeyond = (step: Float64Array): number =>
      f.at(end.x.map((entry, i) => entry + FURTHER * step[i])).value;
    return steps.some((step) => valueBeyond(step) <= end.value + gain + rounding);
  }
}

import type { Landscape, Point } from '../landscape.js';

const LONG_STREAK = 12;
/** Steps beyond the end at which f is tried. */
const FURTHER = 100;

/**
 * Notices steps that stay long while they gain ever less. That is how Newton's method follows a function such as
 * exp(-x), until the gradient underflows and the point looks stationary.
 */
export class Drift {
  /** From the latest long streak: an early step, and the last one. */
  steps: Float64Array[] = [];
  private readonly f: Landscape;
  private streak = 0;
  private length = Infinity;
  private gain = Infinity;
  private lastGainOfStreak = 0;

  constructor(f: Landscape) {
    this.f = f;
  }

  note(step: Float64Array, gain: number): void {
    const length = this.f.vectors.maxNorm(step);
    this.streak = length >= 0.95 * this.length && gain <= 0.8 * this.gain ? this.streak + 1 : 0;
    this.length = length;
    this.gain = gain;
    if (this.streak < LONG_STREAK) return;
    this.steps = [this.streak === LONG_STREAK ? step : this.steps[0], step];
    this.lastGainOfStreak = gain;
  }

  /** Whether f stays as low as at `end` far beyond it, in the direction of the drift. */
  goesOn(end: Point, rounding: number): boolean {
    const { f } = this;
    const valueBeyond = (step: Float64Array): number => f.at(f.vectors.along(end.x, FURTHER, step)).value;
    return this.steps.some((step) => valueBeyond(step) <= end.value + this.lastGainOfStreak + rounding);
  }
}

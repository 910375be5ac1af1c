// How f rises along each variable from xbar: by its multiplier, and by its curvature there and a little way off.
import { drawBetween } from './draws.js';
import { diagonalAt, finiteSize, takesDifferences } from './hessian.js';
import { steppedInside, widthOf, type Subject } from './subject.js';
import { baseUnitsOf, originOf } from './units.js';

/** A length is explored by looking at up to this share of it. */
const LOOK = 0.1;
/** A curvature that has changed by this factor is another one. */
const CHANGE = 4;
/** A quartic's curvature at half a length, over that where it was looked at. */
const QUARTIC_GROWTH = 0.25 / (LOOK * LOOK);
/** A curvature vanishes at xbar if it has changed within this share of a variable's span. */
const CLOSE_BY = 0.01;

/** One variable's step may change another's curvature. So up to this many are explored one at a time. */
export const MOST_ALONE = 16;

export type Bend = 'steady' | 'steeper' | 'flatter';

export class Profile {
  readonly n: number;
  readonly multiplier: Float64Array;
  /** xbar, as the base sees it. */
  readonly fromOrigin: Float64Array;
  /** The size of the guess. It is 0 where the guess lies on a bound, as on a 1e-12 that stands for 0. */
  readonly guessedSize: Float64Array;
  /** From xbar to the guess, with its sign. */
  readonly toGuess: Float64Array;
  /** The larger of the size and the way to the guess, within the box. It is never 0. */
  readonly span: Float64Array;
  /** 1 for each variable along which f is flat at xbar, as a quartic is. */
  readonly isFlat: Uint8Array;
  private readonly subject: Subject;
  private readonly atXbar: Float64Array;
  /** Where each variable looks, in lengths. They differ, since equal steps would not change x[1] - x[2]. */
  private readonly look: Float64Array;
  private readonly x: Float64Array;

  constructor(subject: Subject) {
    const { spec, xbar, lower, upper } = subject;
    const { n } = spec;
    const guess = subject.guess();
    const origin = originOf(spec);
    const baseUnit = baseUnitsOf(spec);
    this.n = n;
    this.subject = subject;
    this.multiplier = subject.multipliers();
    [this.fromOrigin, this.guessedSize, this.toGuess, this.span, this.x] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(n),
    );
    this.look = drawBetween(0.75 * LOOK, LOOK, 'profile', new Float64Array(n));
    for (let i = 0; i < n; i++) {
      this.fromOrigin[i] = xbar[i] - origin.at(i);
      this.toGuess[i] = guess[i] - xbar[i];
      if (lower[i] < guess[i] && guess[i] < upper[i]) this.guessedSize[i] = Math.abs(guess[i] - origin.at(i));
      this.span[i] = this.inBox(i, Math.max(this.size(i), Math.abs(this.toGuess[i])) || baseUnit.at(i));
      if (this.toGuess[i] < 0) this.look[i] *= -1;
    }
    this.atXbar = this.diagonalAtXbar();
    for (let i = 0; i < n; i++) if (!Number.isFinite(this.atXbar[i])) this.atXbar[i] = 0;
    this.isFlat = this.findFlat();
    this.findNarrowWells();
  }

  size(i: number): number {
    return Math.abs(this.fromOrigin[i]);
  }

  /** A fixed variable has no width to be measured in. */
  inBox(i: number, length: number): number {
    return Math.min(length, widthOf(this.subject, i) || Infinity);
  }

  curvature(i: number): number {
    return Math.abs(this.atXbar[i]);
  }

  /** By how much f rises over a length, to second order. */
  worth(i: number, length: number, curvature: number = this.curvature(i)): number {
    return length * (this.multiplier[i] + (curvature * length) / 2);
  }

  /** The length over which f rises by this much. */
  lengthWorth(i: number, rise: number): number {
    const slope = this.multiplier[i] / rise;
    return 2 / (slope + Math.sqrt(slope * slope + (2 * this.curvature(i)) / rise));
  }

  /** The Hessian's diagonal when every variable has gone a little way along a share of its length. It is not known where that is 0. */
  explore(lengths: Float64Array, share: number = 1): Float64Array {
    const { subject, look, x } = this;
    const { xbar } = subject;
    x.set(xbar);
    for (let i = 0; i < this.n; i++)
      if (lengths[i] > 0) x[i] = steppedInside(subject, i, xbar[i], share * look[i] * lengths[i]);
    return diagonalAt(subject, x, (i) => share * lengths[i]);
  }

  /** Its entry for one variable, when that alone has moved. */
  exploreAlone(i: number, length: number): number {
    return this.explore(new Float64Array(this.n).fill(length, i, i + 1))[i];
  }

  /** @param seen a result of `explore`. One that is not finite counts as flatter */
  bendOf(i: number, length: number, seen: number): Bend {
    const multiplier = this.multiplier[i];
    const expected = multiplier + this.curvature(i) * length;
    if (!Number.isFinite(seen)) return 'flatter';
    if (multiplier + Math.abs(seen) * length > CHANGE * expected) return 'steeper';
    const kept = multiplier + Math.sign(this.atXbar[i]) * seen * length;
    return kept < expected / CHANGE && !this.isFlat[i] ? 'flatter' : 'steady';
  }

  /** The curvature that tells how far f rises over a length. */
  curvatureOver(i: number, length: number, seen: number): number {
    return this.bendOf(i, length, seen) === 'steeper' ? QUARTIC_GROWTH * Math.abs(seen) : this.curvature(i);
  }

  private diagonalAtXbar(): Float64Array {
    const { subject, span } = this;
    const bySpan = diagonalAt(subject, subject.xbar, (i) => span[i]);
    const isShorter = (length: number, i: number): boolean => this.size(i) > 0 && this.size(i) < length;
    if (!takesDifferences(subject) || !span.some(isShorter)) return bySpan;

    // After a far guess, a share of the span may be too long a step. A size may be only the rounding of 0, and too short.
    const sizes = span.map((length, i) => (isShorter(length, i) ? this.size(i) : length));
    const bySize = diagonalAt(subject, subject.xbar, (i) => sizes[i]);
    const byLess = diagonalAt(subject, subject.xbar, (i) => sizes[i] / CHANGE);
    const isSound = (i: number): boolean => Math.abs(bySize[i] - byLess[i]) < LOOK * Math.abs(bySize[i]);
    return bySize.map((entry, i) => (isSound(i) ? entry : bySpan[i]));
  }

  private findFlat(): Uint8Array {
    const { n, span } = this;
    const isFlat = new Uint8Array(n);
    const seen = this.subject.isNonsingular ? this.atXbar : this.explore(span, CLOSE_BY);
    for (let i = 0; i < n; i++) {
      // Divided by the length, since the worth of a tiny one would underflow.
      const ofMultiplier = this.multiplier[i] / (CLOSE_BY * span[i]) || 0;
      const expected = ofMultiplier + this.curvature(i);
      isFlat[i] = +(expected === 0 || ofMultiplier + finiteSize(seen[i]) > CHANGE * expected);
    }
    return isFlat;
  }

  /** A narrow well looks flat beside the step of a large variable. But alone it levels off, and last bits leave it as it is. */
  private findNarrowWells(): void {
    const { isFlat, span } = this;
    if (!isFlat.includes(1)) return;
    const suspects = [...isFlat.keys()].filter((i) => isFlat[i] && this.curvature(i) > 0 && this.size(i) > 0);
    if (suspects.length === 0 || suspects.length > MOST_ALONE) return;
    const afterLastBits = this.explore(span, Number.EPSILON / LOOK);
    for (const i of suspects) {
      isFlat[i] = 0;
      const length = this.size(i) / (LOOK * LOOK);
      const isReal = this.bendOf(i, length, afterLastBits[i]) === 'steady';
      if (!isReal || this.bendOf(i, length, this.exploreAlone(i, length)) !== 'flatter') isFlat[i] = 1;
    }
  }
}

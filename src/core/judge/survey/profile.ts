// How f rises along each variable from xbar: by its multiplier, and by its curvature there and a little way off.
import { entryOf } from '../../support/compact.js';
import { stream } from '../../support/random.js';
import { tabulate } from '../../support/vectors.js';
import { diagonalAt, finiteSize, takesDifferences } from './hessian.js';
import { multiplierOf, steppedInside, widthOf, type Subject } from './subject.js';
import { baseUnitsOf, originOf } from './units.js';

/** A length is explored by looking at up to this share of it. */
const LOOK = 0.1;
/** A curvature that has changed by this factor is another one. */
const CHANGE = 4;
/** A quartic's curvature at half a length, over that where it was looked at. */
const QUARTIC_GROWTH = 0.25 / (LOOK * LOOK);
/** A curvature vanishes at xbar if it has changed within this share of a variable's span. */
const CLOSE_BY = 0.01;

export type Bend = 'steady' | 'steeper' | 'flatter';

export class Profile {
  readonly n: number;
  readonly multiplier: Float64Array;
  /** xbar as the base sees it, with its sign and without. */
  readonly fromOrigin: Float64Array;
  readonly size: Float64Array;
  /** The same of the guess. It is 0 where the guess lies on a bound, as on a 1e-12 that stands for 0. */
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

  constructor(subject: Subject) {
    const { spec, xbar, lower, upper } = subject;
    const { n } = spec;
    const guess = subject.guess();
    const origin = tabulate(n, originOf(spec));
    const baseUnit = baseUnitsOf(spec);
    const draw = stream(0, 'profile');
    this.n = n;
    this.subject = subject;
    this.multiplier = tabulate(n, (i) => multiplierOf(subject, i));
    const isInside = (i: number): boolean => lower[i] < guess[i] && guess[i] < upper[i];
    this.guessedSize = tabulate(n, (i) => (isInside(i) ? Math.abs(guess[i] - origin[i]) : 0));
    this.fromOrigin = tabulate(n, (i) => xbar[i] - origin[i]);
    this.size = this.fromOrigin.map(Math.abs);
    this.toGuess = tabulate(n, (i) => guess[i] - xbar[i]);
    this.span = tabulate(n, (i) =>
      this.inBox(i, Math.max(this.size[i], Math.abs(this.toGuess[i])) || entryOf(baseUnit, i)),
    );
    this.look = tabulate(n, (i) => (this.toGuess[i] < 0 ? -LOOK : LOOK) * (1 - draw(i) / 4));
    this.atXbar = this.diagonalAtXbar().map((entry) => (Number.isFinite(entry) ? entry : 0));
    this.isFlat = this.findFlat();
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

  /** The Hessian's diagonal when every variable has gone a little way along its length. */
  explore(lengths: Float64Array): Float64Array {
    const { subject, look } = this;
    const { xbar } = subject;
    const x = tabulate(this.n, (i) => steppedInside(subject, i, xbar[i], look[i] * lengths[i]));
    const steps = takesDifferences(subject) ? lengths.map((length, i) => length || this.span[i]) : lengths;
    return diagonalAt(subject, x, steps);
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
    const { subject, size, span } = this;
    const bySpan = diagonalAt(subject, subject.xbar, span);
    if (!takesDifferences(subject)) return bySpan;
    // After a far guess, a share of the span may be too long a step. A size may be only the rounding of 0, and too short.
    const bySize = diagonalAt(
      subject,
      subject.xbar,
      size.map((entry, i) => Math.min(entry || span[i], span[i])),
    );
    const byLess = diagonalAt(
      subject,
      subject.xbar,
      size.map((entry, i) => Math.min(entry, span[i]) / CHANGE),
    );
    const isSound = (i: number): boolean => Math.abs(bySize[i] - byLess[i]) < LOOK * Math.abs(bySize[i]);
    return bySize.map((entry, i) => (isSound(i) ? entry : bySpan[i]));
  }

  private findFlat(): Uint8Array {
    const { n, span } = this;
    const isFlat = new Uint8Array(n).map((_, i) => +(this.worth(i, 1) === 0));
    if (this.subject.isNonsingular) return isFlat;
    const lengths = span.map((length) => CLOSE_BY * length);
    const seen = this.explore(lengths);
    return isFlat.map(
      (is, i) => is | +(this.worth(i, lengths[i], finiteSize(seen[i])) > CHANGE * this.worth(i, lengths[i])),
    );
  }
}

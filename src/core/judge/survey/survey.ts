// What is measured on a problem, whatever the tolerances. Each is measured when it is first needed, and then kept.
import { compactly, entryOf, largestOf, type Compact } from '../../support/compact.js';
import { diagonalAt, finiteSize } from './hessian.js';
import { ownUnits } from './own-units.js';
import { integratedRise, ROUGH } from './rise.js';
import { noiseOfValue, roundingOfGradient, roundingOfValue } from './rounding.js';
import { gradientAt, type Room, type Subject } from './subject.js';
import { hasStatedUnits, statedUnits, type Units } from './units.js';
import { valleyRise, valleySlope } from './valley.js';

interface Measured {
  curvature: Compact;
  gradientRounding: Float64Array;
  noise: number;
  valleySlope: number;
  valleyRise: number;
  startDistance: number;
  startGap: number;
}

export class Survey {
  readonly subject: Subject;
  readonly units: Units;
  private readonly measured: Partial<Measured> = {};

  constructor(subject: Subject, room: Room) {
    this.subject = subject;
    // A warp's curvature says nothing of the base's units, and must not change what counts as solved.
    this.units = hasStatedUnits(subject.spec)
      ? statedUnits(subject)
      : room.withoutWarp(() => ownUnits(subject));
  }

  /** Along each variable at xbar, and never 0. */
  get curvature(): Compact {
    const { spec, xbar } = this.subject;
    return (this.measured.curvature ??= hasStatedUnits(spec) ? this.curvatureAt(xbar) : this.units.stiffness);
  }

  /** The catalogue's units hold at every point, so its variables are never taken for softer than those say. */
  curvatureAt(x: Float64Array): Compact {
    const { subject, units } = this;
    const diagonal = diagonalAt(subject, x, units.wideUnit);
    const least = hasStatedUnits(subject.spec) ? units.stiffness : 0;
    return compactly(x.length, (i) => Math.max(finiteSize(diagonal[i]), entryOf(least, i)));
  }

  get gradientRounding(): Float64Array {
    return (this.measured.gradientRounding ??= roundingOfGradient(this.subject, this.units));
  }

  /** The rounding of f where it has this value. */
  roundingAt(value: number): number {
    this.measured.noise ??= noiseOfValue(this.subject, this.units);
    return Math.max(roundingOfValue(value), this.measured.noise);
  }

  get valleySlope(): number {
    return (this.measured.valleySlope ??= valleySlope(this.subject, this.units, this.curvature));
  }

  get valleyRise(): number {
    return (this.measured.valleyRise ??= valleyRise(this.subject, this.units, this.curvature));
  }

  /** The largest distance of a variable from xbar, in lengths. */
  get startDistance(): number {
    if (this.measured.startDistance !== undefined) return this.measured.startDistance;
    const { xbar } = this.subject;
    const start = this.subject.start();
    const lengthsAway = (i: number): number => Math.abs(start[i] - xbar[i]) / entryOf(this.units.length, i);
    return (this.measured.startDistance = largestOf(xbar.length, lengthsAway));
  }

  /** |f - f*| at the start. It is infinite where there is nothing to gain, or where any value is a gain. */
  get startGap(): number {
    return (this.measured.startGap ??= this.measureStartGap());
  }

  private measureStartGap(): number {
    const { subject } = this;
    const start = subject.start();
    const gap = Math.abs(subject.objective.value(start) - subject.value);
    if (Number.isNaN(gap) || this.isMinimiserOfItsOwn(start)) return Infinity;
    if (gap > this.roundingAt(subject.value)) return gap;
    return Math.abs(integratedRise(subject, subject.xbar, start, ROUGH)) || 0;
  }

  /** In a narrow box all gradients may be rounding, and then say nothing of the start. */
  private isMinimiserOfItsOwn(start: Float64Array): boolean {
    const { subject, units } = this;
    const { lower, upper } = subject;
    const isSettled = (slope: number, i: number): boolean =>
      Math.abs(slope) <= this.gradientRounding[i] || start[i] === (slope > 0 ? lower[i] : upper[i]);
    const isWide = (_: number, i: number): boolean => entryOf(units.unit, i) === entryOf(units.wideUnit, i);
    return gradientAt(subject, start).every(isSettled) && start.every(isWide);
  }
}

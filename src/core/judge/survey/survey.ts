// What is measured on a problem, whatever the tolerances. Each is measured when it is first needed, and then kept.
import { dot } from '../../linear-algebra/dense.js';
import { Compact } from '../../support/compact.js';
import { Op } from '../../wasm/boundary.js';
import { runPass } from '../../wasm/pass.js';
import { diagonalAt, finiteSize } from './hessian.js';
import { ownUnits } from './own-units.js';
import { integratedRise, ROUGH } from './rise.js';
import { noiseOfValue, roundingOfGradient, roundingOfValue } from './rounding-at-xbar.js';
import { gradientAt, type Room, type Subject } from './subject.js';
import { hasStatedUnits, statedUnits, type Units } from './units.js';
import { LARGEST_SEARCHED, valleyRise, valleySlope } from './valley.js';

/** At x0, projected on the box. */
interface Start {
  /** The largest distance of a variable from xbar, in lengths. */
  distance: number;
  projectedGradientNorm: number;
  /** |f - f*|, as computed. */
  excess: number;
}

function measureStart(subject: Subject, { length }: Units): Start {
  const { xbar, lower, upper } = subject;
  const x = subject.start();
  const gradient = new Float64Array(x.length);
  const value = subject.objective.valueAndDerivative(Op.Gradient, x, x, gradient);
  let distance = 0;
  for (let i = 0; i < x.length; i++) distance = Math.max(distance, Math.abs(x[i] - xbar[i]) / length.at(i));
  const { projectedGradientNorm } = runPass('projectedGradientNormPass', [x, gradient, lower, upper]);
  return { distance, projectedGradientNorm, excess: Math.abs(value - subject.value) };
}

interface Measured {
  curvature: Compact;
  gradientRounding: Float64Array;
  noise: number;
  valleySlope: number;
  valleyRise: number;
  start: Start;
  startExcess: number;
}

export class Survey {
  readonly subject: Subject;
  readonly units: Units;
  /** For an array that passes will read, which is quicker in their own memory. */
  readonly allocate: () => Float64Array;
  private readonly room: Room;
  private readonly measured: Partial<Measured> = {};

  constructor(subject: Subject, room: Room) {
    this.subject = subject;
    this.room = room;
    this.allocate = () => room.spareVector();
    // A warp's curvature says nothing of the base's units, and must not change what counts as solved.
    this.units = hasStatedUnits(subject.spec)
      ? statedUnits(subject)
      : room.withoutWarp(() => ownUnits(subject, this.allocate));
  }

  /** Along each variable at xbar, and never 0. */
  get curvature(): Compact {
    const { spec, xbar } = this.subject;
    return (this.measured.curvature ??= hasStatedUnits(spec)
      ? this.curvatureAt(xbar, this.allocate)
      : this.units.stiffness);
  }

  /** The catalogue's units hold at every point, so its variables are never taken for softer than those say. */
  curvatureAt(x: Float64Array, allocate?: () => Float64Array): Compact {
    const { subject, units } = this;
    const diagonal = diagonalAt(subject, x, (i) => units.wideUnit.at(i));
    const least = hasStatedUnits(subject.spec) ? units.stiffness : Compact.uniform(x.length, 0);
    const curvature = new Compact(x.length, allocate);
    for (let i = 0; i < x.length; i++) curvature.set(i, Math.max(finiteSize(diagonal[i]), least.at(i)));
    return curvature;
  }

  get gradientRounding(): Float64Array {
    return (this.measured.gradientRounding ??= this.room.lending((take) =>
      roundingOfGradient(this.subject, this.units, take),
    ));
  }

  /** The rounding of f where it has this value, and what xbar's own error does to f*. */
  roundingAt(value: number): number {
    this.measured.noise ??=
      this.room.lending((take) => noiseOfValue(this.subject, this.units, take)) + this.errorOfValue();
    return Math.max(roundingOfValue(value), this.measured.noise);
  }

  get valleySlope(): number {
    if (this.subject.spec.n > LARGEST_SEARCHED) return Infinity;
    return (this.measured.valleySlope ??= valleySlope(this.subject, this.units, this.curvature));
  }

  get valleyRise(): number {
    if (this.subject.spec.n > LARGEST_SEARCHED) return Infinity;
    return (this.measured.valleyRise ??= valleyRise(this.subject, this.units, this.curvature));
  }

  get start(): Start {
    return (this.measured.start ??= measureStart(this.subject, this.units));
  }

  /** The start's excess without the rounding of f. It is infinite where there is nothing to gain, or where any value is a gain. */
  get startExcess(): number {
    return (this.measured.startExcess ??= this.measureStartExcess());
  }

  private errorOfValue(): number {
    const { errors } = this.subject;
    return errors ? dot(this.gradientRounding, errors) : 0;
  }

  private measureStartExcess(): number {
    const { subject } = this;
    const start = subject.start();
    const { excess } = this.start;
    if (Number.isNaN(excess) || this.isMinimiserOfItsOwn(start)) return Infinity;
    if (excess > this.roundingAt(subject.value)) return excess;
    return Math.abs(integratedRise(subject, subject.xbar, start, ROUGH)) || 0;
  }

  /** In a narrow box all gradients may be rounding, and then say nothing of the start. */
  private isMinimiserOfItsOwn(start: Float64Array): boolean {
    const { subject, units } = this;
    const { lower, upper } = subject;
    const isSettled = (slope: number, i: number): boolean =>
      Math.abs(slope) <= this.gradientRounding[i] || start[i] === (slope > 0 ? lower[i] : upper[i]);
    const isWide = (_: number, i: number): boolean => units.unit.at(i) === units.wideUnit.at(i);
    return gradientAt(subject, start).every(isSettled) && start.every(isWide);
  }
}

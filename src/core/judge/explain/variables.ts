// A point's variables one by one. A verdict needs only counts, but an explanation names them.
import { FREE, LOWER, UPPER } from '../../constraints/types.js';
import { Role } from '../../wasm/boundary.js';
import type { StationaryLimits } from '../limits.js';
import type { Point } from '../measure.js';
import type { Standard } from '../standard.js';
import type { Subject } from '../survey/subject.js';

export class Variables {
  readonly point: Point;
  readonly subject: Subject;
  readonly standard: Standard;

  constructor(point: Point, standard: Standard) {
    this.point = point;
    this.subject = standard.survey.subject;
    this.standard = standard;
  }

  /** The indices of the variables that pass the test. */
  where(test: (i: number) => boolean): number[] {
    const indices: number[] = [];
    for (let i = 0; i < this.point.x.length; i++) if (test(i)) indices.push(i);
    return indices;
  }

  /** How far inside its lower bound it lies. Negative outside. */
  aboveLower(i: number): number {
    return this.point.x[i] - this.subject.lower[i];
  }

  belowUpper(i: number): number {
    return this.subject.upper[i] - this.point.x[i];
  }

  isFeasible(i: number): boolean {
    return Math.min(this.aboveLower(i), this.belowUpper(i)) >= -this.standard.margins.slack.at(i);
  }

  /** The bound that it is on, or FREE. */
  side(i: number): number {
    const margin = this.standard.margins.onBound.at(i);
    const isOnLower = this.aboveLower(i) <= margin;
    const isOnUpper = this.belowUpper(i) <= margin;
    if (isOnLower === isOnUpper) return FREE;
    return isOnLower ? LOWER : UPPER;
  }

  /** Whether it is on a bound where it does not belong, although f falls away from that bound. */
  isStuck(i: number): boolean {
    return this.side(i) * this.point.gradient[i] < 0 && this.radiiAway(i) > 1;
  }

  /** Whether it is off a bound that has a positive multiplier. */
  hasMissedBound(i: number): boolean {
    const isBinding = Math.abs(this.standard.margins.roles[i]) === Role.Binding;
    return isBinding && this.side(i) !== this.subject.side[i];
  }

  distance(i: number): number {
    return Math.abs(this.point.x[i] - this.subject.xbar[i]);
  }

  radius(i: number): number {
    return this.standard.limits.radius.at(i);
  }

  radiiAway(i: number): number {
    return this.distance(i) / this.radius(i) || 0;
  }

  slope(i: number): number {
    return Math.abs(this.point.gradient[i]);
  }

  /** How far it lies from the bound towards which f falls. */
  room(i: number): number {
    return Math.abs(this.point.gradient[i] > 0 ? this.aboveLower(i) : this.belowUpper(i));
  }

  /** By what factor it misses being settled. */
  miss(i: number, { slope, reach }: StationaryLimits): number {
    if (Number.isNaN(this.slope(i))) return Infinity;
    return Math.min(this.slope(i) / slope.at(i), this.room(i) / reach.at(i)) || 0;
  }

  get isAtStart(): boolean {
    const start = this.subject.start();
    return this.point.x.every((entry: number, i: number) => entry === start[i]);
  }
}

// The lowest feasible point that a solver has evaluated. It is judged if the budget ends before the solver does.
import { copyFrom, type ReadonlyVector, type Vector } from '../../core/support/vectors.js';

/** A call may write its gradient over its point. */
export const intact = (x: ReadonlyVector, out: Vector | undefined): ReadonlyVector =>
  x === out ? x.slice() : x;

export class BestPoint {
  x: Float64Array | undefined = undefined;
  value = Infinity;

  keep(x: ReadonlyVector, value: number): void {
    this.x ??= new Float64Array(x.length);
    copyFrom(x, this.x);
    this.value = value;
  }
}

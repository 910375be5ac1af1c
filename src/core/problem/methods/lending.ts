// A problem has room for only so many in-place vectors, so boxgen's own solvers give theirs back. The next taker
// overwrites them. So a vector must not come back if a user's code may have seen it, as a wrapped method would have.
import type { Problem } from './types.js';

/** The methods through which those solvers get their vectors, or pass them. */
type Methods = Pick<Problem, 'createVector' | 'project' | 'valueAndGradient' | 'hessianVector'>;

export type TakeBack = (vector: Float64Array) => void;

const lenders = new WeakMap<Methods['valueAndGradient'], Methods & { takeBack: TakeBack }>();

/** Declares that these methods show their vectors to nobody. */
export function allowLending(methods: Methods, takeBack: TakeBack): void {
  const { createVector, project, valueAndGradient, hessianVector } = methods;
  lenders.set(valueAndGradient, { createVector, project, valueAndGradient, hessianVector, takeBack });
}

/** Undefined if any of the methods is not boxgen's own. */
export function takeBackOf(methods: Methods): TakeBack | undefined {
  const lender = lenders.get(methods.valueAndGradient);
  const isUntouched =
    lender?.createVector === methods.createVector &&
    lender?.project === methods.project &&
    lender?.hessianVector === methods.hessianVector;
  return isUntouched ? lender?.takeBack : undefined;
}

/** For boxgen's own wrappers, which keep no vector. */
export function passLendingOn(inner: Methods, wrapper: Methods): void {
  const takeBack = takeBackOf(inner);
  if (takeBack) allowLending(wrapper, takeBack);
}

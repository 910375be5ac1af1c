// Says why no minimiser was found.
import { along, maxNorm } from '../../linear-algebra/dense.js';
import { fieldError, type BoxgenError } from '../../support/errors.js';
import { grouped } from '../../support/wording.js';
import { besideBadBound, unpressed } from '../box/bounds.js';
import type { Landscape, Point } from '../landscape.js';
import type { Ending } from './trust-region.js';

export interface Failure {
  cause: Exclude<Ending, 'settled'> | 'saturated' | 'saddle' | 'valley' | 'pole';
  point: Point;
  steps: number;
  /** The largest entry of x after about half of the steps. */
  halfway: number;
}

/** A kink or an edge within this share of the variables' lengths is taken for what has stopped the search. */
const CLOSE = 1e-9;
/** A variable runs off if it is so many times its start, and has grown by this factor in the later half of the steps. */
const FAR = 10;
const GROWTH = 1.05;

export const isFar = (entry: number, start: number): boolean =>
  Math.abs(entry) > FAR * (Math.abs(start) || 1);

/** With a box, any base can be given a start, and the spec's own field does that. */
export const startField = (f: Landscape): string => (f.box ? 'start' : 'base.start');

const rounded = (value: number): number => Number(value.toPrecision(6));

/** Whether a variable has come far, and has no bound ahead of it. */
export function isRunaway({ box }: Landscape, x: Float64Array, start: Float64Array, i: number): boolean {
  return (
    isFar(x[i], start[i]) && (!box || Math.abs((x[i] < start[i] ? box.lower : box.upper)[i]) === Infinity)
  );
}

const hasFiniteBox = ({ box }: Landscape): boolean =>
  box !== undefined && box.lower.every(Number.isFinite) && box.upper.every(Number.isFinite);

const hasOpenWay = (f: Landscape, x: Float64Array, start: Float64Array): boolean =>
  !f.box || x.some((_, i) => isRunaway(f, x, start, i));

function obstacleOf(f: Landscape, { cause, point, steps, halfway }: Failure, start: Float64Array): string {
  if (cause === 'saddle') return 'the search ends at a saddle point';
  if (cause === 'valley') return 'f still falls along a valley whose slope is lost in rounding';
  const unsettled = `the search had not settled after ${grouped(steps)} steps`;
  const runaway = point.x.findIndex(
    (entry, i) => Math.abs(entry) > GROWTH * halfway && isRunaway(f, point.x, start, i),
  );
  if (cause === 'unfinished' && runaway >= 0)
    return `${unsettled}, and f was still falling as variable ${runaway} grew`;

  // A variable that has come to rest on a kink at 0 has no length of its own.
  const largest = maxNorm(point.x);
  const lengths = f.vectors.lengthsOf(point.x, start).map((length) => Math.max(length, CLOSE * largest));
  const stopped = besideBadBound(
    f,
    point.x,
    lengths.map((length) => CLOSE * length),
  );
  if (stopped >= 0) {
    const advice = 'Move that bound a little way in';
    return `f falls towards a bound of variable ${stopped} on which its gradient is not finite. ${advice}`;
  }
  const near = { lower: along(point.x, -CLOSE, lengths), upper: along(point.x, CLOSE, lengths) };
  const edge = f.insight?.hazardIn(near, 'edge');
  if (edge) return `the search ran into the edge of the domain, where ${edge}`;
  const seam = f.insight?.hazardIn(near, 'seam');
  if (seam) return `the search ends at a kink, where ${seam}`;
  if (cause === 'pole')
    return 'rounding swamps f or its gradient, as at a pole, at the tip of a cone, or in a very ill-conditioned function';
  if (cause === 'blocked') return 'the search ran into the edge of the domain, beyond which f is not finite';
  if (cause === 'unfinished') return unsettled;
  const likely = f.insight
    ? ''
    : ', as at a kink, where a function has saturated, or where the gradient is wrong';
  return `no step lowers f any further${likely}`;
}

export function errorFor(f: Landscape, failure: Failure, start: Float64Array): BoxgenError {
  const { cause, point } = failure;
  const state = `f is ${rounded(point.value)}, with entries of x up to ${rounded(maxNorm(point.x))}`;
  const isFlat = cause === 'unbounded' || cause === 'saturated';
  const failed = (reason: string, code: 'unbounded' | 'not-converged'): BoxgenError =>
    fieldError('base', `could not be minimised from this start: ${reason}`, code);
  // A linear fit has a minimiser, so no start would help.
  if (f.linearSystemAt?.(point.x)) {
    const reason = `is a linear fit that is too ill-conditioned for doubles. The search ends where ${state}.`;
    return fieldError('base', `${reason} Use fewer terms, a better basis or a smaller box.`, 'not-converged');
  }
  if (cause === 'saturated' && point.x.every((entry, i) => entry === start[i])) {
    const message =
      'is a point where f is flat only because a function has saturated. Start nearer to a minimiser.';
    return fieldError(startField(f), message, hasFiniteBox(f) ? 'not-converged' : 'unbounded');
  }
  if (isFlat && !hasOpenWay(f, point.x, start)) {
    const end = 'f becomes too flat for doubles, as a saturated function does';
    return failed(`${end}. There ${state}. Try another start, or a smaller box.`, 'not-converged');
  }
  if (cause === 'saturated') {
    const end = 'f keeps falling as x runs off, until it is flat only because a function has saturated';
    return failed(`${end}. There ${state}. A minimiser may lie elsewhere: start nearer to it.`, 'unbounded');
  }
  if (cause === 'unbounded') {
    const meaning = 'It may be unbounded below, or near its infimum only there';
    const advice = 'If it has a minimiser elsewhere, start nearer to that.';
    return failed(`f keeps falling as x runs off, until ${state}. ${meaning}. ${advice}`, 'unbounded');
  }
  const advice = f.box
    ? 'Try another start, or a smaller box.'
    : 'Try another base.start, or give base.solution.';
  const slope = `of the gradient up to ${rounded(maxNorm(unpressed(f, point).gradient))}`;
  return failed(`${obstacleOf(f, failure, start)}. There ${state} and ${slope}. ${advice}`, 'not-converged');
}

// Finds a minimiser of a function that comes without one, and says how much is known of it.
import { maxNorm } from '../linear-algebra/dense.js';
import { fieldError, type BoxgenError } from '../support/errors.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import { grouped } from '../support/wording.js';
import { Descent, type Ending } from './descent.js';
import { HessianSolver } from './hessian-solver.js';
import type { Landscape, Point } from './landscape.js';
import { firstUnsettled } from './stationary.js';

export interface Minimiser {
  x: Float64Array;
  guarantee: 'local' | 'stationary';
}

/** The share of its diagonal by which the Hessian must be definite, so that rounding cannot have made it look so. */
const MARGIN = 1e-12;
/** Conjugate gradients that get this far on a random vector have met all of the spectrum, but for a tiny chance. */
const PROOF_REDUCTION = 1e-20;
/** Curvature below minus this share of the largest is no rounding. */
const CLEARLY_NEGATIVE = 1e-7;
const NUDGE = 1e-3;
const MOST_ESCAPES = 8;
/** The steps after which progress is shown as half. */
const HALFWAY = 20;

const ADVICE = 'Try another base.start, or give base.solution.';
const rounded = (value: number): number => Number(value.toPrecision(6));

function failure(ending: Exclude<Ending, 'stationary'>, { point, steps }: Descent): BoxgenError {
  const state = `f is ${rounded(point.value)}, with entries of x up to ${rounded(maxNorm(point.x))}`;
  if (ending === 'unbounded') {
    const cause = `is unbounded below, or nears its infimum only as x runs off: from the start it keeps falling until ${state}.`;
    return fieldError('base', `${cause} If it has a minimiser elsewhere, start nearer to that.`, 'unbounded');
  }
  const cause =
    ending === 'stalled'
      ? 'no step lowers f any further, as at a kink or at the edge of its domain'
      : `the search had not settled after ${grouped(steps)} steps`;
  const gradient = `of the gradient up to ${rounded(maxNorm(point.gradient))}`;
  return fieldError(
    'base',
    `has no minimiser that could be found: ${cause}. There ${state} and ${gradient}. ${ADVICE}`,
    'not-converged',
  );
}

class Search {
  private readonly f: Landscape;
  private readonly solver: HessianSolver;
  private readonly onStep: () => void;
  private readonly probe: Float64Array;

  constructor(f: Landscape, progress: (fraction: number) => void) {
    const draw = stream(0, 'curvature');
    let steps = 0;
    this.f = f;
    this.solver = new HessianSolver(f);
    this.onStep = () => progress(++steps / (steps + HALFWAY));
    this.probe = tabulate(f.n, (i) => 2 * draw(i) - 1);
  }

  from(start: Point): Minimiser {
    let descent = new Descent(this.f, this.solver, start);
    let ending = descent.run(this.onStep);
    for (let escapes = 0; escapes < MOST_ESCAPES; escapes++) {
      const { point, drift, rounding } = descent;
      if (ending === 'stationary' && this.isStrictMinimiser(descent)) return this.checked(descent, 'local');
      if (drift.goesOn(this.f, point, rounding)) ending = 'unbounded';
      if (ending !== 'stationary') throw failure(ending, descent);
      const lower = this.escape(descent);
      if (!lower && !this.bendsDown(point.x)) return this.checked(descent, 'stationary');
      if (!lower) break;
      [descent, ending] = lower;
    }
    throw fieldError(
      'base',
      `has no minimiser that could be found: the search ends at a saddle point. ${ADVICE}`,
      'not-converged',
    );
  }

  private checked(descent: Descent, guarantee: Minimiser['guarantee']): Minimiser {
    if (firstUnsettled(this.f, descent.point) >= 0) throw failure('stalled', descent);
    return { x: descent.point.x, guarantee };
  }

  /** The Hessian must be positive definite, and not merely because the point is a hair's breadth from a singular one. */
  private isStrictMinimiser({ point: { x }, lastChange }: Descent): boolean {
    const { sizes, solve } = this.solver.at(x);
    const rightSide = this.probe.map((entry, i) => entry * Math.sqrt(sizes[i]));
    if (
      sizes.includes(0) ||
      solve(
        sizes.map((size) => -MARGIN * size),
        rightSide,
        PROOF_REDUCTION,
      ).outcome !== 'converged'
    )
      return false;
    const nearby = this.solver.at(x.map((entry, i) => entry * (1 + 1e-10) + lastChange[i])).sizes;
    return sizes.every((size, i) => Math.abs(nearby[i] - size) <= 0.01 * size);
  }

  private bendsDown(x: Float64Array): boolean {
    const { sizes, solve } = this.solver.at(x);
    const shift = CLEARLY_NEGATIVE * (maxNorm(sizes) || 1);
    return (
      solve(
        sizes.map(() => shift),
        this.probe,
      ).outcome === 'not-definite'
    );
  }

  /** Starts again on both sides of a point, which leaves it for good if it is a saddle point or an inflection. */
  private escape(from: Descent): [Descent, Ending] | undefined {
    for (const way of [1, -1]) {
      const start = this.f.at(
        from.point.x.map((entry, i) => entry + way * NUDGE * this.probe[i] * from.scaleOf(i)),
      );
      if (!Number.isFinite(start.value + maxNorm(start.gradient))) continue;
      const descent = new Descent(this.f, this.solver, start);
      const ending = descent.run(this.onStep);
      if (descent.point.value < from.point.value - 100 * (from.rounding + descent.rounding))
        return [descent, ending];
    }
    return undefined;
  }
}

export function findMinimiser(
  f: Landscape,
  x: Float64Array,
  progress: (fraction: number) => void,
): Minimiser {
  const start = f.at(x);
  if (!Number.isFinite(start.value + maxNorm(start.gradient))) {
    const fault = Number.isFinite(start.value) ? 'the gradient is not finite' : `f is ${start.value}`;
    throw fieldError(
      'base.start',
      `is a point where ${fault}, so no minimiser can be sought from it. Give another.`,
      'invalid-base',
    );
  }
  return new Search(f, progress).from(start);
}

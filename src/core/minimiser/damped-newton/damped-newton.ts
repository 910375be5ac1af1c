// The first attempt at a minimiser. Stored specs depend on where it ends, so no step of it may change. It only
// proposes a point: what is known of that is for the certificate to say. The Newton method of ../search solves
// more, but cannot replace this one: where there are several minimisers, it may end at another.
import { maxNorm } from '../../linear-algebra/dense.js';
import { stream } from '../../support/random.js';
import { tabulate } from '../../support/vectors.js';
import type { Landscape, Point } from '../landscape.js';
import { Descent, type Ending } from './descent.js';
import { HessianSolver } from './hessian-solver.js';

/** The share of its diagonal by which the Hessian must be definite for a descent to be the last. */
const MARGIN = 1e-12;
const REDUCTION = 1e-20;
const NUDGE = 1e-3;
const MOST_ESCAPES = 8;

class Restarts {
  private readonly f: Landscape;
  private readonly solver: HessianSolver;
  private readonly onStep: () => void;
  private readonly probe: Float64Array;

  constructor(f: Landscape, onStep: () => void) {
    const draw = stream(0, 'curvature');
    this.f = f;
    this.solver = new HessianSolver(f);
    this.onStep = onStep;
    this.probe = tabulate(f.n, (i) => 2 * draw(i) - 1);
  }

  from(start: Point): Point | undefined {
    let descent = new Descent(this.f, this.solver, start);
    let ending = descent.run(this.onStep);
    for (let escapes = 0; escapes < MOST_ESCAPES && ending === 'stationary'; escapes++) {
      const { point, drift, rounding } = descent;
      if (this.looksStrict(descent)) return point;
      if (drift.goesOn(this.f, point, rounding)) return undefined;
      const lower = this.escape(descent);
      if (!lower) return point;
      [descent, ending] = lower;
    }
    return undefined;
  }

  /** The Hessian must be positive definite, and not merely because the point is a hair's breadth from a singular one. */
  private looksStrict({ point: { x }, lastChange }: Descent): boolean {
    const { sizes, solve } = this.solver.at(x);
    const rightSide = this.probe.map((entry, i) => entry * Math.sqrt(sizes[i]));
    if (
      sizes.includes(0) ||
      solve(
        sizes.map((size) => -MARGIN * size),
        rightSide,
        REDUCTION,
      ).outcome !== 'converged'
    )
      return false;
    const nearby = this.solver.at(x.map((entry, i) => entry * (1 + 1e-10) + lastChange[i])).sizes;
    return sizes.every((size, i) => Math.abs(nearby[i] - size) <= 0.01 * size);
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

/** Undefined unless the steps come to rest. */
export const dampedNewton = (f: Landscape, start: Point, onStep: () => void): Point | undefined =>
  new Restarts(f, onStep).from(start);

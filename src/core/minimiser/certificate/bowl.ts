// Newton's method on one face, where f curves upwards. Where its steps land when it starts again from nearby points
// shows how far rounding leaves a point from the true minimiser.
import { HAIR, landing } from '../box/bounds.js';
import { isFinitePoint, productOf, type Landscape, type Point } from '../landscape.js';
import { sizesAt, type LinearSystems } from '../linear-systems.js';
import type { MeasuredPoint } from '../rounding-at-point.js';

/** Conjugate gradients that get this far on a random vector have met all of the spectrum, but for a tiny chance. */
const PROOF_REDUCTION = 1e-20;
/** For a step, this times the squared weakest curvature leaves no direction out. */
const STEP_REDUCTION = 1e-6;
const FINEST_REDUCTION = 1e-30;
/** With this share of the diagonal as its weakest curvature, a factor alone solves to many digits. */
const WELL_CONDITIONED = 1e-8;

const RESTARTS = 4;
/** A restart lies this many resolutions away, which is far enough for all roundings to fall anew. */
const RESTART_DISTANCE = 256;
/** In a bowl that is too narrow for that, it still lies this many away. */
const LEAST_DISTANCE = 16;
/** The true error is one more draw like the restarts. It exceeds this many times their largest very seldom. */
const SAFETY = 8;
/** A slope is in doubt by so many of its rounding levels, besides what the restarts show. */
export const LEVELS = 4;
/** Newton's method must come back from this many errors away. */
const RETURN_DISTANCE = 8;

/** For each variable that is held, minus its slope at the minimiser of the face, and a bound on the error of that. */
export interface Pushes {
  push: Float64Array;
  pushErrors: Float64Array;
}

/** What the restarts around a point have shown. */
export interface Doubt {
  /** For each variable, a bound on its distance from the minimiser of the face. */
  errors: Float64Array;
  /** Set on a box. */
  pushes?: Pushes;
}

export class Bowl {
  readonly held: Float64Array;
  /** How far each variable alone must move for its slope to change by more than rounding. 0 for one that is held. */
  readonly resolution: Float64Array;
  private readonly f: Landscape;
  private readonly systems: LinearSystems;
  private readonly sizes: Float64Array;
  /** Undefined at a corner of the box, where nothing is free. */
  private weakest: Float64Array | undefined;
  private isDirect = false;
  private reduction = PROOF_REDUCTION;

  /** Undefined unless the Hessian is positive definite in the variables that are not held. It spoils any earlier one. */
  static at(
    f: Landscape,
    systems: LinearSystems,
    point: MeasuredPoint,
    held: Float64Array,
  ): Bowl | undefined {
    const bowl = new Bowl(f, systems, point, held);
    const mark = f.vectors.mark();
    const curvesUp = bowl.curvesUpAt(point.x);
    f.vectors.keepOnly(mark, bowl.weakest);
    return curvesUp ? bowl : undefined;
  }

  private constructor(
    f: Landscape,
    systems: LinearSystems,
    { x, rounding }: MeasuredPoint,
    held: Float64Array,
  ) {
    const { vectors } = f;
    this.f = f;
    this.systems = systems;
    this.held = held;
    this.sizes = sizesAt(f, x);
    const resolution = vectors.over(rounding.gradient, this.sizes);
    vectors.largerSize(resolution, HAIR, 0, resolution);
    this.resolution = vectors.unheld(resolution, held, 1, resolution);
  }

  /** Solving with a random vector proves it, and brings out the directions in which the Hessian is weakest. */
  private curvesUpAt(x: Float64Array): boolean {
    const { f, systems, sizes, held, resolution } = this;
    const { vectors } = f;
    if (vectors.maxNorm(resolution) === 0) return true;
    const roots = vectors.root(sizes);
    const hasFlatVariable = !(vectors.largestRatio(resolution, roots) < Infinity);
    if (hasFlatVariable || !systems.prepare(x, sizes, held)) return false;
    const probe = vectors.unheld(vectors.scattered(roots, 0), held, 1, roots);
    const curvatureAlong = (way: Float64Array): number =>
      vectors.dot(probe, way) / vectors.weightedSquare(way, sizes);
    this.weakest = systems.solveDirectly(probe);
    this.isDirect = this.weakest !== undefined && curvatureAlong(this.weakest) >= WELL_CONDITIONED;
    if (this.isDirect) return true;

    const proof = systems.solveFinely({
      x,
      sizes,
      shift: held,
      rightSide: probe,
      reduction: PROOF_REDUCTION,
    });
    if (proof.outcome !== 'converged') return false;
    const curvature = Math.min(curvatureAlong(proof.x), 1);
    this.weakest = proof.x;
    this.reduction = Math.max(STEP_REDUCTION * curvature * curvature, FINEST_REDUCTION);
    return true;
  }

  /** Undefined where f is not finite, or does not curve upwards. */
  stepAt(point: Point): Float64Array | undefined {
    const uphill = isFinitePoint(point) ? this.solve(point.x, point.gradient) : undefined;
    return uphill && this.f.vectors.scaled(-1, uphill, uphill);
  }

  private solve(x: Float64Array, rightSide: Float64Array): Float64Array | undefined {
    const { sizes, held, reduction } = this;
    if (!this.weakest || this.f.vectors.maxNorm(rightSide) === 0) return this.f.vectors.filled(0);
    if (this.isDirect) return this.systems.solveDirectly(rightSide);
    const solution = this.systems.solveFinely({ x, sizes, shift: held, rightSide, reduction });
    return solution.outcome === 'not-definite' ? undefined : solution.x;
  }

  /** The largest change of a free variable's curvature, as a share of it. */
  private changeOfDiagonalAt(nearby: Float64Array): number {
    const { f, sizes, held } = this;
    const change = f.vectors.along(sizesAt(f, nearby), -1, sizes);
    return f.vectors.largestRatio(f.vectors.unheld(change, held, 1, change), sizes);
  }

  /**
   * In resolutions. Where the curvature changes on the way, Newton's step misses by that share of the distance. This is
   * no rounding, so the distance is one at which it comes to about one resolution.
   */
  private restartDistanceAt(x: Float64Array): number {
    const { f, resolution } = this;
    const move = f.vectors.scattered(resolution, 1);
    const change = this.changeOfDiagonalAt(landing(f, x, f.vectors.scaled(RESTART_DISTANCE, move, move)));
    const distance = Math.sqrt(RESTART_DISTANCE / change);
    return distance > LEAST_DISTANCE ? Math.min(distance, RESTART_DISTANCE) : LEAST_DISTANCE;
  }

  /** @param step Newton's, from the point */
  doubtAt({ x, gradient }: Point, step: Float64Array): Doubt | undefined {
    const { f, resolution } = this;
    const { vectors } = f;
    // Part of the rounding in a slope only says where the free variables are, and the step takes that part off.
    const leftOf = (downhill: Float64Array, change: Float64Array): Float64Array => {
      const response = productOf(f, x, change);
      return vectors.along(downhill, -1, response, response);
    };
    const pushes = f.box && {
      push: vectors.scoped(() => leftOf(vectors.scaled(-1, gradient), step)),
      pushErrors: vectors.filled(0),
    };
    const errors = vectors.filled(0);
    const widen = (spread: Float64Array, draw: Float64Array, centre: Float64Array): void =>
      void vectors.largerSize(spread, vectors.along(draw, -1, centre, draw), 0, spread);

    const distance = this.weakest ? vectors.scoped(() => this.restartDistanceAt(x)) : 0;
    const mark = vectors.mark();
    for (let seed = 1; seed <= RESTARTS && this.weakest; seed++) {
      const move = vectors.scattered(resolution, seed);
      const restart = f.at(landing(f, x, vectors.scaled(distance, move, move)));
      if (!isFinitePoint(restart)) return undefined;
      // The way back to x is known, so only what lies beyond it is solved for.
      const downhill = productOf(f, x, vectors.along(restart.x, -1, x, move));
      vectors.along(downhill, -1, restart.gradient, downhill);
      vectors.keepOnly(mark, downhill);
      const landed = this.solve(x, downhill);
      if (!landed) return undefined;
      if (pushes) widen(pushes.pushErrors, leftOf(downhill, landed), pushes.push);
      widen(errors, landed, step);
      vectors.keepOnly(mark);
    }
    // The rounding of a formula's constants is the same at every restart, but is no larger than that of a few operations.
    vectors.along(vectors.scaled(SAFETY, errors, errors), LEVELS, resolution, errors);
    vectors.along(errors, 2, vectors.abs(step), errors);
    vectors.keepOnly(mark);
    if (!pushes) return { errors };
    // No error is below a few hairs. So a push that would move its variable no farther is none, as in the far tail of a decay.
    vectors.along(pushes.pushErrors, LEVELS * HAIR, this.sizes, pushes.pushErrors);
    vectors.scaled(SAFETY, pushes.pushErrors, pushes.pushErrors);
    return { errors, pushes };
  }

  /**
   * Whether the bowl is real over the whole range of the errors. Rounding alone can make a Hessian look definite: along
   * a valley, in a flat well, on a saturated tail and beside a pole. Newton's method does not come back there.
   */
  holdsAround({ x }: Point, step: Float64Array, errors: Float64Array): boolean {
    const { f, sizes, weakest } = this;
    const { vectors } = f;
    if (!weakest) return true;

    const keepsItsDiagonal = (way: number): boolean =>
      this.changeOfDiagonalAt(vectors.along(x, way, vectors.scattered(errors, 0))) < 1 / 2;
    if (![1, -1].every((way) => vectors.scoped(() => keepsItsDiagonal(way)))) return false;

    // Its product with a change of x is the multiple of the weakest direction that the change holds.
    const gauge = vectors.times(weakest, sizes);
    vectors.over(gauge, vectors.dot(gauge, weakest), gauge);
    const distance = RETURN_DISTANCE * vectors.scoped(() => vectors.dot(vectors.abs(gauge), errors));
    const comesBackFrom = (away: number): boolean => {
      const back = this.stepAt(f.at(vectors.along(x, away, weakest)));
      return (
        back !== undefined &&
        Math.abs(away + vectors.dot(gauge, back) - vectors.dot(gauge, step)) < distance / 2
      );
    };
    return [distance, -distance].every((away) => vectors.scoped(() => comesBackFrom(away)));
  }
}

// The first attempt at a minimiser. Where there are several, its steps decide which one a stored spec means, so the
// trust region of ../search cannot replace it. It only proposes a point: what is known of that is for the certificate.
import { keysOf } from '../../support/random.js';
import { runPass } from '../../wasm/pass.js';
import { isFinitePoint, type Landscape, type Point } from '../landscape.js';
import { sizesAt, type LinearSystems } from '../linear-systems.js';
import { crossesPole } from '../poles.js';
import { Descent, type Ending } from './descent.js';

/** The share of its diagonal by which the Hessian must be definite for a descent to be the last. */
const MARGIN = 1e-12;
const REDUCTION = 1e-20;
const NUDGE = 1e-3;
const MOST_ESCAPES = 8;

class Restarts {
  private readonly f: Landscape;
  private readonly systems: LinearSystems;
  private readonly onStep: () => void;

  constructor(f: Landscape, systems: LinearSystems, onStep: () => void) {
    this.f = f;
    this.systems = systems;
    this.onStep = onStep;
  }

  from(start: Point): Point | undefined {
    const { vectors } = this.f;
    const mark = vectors.mark();
    let descent = new Descent(this.f, this.systems, start);
    let ending = descent.run(this.onStep);
    for (let escapes = 0; escapes < MOST_ESCAPES && ending === 'stationary'; escapes++) {
      const { point, lastChange, drift, rounding } = descent;
      vectors.keepOnly(mark, point, lastChange, drift.steps);
      // On a box, the trust region knows better how to leave a point that is no minimiser.
      if (this.f.box || vectors.scoped(() => this.looksStrict(descent))) return point;
      if (drift.goesOn(point, rounding)) return undefined;
      const lower = this.escape(descent);
      if (!lower) return point;
      [descent, ending] = lower;
    }
    return undefined;
  }

  /** A fixed random multiple, from -1 to 1, of each size. */
  private probe(sizes: Float64Array): Float64Array {
    const draws = this.f.vectors.take();
    runPass('drawPass', [], [draws], [0, ...keysOf(0, 'curvature'), -1, 2]);
    return this.f.vectors.times(draws, sizes, draws);
  }

  /** The Hessian must be positive definite, and not merely because the point is a hair's breadth from a singular one. */
  private looksStrict({ point: { x }, lastChange }: Descent): boolean {
    const { vectors } = this.f;
    const { sizes, solve } = this.systems.at(x);
    if (sizes.includes(0)) return false;
    const { outcome } = solve(vectors.scaled(-MARGIN, sizes), this.probe(vectors.root(sizes)), REDUCTION);
    if (outcome !== 'converged') return false;
    const nearby = sizesAt(this.f, vectors.along(lastChange, 1 + 1e-10, x));
    return vectors.largestRatio(vectors.along(nearby, -1, sizes), sizes) <= 0.01;
  }

  /** Starts again on both sides of a point, which leaves it for good if it is a saddle point or an inflection. */
  private escape(from: Descent): [Descent, Ending] | undefined {
    const { f } = this;
    const nudge = this.probe(from.scales());
    for (const way of [1, -1]) {
      const start = f.at(f.vectors.along(from.point.x, way * NUDGE, nudge));
      if (!isFinitePoint(start) || crossesPole(f, from.point, start)) continue;
      const descent = new Descent(f, this.systems, start);
      const ending = descent.run(this.onStep);
      if (descent.point.value < from.point.value - 100 * (from.rounding + descent.rounding))
        return [descent, ending];
    }
    return undefined;
  }
}

/** Undefined unless the steps come to rest. */
export function dampedNewton(
  f: Landscape,
  systems: LinearSystems,
  start: Float64Array,
  onStep: () => void,
): Point | undefined {
  return f.vectors.scoped(() => new Restarts(f, systems, onStep).from(f.at(start)));
}

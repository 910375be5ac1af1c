// A step that nearly minimises the quadratic model of f within the radii.
import { runPass } from '../../wasm/pass.js';
import { productOf, type Landscape } from '../landscape.js';
import type { LocalHessian } from '../linear-systems.js';
import type { MeasuredPoint } from '../rounding-at-point.js';

export interface Step {
  change: Float64Array;
  /** The Hessian times the change. */
  response: Float64Array;
  /** The fall of f that the model predicts. */
  gain: number;
}

/** Newton's, with a shifted Hessian. */
export interface Equations {
  x: Float64Array;
  downhill: Float64Array;
  hessian: LocalHessian;
  shift: Float64Array;
}

/** A change that the shifted model calls for, whatever the radii, and the fall that it promises. */
export interface Proposal {
  change: Float64Array;
  promised: number;
}

const MOST_SOLVES = 40;
/** For conjugate gradients: far from a minimiser a rough step is as good, and near one a finer step pays. */
const ROUGHEST = 1e-2;
const FINEST = 1e-8;
/** Shares of the diagonal: one that is just above its rounding, and negative curvature that is worth following. */
const LEAST_SHARE = 1e-14;
const CLEARLY_NEGATIVE = 1e-6;

export class Model {
  /** Whether the last step promised nearly as much as the one before it. */
  hasStoppedGaining = false;
  protected readonly f: Landscape;
  protected readonly radii: Float64Array;
  /** The Hessian is shifted by this over each squared radius. */
  private damping = 0;
  private lastGain = Infinity;
  protected reduction = ROUGHEST;

  constructor(f: Landscape, radii: Float64Array) {
    this.f = f;
    this.radii = radii;
  }

  /** Whether the radii held the last step back. */
  get wasDamped(): boolean {
    return this.damping > 0;
  }

  /** Undefined if no step within the radii changes x and promises a fall. */
  stepFrom(point: MeasuredPoint, hessian: LocalHessian): Step | undefined {
    const { vectors } = this.f;
    // Rounding in large entries of the gradient would drown what is left to do in small ones.
    const downhill = vectors.take();
    runPass('downhillPass', [point.gradient, point.rounding.gradient], [downhill]);
    const step = this.search(point.x, downhill, hessian);
    if (!step || !vectors.differ(vectors.along(point.x, 1, step.change), point.x)) return undefined;
    const progress = step.gain / this.lastGain;
    this.hasStoppedGaining = progress > 0.5;
    this.reduction = progress > 0 && progress < 0.05 ? Math.max(this.reduction / 100, FINEST) : ROUGHEST;
    this.lastGain = step.gain;
    return step;
  }

  protected search(x: Float64Array, downhill: Float64Array, hessian: LocalHessian): Step | undefined {
    const { f, radii } = this;
    const { vectors } = f;
    const { sizes, solve } = hessian;
    const earlier = this.damping;
    let shareOfDiagonal = 0;
    let wayDown: Float64Array | undefined;
    this.damping = 0;

    const mark = vectors.mark();
    for (let count = 0; count < MOST_SOLVES; count++) {
      vectors.keepOnly(mark, wayDown);
      // Its part from the gradient keeps a variable without curvature within its radius, and fades near a minimiser.
      const shift = vectors.take();
      runPass('shiftPass', [downhill, sizes, radii], [shift], [this.damping, shareOfDiagonal]);
      const solution = solve(shift, downhill, this.reduction);
      if (solution.bending) {
        const bending = this.toEdge(solution.bending, downhill);
        const curvature = vectors.dot(bending, productOf(f, x, bending));
        const ofDiagonal = vectors.weightedSquare(bending, sizes);
        if (curvature < -CLEARLY_NEGATIVE * ofDiagonal) {
          wayDown = bending;
          const inRadii = vectors.over(bending, radii);
          const needed = -curvature / vectors.dot(inRadii, inRadii);
          this.damping = Math.max(2 * needed, (4 + count) * this.damping, earlier / 16);
        } else {
          // As along a valley of minimisers, where there is nothing to follow.
          shareOfDiagonal = Math.max((-2 * curvature) / ofDiagonal || 0, 4 * shareOfDiagonal, LEAST_SHARE);
        }
        continue;
      }

      const equations = { x, downhill, hessian, shift };
      const { change, promised } = vectors.scoped(() => this.proposalOf(equations, solution.x));
      let step = this.stepOf(x, downhill, change);
      if (wayDown) {
        // Where the gradient hardly points that way, the step has to be told to follow the negative curvature.
        const both = this.stepOf(x, downhill, vectors.along(change, 0.5, wayDown));
        if (both.gain > step.gain) step = both;
      }
      if (step.gain > 0 && step.gain >= promised / 2) return step;
      const overshoot = vectors.largestRatio(change, radii);
      if (!(overshoot > 1)) return step.gain > 0 ? step : undefined;
      this.damping = Math.max(4 * this.damping, promised / overshoot / overshoot, earlier / 16);
    }
    return undefined;
  }

  protected proposalOf({ downhill }: Equations, newton: Float64Array): Proposal {
    return { change: newton, promised: this.f.vectors.dot(downhill, newton) / 2 };
  }

  /** Scaled to reach the edge of the region, and not uphill. */
  private toEdge(direction: Float64Array, downhill: Float64Array): Float64Array {
    const { vectors } = this.f;
    const scaled = vectors.over(direction, vectors.largestRatio(direction, this.radii));
    return vectors.dot(scaled, downhill) < 0 ? vectors.scaled(-1, scaled, scaled) : scaled;
  }

  /** To the box and to the region. */
  protected cut(x: Float64Array, wanted: Float64Array): Float64Array {
    const change = this.f.vectors.take();
    runPass('cutPass', [wanted, x, ...this.f.bounds, this.radii], [change]);
    return change;
  }

  protected stepOf(x: Float64Array, downhill: Float64Array, wanted: Float64Array): Step {
    const { vectors } = this.f;
    const change = this.cut(x, wanted);
    const response = productOf(this.f, x, change);
    return { change, response, gain: vectors.dot(downhill, change) - vectors.dot(change, response) / 2 };
  }
}

// Whether a Hessian is definite beyond rounding. Rounding leaves the true stationary point somewhere in a small region
// around the computed one. The Hessian must be definite, and much the same all over that region, and f smooth there.
import { along, dot } from '../../linear-algebra/dense.js';
import { productOf, type Landscape } from '../landscape.js';
import { diagonalAt, type LocalHessian } from '../linear-systems.js';
import { scattered } from '../probes.js';
import type { MeasuredPoint } from '../rounding.js';

/** The share of its diagonal by which the Hessian must be definite, so that its own rounding cannot make it look so. */
const MARGIN = 1e-12;
/** Conjugate gradients that get this far on a random vector have met all of the spectrum, but for a tiny chance. */
const PROOF_REDUCTION = 1e-20;
const ROUGH_REDUCTION = 1e-8;
/** Even a variable that is exactly 0 is moved, to both sides of a kink there. */
const LEAST_MOVE = 1e-150;

/** How large the true gradient may be. */
const doubtOf = ({ gradient, rounding }: MeasuredPoint): Float64Array =>
  gradient.map((entry, i) => Math.abs(entry) + rounding.gradient[i]);

/** How far each variable alone could be from where its entry of the gradient vanishes. */
function ownMoves(point: MeasuredPoint, sizes: Float64Array): Float64Array {
  return doubtOf(point).map((doubt, i) => (sizes[i] > 0 ? Math.max(doubt / sizes[i], LEAST_MOVE) : 0));
}

const isMuchTheSame = (a: number, b: number): boolean => Math.abs(a - b) < Math.abs(b) / 2;

/** 1 for each variable whose curvature is 0, or is not the same to within a half a hair's breadth away. */
export function looseVariables(f: Landscape, point: MeasuredPoint, { sizes }: LocalHessian): Uint8Array {
  const move = scattered(ownMoves(point, sizes), 0);
  const [here, ahead, behind] = [0, 1, -1].map((way) => diagonalAt(f, along(point.x, way, move)));
  const loose = new Uint8Array(f.n);
  for (let i = 0; i < f.n; i++)
    loose[i] = isMuchTheSame(ahead[i], here[i]) && isMuchTheSame(behind[i], here[i]) ? 0 : 1;
  return loose;
}

function curvatureAlong(f: Landscape, x: Float64Array, direction: Float64Array): number {
  return dot(direction, productOf(f, x, direction));
}

const marginOf = (sizes: Float64Array): Float64Array => sizes.map((size) => -MARGIN * size);

/** Solving with a random vector brings out the directions in which a Hessian is weakest. Undefined unless it is definite. */
export function weakestDirectionOf({ sizes, solve }: LocalHessian): Float64Array | undefined {
  if (sizes.includes(0)) return undefined;
  const proof = solve(marginOf(sizes), scattered(sizes.map(Math.sqrt), 0), PROOF_REDUCTION);
  return proof.outcome === 'converged' ? proof.x : undefined;
}

/** For a point without loose variables. */
export function isDefinite(f: Landscape, point: MeasuredPoint, hessian: LocalHessian): boolean {
  const { x } = point;
  const { sizes, solve } = hessian;
  const weakest = weakestDirectionOf(hessian);
  if (!weakest) return false;

  const own = ownMoves(point, sizes);
  const joint = solve(marginOf(sizes), scattered(doubtOf(point), 1), ROUGH_REDUCTION).x;
  const moves = [joint, scattered(own, 2), scattered(own, 3)];
  const nearby = moves.flatMap((move) => [along(x, 1, move), along(x, -1, move)]);
  const curvature = curvatureAlong(f, x, weakest);
  if (!nearby.every((other) => isMuchTheSame(curvatureAlong(f, other, weakest), curvature))) return false;

  const reach = own.map((move, i) => 2 * Math.max(move, Math.abs(joint[i])));
  const region = { lower: along(x, -1, reach), upper: along(x, 1, reach) };
  return !f.insight?.hazardIn(region, 'edge') && !f.insight?.hazardIn(region, 'seam');
}

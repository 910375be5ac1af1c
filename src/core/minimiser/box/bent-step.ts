// Newton's step, bent along the bounds that it runs into.
import { runPass } from '../../wasm/pass.js';
import type { Bounds } from '../landscape.js';
import type { Proposal } from '../search/model.js';
import type { Vectors } from '../vectors.js';
import { JUST_PAST, liesIn, projected, reachWithin } from './bounds.js';

/** The fall of f after a change d is downhill'd - d'Md/2. M is definite in the variables that are not held. */
export interface Parabola {
  vectors: Vectors;
  downhill: Float64Array;
  held: Float64Array;
  /** The changes that keep x within the box. */
  room: Bounds;
  /** The inverse of M's diagonal, which is 0 for a variable that is held. */
  weights(): Float64Array;
  multiply(change: Float64Array): Float64Array;
  /** With M, while these variables are held. */
  solve(rightSide: Float64Array, held: Float64Array): Float64Array | undefined;
}

/** Bends times n, between two limits on their number. */
const BUDGET = 1e4;
const FEWEST_BENDS = 3;
const MOST_BENDS = 50;
const MOST_HALVINGS = 10;
/** The share of the fall by the slope alone that a projected step must bring. */
const SUFFICIENT = 0.1;
/** A step that keeps this share of the fall that it would have without bounds is not worth another solve. */
const NEARLY_ALL = 0.9;

interface Stage extends Proposal {
  /** What is left of `downhill` after the change. */
  residual: Float64Array;
}

const proposalOf = ({ change, promised }: Stage): Proposal => ({ change, promised });

function stageAt({ vectors, downhill, multiply }: Parabola, change: Float64Array): Stage {
  const response = multiply(change);
  const promised = vectors.dot(downhill, change) - vectors.dot(change, response) / 2;
  return { change, promised, residual: vectors.along(downhill, -1, response, response) };
}

/** Goes on in a direction, cut to the room. The step is halved until it pays, or down to the first bound on its way. */
function projectedSearch(parabola: Parabola, from: Stage, direction: Float64Array): Stage {
  const { vectors, room } = parabola;
  const toFirstBound = Math.min(reachWithin(room, from.change, direction), 1);
  const mark = vectors.mark();
  for (let halvings = 0, share = 1; ; halvings++, share /= 2) {
    const isLast = share <= toFirstBound || halvings === MOST_HALVINGS;
    const length = isLast && toFirstBound < 1 ? JUST_PAST * toFirstBound : share;
    const wanted = vectors.along(from.change, length, direction);
    const stage = stageAt(parabola, projected(room, wanted, wanted));
    const bySlope = vectors.scoped(() =>
      vectors.dot(from.residual, vectors.along(stage.change, -1, from.change)),
    );
    const fall = stage.promised - from.promised;
    if (isLast || (fall > 0 && fall >= SUFFICIENT * bySlope)) return stage;
    vectors.keepOnly(mark);
  }
}

/** Steepest descent in the units of the diagonal, as far as its own parabola falls. */
function steepestDirection({ vectors, downhill, weights, multiply }: Parabola): Float64Array {
  const direction = vectors.times(downhill, weights());
  const length = vectors.dot(downhill, direction) / vectors.dot(direction, multiply(direction));
  return vectors.scaled(length, direction, direction);
}

/**
 * Undefined if Newton's step stays within the room. Otherwise the variables that reach a bound stop there, and the
 * others go on, as in the minor iterations of Lin and Moré's TRON.
 */
export function bentStep(parabola: Parabola, newton: Float64Array): Proposal | undefined {
  const { vectors, downhill, room } = parabola;
  if (liesIn(room, newton)) return undefined;
  const unbounded = vectors.dot(downhill, newton) / 2;
  const mostBends = Math.min(Math.max(BUDGET / vectors.n, FEWEST_BENDS), MOST_BENDS);
  const mark = vectors.mark();
  const unmoved = (): Stage => ({ change: vectors.filled(0), promised: 0, residual: downhill });
  let stage = unmoved();
  let held = parabola.held;
  let direction: Float64Array | undefined = newton;

  for (let bends = 0; direction; bends++) {
    const end = vectors.along(stage.change, 1, direction);
    const isLast = bends >= mostBends || liesIn(room, end);
    vectors.keepOnly(mark, stage, held, direction);
    stage = projectedSearch(parabola, stage, direction);
    if (stage.promised >= NEARLY_ALL * unbounded) return proposalOf(stage);
    if (isLast) break;
    const earlier = held;
    held = vectors.take();
    runPass('pinPass', [stage.change, direction, ...room, earlier], [held]);
    vectors.keepOnly(mark, stage, held);
    direction = parabola.solve(stage.residual, held);
  }
  vectors.keepOnly(mark, stage.change);
  // Alone this would converge, though slowly.
  const steepest = projectedSearch(
    parabola,
    unmoved(),
    vectors.scoped(() => steepestDirection(parabola)),
  );
  return proposalOf(steepest.promised > stage.promised ? steepest : stage);
}

// Minimises the quadratic model of f over a finite box by a primal-dual interior-point method. Newton's steps move
// the edge of an active set by one neighbour at a time. This moves it any distance in a few dozen solves.
import type { Box } from '../../constraints/types.js';
import { runPass } from '../../wasm/pass.js';
import type { Landscape } from '../landscape.js';
import type { Equations } from '../search/model.js';
import type { Vectors } from '../vectors.js';
import { projected } from './bounds.js';

const MOST_ITERATIONS = 60;
/** The start keeps this share of the width from each bound. */
const MARGIN = 0.1;
/** The share of the way to a bound that a step may go. */
const MOST_OF_THE_WAY = 0.99;
/** The least share of the duality gap that an iteration aims to leave. */
const LEAST_CENTRING = 0.03;
const REDUCTION = 1e-6;
/** Duality gaps, as shares of the fall: one at which a steady active set is believed, and one that is rounding. */
const SMALL_DUALITY_GAP = 1e-6;
const NO_DUALITY_GAP = 1e-14;

/** The distances to the bounds at one end, and their multipliers. Both stay above 0. */
interface Barrier {
  inwards: 1 | -1;
  slacks: Float64Array;
  multipliers: Float64Array;
}

/** The share of a step, at most 1, that stays short of taking away all that there is. */
const safeShare = (loss: number): number => Math.min(MOST_OF_THE_WAY / loss, 1);

/** Moves the barriers along Newton's step for `target`, and returns the shares of it for the slacks and the multipliers. */
function moveBarriers(
  vectors: Vectors,
  barriers: Barrier[],
  step: Float64Array,
  target: number,
): [number, number] {
  let primal = 1;
  let dual = 1;
  const multiplierSteps = barriers.map(({ inwards, slacks, multipliers }) => {
    const out = vectors.take();
    const losses = runPass('stepBarrierPass', [slacks, multipliers, step], [out], [target, inwards]);
    primal = Math.min(primal, safeShare(losses.ofSlack));
    dual = Math.min(dual, safeShare(losses.ofMultiplier));
    return out;
  });
  barriers.forEach(({ inwards, slacks, multipliers }, k) => {
    vectors.along(slacks, inwards * primal, step, slacks);
    vectors.along(multipliers, dual, multiplierSteps[k], multipliers);
  });
  return [primal, dual];
}

/** A point well within the region, with barriers whose slacks times their multipliers are all `target`. */
interface Start {
  change: Float64Array;
  target: number;
  barriers: Barrier[];
}

type Quadratic = Omit<Equations, 'shift'>;

/** Sets `out` to the model's gradient after a change. */
function slopeAfter(
  f: Landscape,
  { x, downhill }: Quadratic,
  change: Float64Array,
  out: Float64Array,
): Float64Array {
  f.product(x, change, out);
  return f.vectors.along(out, -1, downhill, out);
}

function startIn(f: Landscape, model: Quadratic, { lower, upper }: Box): Start {
  const { vectors } = f;
  const widths = vectors.along(upper, -1, lower);
  const change = vectors.filled(0);
  vectors.scoped(() =>
    projected([vectors.along(lower, MARGIN, widths), vectors.along(upper, -MARGIN, widths)], change, change),
  );
  const slope = slopeAfter(f, model, change, vectors.take());
  const target = vectors.dot(vectors.abs(slope, slope), widths) / vectors.n;
  function barrierAt(inwards: 1 | -1, ends: Float64Array): Barrier {
    // A variable without room gets slacks that are never used.
    const slacks = vectors.along(ends, -1, change);
    vectors.largerSize(slacks, 0, 1, slacks);
    const multipliers = vectors.filled(target);
    return { inwards, slacks, multipliers: vectors.over(multipliers, slacks, multipliers) };
  }
  return { change, target, barriers: [barrierAt(1, lower), barrierAt(-1, upper)] };
}

/** The change of x. Where the model turns out not to be convex, that is as far as the method had come. */
export function interiorStep(f: Landscape, model: Quadratic, region: Box): Float64Array {
  const { vectors } = f;
  const { downhill, hessian } = model;
  const { lower, upper } = region;
  const start = vectors.scoped(() => startIn(f, model, region));
  const { change, barriers } = start;
  const slope = slopeAfter(f, model, change, vectors.take());

  /** Newton's, whose aim is that each slack times its multiplier is `target`. */
  function stepFor(target: number): Float64Array | undefined {
    const shift = vectors.take();
    // No margin is large enough, so this holds only the variables that have no room.
    runPass('holdPass', [change, 0, Infinity, lower, upper, 0], [shift], [1]);
    const equations = [shift, vectors.scaled(-1, slope)];
    for (const { inwards, slacks, multipliers } of barriers)
      runPass('addBarrierPass', [slacks, multipliers, ...equations], equations, [inwards * target]);
    const { x: step, outcome } = hessian.solve(shift, equations[1], REDUCTION);
    return outcome === 'not-definite' ? undefined : step;
  }

  /** Sets `out` to the change with the active variables on their bounds, and counts those. */
  function leaveBarriers(out: Float64Array): number {
    const ofBarriers = barriers.flatMap(({ slacks, multipliers }) => [slacks, multipliers]);
    const inputs = [change, slope, hessian.sizes, lower, upper, ...ofBarriers];
    return runPass('leaveBarriersPass', inputs, [out], [MARGIN]).total;
  }

  const mark = vectors.mark();
  for (let count = 0, active = -1, { target } = start; count < MOST_ITERATIONS; count++) {
    vectors.keepOnly(mark);
    const step = vectors.scoped(() => stepFor(target));
    if (!step) break;
    const [primal, dual] = vectors.scoped(() => moveBarriers(vectors, barriers, step, target));
    vectors.along(change, primal, step, change);
    slopeAfter(f, model, change, slope);

    const dualityGap = barriers.reduce(
      (sum, { slacks, multipliers }) => sum + vectors.dot(slacks, multipliers),
      0,
    );
    const fall = (vectors.dot(downhill, change) - vectors.dot(slope, change)) / 2;
    const before = active;
    active = leaveBarriers(vectors.take());
    if (!(dualityGap > (active === before ? SMALL_DUALITY_GAP : NO_DUALITY_GAP) * fall)) break;
    const blocked = 1 - Math.min(primal, dual);
    target = (Math.max(LEAST_CENTRING, (blocked * blocked) / 2) * dualityGap) / (2 * vectors.n);
  }
  leaveBarriers(change);
  return change;
}

// The loops of src/core/minimiser/search/trust-region.ts and of its model.
import { clamp } from "../passes/box";
import { Pass } from "../passes/pass";
import { Missed, Surveyed } from "../passes/results";
import { choose, k, keep, less } from "../simd/lanes";
import { abs, both, counted, equal, isPressed, larger, unless } from "../simd/masks";

/**
 * The largest entry of the projected gradient in its levels of rounding. Also counts the variables that have all but
 * vanished and are not settled, and those beyond the horizon with no bound ahead.
 */
export function survey(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const gradient = pass.vector(1);
  const levels = pass.vector(2);
  const lower = pass.vector(3);
  const upper = pass.vector(4);
  const extent = pass.vector(5);
  const settled = pass.number(0);
  const vanished = pass.number(1);
  const horizon = pass.number(2);
  let steepest = k(0);
  let vanishing = k(0);
  let runaways = k(0);
  for (let i = 0; i < count; i += 2) {
    const size = abs(x.pair(i));
    const slope = unless(isPressed(x.pair(i), gradient.pair(i), lower.pair(i), upper.pair(i)), gradient.pair(i));
    const steepness = abs(slope) / levels.pair(i);
    const hasVanished = both(less(k(0), size), f64x2.le(size, vanished * extent.pair(i)));
    const ahead = choose(less(x.pair(i), k(0)), lower.pair(i), upper.pair(i));
    steepest = larger(steepest, steepness);
    vanishing = counted(vanishing, both(hasVanished, less(settled, steepness)));
    runaways = counted(runaways, both(less(horizon, size), equal(abs(ahead), k(Infinity))));
  }
  pass.raise(Surveyed.Steepest, steepest);
  pass.addCount(Surveyed.Vanishing, vanishing);
  pass.addCount(Surveyed.Runaways, runaways);
}

/** Minus the gradient, with 0 for each entry that is below half of its rounding. */
export function downhill(pass: Pass, count: i32): void {
  const gradient = pass.vector(0);
  const levels = pass.vector(1);
  const out = pass.vector(2);
  for (let i = 0; i < count; i += 2) {
    out.setPair(i, keep(less(k(0.5) * levels.pair(i), abs(gradient.pair(i))), f64x2.neg(gradient.pair(i))));
  }
}

/** The shift that keeps Newton's step near its radii. Any will do for a variable with neither slope nor curvature. */
export function shift(pass: Pass, count: i32): void {
  const slope = pass.vector(0);
  const sizes = pass.vector(1);
  const radii = pass.vector(2);
  const out = pass.vector(3);
  const damping = pass.number(0);
  const shareOfDiagonal = pass.number(1);
  for (let i = 0; i < count; i += 2) {
    const entry = (abs(slope.pair(i)) + damping / radii.pair(i)) / radii.pair(i) + shareOfDiagonal * sizes.pair(i);
    out.setPair(i, choose(less(k(0), entry + sizes.pair(i)), entry, k(1)));
  }
}

/** Cuts a change of x to the box and to the radii. */
export function cut(pass: Pass, count: i32): void {
  const wanted = pass.vector(0);
  const x = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const radii = pass.vector(4);
  const out = pass.vector(5);
  for (let i = 0; i < count; i += 2) {
    const inBox = clamp(wanted.pair(i), lower.pair(i) - x.pair(i), upper.pair(i) - x.pair(i));
    out.setPair(i, clamp(inBox, f64x2.neg(radii.pair(i)), radii.pair(i)));
  }
}

/** For each variable, how much of the predicted fall its gradient has failed to bring. */
export function misses(pass: Pass, count: i32): void {
  const gradient = pass.vector(0);
  const nextGradient = pass.vector(1);
  const levels = pass.vector(2);
  const change = pass.vector(3);
  const response = pass.vector(4);
  const out = pass.vector(5);
  let net = k(0);
  let gross = k(0);
  for (let i = 0; i < count; i += 2) {
    const surprise = nextGradient.pair(i) - gradient.pair(i) - response.pair(i);
    const miss = keep(less(k(2) * levels.pair(i), abs(surprise)), k(0.5) * surprise * change.pair(i));
    net = net + miss;
    gross = gross + abs(miss);
    out.setPair(i, miss);
  }
  pass.add(Missed.Net, net);
  pass.add(Missed.Gross, gross);
}

/** After a step that was taken. A variable that missed all that was expected of it loses radius. */
export function adaptRadii(pass: Pass, count: i32): void {
  const radii = pass.vector(0);
  const gradient = pass.vector(1);
  const change = pass.vector(2);
  const response = pass.vector(3);
  const missed = pass.vector(4);
  const out = pass.vector(5);
  const ofRadius = pass.number(0);
  const ofLength = pass.number(1);
  for (let i = 0; i < count; i += 2) {
    const length = abs(change.pair(i));
    const expected = length * larger(abs(gradient.pair(i)), abs(response.pair(i)));
    const shrunk = larger(k(0.5) * length, k(0.0625) * radii.pair(i));
    const usual = larger(ofRadius * radii.pair(i), ofLength * length);
    out.setPair(i, choose(less(expected, missed.pair(i)), shrunk, usual));
  }
}

/** Keeps each radius between two multiples of its variable's extent. */
export function limitRadii(pass: Pass, count: i32): void {
  const radii = pass.vector(0);
  const extent = pass.vector(1);
  const out = pass.vector(2);
  const least = pass.number(0);
  const most = pass.number(1);
  for (let i = 0; i < count; i += 2) {
    out.setPair(i, clamp(radii.pair(i), least * extent.pair(i), most * extent.pair(i)));
  }
}

/** After a step that was refused. The variables whose misses reach the blame start from half of their change. */
export function shrinkRadii(pass: Pass, count: i32): void {
  const radii = pass.vector(0);
  const change = pass.vector(1);
  const missed = pass.vector(2);
  const out = pass.vector(3);
  const blame = pass.number(0);
  const kept = pass.number(1);
  const divisor = pass.number(2);
  for (let i = 0; i < count; i += 2) {
    const isToBlame = f64x2.le(blame, missed.pair(i));
    out.setPair(i, choose(isToBlame, k(0.5) * abs(change.pair(i)), kept * radii.pair(i)) / divisor);
  }
}

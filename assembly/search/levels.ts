// The loops of src/core/minimiser/rounding-at-point.ts, which finds the rounding level of each entry of the gradient.
import { Pass } from "../passes/pass";
import { Tally } from "../passes/results";
import { choose, k, keep, less } from "../simd/lanes";
import { abs, both, counted, either, equal, isPressed, larger, smaller, unless } from "../simd/masks";

/** A multiple of each level. One that is below the least, or could not be worked out, becomes the least. */
export function usableLevels(pass: Pass, count: i32): void {
  const levels = pass.vector(0);
  const out = pass.vector(1);
  const factor = pass.number(0);
  const least = pass.number(1);
  for (let i = 0; i < count; i += 2) {
    const level = factor * levels.pair(i);
    out.setPair(i, choose(both(less(least, level), less(level, k(Infinity))), level, least));
  }
}

/** Raises each level to the lesser of two changes in a row, since one alone may be the jump at a kink. */
export function raiseLevels(pass: Pass, count: i32): void {
  const levels = pass.vector(0);
  const here = pass.vector(1);
  const near = pass.vector(2);
  const far = pass.vector(3);
  const out = pass.vector(4);
  for (let i = 0; i < count; i += 2) {
    const change = f64x2.min(abs(near.pair(i) - here.pair(i)), abs(far.pair(i) - near.pair(i)));
    out.setPair(i, larger(levels.pair(i), change));
  }
}

/** The step that would remove each entry of the gradient, or 0 for an entry that need not be looked into. */
export function standstillReach(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const gradient = pass.vector(1);
  const levels = pass.vector(2);
  const sizes = pass.vector(3);
  const lower = pass.vector(4);
  const upper = pass.vector(5);
  const out = pass.vector(6);
  const shareOfX = pass.number(0);
  for (let i = 0; i < count; i += 2) {
    const slope = gradient.pair(i);
    const short = shareOfX * abs(x.pair(i));
    const toZero = keep(less(levels.pair(i), abs(slope)), abs(slope) / sizes.pair(i));
    // A multiplier never goes to 0, and so long a step would drown the neighbours' rounding.
    const wanted = choose(isPressed(x.pair(i), slope, lower.pair(i), upper.pair(i)), smaller(toZero, short), toZero);
    const reach = choose(equal(slope, k(0)), short, wanted);
    out.setPair(i, keep(both(less(k(0), sizes.pair(i)), less(reach, k(Infinity))), reach));
  }
}

/**
 * Closes each open entry that follows the Hessian, and raises its level to what it has missed until then.
 * Counts those that stay open.
 */
export function followHessian(pass: Pass, count: i32): void {
  const open = pass.vector(0);
  const missed = pass.vector(1);
  const levels = pass.vector(2);
  const gradient = pass.vector(3);
  const nearby = pass.vector(4);
  const predicted = pass.vector(5);
  const newOpen = pass.vector(6);
  const newMissed = pass.vector(7);
  const newLevels = pass.vector(8);
  const faithful = pass.number(0);
  const leap = pass.number(1);
  let left = k(0);
  for (let i = 0; i < count; i += 2) {
    const isOpen = less(k(0), open.pair(i));
    const change = nearby.pair(i) - gradient.pair(i);
    const miss = abs(change - predicted.pair(i));
    const isFaithful = both(isOpen, less(miss, faithful * abs(predicted.pair(i))));
    const leaps = unless(equal(gradient.pair(i), k(0)), less(leap * abs(gradient.pair(i)), abs(change)));
    const staysOpen = unless(either(isFaithful, leaps), isOpen);
    newLevels.setPair(i, larger(levels.pair(i), keep(isFaithful, missed.pair(i))));
    newMissed.setPair(i, f64x2.max(missed.pair(i), miss));
    newOpen.setPair(i, keep(staysOpen, k(1)));
    left = counted(left, staysOpen);
  }
  pass.addCount(Tally.Total, left);
}

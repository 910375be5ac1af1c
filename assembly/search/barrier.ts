// The loops of src/core/minimiser/box/interior-step.ts. A barrier has a slack and a multiplier for each variable.
import { Pass } from "../passes/pass";
import { Losses, Tally } from "../passes/results";
import { choose, k, less } from "../simd/lanes";
import { abs, counted, either, larger } from "../simd/masks";

/** Adds one barrier's terms to the shift and to the right side of Newton's equations. */
export function addBarrier(pass: Pass, count: i32): void {
  const slacks = pass.vector(0);
  const multipliers = pass.vector(1);
  const shift = pass.vector(2);
  const rightSide = pass.vector(3);
  const newShift = pass.vector(4);
  const newRightSide = pass.vector(5);
  const signedTarget = pass.number(0);
  for (let i = 0; i < count; i += 2) {
    newShift.setPair(i, shift.pair(i) + multipliers.pair(i) / slacks.pair(i));
    newRightSide.setPair(i, rightSide.pair(i) + signedTarget / slacks.pair(i));
  }
}

/** The steps of the multipliers, and the largest shares of a slack and of a multiplier that a whole step takes away. */
export function stepBarrier(pass: Pass, count: i32): void {
  const slacks = pass.vector(0);
  const multipliers = pass.vector(1);
  const step = pass.vector(2);
  const out = pass.vector(3);
  const target = pass.number(0);
  const inwards = pass.number(1);
  let ofSlack = k(0);
  let ofMultiplier = k(0);
  for (let i = 0; i < count; i += 2) {
    const multiplier = multipliers.pair(i);
    const change = (target - multiplier * inwards * step.pair(i)) / slacks.pair(i) - multiplier;
    ofSlack = larger(ofSlack, f64x2.neg(inwards * step.pair(i)) / slacks.pair(i));
    ofMultiplier = larger(ofMultiplier, f64x2.neg(change) / multiplier);
    out.setPair(i, change);
  }
  pass.raise(Losses.OfSlack, ofSlack);
  pass.raise(Losses.OfMultiplier, ofMultiplier);
}

/** Puts a variable on a bound whose multiplier outweighs its slack. Counts those. */
export function leaveBarriers(pass: Pass, count: i32): void {
  const change = pass.vector(0);
  const slope = pass.vector(1);
  const sizes = pass.vector(2);
  const lower = pass.vector(3);
  const upper = pass.vector(4);
  const lowerSlacks = pass.vector(5);
  const lowerMultipliers = pass.vector(6);
  const upperSlacks = pass.vector(7);
  const upperMultipliers = pass.vector(8);
  const out = pass.vector(9);
  const margin = pass.number(0);
  let active = k(0);
  for (let i = 0; i < count; i += 2) {
    const stiffness = larger(abs(slope.pair(i)) / (upper.pair(i) - lower.pair(i)) / margin, sizes.pair(i));
    const isOnLower = less(lowerSlacks.pair(i) * stiffness, lowerMultipliers.pair(i));
    const isOnUpper = less(upperSlacks.pair(i) * stiffness, upperMultipliers.pair(i));
    active = counted(active, either(isOnLower, isOnUpper));
    out.setPair(i, choose(isOnLower, lower.pair(i), choose(isOnUpper, upper.pair(i), change.pair(i))));
  }
  pass.addCount(Tally.Total, active);
}

// How the search's points and steps stand towards the bounds. A variable is held by an infinite shift, and free at 0.
import { clamp } from "../passes/box";
import { Pass } from "../passes/pass";
import { Extreme, Tally } from "../passes/results";
import { choose, k, keep, less } from "../simd/lanes";
import { abs, both, counted, either, equal, isPressed, larger, unless } from "../simd/masks";

/** x plus a change. A variable that uses up its room lands exactly on its bound, which the sum might miss. */
export function land(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const change = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const out = pass.vector(4);
  for (let i = 0; i < count; i += 2) {
    const sum = clamp(x.pair(i) + change.pair(i), lower.pair(i), upper.pair(i));
    const reachesLower = f64x2.le(change.pair(i), lower.pair(i) - x.pair(i));
    const reachesUpper = f64x2.ge(change.pair(i), upper.pair(i) - x.pair(i));
    out.setPair(i, choose(reachesLower, lower.pair(i), choose(reachesUpper, upper.pair(i), sum)));
  }
}

/** The most times that a step holds the room that x has in its direction. */
export function overrun(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const step = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  let largest = k(0);
  for (let i = 0; i < count; i += 2) {
    const ahead = choose(less(step.pair(i), k(0)), lower.pair(i), upper.pair(i));
    largest = larger(largest, abs(step.pair(i) / (ahead - x.pair(i))));
  }
  pass.raise(Extreme.Largest, largest);
}

/** The gradient, with 0 for each variable that it presses against a bound. */
export function unpress(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const gradient = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const out = pass.vector(4);
  for (let i = 0; i < count; i += 2) {
    out.setPair(i, unless(isPressed(x.pair(i), gradient.pair(i), lower.pair(i), upper.pair(i)), gradient.pair(i)));
  }
}

/**
 * Holds each fixed variable, and each on a bound that a push of at least its margin presses outwards.
 * Counts those that were held otherwise before.
 */
export function hold(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const push = pass.vector(1);
  const margins = pass.vector(2);
  const lower = pass.vector(3);
  const upper = pass.vector(4);
  const before = pass.vector(5);
  const out = pass.vector(6);
  const marginFactor = pass.number(0);
  let changes = k(0);
  for (let i = 0; i < count; i += 2) {
    const margin = marginFactor * margins.pair(i);
    const byLower = both(equal(x.pair(i), lower.pair(i)), f64x2.ge(f64x2.neg(push.pair(i)), margin));
    const byUpper = both(equal(x.pair(i), upper.pair(i)), f64x2.ge(push.pair(i), margin));
    const held = keep(either(either(byLower, byUpper), equal(lower.pair(i), upper.pair(i))), k(Infinity));
    changes = counted(changes, f64x2.ne(held, before.pair(i)));
    out.setPair(i, held);
  }
  pass.addCount(Tally.Total, changes);
}

/** Also holds each variable that is on the bound that a step points to. Counts those that this adds. */
export function pin(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const step = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const before = pass.vector(4);
  const out = pass.vector(5);
  let added = k(0);
  for (let i = 0; i < count; i += 2) {
    const hasArrived = equal(x.pair(i), choose(less(step.pair(i), k(0)), lower.pair(i), upper.pair(i)));
    added = counted(added, both(hasArrived, equal(before.pair(i), k(0))));
    out.setPair(i, choose(hasArrived, k(Infinity), before.pair(i)));
  }
  pass.addCount(Tally.Total, added);
}

/** Puts each variable that is within reach of a bound on the nearer one. Counts those that move. */
export function snap(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const reach = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const out = pass.vector(4);
  let moved = k(0);
  for (let i = 0; i < count; i += 2) {
    const from = x.pair(i);
    const nearer = choose(f64x2.le(from - lower.pair(i), upper.pair(i) - from), lower.pair(i), upper.pair(i));
    const moves = both(f64x2.le(abs(from - nearer), reach.pair(i)), f64x2.ne(from, nearer));
    moved = counted(moved, moves);
    out.setPair(i, choose(moves, nearer, from));
  }
  pass.addCount(Tally.Total, moved);
}

/** The end of a step, with 0 for each variable that changes its sign on the way. Counts those. */
export function stopAtZero(pass: Pass, count: i32): void {
  const from = pass.vector(0);
  const to = pass.vector(1);
  const out = pass.vector(2);
  let crossings = k(0);
  for (let i = 0; i < count; i += 2) {
    const rises = both(less(from.pair(i), k(0)), less(k(0), to.pair(i)));
    const falls = both(less(k(0), from.pair(i)), less(to.pair(i), k(0)));
    crossings = counted(crossings, either(rises, falls));
    out.setPair(i, unless(either(rises, falls), to.pair(i)));
  }
  pass.addCount(Tally.Total, crossings);
}

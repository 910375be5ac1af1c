// The loops of the reference solvers, in src/benchmark/solvers.
import { choose, k, keep, less } from "../simd/lanes";
import { clamp } from "./box";
import { Pass } from "./pass";
import { Placed, Reviewed, Tally } from "./results";

/**
 * At a point that is accepted, the max norm of the projected gradient. With `hasPrevious` also s . s and s . y, for
 * the changes s of x and y of the gradient, and the size of x.
 */
@inline function review(pass: Pass, count: i32, hasPrevious: bool): void {
  const x = pass.vector(0);
  const gradient = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const previousX = pass.vector(4);
  const previousGradient = pass.vector(5);
  let norm = k(0);
  // A mask of all ones is a NaN, and pmax is much quicker than the maximum that would keep one.
  let broken = k(0);
  let ss = k(0);
  let sy = k(0);
  let size = k(0);
  for (let i = 0; i < count; i += 2) {
    const least = x.pair(i) - upper.pair(i);
    const most = x.pair(i) - lower.pair(i);
    const step = f64x2.abs(clamp(gradient.pair(i), least, most));
    norm = f64x2.pmax(norm, step);
    broken = v128.or(broken, v128.or(f64x2.ne(step, step), v128.not(f64x2.le(least, most))));
    if (hasPrevious) {
      const s = x.pair(i) - previousX.pair(i);
      ss = ss + s * s;
      sy = sy + s * (gradient.pair(i) - previousGradient.pair(i));
      size = f64x2.pmax(size, f64x2.abs(x.pair(i)));
    }
  }
  pass.raise(Reviewed.ProjectedGradientNorm, v128.or(norm, broken));
  pass.add(Reviewed.SDotS, ss);
  pass.add(Reviewed.SDotY, sy);
  pass.raise(Reviewed.SizeOfX, size);
}

export function projectedGradientNorm(pass: Pass, count: i32): void { review(pass, count, false); }
export function normAndSecant(pass: Pass, count: i32): void { review(pass, count, true); }

/**
 * Goes a share of the way to the projection of x + length * step. Gives the first-order change of f, and
 * a number that is 0 unless a variable moved.
 */
export function placeTrial(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const gradient = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const step = pass.vector(4);
  const trial = pass.vector(5);
  const length = pass.number(0);
  const share = pass.number(1);
  const goesAllTheWay = pass.numbers[1] == 1;
  let slope = k(0);
  let moved = k(0);
  for (let i = 0; i < count; i += 2) {
    const from = x.pair(i);
    const target = clamp(from + length * step.pair(i), lower.pair(i), upper.pair(i));
    const to = goesAllTheWay ? target : from + share * (target - from);
    trial.setPair(i, to);
    slope = slope + gradient.pair(i) * (to - from);
    moved = v128.or(moved, f64x2.ne(to, from));
  }
  pass.add(Placed.Slope, slope);
  pass.add(Placed.Moved, keep(moved, k(1)));
}

/**
 * A variable is held if it presses against a bound that is within the widest margin, and within a share of its width.
 * Held variables get the gradient step, and the residual is that of the free ones. Gives its squared length.
 */
export function splitVariables(pass: Pass, count: i32): void {
  const x = pass.vector(0);
  const gradient = pass.vector(1);
  const lower = pass.vector(2);
  const upper = pass.vector(3);
  const held = pass.flags(4);
  const step = pass.vector(5);
  const residual = pass.vector(6);
  const widest = pass.number(0);
  const share = pass.number(1);
  const gradientStep = pass.number(2);
  let size = k(0);
  for (let i = 0; i < count; i += 2) {
    const downhill = f64x2.neg(gradient.pair(i));
    const margin = f64x2.pmin(widest, share * (upper.pair(i) - lower.pair(i)));
    const room = choose(less(downhill, k(0)), x.pair(i) - lower.pair(i), upper.pair(i) - x.pair(i));
    const isHeld = v128.and(f64x2.ne(downhill, k(0)), f64x2.le(room, margin));
    const free = v128.andnot(downhill, isHeld);
    held.setPair(i, isHeld);
    step.setPair(i, keep(isHeld, gradientStep * downhill));
    residual.setPair(i, free);
    size = size + free * free;
  }
  pass.add(Tally.Total, size);
}

/** a . b over the variables that are not held. */
export function freeDot(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const b = pass.vector(1);
  const held = pass.flags(2);
  let sum = k(0);
  for (let i = 0; i < count; i += 2) sum = sum + v128.andnot(a.pair(i) * b.pair(i), held.pair(i));
  pass.add(Tally.Total, sum);
}

/** a + factor * b for the variables that are not held, and a for the others. Gives its squared length. */
export function addToFree(pass: Pass, count: i32): void {
  const a = pass.vector(0);
  const b = pass.vector(1);
  const held = pass.flags(2);
  const out = pass.vector(3);
  const factor = pass.number(0);
  let size = k(0);
  for (let i = 0; i < count; i += 2) {
    const sum = a.pair(i) + v128.andnot(factor * b.pair(i), held.pair(i));
    out.setPair(i, sum);
    size = size + sum * sum;
  }
  pass.add(Tally.Total, size);
}

/** Moves the step `length` along the direction, and then turns that towards the residual. */
export function advance(pass: Pass, count: i32): void {
  const step = pass.vector(0);
  const direction = pass.vector(1);
  const residual = pass.vector(2);
  const held = pass.flags(3);
  const nextStep = pass.vector(4);
  const nextDirection = pass.vector(5);
  const length = pass.number(0);
  const kept = pass.number(1);
  for (let i = 0; i < count; i += 2) {
    const along = direction.pair(i);
    nextStep.setPair(i, step.pair(i) + v128.andnot(length * along, held.pair(i)));
    nextDirection.setPair(i, residual.pair(i) + v128.andnot(kept * along, held.pair(i)));
  }
}

// Points next to xbar, from which the judge learns what rounding does there. See src/core/judge/survey.
import { choose, k } from "../simd/lanes";
import { abs, both, larger } from "../simd/masks";
import { clamp } from "./box";
import { Pass } from "./pass";
import { Tally } from "./results";

/**
 * Moves each variable by its grain times a drawn share, or by a whole grain if the first number is 1.
 * One on a bound moves inward, by at least the share in the second number.
 */
export function placeProbe(pass: Pass, count: i32): void {
  const xbar = pass.vector(0);
  const lower = pass.vector(1);
  const upper = pass.vector(2);
  const side = pass.flags(3);
  const grain = pass.vector(4);
  const drawn = pass.vector(5);
  const out = pass.vector(6);
  const isWhole = f64x2.eq(pass.number(0), k(1));
  const clearance = pass.number(1);
  for (let i = 0; i < count; i += 2) {
    const share = choose(isWhole, v128.or(k(1), both(drawn.pair(i), k(-0.0))), drawn.pair(i));
    const inward = v128.xor(larger(abs(share), clearance), both(side.pair(i), k(-0.0)));
    const step = choose(i8x16.eq(side.pair(i), k(0)), share, inward) * grain.pair(i);
    out.setPair(i, clamp(xbar.pair(i) + step, lower.pair(i), upper.pair(i)));
  }
}

/** Raises each entry to a multiple of the change from one gradient to another, where that is finite. */
export function raiseByChange(pass: Pass, count: i32): void {
  const before = pass.vector(0);
  const after = pass.vector(1);
  const largest = pass.vector(2);
  const out = pass.vector(3);
  const multiple = pass.number(0);
  for (let i = 0; i < count; i += 2) {
    const change = multiple * abs(after.pair(i) - before.pair(i));
    out.setPair(i, larger(largest.pair(i), both(change, f64x2.lt(change, k(Infinity)))));
  }
}

/** Goes so many steps from xbar, and adds up what the multipliers alone make f rise by. */
export function stepFromXbar(pass: Pass, count: i32): void {
  const xbar = pass.vector(0);
  const step = pass.vector(1);
  const multipliers = pass.vector(2);
  const out = pass.vector(3);
  const steps = pass.number(0);
  let rise = k(0);
  for (let i = 0; i < count; i += 2) {
    const x = xbar.pair(i) + steps * step.pair(i);
    rise = rise + multipliers.pair(i) * abs(x - xbar.pair(i));
    out.setPair(i, x);
  }
  pass.add(Tally.Total, rise);
}

import type { Amount, CompleteSpec } from '../spec/types.js';
import { perVariable, type PerVariable } from '../spec/values.js';
import { fieldError } from '../support/errors.js';
import { stream } from '../support/random.js';
import { maskOf, select } from './select.js';
import { FREE, LOWER, UPPER, type Box, type Domain } from './types.js';

type Bounds = NonNullable<CompleteSpec['bounds']>;
export type End = 'lower' | 'upper';

const WIDEST_AUTO_GAP = 10;
/** The share of the way to the edge of the domain that an automatic gap may go. */
const SHARE_OF_ROOM = 0.9;

/** How far from xbar it is safe to go where the spec does not say. */
export function autoReach(end: End, xbar: Float64Array, domain: Domain | undefined): PerVariable {
  if (!domain) return () => WIDEST_AUTO_GAP;
  return (i) => Math.min(WIDEST_AUTO_GAP, SHARE_OF_ROOM * Math.abs(domain[end](i) - xbar[i]));
}

/** An inactive bound, which must not round onto xbar. */
export function boundAt(xbar: Float64Array, i: number, end: End, gap: number, field: string): number {
  const bound = end === 'lower' ? xbar[i] - gap : xbar[i] + gap;
  if (bound !== xbar[i]) return bound;
  throw fieldError(
    field,
    `gives variable ${i} a gap of ${gap}, so small that its ${end} bound rounds onto xbar = ${xbar[i]}. ` +
      `Use a gap above ${(Math.abs(xbar[i]) * Number.EPSILON).toPrecision(2)}.`,
  );
}

function gapsOf(
  bounds: Bounds,
  end: End,
  spec: CompleteSpec,
  xbar: Float64Array,
  domain: Domain | undefined,
): [PerVariable, string] {
  const own = `${end}Gap` as const;
  const gap = bounds[own] ?? bounds.gap;
  const field = bounds[own] === undefined ? 'bounds.gap' : `bounds.${own}`;
  const drawn = perVariable(
    gap === 'auto' ? { uniform: [1, WIDEST_AUTO_GAP] } : gap,
    field,
    spec,
    `bounds.${own}`,
  );
  if (gap !== 'auto') return [drawn, field];
  const reach = autoReach(end, xbar, domain);
  return [(i) => drawn(i) * (reach(i) / WIDEST_AUTO_GAP), field];
}

/** Which variables get an inactive bound at each end. */
function boundedAt(
  { lower, upper, paired }: Bounds,
  { n, seed }: CompleteSpec,
  side: Int8Array,
): Record<End, Uint8Array> {
  const lowerDraw = stream(seed, 'bounds.lower');
  if (paired) {
    const chosen = select(
      lower,
      'bounds.lower',
      maskOf(side, 'is', FREE),
      'is active, and so has both bounds already',
      lowerDraw,
    );
    for (let i = 0; i < n; i++) if (side[i] !== FREE) chosen[i] = 1;
    return { lower: chosen, upper: chosen };
  }
  return {
    lower: select(
      lower,
      'bounds.lower',
      maskOf(side, 'is not', LOWER),
      'has an active lower bound already',
      lowerDraw,
    ),
    upper: select(
      upper,
      'bounds.upper',
      maskOf(side, 'is not', UPPER),
      'has an active upper bound already',
      stream(seed, 'bounds.upper'),
    ),
  };
}

function boundsAt(
  end: End,
  bounded: Uint8Array,
  side: Int8Array,
  xbar: Float64Array,
  [gap, field]: [PerVariable, string],
): Float64Array {
  const result = new Float64Array(xbar.length);
  const active = end === 'lower' ? LOWER : UPPER;
  for (let i = 0; i < result.length; i++) {
    if (side[i] === active) result[i] = xbar[i];
    else result[i] = bounded[i] ? boundAt(xbar, i, end, gap(i), field) : -active * Infinity;
  }
  return result;
}

/** Closes the other bound of some active variables onto xbar. */
function fixVariables(
  { lower, upper }: Box,
  amount: Amount,
  seed: number,
  side: Int8Array,
  xbar: Float64Array,
): void {
  const field = 'bounds.fixed';
  const active = maskOf(side, 'is not', FREE);
  const whyNot = 'is free: only a variable of partition.lower or partition.upper can be fixed';
  const fixed = select(amount, field, active, whyNot, stream(seed, field));
  for (let i = 0; i < fixed.length; i++) if (fixed[i]) lower[i] = upper[i] = xbar[i];
}

export function chooseBox(
  bounds: Bounds,
  spec: CompleteSpec,
  side: Int8Array,
  xbar: Float64Array,
  domain: Domain | undefined,
): Box {
  const bounded = boundedAt(bounds, spec, side);
  const at = (end: End): Float64Array =>
    boundsAt(end, bounded[end], side, xbar, gapsOf(bounds, end, spec, xbar, domain));
  const box = { lower: at('lower'), upper: at('upper') };
  if (bounds.fixed !== undefined) fixVariables(box, bounds.fixed, spec.seed, side, xbar);
  return box;
}

/** A warning if the box reaches past the domain. */
export function leavesDomain({ lower, upper }: Box, domain: Domain): string | undefined {
  const past = (bound: number, limit: number, outwards: number): boolean =>
    Number.isFinite(limit) && (outwards * (bound - limit) > 0 || (domain.open && bound === limit));
  for (let i = 0; i < lower.length; i++) {
    const pastLower = past(lower[i], domain.lower(i), -1);
    if (pastLower || past(upper[i], domain.upper(i), 1)) {
      const end = pastLower ? 'lower' : 'upper';
      return (
        `The box reaches past the base's domain, where ${domain.beyond}: the ${end} bound of variable ${i} is ` +
        `${(end === 'lower' ? lower : upper)[i]}, and its limit is ${domain[end](i)}.`
      );
    }
  }
  return undefined;
}

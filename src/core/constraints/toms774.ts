// The partition, box and multipliers of ACM Algorithm 774, draw for draw. docs/method.md states the steps.
import { H_KINDS, type Toms774Settings } from '../spec/types.js';
import { BoxgenError, fieldError } from '../support/errors.js';
import { boundAt } from './box.js';
import { LOWER, UPPER, type Constraints, type Site } from './types.js';

const MODULUS = 2147483647;
const DRAW_SCALE = Math.fround(4.656612875e-10);

/** The Park-Miller generator, with the original's single-precision rounding. */
class Draws {
  private state: number;

  constructor(seed: number) {
    this.state = seed;
  }

  private next(): number {
    this.state = (16807 * this.state) % MODULUS;
    return Math.fround(DRAW_SCALE * Math.fround(this.state));
  }

  uniform(low: number, high: number): number {
    return low + this.next() * (high - low);
  }

  shuffle(entries: Int32Array): Int32Array {
    for (let i = entries.length; i >= 1; i--) {
      // Rounding now and then gives j = i + 1, as it does in the original.
      const j = Math.min(
        Math.floor(Math.fround(1 + Math.fround(Math.fround(i) * this.next()))),
        entries.length,
      );
      swap(entries, i - 1, j - 1);
    }
    return entries;
  }
}

function swap(entries: Int32Array, i: number, j: number): void {
  const held = entries[i];
  entries[i] = entries[j];
  entries[j] = held;
}

const percentOf = (count: number, percentage: number): number => Math.floor((count * percentage) / 100);

function failure(infrm: number, field: string, message: string): BoxgenError {
  return new BoxgenError('toms774', `${message} (INFRM = ${infrm})`, { infrm, field });
}

function checkRanges(n: number, settings: Toms774Settings): void {
  const { lowbnd, lowm1, uppm1, lowm2, uppm2, width1, width2, hif, iseed } = settings;
  const pair = Number(settings.pair);
  type Check = [failed: boolean, field: string, message: string];
  const percentage = (field: 'bnd' | 'lowbnd' | 'actbnd' | 'deg'): Check => [
    settings[field] < 0 || settings[field] > 100,
    field,
    `${field} must be a percentage from 0 to 100, but is ${settings[field]}.`,
  ];
  const checks: Check[] = [
    [n < 1, 'n', `n must be at least 1, but is ${n}.`],
    percentage('bnd'),
    percentage('lowbnd'),
    percentage('actbnd'),
    percentage('deg'),
    [pair !== 0 && pair !== 1, 'pair', `pair must be 0 or 1, but is ${pair}.`],
    [pair === 1 && lowbnd !== 50, 'lowbnd', `With pair = 1, lowbnd must be 50, but is ${lowbnd}.`],
    [
      lowm1 < 0 || lowm2 < 0,
      lowm1 < 0 ? 'lowm1' : 'lowm2',
      `lowm1 and lowm2 must not be negative, but are ${lowm1} and ${lowm2}.`,
    ],
    [
      lowm1 > uppm1 || lowm2 > uppm2,
      lowm1 > uppm1 ? 'uppm1' : 'uppm2',
      `A multiplier range is reversed: [lowm1, uppm1] is [${lowm1}, ${uppm1}] and [lowm2, uppm2] is [${lowm2}, ${uppm2}].`,
    ],
    [
      width1 <= 0 || width1 > width2,
      'width1',
      `width1 must be above 0 and at most width2, but they are ${width1} and ${width2}.`,
    ],
    [hif < 1 || hif > 3, 'hif', `hif must be 1 (linear), 2 (cubic) or 3 (seven-thirds), but is ${hif}.`],
  ];
  // The original reports the highest number that applies.
  for (let infrm = checks.length; infrm >= 1; infrm--) {
    const [failed, field, message] = checks[infrm - 1];
    if (failed) throw failure(infrm, field, message);
  }
  if (iseed < 1 || iseed >= MODULUS)
    throw fieldError('iseed', `must be from 1 to ${MODULUS - 1}, but is ${iseed}.`);
}

/** How many bounds exist and are active at each end, and how many variables may have any. */
interface Counts {
  lower: number;
  upper: number;
  activeLower: number;
  activeUpper: number;
  candidates: number;
}

/** Throws the original's errors. Cheap, so that it can come before any work. */
export function toms774Counts(n: number, settings: Toms774Settings): Counts {
  checkRanges(n, settings);
  const { bnd, lowbnd, actbnd } = settings;
  const paired = Number(settings.pair) === 1;
  const total = percentOf(2 * n, bnd);
  let lower = percentOf(total, lowbnd);
  let upper = total - lower;
  if (lower > n)
    throw failure(
      12,
      'lowbnd',
      `bnd and lowbnd ask for ${lower} lower bounds on ${n} variables. Lower one of them.`,
    );
  if (upper > n)
    throw failure(
      13,
      'lowbnd',
      `bnd and lowbnd ask for ${upper} upper bounds on ${n} variables. Lower bnd or raise lowbnd.`,
    );

  if (paired) lower = upper = Math.min(lower, upper);
  const activeLower = percentOf(lower, actbnd);
  const activeUpper = paired ? activeLower : percentOf(total, actbnd) - activeLower;
  const active = activeLower + activeUpper;
  const candidates = paired ? lower : n;
  if (active > candidates)
    throw failure(
      14,
      'actbnd',
      `actbnd asks for ${active} active bounds, but only ${candidates} variables can have one.`,
    );
  if (settings.asPublished && activeUpper >= activeLower + 2) {
    throw fieldError(
      'asPublished',
      `is refused for ${activeUpper} upper and ${activeLower} lower active bounds: when the upper ones lead by two ` +
        'or more, the original activates too few of them, because its swaps undo themselves. Leave asPublished out to get the requested counts.',
    );
  }
  return { lower, upper, activeLower, activeUpper, candidates };
}

export function chooseAsToms774(settings: Toms774Settings, { xbar, side, lower, upper }: Site): Constraints {
  const n = xbar.length;
  const counts = toms774Counts(n, settings);
  const { activeLower: a, activeUpper: b, candidates } = counts;
  const draws = new Draws(settings.iseed);
  const order = new Int32Array(n).map((_, i) => i);
  const box = { lower: lower.fill(-Infinity), upper: upper.fill(Infinity) };
  const drawBounds = (end: 'lower' | 'upper', variables: Int32Array): void => {
    for (const i of variables)
      box[end][i] = boundAt(xbar, i, end, draws.uniform(settings.width1, settings.width2), 'width1');
  };

  const activate = (end: 'lower' | 'upper', variables: Int32Array): void => {
    for (const i of variables) {
      side[i] = end === 'lower' ? LOWER : UPPER;
      box[end][i] = xbar[i];
    }
  };

  draws.shuffle(order);
  activate('lower', order.subarray(0, a));
  drawBounds('lower', order.subarray(a, counts.lower));

  draws.shuffle(order.subarray(a, candidates));
  activate('upper', order.subarray(a, a + b));
  // Brings U to the front. The original goes on to t = b, and so swaps some of it back.
  for (let t = 0; t < Math.min(a, b); t++) swap(order, t, a + b - 1 - t);

  draws.shuffle(order.subarray(b, candidates));
  drawBounds('upper', order.subarray(b, counts.upper));

  const beta = new Float64Array(n);
  const drawMultipliers = (active: number): Int32Array => {
    let count = 0;
    for (let i = 0; i < n; i++) if (side[i] === active) order[count++] = i;
    const degenerate = percentOf(count, settings.deg);
    const shuffled = draws.shuffle(order.subarray(0, count));
    shuffled.forEach((i, k) => {
      beta[i] =
        k < degenerate
          ? draws.uniform(settings.lowm1, settings.uppm1)
          : draws.uniform(settings.lowm2, settings.uppm2);
    });
    return shuffled;
  };
  drawMultipliers(LOWER);
  const shuffledUpper = drawMultipliers(UPPER);

  // The original's loop over U runs from entry a + 1 to b of the active list, where a + b was meant.
  const leftOut = new Uint8Array(n);
  for (const i of settings.asPublished ? shuffledUpper.subarray(Math.max(b - a, 0)) : []) {
    leftOut[i] = 1;
    beta[i] = 0;
  }
  return {
    side,
    ...box,
    beta: (i) => beta[i],
    h: { kind: H_KINDS[settings.hif - 1], alpha: (i) => 1 - leftOut[i] },
  };
}

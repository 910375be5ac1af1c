// The `verify` method: its arguments and their defaults. judge.ts does the rest.
import { numberIn, optionalFields, validate } from '../support/validate.js';
import { checkInput, type ReadonlyVector } from '../support/vectors.js';
import type { Criteria } from './facts.js';
import { Judge } from './judge.js';
import type { Yardstick } from './passes.js';
import type { KnownProblem, SpareRoom } from './reference.js';
import type { Tolerances, Verdict } from './types.js';

const tolerance = numberIn('a number, 0 or more', 0, Infinity);
export const tolerancesSchema = optionalFields({
  gradient: tolerance,
  value: tolerance,
  distance: tolerance,
  feasibility: tolerance,
  active: tolerance,
});

const DEFAULT_GRADIENT = 1e-5;

export function withDefaults({
  gradient = DEFAULT_GRADIENT,
  value,
  distance,
  feasibility = 1e-9,
  active = 1e-8,
}: Tolerances): Required<Tolerances> {
  return {
    gradient,
    value: value ?? Math.max(1e-6, gradient / 10),
    distance: distance ?? Math.max(1e-3, 100 * gradient),
    feasibility,
    active,
  };
}

/** Depends on the numbers only, and not on which of them were spelled out. */
function criteriaOf(given: Tolerances): Criteria {
  const tolerances = withDefaults(given);
  const usual = withDefaults({ gradient: tolerances.gradient }).value;
  // The default would hide a well that is only slightly higher, so only a looser value merges levels.
  const loosened = tolerances.value > usual * (1 + 4 * Number.EPSILON);
  return Object.assign(tolerances, {
    sameLevel: loosened ? tolerances.value : 0,
    forgivesValueRounding: tolerances.gradient >= DEFAULT_GRADIENT,
  });
}

const DEFAULT_CRITERIA = criteriaOf({});

type Verify = (x: ReadonlyVector, tolerances?: Tolerances) => Verdict;

const judges = new WeakMap<Verify, () => Judge>();

/** With the problem's own arrays, which passes read in place. */
export const yardstickBehind = (verify: Verify): Yardstick | undefined =>
  judges.get(verify)?.().reference.yardstick;

export function verifier(known: KnownProblem, room: SpareRoom): Verify {
  let made: Judge | undefined;
  const judge = (): Judge => (made ??= new Judge(known, room));
  const verify: Verify = (x, given) => {
    checkInput('x', x, known.xbar.length);
    if (given === undefined) return judge().verdictOn(x, DEFAULT_CRITERIA);
    const tolerances = validate<Tolerances>(tolerancesSchema, given, 'tolerances', 'invalid-argument');
    return judge().verdictOn(x, criteriaOf(tolerances));
  };
  judges.set(verify, judge);
  return verify;
}

// Corrects the units where f is not the parabola that its curvature at xbar gives.
import { MOST_ALONE, type Profile } from './profile.js';
import { MOST_ROUNDS, SHRINK } from './sizes.js';

/** What a variable's unit should be worth, and how long it may be. */
interface Aims {
  worth: Float64Array;
  longest: Float64Array;
}

interface Fit {
  /** Over each unit. */
  curvature: Float64Array;
  /** 1 for each unit that was shortened because f levels off. */
  levelsOff: Uint8Array;
}

/** Of a unit in one round. */
const LARGEST_CHANGE = 16;
/** A curvature that agrees with xbar's to this share does so by no chance, even if f is periodic. */
const SAME = 1e-5;

/** The factor by which a unit is too long: f levels off within it, or rises by more than its worth. It is 1 for one that fits. */
function misfitOf(profile: Profile, i: number, unit: number, seen: number, { worth, longest }: Aims): number {
  if (profile.bendOf(i, unit, seen) === 'flatter') return SHRINK;
  const excess = profile.worth(i, unit, profile.curvatureOver(i, unit, seen)) / worth[i];
  const mayGrow = profile.isFlat[i] && excess > 0 && unit < longest[i];
  if (excess <= 2 && !(excess < 1 / 2 && mayGrow)) return 1;
  // The fourth root is exact for a quartic.
  return Math.min(Math.max(Math.sqrt(Math.sqrt(excess)), 1 / LARGEST_CHANGE), LARGEST_CHANGE);
}

const isUnchanged = (profile: Profile, i: number, seen: number): boolean =>
  Math.abs(Math.abs(seen) - profile.curvature(i)) <= SAME * profile.curvature(i);

/** The longest part of a unit within which f nowhere levels off. */
function firmPart(profile: Profile, i: number, unit: number): number {
  let firm = unit;
  for (let round = 0, length = unit; round < MOST_ROUNDS; round++, length /= SHRINK) {
    const seen = profile.exploreAlone(i, length);
    const bend = profile.bendOf(i, length, seen);
    if (bend === 'flatter') firm = length / SHRINK;
    else if (bend === 'steady' && (isUnchanged(profile, i, seen) || profile.multiplier[i] > 0)) break;
  }
  return firm;
}

/** The variables whose units need a second look, after one at all of them together. */
function doubtful(profile: Profile, unit: Float64Array, aims: Aims, { curvature }: Fit): number[] {
  const seen = profile.explore(unit);
  const pending: number[] = [];
  for (let i = 0; i < profile.n; i++) {
    curvature[i] = profile.curvatureOver(i, unit[i], seen[i]);
    const isSteady = profile.isFlat[i] || profile.bendOf(i, unit[i], seen[i]) === 'steady';
    // So long a step may have passed over many wells.
    const isLeap = unit[i] > profile.span[i] && !profile.isFlat[i] && !isUnchanged(profile, i, seen[i]);
    if (!isSteady || isLeap || misfitOf(profile, i, unit[i], seen[i], aims) !== 1) pending.push(i);
  }
  return pending;
}

/** Changes `unit`. */
export function fitToCurvature(profile: Profile, unit: Float64Array, aims: Aims): Fit {
  const fit = { curvature: new Float64Array(profile.n), levelsOff: new Uint8Array(profile.n) };
  let pending = doubtful(profile, unit, aims, fit);
  // A flat variable may curve only in the company of others, as in (x[1]*x[2])^2.
  const alone = new Set(pending.length <= MOST_ALONE ? pending.filter((i) => !profile.isFlat[i]) : []);
  for (const i of alone) {
    const firm = firmPart(profile, i, unit[i]);
    fit.levelsOff[i] = +(firm < unit[i]);
    unit[i] = firm;
  }

  for (let round = 0; round < MOST_ROUNDS && pending.length > 0; round++) {
    const lengths = new Float64Array(profile.n);
    for (const i of pending) if (!alone.has(i)) lengths[i] = unit[i];
    const together = pending.some((i) => !alone.has(i)) ? profile.explore(lengths) : lengths;
    pending = pending.filter((i) => {
      const seen = alone.has(i) ? profile.exploreAlone(i, unit[i]) : together[i];
      const misfit = misfitOf(profile, i, unit[i], seen, aims);
      fit.curvature[i] = profile.curvatureOver(i, unit[i], seen);
      unit[i] = Math.min(unit[i] / misfit, aims.longest[i]);
      return misfit !== 1;
    });
  }
  return fit;
}

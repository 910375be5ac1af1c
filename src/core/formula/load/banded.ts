// Whether a formula can run as assembly/programs/banded.ts runs it.
import { BAND_RADIUS, REACH } from '../../wasm/boundary.js';
import type { CompiledSweep, Plan } from '../plan/plan.js';
import { IN_RUN } from '../plan/sweep.js';

/** As in assembly/programs/tiles.ts, the terms of a sweep are spread evenly along x. */
function staysNearby({ sweep, shape }: CompiledSweep, n: number): boolean {
  const { slots, termCount } = sweep;
  if (shape.hasMemo || slots.some(({ stride }) => stride === undefined)) return false;
  let farthest = 0;
  let firstTerm = 0;
  sweep.eachRun((runs, at) => {
    const count = runs[at + IN_RUN.count];
    for (let p = 0; p < slots.length; p++) {
      if (shape.slots[p].hub >= 0) continue;
      for (const term of [0, count - 1]) {
        const variable = runs[at + IN_RUN.offsets + p] + term * slots[p].stride!;
        const place = ((firstTerm + term + 1) * n) / termCount;
        farthest = Math.max(farthest, Math.abs(variable - place));
      }
    }
    firstTerm += count;
  });
  // The half leaves room for the rounding of a place.
  return farthest < BAND_RADIUS - 0.5;
}

export function isBanded({ n, groups }: Plan): boolean {
  if (groups.length > 1) return false;
  const [{ sweeps, hubs }] = groups;
  const isAtAnEnd = (variable: number): boolean => variable < REACH || variable >= n - REACH;
  return hubs.every(isAtAnEnd) && sweeps.every((sweep) => staysNearby(sweep, n));
}

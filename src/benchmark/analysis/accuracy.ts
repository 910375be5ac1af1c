// When each solver's run of a problem passed the test of a data profile, f <= fL + tau (f(x0) - fL).
// Moré and Wild take for fL the lowest value that any solver found. Where xbar is known to be global, f* is better.
import { listBases } from '../../core/bases/catalogue/catalogue.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { once } from '../../core/support/once.js';
import type { Run } from '../run/types.js';
import { curveOf } from './factors/trace.js';
import { median } from './statistics/averages.js';

const globalBases = once(
  () => new Set(listBases({ minimiser: ['unique', 'global'] }).map(({ name }) => name)),
);

function hasGlobalBase({ base, box }: CompleteSpec): boolean {
  if (typeof base === 'string') return globalBases().has(base) && !box;
  return 'name' in base && base.name === 'quadratic';
}

/** Older runs do not say, so only what their base guarantees is known. */
export function isKnownGlobal(problem: Run[]): boolean {
  const recent = problem.find(({ measures }) => measures?.initialGap !== undefined);
  return recent ? recent.measures!.milestones === undefined : hasGlobalBase(problem[0].spec);
}

/** Visits all that the record tells of the lowest excess so far, in no order. It makes no objects, since a report may have millions. */
function eachStep(run: Run, visit: (evaluation: number, gap: number) => void): void {
  const { measures, verdict } = run;
  if (!measures) return;
  const curve = curveOf(run);
  for (let k = 0; k < curve.length; k += 2) visit(curve[k], curve[k + 1]);
  for (const { evaluation, gap } of measures.milestones ?? []) visit(evaluation, gap);
  if (verdict && verdict.status !== 'infeasible') visit(measures.evaluations.total + 1, verdict.valueGap);
}

/** Older runs do not record it, but most solvers evaluate their start first. */
function initialGapOf(problem: Run[]): number {
  const recorded = problem.map(({ measures }) => measures?.initialGap).find((gap) => gap !== undefined);
  return recorded ?? median(problem.map((run) => curveOf(run)[1]).filter(Number.isFinite)) ?? NaN;
}

/** For each run, the evaluation. Infinity for never. */
export function evaluationsToReach(problem: Run[], tau: number): number[] {
  if (isKnownGlobal(problem)) return problem.map(({ measures }) => measures?.reached[tau] ?? Infinity);

  const initial = initialGapOf(problem);
  let lowest = initial;
  for (const run of problem)
    eachStep(run, (_, gap) => {
      if (gap < lowest && Number.isFinite(gap)) lowest = gap;
    });
  const cutoff = lowest + tau * (initial - lowest);
  return problem.map((run) => {
    let first = Infinity;
    eachStep(run, (evaluation, gap) => {
      if (gap <= cutoff) first = Math.min(first, evaluation);
    });
    return first;
  });
}

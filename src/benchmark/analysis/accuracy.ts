// When each solver's run of a problem passed the test of a data profile, f <= fL + tau (f(x0) - fL).
// Moré and Wild take for fL the lowest value that any solver found. Where xbar is known to be global, f* is better.
import { listBases } from '../../core/bases/catalogue/catalogue.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { once } from '../../core/support/once.js';
import type { Run, Step } from '../run/types.js';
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

/** All that the record tells of the lowest excess so far. It is in no order. */
function stepsOf(run: Run): Step[] {
  const { measures, verdict } = run;
  if (!measures) return [];
  const curve = curveOf(run);
  const steps = [...(measures.milestones ?? [])];
  for (let k = 0; k < curve.length; k += 2) steps.push({ evaluation: curve[k], gap: curve[k + 1] });
  if (verdict && verdict.status !== 'infeasible')
    steps.push({ evaluation: measures.evaluations.total + 1, gap: verdict.valueGap });
  return steps.filter(({ gap }) => Number.isFinite(gap));
}

/** Older runs do not record it, but most solvers evaluate their start first. */
function initialGapOf(problem: Run[], steps: Step[][]): number {
  const recorded = problem.map(({ measures }) => measures?.initialGap).find((gap) => gap !== undefined);
  const firsts = steps.flatMap((own) => own.slice(0, 1).map(({ gap }) => gap));
  return recorded ?? median(firsts) ?? NaN;
}

/** For each run, the evaluation. Infinity for never. */
export function evaluationsToReach(problem: Run[], tau: number): number[] {
  if (isKnownGlobal(problem)) return problem.map(({ measures }) => measures?.reached[tau] ?? Infinity);

  const steps = problem.map(stepsOf);
  const initial = initialGapOf(problem, steps);
  const lowest = steps.flat().reduce((least, { gap }) => Math.min(least, gap), initial);
  const cutoff = lowest + tau * (initial - lowest);
  return steps.map((own) =>
    own.reduce(
      (first, { evaluation, gap }) => (gap <= cutoff ? Math.min(first, evaluation) : first),
      Infinity,
    ),
  );
}

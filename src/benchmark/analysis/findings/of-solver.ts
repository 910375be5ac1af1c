// Which factors go with a solver's failures and with its cost. docs/reports.md states the rules.
import { succeeded, type Run } from '../../run/types.js';
import type { Factor, Level } from '../factors/factors.js';
import { matcher, type Matcher } from '../factors/matching.js';
import { aboveZero, costOf, type Terms } from '../pairs/costs.js';
import { afflictionIn, RISK, slownessesIn, type Study } from './effects.js';
import { mishapSentence, slownessSentence, VERBS } from './sentences.js';

type Mishap = 'fails' | 'other-stationary-point';

export interface Finding {
  solver: string;
  kind: Mishap | 'slow';
  factor: Factor;
  /** Where it happens. */
  levels: Level[];
  text: string;
}

/** A smaller rise in cost is not worth a sentence, however steady. */
const LEAST_SLOWDOWN = 1.5;

const SUFFERS: Record<Mishap, (run: Run) => boolean> = {
  fails: (run) => !succeeded(run, 'stationary'),
  'other-stationary-point': (run) => succeeded(run, 'stationary') && !succeeded(run, 'solved'),
};

function mishapFinding(runs: Run[], study: Study, kind: Mishap): Finding[] {
  const found = afflictionIn(study, SUFFERS[kind], runs.length);
  if (!found) return [];
  const { solver } = runs[0];
  const { factor } = study;
  return [
    {
      solver,
      kind,
      factor,
      levels: found.levels,
      text: `${solver} ${mishapSentence(VERBS[kind], factor, found)}`,
    },
  ];
}

function slownessFinding(study: Study, terms: Terms): Finding[] {
  const { factor, groups } = study;
  // That some functions take more work than others says nothing about a solver.
  if (factor === 'base') return [];
  const costOfSuccess = (run: Run): number | null => {
    const cost = succeeded(run, terms.success) ? costOf(run, terms) : undefined;
    return Number.isFinite(cost) ? aboveZero([cost!], terms.cost)[0] : null;
  };
  const largest = slownessesIn(study, costOfSuccess).at(0);
  if (!largest || largest.ratio < LEAST_SLOWDOWN) return [];

  const { solver } = groups[0][0].run;
  const text = `${solver} ${slownessSentence(factor, largest, terms)}`;
  return [{ solver, kind: 'slow', factor, levels: [largest.level], text }];
}

/** @param runs those of one solver, without repeats */
export function findingsOf(runs: Run[], terms: Terms, match: Matcher = matcher([])): Finding[] {
  const factors = [...match.studies(runs)];
  const mishaps: Mishap[] = terms.success === 'solved' ? ['fails', 'other-stationary-point'] : ['fails'];
  // Every question asked of the same runs is another chance to be fooled, so they share the risk (Bonferroni).
  const kinds = Object.keys(SUFFERS).length + 1;
  const risk = RISK / (kinds * factors.length);
  const studies = factors.map(([factor, groups]) => ({ factor, groups, risk }));
  return [
    ...mishaps.flatMap((kind) => studies.flatMap((study) => mishapFinding(runs, study, kind))),
    ...studies.flatMap((study) => slownessFinding(study, terms)),
  ];
}

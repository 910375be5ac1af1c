// Which factors go with a solver's failures and with its cost. docs/reports.md states the rules.
import { succeeded, type Run, type Success } from '../../run/types.js';
import type { Factor, Level } from '../factors/factors.js';
import { matcher, type Matcher } from '../factors/matching.js';
import { evaluationsOf } from '../pairs/compare.js';
import { afflictionIn, RISK, slownessesIn, type Study } from './effects.js';
import { mishapSentence, slownessSentence } from './sentences.js';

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
  'other-stationary-point': (run) => run.outcome === 'other-stationary-point',
};

function mishapFinding(runs: Run[], study: Study, kind: Mishap): Finding[] {
  const found = afflictionIn(study, SUFFERS[kind], runs.length);
  if (!found) return [];
  const { solver } = runs[0];
  const { factor } = study;
  return [
    { solver, kind, factor, levels: found.levels, text: `${solver} ${mishapSentence(kind, factor, found)}` },
  ];
}

function slownessFinding(study: Study, success: Success): Finding[] {
  const { factor, groups } = study;
  // That some functions take more work than others says nothing about a solver.
  if (factor === 'base') return [];
  const largest = slownessesIn(study, (run) => (succeeded(run, success) ? evaluationsOf(run) : null)).at(0);
  if (!largest || largest.ratio < LEAST_SLOWDOWN) return [];

  const { solver } = groups[0][0].run;
  const text = `${solver} ${slownessSentence(factor, largest, success)}`;
  return [{ solver, kind: 'slow', factor, levels: [largest.level], text }];
}

/** @param runs those of one solver, without repeats */
export function findingsOf(runs: Run[], success: Success, match: Matcher = matcher([])): Finding[] {
  const factors = [...match(runs)];
  const mishaps: Mishap[] = success === 'solved' ? ['fails', 'other-stationary-point'] : ['fails'];
  // Every question asked of the same runs is another chance to be fooled, so they share the risk (Bonferroni).
  const kinds = Object.keys(SUFFERS).length + 1;
  const risk = RISK / (kinds * factors.length);
  const studies = factors.map(([factor, groups]) => ({ factor, groups, risk }));
  return [
    ...mishaps.flatMap((kind) => studies.flatMap((study) => mishapFinding(runs, study, kind))),
    ...studies.flatMap((study) => slownessFinding(study, success)),
  ];
}

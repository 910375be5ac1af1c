// Where a solver did not succeed, by the labels and the bases of the specs. These are plain counts, with no test.
import { groupBy } from '../../../core/support/group-by.js';
import { succeeded, type Run, type Success } from '../../run/types.js';
import { compareLevels, FACTORS } from '../factors/factors.js';
import type { Finding } from './of-solver.js';

export interface Situation {
  solver: string;
  label: string;
  runs: number;
  /** Of the runs that did not succeed. */
  outcomes: Partial<Record<Run['outcome'], number>>;
}

/** @param runs those of one solver */
export function situationsOf(runs: Run[], success: Success): Situation[] {
  const labelled = runs.filter(({ spec }) => spec.label);
  const byLabel = [...groupBy(labelled, ({ spec }) => spec.label!)].sort(([a], [b]) => compareLevels(a, b));
  return byLabel.flatMap(([label, group]) => {
    const failures = group.filter((run) => !succeeded(run, success));
    if (failures.length === 0) return [];
    const counts = [...groupBy(failures, ({ outcome }) => outcome)].map(([outcome, alike]) => [
      outcome,
      alike.length,
    ]);
    return [{ solver: group[0].solver, label, runs: group.length, outcomes: Object.fromEntries(counts) }];
  });
}

export function describeSituation({ label, runs, outcomes }: Situation): string {
  const parts = Object.entries(outcomes).map(([outcome, count]) =>
    runs === 1 ? outcome : `${outcome} on ${count} of ${runs}`,
  );
  return `${label} (${parts.join(', ')})`;
}

const MOST_BASES_NAMED = 5;

/**
 * Names the bases of the unsuccessful runs, if they are a few among more. Labels say it better, where there are any.
 * @param runs those of one solver
 */
function describeHardBases(runs: Run[], success: Success): string[] {
  const failuresIn = (some: Run[]): Run[] => some.filter((run) => !succeeded(run, success));
  if (failuresIn(runs).every(({ spec }) => spec.label)) return [];
  const bases = [...groupBy(runs, ({ spec }) => FACTORS.base(spec))];
  const hard = bases.filter(([, own]) => failuresIn(own).length > 0);
  if (hard.length === bases.length || hard.length > MOST_BASES_NAMED) return [];

  const counts = hard.map(([base, own]) => `${base} (${failuresIn(own).length} of ${own.length})`);
  const verb = success === 'solved' ? 'misses the known solution' : 'fails';
  return [`${runs[0].solver} ${verb} only on ${counts.join(', ')}.`];
}

/**
 * The sentences on one solver's factors. A list of its hard bases holds all that a finding about bases would say.
 * @param runs those of that solver
 */
export function describeFactorFindings(findings: Finding[], runs: Run[], success: Success): string[] {
  const hardBases = describeHardBases(runs, success);
  const own = findings.filter(({ solver }) => solver === runs[0].solver);
  const shown = own.filter(({ factor }) => factor !== 'base' || hardBases.length === 0);
  return [...shown.map(({ text }) => text), ...hardBases];
}

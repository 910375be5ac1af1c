// Success and cost at each level of a factor.
import { groupBy } from '../../core/support/group-by.js';
import { succeeded, type Run } from '../run/types.js';
import { compareLevels, levelOf, type Factor, type Level } from './factors/factors.js';
import type { Matcher } from './factors/matching.js';
import { costOf, type Terms } from './pairs/costs.js';
import { countsOf, mediansOf, type Counts, type Medians } from './tally.js';

export interface LevelTally extends Counts, Medians {
  level: Level;
  solver: string;
  /** The problems that the medians are over. */
  compared: number;
}

export interface Breakdown {
  factor: Factor;
  /** By level, and then by solver. Empty if the factor does not vary. */
  rows: LevelTally[];
}

/**
 * Those of one solver's runs whose problem succeeds at every level. A median over all successes would fall at a level
 * where the hard problems fail.
 */
function comparableRuns(own: Run[], factor: Factor, terms: Terms, match: Matcher): Run[] {
  const isCounted = (run: Run): boolean => succeeded(run, terms.success) && costOf(run, terms) !== undefined;
  // Another base is another problem, so there is nothing to hold fixed.
  if (factor === 'base') return own.filter(isCounted);

  // A level may have no such measure at all, as one without degenerate bounds.
  const levelsIn = (runs: Run[]): Set<Level> => new Set(runs.map((run) => levelOf(factor, run)));
  const measured = levelsIn(own.filter((run) => costOf(run, terms) !== undefined || !run.measures));
  const families = match.families(
    own.filter((run) => measured.has(levelOf(factor, run))),
    factor,
  );
  return families
    .filter((family) => family.every(isCounted) && levelsIn(family).size === measured.size)
    .flat();
}

/** @param bySolver the runs of each */
export function breakdownBy(factor: Factor, bySolver: Run[][], terms: Terms, match: Matcher): Breakdown {
  const byLevel = (runs: Run[]): Map<Level, Run[]> => groupBy(runs, (run) => levelOf(factor, run));
  const groups = bySolver.map(byLevel);
  if (new Set(groups.flatMap((own) => [...own.keys()])).size < 2) return { factor, rows: [] };

  const rows = bySolver.flatMap((own, s) => {
    const comparable = byLevel(comparableRuns(own, factor, terms, match));
    return [...groups[s]].map(([level, runs]) => {
      const compared = comparable.get(level) ?? [];
      const { solver } = runs[0];
      return {
        level,
        solver,
        ...countsOf(runs, terms),
        compared: compared.length,
        ...mediansOf(compared, terms),
      };
    });
  });
  return { factor, rows: rows.sort((a, b) => compareLevels(a.level, b.level)) };
}

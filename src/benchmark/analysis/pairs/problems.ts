// The runs of several solvers, set side by side.
import type { CompleteSpec } from '../../../core/spec/types.js';
import { groupBy } from '../../../core/support/group-by.js';
import { canonical, oncePerConstant, problemKey } from '../../run/identity.js';
import type { Run } from '../../run/types.js';

export const solversOf = (runs: readonly Run[]): string[] =>
  [...new Set(runs.map(({ solver }) => solver))].sort();

export interface RunTable {
  solvers: string[];
  /** For each problem that every solver has run, their runs in the order of `solvers`. */
  problems: Run[][];
}

/** Of repeats, the last counts. */
export function commonProblems(runs: readonly Run[], solvers: string[] = solversOf(runs)): RunTable {
  const problems = [...groupBy(runs, problemKey).values()]
    .map((alike) => solvers.map((solver) => alike.findLast((run) => run.solver === solver)))
    .filter((lastRuns) => lastRuns.every((run) => run !== undefined));
  return { solvers, problems };
}

/** Equal for problems on one base. A formula is one base, whatever its data and its solution. */
export const baseKey = oncePerConstant(({ base }: CompleteSpec): string => {
  if (typeof base === 'string') return base;
  return 'formula' in base ? canonical(base.formula) : canonical(base);
});

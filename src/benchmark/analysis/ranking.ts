// Which solver did best: the one that succeeds most often, and of several such the cheapest.
import { counted, grouped } from '../../core/support/wording.js';
import { succeeded } from '../run/types.js';
import { wordsOf, type Terms } from './pairs/costs.js';
import type { RunTable } from './pairs/problems.js';
import { ratiosToBest } from './profiles.js';
import { geometricMean } from './statistics/averages.js';

export interface Standing {
  solver: string;
  /** Of the problems that all solvers have run. */
  successes: number;
  /** Those of them that have the cost. */
  costed: number;
  /** The geometric mean there of its cost over the least of any solver. */
  ratio: number;
}

/** Means of the same ratios in another order differ in their last bits. */
const rounded = (ratio: number): number => Number(ratio.toPrecision(12));

/** The best first. Equals keep their order. */
export function standingsIn({ solvers, problems }: RunTable, terms: Terms): Standing[] {
  const ratios = problems.map((problem) => ratiosToBest(problem, terms));
  const standings = solvers.map((solver, s) => ({
    solver,
    successes: problems.filter((problem) => succeeded(problem[s], terms.success)).length,
    ratio: rounded(geometricMean(ratios.map((row) => row[s]).filter(Number.isFinite)) ?? Infinity),
    costed: ratios.filter((row) => Number.isFinite(row[s])).length,
  }));
  // A solver must not gain from the problems on which it never reached the measure.
  return standings.sort((a, b) => b.successes - a.successes || b.costed - a.costed || a.ratio - b.ratio || 0);
}

const namesOf = (standings: Standing[]): string => standings.map(({ solver }) => solver).join(', ');

/** Undefined for a single solver. */
export function describeBest(standings: Standing[], problems: number, { cost }: Terms): string | undefined {
  if (standings.length < 2) return undefined;
  if (problems === 0) return 'No solver can be called best, since no problem was run by all of them.';
  const [best, second] = standings;
  if (best.successes === 0)
    return `No solver succeeds on any of the ${counted(problems, 'problem')} that all have run.`;

  const count = `${grouped(best.successes)} of ${counted(problems, 'problem')}`;
  const equals = standings.filter(({ successes }) => successes === best.successes);
  if (equals.length === 1)
    return `${best.solver} did best: it succeeds on ${count}, and ${second.solver}, the next, on ${grouped(second.successes)}.`;

  const { noun } = wordsOf(cost);
  const level = equals.filter(({ ratio, costed }) => ratio === best.ratio && costed === best.costed);
  if (level.length > 1)
    return `${namesOf(level)} did equally well, by their successes (${count}) and by ${noun}.`;
  const others = equals.length === 2 ? `as does ${second.solver}` : `as do ${equals.length - 1} others`;
  return `${best.solver} did best: it succeeds on ${count}, ${others}, and is ahead in the geometric mean of the ${noun}.`;
}

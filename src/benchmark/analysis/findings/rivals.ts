// Each solver of a report against the one that succeeds most often, paired as `boxgen compare` pairs them.
import { counted, grouped } from '../../../core/support/wording.js';
import { succeeded, type Run, type Success } from '../../run/types.js';
import { pairRuns, type Comparison } from '../pairs/compare.js';
import { solversOf } from '../pairs/profiles.js';
import { ratioWithInterval } from './sentences.js';

export interface Rivalry extends Pick<Comparison, 'wins' | 'losses' | 'ties' | 'ratio' | 'interval'> {
  solver: string;
  against: string;
  pairs: number;
  /** The problems on which only `solver` succeeds. */
  gained: number;
  /** Those on which only `against` does. */
  lost: number;
  text: string;
}

function sentenceOf(rivalry: Omit<Rivalry, 'text'>, success: Success): string {
  const { solver, against, pairs, gained, lost, wins, losses, ties, ratio, interval } = rivalry;
  const both = wins + losses + ties;
  const verb = success === 'solved' ? 'solves' : 'succeeds on';
  const outcomes =
    gained + lost === 0
      ? `${verb} the same ${grouped(both)} as ${against}`
      : `${verb} ${grouped(gained)} that ${against} does not, and ${against} ${verb} ${grouped(lost)} that ${solver} does not`;
  const opening = `Of ${counted(pairs, 'problem')}, ${solver} ${outcomes}.`;
  if (ratio === null) return opening;
  const tally = `fewer on ${grouped(wins)} and more on ${grouped(losses)} of ${grouped(both)}`;
  return `${opening} Where both succeed, ${solver} takes ${ratioWithInterval(ratio, interval)}: ${tally}.`;
}

/** @param runs without repeats */
export function rivalriesIn(runs: Run[], success: Success): Rivalry[] {
  const runsOf = (solver: string): Run[] => runs.filter((run) => run.solver === solver);
  const successesOf = (solver: string): number =>
    runsOf(solver).filter((run) => succeeded(run, success)).length;
  const [against, ...others] = solversOf(runs).sort((a, b) => successesOf(b) - successesOf(a));
  return others.sort().flatMap((solver) => {
    const comparison = pairRuns(runsOf(against), runsOf(solver), success);
    const { pairs, newlySolved, newlyFailed, wins, losses, ties, ratio, interval } = comparison;
    if (pairs.length === 0) return [];
    const counts = { pairs: pairs.length, gained: newlySolved.length, lost: newlyFailed.length };
    const rivalry = { solver, against, ...counts, wins, losses, ties, ratio, interval };
    return [{ ...rivalry, text: sentenceOf(rivalry, success) }];
  });
}

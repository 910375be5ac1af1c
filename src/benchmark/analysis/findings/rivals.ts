// Each solver of a report against the best, paired as `boxgen compare` pairs them.
import { counted, grouped } from '../../../core/support/wording.js';
import { succeeded, type Run } from '../../run/types.js';
import { pairRuns, type Comparison } from '../pairs/compare.js';
import { wordsOf, type Terms } from '../pairs/costs.js';
import { firstOrderSentences, ratioWithInterval } from './sentences.js';

export interface Rivalry extends Pick<
  Comparison,
  'wins' | 'losses' | 'ties' | 'ratio' | 'interval' | 'bases'
> {
  /** The ratio without second derivatives, if only one of the two uses any. */
  firstOrderRatio?: number;
  solver: string;
  against: string;
  pairs: number;
  /** The problems on which only `solver` succeeds. */
  gained: number;
  /** Those on which only `against` does. */
  lost: number;
  text: string;
}

function sentenceOf(solver: string, against: string, comparison: Comparison): string {
  const { pairs, newlySolved, newlyFailed, wins, losses, ties, ratio, success } = comparison;
  const [gained, lost] = [newlySolved.length, newlyFailed.length];
  const both = pairs.filter((pair) => succeeded(pair.new, success)).length - gained;
  const outcomes =
    gained + lost === 0
      ? `succeeds on the same ${grouped(both)} as ${against}`
      : `succeeds on ${grouped(gained)} that ${against} does not, and ${against} succeeds on ${grouped(lost)} that ${solver} does not`;
  const opening = `Of ${counted(pairs.length, 'problem')}, ${solver} ${outcomes}.`;
  if (ratio === null) return opening;

  const compared = wins + losses + ties;
  const scope = compared < both ? 'Where both succeed and have that measure' : 'Where both succeed';
  const [lower, higher] = wordsOf(comparison.cost).sides;
  const tally = `${lower} on ${grouped(wins)} and ${higher} on ${grouped(losses)} of ${grouped(compared)}`;
  return [
    opening,
    `${scope}, ${solver} ${ratioWithInterval(comparison)}${ties < compared ? `: ${tally}` : ''}.`,
    ...firstOrderSentences(comparison, { old: against, new: solver }),
  ].join(' ');
}

/** @param bySolver the runs of each, without repeats. The best solver's come first. */
export function rivalriesIn([best, ...others]: Run[][], terms: Terms): Rivalry[] {
  return others.flatMap((own) => {
    const [solver, against] = [own[0].solver, best[0].solver];
    const comparison = pairRuns(best, own, terms);
    const { pairs, newlySolved, newlyFailed, wins, losses, ties, ratio, interval, bases } = comparison;
    if (pairs.length === 0) return [];
    const counts = { pairs: pairs.length, gained: newlySolved.length, lost: newlyFailed.length };
    const means = { ratio, interval, bases, firstOrderRatio: comparison.firstOrder?.ratio };
    return [
      {
        solver,
        against,
        ...counts,
        wins,
        losses,
        ties,
        ...means,
        text: sentenceOf(solver, against, comparison),
      },
    ];
  });
}

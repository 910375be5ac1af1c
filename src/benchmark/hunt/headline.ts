// The sentence that sums up a hunt.
import { counted, grouped } from '../../core/support/wording.js';
import { FEWEST_TIMED_TRIALS, hasPassed, type Hunt } from './hunter.js';

export function headlineOf(found: Omit<Hunt, 'passed'>): string {
  const { trials, failures, undecided, unconfirmed } = found;
  const all = counted(trials, 'trial');
  if (hasPassed(found)) return `no failure in ${all}.`;
  if (failures.length > 0) return `${counted(failures.length, 'cause')} of failure in ${all}.`;
  if (found.cutShort)
    return `inconclusive, since time ran out after ${all}, and it takes ${FEWEST_TIMED_TRIALS}.`;
  return `inconclusive, with no verdict on ${grouped(undecided + unconfirmed)} of ${all}.`;
}

// How a hunt is summed up.
import { counted, grouped } from '../../core/support/wording.js';
import type { Hunt } from './hunter.js';

/** With this share of its trials left open, a hunt that found nothing is no clean bill. */
const MANY = 0.1;

/** Whether it found no failure, and looked well enough for that to count. */
export function hasPassed({ trials, failures, undecided, unconfirmed }: Omit<Hunt, 'passed'>): boolean {
  return failures.length === 0 && undecided + unconfirmed < MANY * trials;
}

export function headlineOf(found: Omit<Hunt, 'passed'>): string {
  const { trials, failures, undecided, unconfirmed } = found;
  const all = counted(trials, 'trial');
  if (hasPassed(found)) return `no failure in ${all}.`;
  if (failures.length > 0) return `${counted(failures.length, 'cause')} of failure in ${all}.`;
  return `inconclusive, with no verdict on ${grouped(undecided + unconfirmed)} of ${all}.`;
}

// Which stored runs still speak for their solver. A variant is a version of it with its options.
import { groupBy } from '../../core/support/group-by.js';
import { canonical } from './identity.js';
import type { Run } from './types.js';

export type Variant = Pick<Run, 'solverVersion' | 'options'>;

const sameOptions = (a: Variant, b: Variant): boolean =>
  a.options === b.options || canonical(a.options ?? {}) === canonical(b.options ?? {});

export const sameVariant = (a: Variant, b: Variant): boolean =>
  a.solverVersion === b.solverVersion && sameOptions(a, b);

/** How runs that do not stand for the wanted variant differ from it, in words. */
export function describeDifference(others: readonly Run[], wanted: Variant): string {
  const version = others.some((run) => run.solverVersion !== wanted.solverVersion);
  const options = others.some((run) => !sameOptions(run, wanted));
  if (version && options) return 'another version or other options';
  return version ? 'another version' : 'other options';
}

/**
 * Keeps, for each solver name, the runs with the variant of its last run, in the order given.
 * The notes tell the user what was left out.
 */
export function currentRuns(given: readonly Run[]): { runs: Run[]; notes: string[] } {
  const leftOut = new Set<Run>();
  const notes: string[] = [];
  for (const [solver, all] of groupBy(given, (run) => run.solver)) {
    const latest = all.at(-1)!;
    const others = all.filter((run) => !sameVariant(run, latest));
    if (others.length === 0) continue;
    for (const run of others) leftOut.add(run);
    notes.push(
      `${solver} has ${others.length} of its ${all.length} runs from ${describeDifference(others, latest)} ` +
        'than its last run, and they are left out. "boxgen compare" compares versions.',
    );
  }
  return { runs: given.filter((run) => !leftOut.has(run)), notes };
}

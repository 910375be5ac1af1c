// Whether the solvers ran alike, without which their seconds compare the harness as much as the solvers.
import { groupBy } from '../../core/support/group-by.js';
import type { Run } from '../run/types.js';

const wasPiped = ({ piped }: Run): boolean => piped === true;

/** A run that was made from code, and so has no --solver, shares the process of its caller. */
const wasWarm = ({ reusedProcess, solverArgument }: Run): boolean =>
  reusedProcess ?? solverArgument === undefined;

/** How at least half of one solver's runs were made. Even with --reuse, the first in each process is cold. */
function mannerOf(runs: Run[]): string {
  const mostly = (holds: (run: Run) => boolean): boolean => 2 * runs.filter(holds).length >= runs.length;
  const calls = mostly(wasPiped) ? 'through a pipe' : 'without a pipe';
  return `${calls} and ${mostly(wasWarm) ? 'warm' : 'cold'}`;
}

export function timingWarningOn(runs: Run[]): string | undefined {
  const bySolver = [...groupBy(runs, ({ solver }) => solver)];
  const byManner = [...groupBy(bySolver, ([, own]) => mannerOf(own))];
  if (byManner.length < 2) return undefined;
  const manners = byManner.map(
    ([manner, alike]) => `${alike.map(([solver]) => solver).join(', ')} ran ${manner}`,
  );
  return `The seconds are not comparable, since the solvers did not run alike: ${manners.join('; ')}. Compare by evaluations.`;
}

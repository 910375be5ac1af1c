// Ends a worker, and what it has started.
import treeKill from 'tree-kill';
import which from 'which';

export const HAS_GROUPS = process.platform !== 'win32';

/** Windows has no groups. There Node ends the programs that a process has started itself, but not theirs. */
export function killGroup(pid: number): void {
  try {
    process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
  } catch {
    // It has gone already.
  }
}

/** Small containers lack the program with which tree-kill lists children, and it would crash without it. */
const canListChildren = (): boolean =>
  !HAS_GROUPS || which.sync(process.platform === 'darwin' ? 'pgrep' : 'ps', { nothrow: true }) !== null;

/** Also reaches descendants that have left the group, as `timeout` does. That takes a process or more. */
export async function killTree(pid: number): Promise<void> {
  if (canListChildren()) await new Promise((resolve) => treeKill(pid, 'SIGKILL', resolve));
  // Whether or not that has worked.
  killGroup(pid);
}

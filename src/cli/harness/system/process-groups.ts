// Keeps track of the workers, so that none of them outlives its bench, however that ends.
import { spawn } from 'node:child_process';
import { packageFile } from './package-files.js';
import { HAS_GROUPS, killGroup, killTree } from './process-tree.js';

/** What a worker is doing when it is to be killed. */
export type WorkerState = 'busy' | 'idle' | 'ended';

async function kill(pid: number, state: WorkerState): Promise<void> {
  if (state === 'ended') {
    // A group outlives its leader. On Windows, the number may be another program's by now.
    if (HAS_GROUPS) killGroup(pid);
  } else if (state === 'idle' && HAS_GROUPS) {
    // Walking the tree would take longer than a small run does.
    killGroup(pid);
  } else {
    await killTree(pid);
  }
}

export class ProcessGroups {
  /** With the kill of each, once that has begun. */
  private readonly living = new Map<number, Promise<void> | undefined>();
  private readonly watchdog = spawn(process.execPath, [packageFile('dist/watchdog.js')], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    // It needs neither, and both slow its start.
    env: { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined },
    windowsHide: true,
  });

  constructor() {
    // The runs are as good without a watchdog.
    this.watchdog.on('error', () => undefined);
    this.watchdog.stdin?.on('error', () => undefined);
  }

  add(pid: number): void {
    this.living.set(pid, undefined);
    this.tellWatchdog();
  }

  async kill(pid: number, state: WorkerState): Promise<void> {
    if (!this.living.has(pid)) return;
    const killing = this.living.get(pid) ?? kill(pid, state);
    this.living.set(pid, killing);
    await killing;
    this.living.delete(pid);
    this.tellWatchdog();
  }

  async close(): Promise<void> {
    await Promise.all([...this.living.keys()].map((pid) => this.kill(pid, 'busy')));
    this.watchdog.kill('SIGKILL');
  }

  private tellWatchdog(): void {
    this.watchdog.stdin?.write(`${[...this.living.keys()].join(' ')}\n`);
  }
}

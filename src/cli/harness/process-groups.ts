// Every worker leads a process group, which is killed as a whole, however the bench ends.
import { spawn, spawnSync } from 'node:child_process';

/**
 * If the bench is killed outright, a solver in an endless loop would live on. So one more process is told of the
 * living groups, and kills those of the last line when its input ends.
 */
const WATCHDOG = `
  let groups = '';
  require('node:readline').createInterface({ input: process.stdin })
    .on('line', (line) => (groups = line))
    .on('close', () => {
      for (const pid of groups.split(' ').filter(Boolean)) {
        try { process.kill(process.platform === 'win32' ? +pid : -pid, 'SIGKILL'); } catch {}
      }
    });`;

function killGroup(pid: number): void {
  try {
    if (process.platform === 'win32')
      spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // The group has gone already.
  }
}

export class ProcessGroups {
  private readonly living = new Set<number>();
  private readonly watchdog = spawn(process.execPath, ['-e', WATCHDOG], {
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
    process.on('exit', this.close);
  }

  add(pid: number): void {
    this.living.add(pid);
    this.tellWatchdog();
  }

  kill(pid: number): void {
    if (!this.living.delete(pid)) return;
    killGroup(pid);
    this.tellWatchdog();
  }

  readonly close = (): void => {
    for (const pid of this.living) this.kill(pid);
    this.watchdog.kill('SIGKILL');
    process.off('exit', this.close);
  };

  private tellWatchdog(): void {
    this.watchdog.stdin?.write(`${[...this.living].join(' ')}\n`);
  }
}

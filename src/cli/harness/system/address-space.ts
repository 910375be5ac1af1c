// V8 reserves some 10 GB of addresses for each WebAssembly memory, however small, so that the processor can check its
// bounds. Clusters often allow less with `ulimit -v`. A flag turns the reservation off, but only as Node starts.
import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';

const FLAG = '--disable-wasm-trap-handler';
/** Room for a hundred reservations. Above it the flag would only cost speed. */
const AMPLE_BYTES = 2 ** 40;
const RESTARTED = 'BOXGEN_RESTARTED';
const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function addressLimit(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    return limit ? Number(limit[1]) : Infinity;
  } catch {
    // Only Linux has this file.
    return Infinity;
  }
}

/** What a Node process needs here to use WebAssembly. */
export function nodeFlagsNeeded(): string[] {
  return addressLimit() < AMPLE_BYTES && process.allowedNodeEnvironmentFlags.has(FLAG) ? [FLAG] : [];
}

/** Runs this command again with the flags, and ends as it ends. */
function restartWith(flags: string[]): void {
  const child = fork(process.argv[1], process.argv.slice(2), {
    execArgv: [...process.execArgv, ...flags],
    env: { ...process.env, [RESTARTED]: '1' },
  });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('exit', (status, signal) => {
    if (signal === null) process.exit(status!);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

/** If the first process is killed outright, the second must not live on. */
function endWithParent(): void {
  delete process.env[RESTARTED];
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
}

/** Runs `main` in a process that can use WebAssembly: this one, or else a second. */
export function withAddressSpace(main: () => void): void {
  const given = [...process.execArgv, ...(process.env.NODE_OPTIONS ?? '').split(' ')];
  const missing = nodeFlagsNeeded().filter((flag) => !given.includes(flag));
  if (missing.length > 0) return restartWith(missing);
  if (process.env[RESTARTED]) endWithParent();
  main();
}

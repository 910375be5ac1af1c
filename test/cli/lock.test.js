// Two benches that find the lock of a killed one.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { hostname } from 'node:os';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { readRuns } from '../../src/io/index.js';
import { CLI, run, scratch } from '../support/system.js';

const { folder, path, write } = scratch();
const ended = spawnSync(process.execPath, ['-e', '']).pid;
const STALE = { pid: ended, host: hostname() };

write('one.json', { base: 'tridia', n: 6 });
// The solver holds the lock until it is told to go.
write(
  'holds.mjs',
  `import fs from 'node:fs';
  export default async (p) => {
    fs.writeFileSync(process.env.NAME + '.writing', '');
    while (!fs.existsSync(process.env.OUT + '.go')) await new Promise((resolve) => setTimeout(resolve, 20));
    return p.x0;
  };`,
);
// Stops a bench just as it looks for the holder of the stale lock.
const PAUSE = write(
  'pause.mjs',
  `import fs from 'node:fs';
  const { kill, env } = process;
  let looks = 0;
  process.kill = (pid, signal) => {
    if (pid === ${ended} && ++looks === Number(env.LOOK)) {
      fs.writeFileSync(env.NAME + '.paused', '');
      while (!fs.existsSync(env.NAME + '.resume')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
    return kill(pid, signal);
  };`,
);

const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });
const locksOf = (out) => readdirSync(folder).filter((name) => name.startsWith(`${out}.boxgen-lock`));

function bench(out, name, pauseAtLook = 0) {
  const line = `bench --suite one.json --solver holds.mjs --out ${out}`.split(' ');
  const env = { ...process.env, OUT: out, NAME: name, LOOK: pauseAtLook };
  const done = run(process.execPath, ['--import', pathToFileURL(PAUSE).href, CLI, ...line], {
    cwd: folder,
    env,
  });
  let hasEnded = false;
  void done.then(() => (hasEnded = true));
  return { done, isDecided: () => hasEnded || existsSync(path(`${name}.writing`)) };
}

test.each([1, 2])('only one takes it over, if the other stalls at look %i for the holder', async (look) => {
  const out = `race-${look}.jsonl`;
  write(`${out}.boxgen-lock`, STALE);
  const slow = bench(out, `slow-${look}`, look);
  await until(() => existsSync(path(`slow-${look}.paused`)) || slow.isDecided());
  const quick = bench(out, `quick-${look}`);
  await until(quick.isDecided);
  write(`slow-${look}.resume`, '');
  await until(slow.isDecided);
  write(`${out}.go`, '');

  const results = await Promise.all([slow.done, quick.done]);
  expect(results.map(({ status }) => status).sort()).toEqual([0, 2]);
  expect(results.find(({ status }) => status === 2).stderr).toContain('Another bench');
  expect(readRuns(path(out))).toHaveLength(1);
  expect(locksOf(out)).toEqual([]);
});

test('a bench that was killed while taking over keeps nobody out', async () => {
  write('twice.jsonl.boxgen-lock', STALE);
  write('twice.jsonl.boxgen-lock.takeover', STALE);
  write('twice.jsonl.go', '');
  expect((await bench('twice.jsonl', 'third').done).status).toBe(0);
  expect(locksOf('twice.jsonl')).toEqual([]);
});

// The command on hosts and with solvers that are out of the ordinary.
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { readRuns } from '../../src/io/index.js';
import { CLI, commandIn, scratch, start } from '../support/system.js';

const { folder, path, write } = scratch();
const boxgen = commandIn(folder);
const ONE_PROBLEM = 'bench --suite smoke --shard 24/24';

test('a solver may be a long command with a name', async () => {
  const solver = `mine=exec:node -e "process.exit(7) // ${'long '.repeat(80)}"`;
  expect(await boxgen(`${ONE_PROBLEM} --out long.jsonl --solver`, solver)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"mine" did not load.*status 7/),
  });
});

const canDoWithout = process.allowedNodeEnvironmentFlags.has('--disable-wasm-trap-handler');

describe.runIf(process.platform === 'linux' && canDoWithout)('under ulimit -v of 8 GB', () => {
  const limited = (line) =>
    start('sh', ['-c', 'ulimit -v 8000000; exec "$@"', 'sh', process.execPath, CLI, ...line.split(' ')], {
      cwd: folder,
    });

  test('the command works, and keeps its status', async () => {
    write('wood.json', { base: 'wood' });
    write('x.txt', '1 1 1 2');
    expect(await limited('verify wood.json x.txt').done).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('projected gradient'),
    });
  });

  test('its workers work', async () => {
    await limited(`${ONE_PROBLEM} --solver newton-cg`).done;
    expect(readRuns(path('runs.jsonl'))).toMatchObject([{ outcome: 'solved' }]);
  });

  test.each(['SIGTERM', 'SIGKILL'])('%s leaves no process behind', async (signal) => {
    const { child, done } = limited('playground --port 0 --json');
    await once(child.stdout, 'data');
    child.kill(signal);
    // The output closes only when the second process has gone too.
    await done;
    expect(child.signalCode).toBe(signal);
  });
});

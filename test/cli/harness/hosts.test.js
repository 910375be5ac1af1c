// The command on hosts and with solvers that are out of the ordinary.
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { expandPatterns } from '../../../src/cli/terminal/patterns.js';
import { readRuns } from '../../../src/io/index.js';
import { CLI, commandIn, findPython, firstThatRuns, run, scratch, start } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const ONE_PROBLEM = 'bench --suite smoke --shard 24/24';

test('a solver may be a long command with a name', async () => {
  const solver = `mine=exec:node -e "process.exit(7) // ${'long '.repeat(80)}"`;
  expect(await boxgen(`${ONE_PROBLEM} --out long.jsonl --solver`, solver)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"mine" did not load.*status 7/),
  });
});

test('patterns are expanded in order, and other signs stand for themselves', () => {
  mkdirSync(path('[a] (1)'));
  const [one, two, starred] = ['{x}1.jsonl', '{x}2.jsonl', '*.txt'].map((name) =>
    write(`[a] (1)/${name}`, ''),
  );
  write('[a] (1)/other.txt', '');
  const words = [path('[a] (?)/{x}*.jsonl'), starred, path('none*'), 'spg'];
  expect(expandPatterns(words)).toEqual([one, two, starred, path('none*'), 'spg']);
});

const python = findPython();

test.skipIf(!python)(
  'a program may open its streams by name, and print any letter in any locale',
  async () => {
    write(
      'named.py',
      `import boxgen, os
for k, name in enumerate(["stdin", "stdout", "stderr"]):
    os.dup2(os.open("/dev/" + name, os.O_WRONLY if k else os.O_RDONLY), k)
for p in boxgen.problems():
    print("α")
    p.finish(p.x0)
print("done")`,
    );
    const line = `${ONE_PROBLEM} --verbose --out named.jsonl --solver`.split(' ');
    const env = { ...process.env, PYTHONIOENCODING: 'ascii' };
    const { stderr } = await run(process.execPath, [CLI, ...line, `exec:${python} -B named.py`], {
      cwd: folder,
      env,
    });
    expect(stderr).toMatch(/] α\n.*] done\n/);
    expect(readRuns(path('named.jsonl'))).toMatchObject([{ outcome: 'not-stationary' }]);
  },
);

describe.runIf(python && firstThatRuns(['timeout'], ['--version']))(
  'a solver that has left its group',
  () => {
    const solverFor = (name) => {
      write(
        'hangs.py',
        'import boxgen, os, sys, time\nboxgen.connect()\nprint(os.getpid(), file=open(sys.argv[1], "w"), flush=True)\ntime.sleep(100)',
      );
      return `exec:timeout 100 ${python} -B hangs.py ${name}.log`;
    };
    // A process that nobody has reaped yet is dead all the same.
    const stateOf = async (name) =>
      (await run('ps', ['-o', 'stat=', '-p', read(`${name}.log`).trim()])).stdout;
    const soon = (check) => vi.waitFor(check, { timeout: 30_000 });
    const expectGone = (name) => soon(async () => expect(await stateOf(name)).toMatch(/^(Z.*)?\s*$/));

    test('is ended at the time limit', async () => {
      await boxgen(`${ONE_PROBLEM} --time-limit 2 --out late.jsonl --solver`, solverFor('late'));
      await expectGone('late');
    });

    test('is ended with a bench that is killed', async () => {
      const words = [CLI, ...`${ONE_PROBLEM} --out killed.jsonl --solver`.split(' '), solverFor('killed')];
      const { child } = start(process.execPath, words, { cwd: folder });
      await soon(() => expect(existsSync(path('killed.log')) && read('killed.log')).toMatch(/\d\n/));
      child.kill('SIGKILL');
      await expectGone('killed');
    });
  },
);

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

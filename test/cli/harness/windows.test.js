// The command and the clients on Windows builds of Node and Python. test/support/wine.js says what they need.
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readRuns } from '../../../src/io/index.js';
import { CLI, firstThatRuns, output, ROOT, run, scratch } from '../../support/system.js';
import { hasWine, onWindows, wineIn } from '../../support/wine.js';

const { folder, path, read, write } = scratch();
const wine = wineIn(folder);
const boxgen = (line, ...more) => wine(['node', onWindows(CLI), ...line.split(' '), ...more]);
const bench = (out, solver, flags = '--jobs 1') =>
  boxgen(`bench --suite one.json --out ${out} ${flags} --solver`, solver);
const mingw = hasWine && firstThatRuns(['x86_64-w64-mingw32-gcc'], ['--version']);

const SPEC = { base: 'tridia', n: 6 };
const AWKWARD_FILE = 'a&b %PATH% (c).json';
write('one.json', SPEC);
write(AWKWARD_FILE, SPEC);

/** As npm installs it, but with a batch file that would be noticed if it ran. */
const NPM_BIN = path('node_modules/.bin');
mkdirSync(NPM_BIN, { recursive: true });
symlinkSync(ROOT, path('node_modules/boxgen'));
write('node_modules/.bin/boxgen.cmd', '@exit 9');

const WAYS_TO_THE_SERVER = [
  ["npm's batch file", { bin: NPM_BIN }],
  ['cli.js in BOXGEN_COMMAND', { env: { BOXGEN_COMMAND: onWindows(CLI) } }],
];

describe.runIf(hasWine)('under Wine', () => {
  test('report expands a pattern', async () => {
    mkdirSync(path('shards (1)'));
    for (const k of [1, 2])
      await boxgen(`bench --suite smoke --shard ${k}/24 --solver spg --out`, `shards (1)\\${k}.jsonl`);
    const { stdout, stderr } = await boxgen('report --json', 'shards (1)\\*.jsonl');
    expect(JSON.parse(stdout), stderr).toMatchObject({ runs: 2 });
  });

  test('a Python solver may print any letter', async () => {
    write('greek.py', 'import boxgen\np = boxgen.connect()\nprint("α")\np.finish(p.x0)');
    const { stderr } = await bench('greek.jsonl', 'exec:python -B greek.py', '--verbose');
    expect(stderr).toContain('] α');
    expect(readRuns(path('greek.jsonl'))).toMatchObject([{ outcome: 'not-stationary' }]);
  });

  test.each(WAYS_TO_THE_SERVER)('Python opens a problem through %s', async (_, options) => {
    // A copy does not know the package that it came from.
    write('client.py', read('node_modules/boxgen/python/boxgen.py'));
    const code = 'import client, sys; p = client.Problem(sys.argv[1]); print(p.value(p.x0))';
    const { stdout, stderr } = await wine(['python', '-B', '-c', code, AWKWARD_FILE], options);
    const problem = generate(SPEC);
    expect(Number(stdout), stderr).toBe(problem.value(problem.x0));
  });
});

describe.runIf(mingw)('compiled for Windows', () => {
  const STRICT = ['-std=c99', '-Wall', '-Wextra', '-pedantic', '-Werror', `-I${ROOT}clients`];
  const build = (name, source) => output(mingw, [...STRICT, source, '-o', path(`${name}.exe`)]);
  const buildSolver = (name, work) =>
    build(
      name,
      write(
        `${name}.c`,
        `#include "boxgen.h"
        int main(int count, char **words) {
          boxgen_problem p;
          if (boxgen_connect(&p)) return 1;
          ${work};
          return boxgen_finish(&p, p.x0, 0, words[count - 1]);
        }\n`,
      ),
    );

  const isRunning = async (name) => (await run('pgrep', ['-f', `${name}\\.exe`])).status === 0;
  const expectGone = (name) =>
    vi.waitFor(async () => expect(await isRunning(name)).toBe(false), { timeout: 30_000 });
  const SPINNER = `spins${process.pid}`;

  beforeAll(async () => {
    await build('every-call', join(ROOT, 'test/clients/programs/every-call.c'));
    await buildSolver('echoes', 'puts("noise"); fflush(stdout)');
    await buildSolver(SPINNER, 'fclose(fopen("spinning", "w")); Sleep(100000)');
  });

  test.each(WAYS_TO_THE_SERVER)('C opens a problem through %s', async (_, options) => {
    const { status, stdout } = await wine([onWindows(path('every-call.exe')), AWKWARD_FILE], options);
    const problem = generate(SPEC);
    expect(status, stdout).toBe(0);
    expect(Number(/^value (\S+)/m.exec(stdout)[1])).toBe(problem.value(problem.x0));
  });

  test.each([
    ['./echoes "a/b & c"', 'a/b & c'],
    ['cd . && ./echoes a/b', 'a/b'],
  ])('exec:%s runs, with its argument as it is', async (line, message) => {
    const { stderr } = await bench('slashes.jsonl', `exec:${line}`);
    expect(readRuns(path('slashes.jsonl')).at(-1), stderr).toMatchObject({ message });
  });

  test('a program that is named without .exe runs again after it has been compiled again', async () => {
    await buildSolver('edited', 'puts("first")');
    await bench('edited.jsonl', 'exec:.\\edited');
    await buildSolver('edited', 'puts("second")');
    expect((await bench('edited.jsonl', 'exec:.\\edited')).stderr).toContain('has changed');
  });

  test('a bench that is killed leaves no solver behind', async () => {
    const killer = `
      const bench = require('node:child_process').spawn('node', process.argv.slice(1), { stdio: 'ignore' });
      bench.on('exit', () => process.exit());
      setInterval(() => require('node:fs').existsSync('spinning') && bench.kill('SIGKILL'), 50);`;
    const line = `bench --suite one.json --out killed.jsonl --solver exec:./${SPINNER}`;
    await wine(['node', '-e', killer, onWindows(CLI), ...line.split(' ')]);
    expect(existsSync(path('spinning'))).toBe(true);
    await expectGone(SPINNER);
  });

  test('a solver that hangs is ended, and so is the bench, although taskkill fails here', async () => {
    await bench('hangs.jsonl', `exec:./${SPINNER}`, '--time-limit 3');
    expect(readRuns(path('hangs.jsonl'))).toMatchObject([{ outcome: 'time-limit' }]);
    await expectGone(SPINNER);
  });
});

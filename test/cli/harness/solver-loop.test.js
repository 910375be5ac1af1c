// bench as a solver's author uses it: edit, rerun, debug.
import { appendFileSync, existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { currentRuns } from '../../../src/benchmark/run/variants.js';
import { readRuns } from '../../../src/io/index.js';
import { CLI, commandIn, findPython, run, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const python = findPython();
const runsIn = (name) => readRuns(path(name));
const bench = (line, ...more) => boxgen(`bench --suite one.json ${line}`, ...more);

/** Runs a line as a user's shell would. */
const shell = (line) =>
  run('sh', ['-c', `boxgen() { "$0" "$CLI" "$@"; }; ${line}`, process.execPath], {
    cwd: folder,
    env: { PATH: process.env.PATH, CLI },
  });

write('one.json', { base: 'tridia', n: 6 });
write('stays.mjs', 'export default (p) => p.x0;');

test('an edit to an imported file is rerun, and undoing it brings the earlier runs back', async () => {
  const line = '--solver edited.mjs --out edited.jsonl';
  const current = () => currentRuns(runsIn('edited.jsonl')).runs.at(-1).message;
  write('edited.mjs', 'import word from "./word.mjs"; export default (p) => ({ x: p.x0, message: word });');
  write('word.mjs', 'export default "first";');
  await bench(line);

  write('word.mjs', 'export default "second";');
  expect((await bench(line)).stderr).toContain('edited has changed');
  expect(current()).toBe('second');

  write('word.mjs', 'export default "first";');
  expect((await bench(line)).stdout).toContain('this run, from before');
  expect(current()).toBe('first');
  expect((await bench(`${line} --fresh`)).stdout).not.toContain('from before');
});

test('a solver may write code that it names', async () => {
  write('plot.py', '');
  write(
    'plots.mjs',
    'import fs from "node:fs"; export default (p) => (fs.appendFileSync("plot.py", " "), p.x0);',
  );
  const { status, stderr } = await bench('--solver plots.mjs --out plots.jsonl');
  expect([status, stderr]).toEqual([0, expect.stringContaining('will do these runs again')]);
  // The run may have used the changed file, so it does not stand for the first one.
  write('plot.py', '');
  expect((await bench('--solver plots.mjs --out plots.jsonl')).stdout).not.toContain('from before');
});

test('an edit during the bench stops it, and nothing is stored under the old version', async () => {
  write(
    'changes.mjs',
    'import fs from "node:fs"; export default (p) => (fs.appendFileSync("changes.mjs", " "), p.x0);',
  );
  const { status, stderr } = await bench('--solver changes.mjs --out changes.jsonl');
  expect([status, stderr, read('changes.jsonl')]).toEqual([
    2,
    expect.stringContaining('has changed while'),
    '',
  ]);
});

test.each([
  [write('syntax.mjs', '\nexport default (p) => { p + * 2 };'), /syntax\.mjs:2[^]*SyntaxError/],
  [write('quits.mjs', 'process.exit(4);'), /status 4/],
  // An enum is beyond even the Node versions that strip types.
  [write('typed.mts', 'enum Kind { A }'), /npx esbuild/],
  ['exec:no-such-program', /status 127[^]*not found/],
  ['exec:echo hello there; sleep 60', /hello there/],
])('a solver that cannot load stops the bench, and is not stored: %#', async (solver, cause) => {
  const { status, stderr } = await bench('--out unloaded.jsonl --solver', solver);
  expect([status, stderr, read('unloaded.jsonl')]).toEqual([2, expect.stringMatching(cause), '']);
});

test.each([
  ['--option a=1 --solver stays.mjs', /after the --solver/],
  ['--solver spg --option a=1', /no options of its own/],
])('%s is refused', async (line, message) => {
  expect(await bench(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test('a failure shows its line, and a command that repeats just that run', async () => {
  const text = `it's $(touch injected) \`touch injected\` "\u009b`;
  write('labelled.json', {
    specs: [{ base: 'wood' }, { base: 'tridia', n: 6, label: text, bounds: { gap: 'Infinity' } }],
  });
  write(
    "it's.mjs",
    'export default (p, { word, size }) => {\nconsole.log("size", size + 1);\nif (p.n === 6) throw new Error(word);\nreturn p.x0 };',
  );
  const flags =
    "--suite labelled.json --out failed.jsonl --gradient-tolerance 1e-3 --max-evaluations 9 --solver it's.mjs";
  const first = await boxgen(`bench ${flags} --option size=.5 --option`, `word=${text}`);
  expect([first.stdout, first.stderr]).toEqual([expect.stringContaining('s.mjs:3:'), '']);

  const second = await shell(/rerun: (.*)/.exec(first.stdout)[1]);
  const timeless = (runs) => runs.map((stored) => ({ ...stored, measures: null, threads: null }));
  const thrown = runsIn('failed.jsonl').filter(({ message }) => message === text);
  expect(second.stderr).toContain('] size 1.5\n');
  expect(thrown).toMatchObject([{ options: { size: 0.5, word: text } }]);
  expect(timeless(runsIn('rerun.jsonl'))).toEqual(timeless(thrown));
  expect(existsSync(path('injected'))).toBe(false);
});

test('a second bench on the same file is turned away', async () => {
  write(
    'holds.mjs',
    'import fs from "node:fs"; export default async (p) => { while (!fs.existsSync("go")) await new Promise((r) => setTimeout(r, 20)); return p.x0; };',
  );
  const first = bench('--solver holds.mjs --out shared.jsonl');
  await vi.waitFor(() => expect(existsSync(path('shared.jsonl'))).toBe(true), { timeout: 30_000 });
  const second = await bench('--solver spg --out shared.jsonl');
  appendFileSync(path('go'), '');
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('Another command') });
  expect([(await first).status, existsSync(path('shared.jsonl.boxgen-lock'))]).toEqual([0, false]);
});

test("BLAS gets one thread, unless the user's environment says otherwise", async () => {
  write(
    'threads.mjs',
    'export default (p) => ({ x: p.x0, message: String(process.env.OPENBLAS_NUM_THREADS) });',
  );
  const line = 'boxgen bench --suite one.json --solver threads.mjs --fresh --out threads.jsonl';
  await shell(`export MKL_NUM_THREADS=3; ${line}; export OMP_NUM_THREADS=4; ${line}`);
  expect(runsIn('threads.jsonl')).toMatchObject([
    { message: '1', threads: { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '3' } },
    { message: 'undefined', threads: { OMP_NUM_THREADS: '4' } },
  ]);
});

test('--reuse keeps a process until it misbehaves, and blames no run for an earlier one', async () => {
  write('sizes.json', { bases: ['tridia'], sizes: [2, 3, 4, 5, 6] });
  write(
    'counts.mjs',
    `let calls = 0;
    export default (p) => {
      if (++calls === 3) process.exit(1);
      if (p.n === 5) setInterval(() => {}, 1000);
      return { x: p.x0, message: 'call ' + calls };
    };`,
  );
  await boxgen('bench --suite sizes.json --solver counts.mjs --reuse --jobs 1 --out reused.jsonl');
  expect(runsIn('reused.jsonl').map(({ message, reusedProcess }) => [message, reusedProcess])).toEqual([
    ['call 1', undefined],
    ['call 2', true],
    ['call 1', undefined],
    ['call 2', true],
    ['call 1', undefined],
  ]);
});

test.skipIf(!python)('a program gets its options and certificates, and its traceback is kept', async () => {
  write(
    'fails.py',
    'import boxgen, os\np = boxgen.connect()\nraise KeyError(p.options["key"], os.environ["NODE_EXTRA_CA_CERTS"])',
  );
  write('own.pem', '');
  const flags = `--suite one.json --out python.jsonl --solver "exec:${python} -B fails.py" --option key=False`;
  await shell(`export NODE_EXTRA_CA_CERTS=own.pem; boxgen bench ${flags}`);
  expect(runsIn('python.jsonl')[0].stack).toMatch(/fails\.py", line 3[^]*KeyError: \(False, 'own\.pem'\)/);
});

test.skipIf(!python)('SciPy is given its options', async () => {
  await bench('--out scipy.jsonl --jobs 1 --solver scipy:SLSQP --solver scipy:SLSQP --option maxiter=1');
  expect(runsIn('scipy.jsonl')).toMatchObject([
    { solver: 'scipy:SLSQP', outcome: 'solved' },
    { solver: 'scipy:SLSQP(maxiter=1)', claimedSuccess: false },
  ]);
});

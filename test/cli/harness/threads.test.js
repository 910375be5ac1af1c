import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { shareCores } from '../../../src/cli/harness/system/threads.js';
import { generate } from '../../../src/core/index.js';
import { readRuns } from '../../../src/io/index.js';
import { pythonIn } from '../../clients/support.js';
import { CLI, commandIn, findPython, run, scratch } from '../../support/system.js';

const { folder, path, write } = scratch();
const boxgen = commandIn(folder);
const python = findPython();
const spec = { base: 'engval1', n: 170_000 };

test.each([
  [undefined, 1, { jobs: 8, threads: 1 }],
  [undefined, 3, { jobs: 2, threads: 3 }],
  [undefined, 'auto', { jobs: 1, threads: 8 }],
  [undefined, 20, { jobs: 1, threads: 8 }],
  [3, 'auto', { jobs: 3, threads: 2 }],
  [4, 4, { jobs: 4, threads: 2 }],
  [16, 2, { jobs: 16, threads: 1 }],
])('on 8 cores, --jobs %s and --threads %s give %j', (jobs, threads, expected) => {
  expect(shareCores(8, jobs, threads)).toEqual(expected);
});

test.skipIf(availableParallelism() < 2)('bench records its threads, and they change no result', async () => {
  write('suite.json', [spec]);
  const bench = (out, flags) => boxgen(`bench --suite suite.json --solver spg --out ${out} ${flags}`);
  await bench('two.jsonl', '--threads 2');
  const { stderr } = await bench('one.jsonl', `--threads 2 --jobs ${availableParallelism()}`);
  expect(stderr).toContain('--threads is lowered to 1');
  const [[one], [two]] = ['one.jsonl', 'two.jsonl'].map((name) => readRuns(path(name)));
  expect([one.evaluationThreads, two.evaluationThreads, two.outcome]).toEqual([undefined, 2, 'solved']);
  expect(two.verdict).toEqual(one.verdict);
});

test('serve takes its threads from the environment, which is how C and Fortran set them', async () => {
  const hello = Buffer.concat([Uint8Array.of(0, 0, 0, 0, 8, 0, 0, 0), Buffer.from('BOXG\x01\0\0\0')]);
  const serve = (threads) =>
    run(process.execPath, [CLI, 'serve', write('spec.json', spec)], {
      input: hello,
      env: { ...process.env, BOXGEN_THREADS: threads },
    });
  expect(JSON.parse((await serve('3')).bytes.subarray(8)).threads).toBe(3);
  expect((await serve('many')).stderr).toMatch(/BOXGEN_THREADS.*a whole number, 1 or more, or auto/);
});

test.skipIf(!python)('the Python client takes threads', async () => {
  const problem = generate(spec);
  const results = await pythonIn(
    python,
    folder,
  )(`
p = boxgen.Problem(${JSON.stringify(spec)}, threads=2)
show([p.threads, p.value(p.x0), boxgen.Problem(p.spec).threads, next(boxgen.suite([p.spec], threads=3)).threads])`);
  expect(results).toEqual([2, problem.value(problem.x0), 1, 3]);
});

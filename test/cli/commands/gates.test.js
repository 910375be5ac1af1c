import { mkdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { sayNowAndThen } from '../../../src/cli/terminal/progress.js';
import { expectSolves } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { CLI, commandIn, findEngines, run, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);

write('stays.mjs', 'export default (problem) => problem.x0;');
write('suite.json', { bases: ['tridia'], sizes: [6], degenerate: [0, 1] });

test('bench --check fails on a failed run, also on one from before, and says why', async () => {
  const line = 'bench --suite suite.json --solver ./stays.mjs --out stays.jsonl';
  expect((await boxgen(line)).status).toBe(0);
  const { status, stdout } = await boxgen(`${line} --check`);
  expect(status).toBe(1);
  expect(stdout).toContain('multipliers.degenerate 1: not-stationary\n  The point is still the start.');
  expect(stdout).toContain('The check fails: 2 of 2 runs did not succeed.');
  expect(stdout).toContain(`--spec '{"base":"tridia","n":6}'`);
  const asJson = await boxgen(`${line} --check --json`);
  expect([asJson.status, JSON.parse(asJson.stdout).failures[0].explanation]).toEqual([
    1,
    expect.stringMatching(/^The point/),
  ]);
});

test('a solver that never stops has its best point judged, and still fails a check', async () => {
  write('endless.mjs', 'export default (p) => { for (;;) p.value([1]); };');
  const spec = JSON.stringify({ base: 'dqrtic', n: 1, partition: { lower: 0, upper: 0 } });
  const line = 'bench --solver ./endless.mjs --max-evaluations 5 --check --out endless.jsonl --spec';
  const { status, stdout } = await boxgen(line, spec);
  expect(JSON.parse(read('endless.jsonl'))).toMatchObject({ outcome: 'solved', cutOff: true });
  expect([status, stdout]).toEqual([1, expect.stringContaining('It did not stop within its budget.')]);
});

test('a failure is printed once, and a long spec is rerun from the result file', async () => {
  const spec = { base: { formula: `sum(i=1..n){ (x[i] - i)^2 }${' + 0*x[1]'.repeat(40)}` }, n: 3 };
  const { stdout } = await boxgen(
    'bench --solver ./stays.mjs --out rerun.jsonl --spec',
    JSON.stringify(spec),
  );
  expect(stdout.match(/The point is still the start/g)).toHaveLength(1);
  const [, line] = /rerun: boxgen (.*)/.exec(stdout);
  expect(line).toMatch(/--spec 'rerun.jsonl#\w{10}' /);
  expect((await boxgen(line.replaceAll("'", ''))).status).toBe(0);
  const [first, again] = read('rerun.jsonl')
    .trim()
    .split('\n')
    .map((text) => JSON.parse(text));
  expect([again.spec, again.verdict]).toEqual([first.spec, first.verdict]);
  expect((await boxgen('bench --solver spg --spec rerun.jsonl#00')).stderr).toContain('not in rerun.jsonl');
});

// Versions of npm quote the name in these ways.
test.each(['boxgen', '"boxgen"', "'boxgen'"])(
  'a rerun command goes through npx if %s did',
  async (script) => {
    vi.stubEnv('npm_lifecycle_script', script);
    const { stdout } = await boxgen('bench --suite suite.json --solver ./stays.mjs --out npx.jsonl');
    vi.unstubAllEnvs();
    expect(stdout).toContain('rerun: npx boxgen bench --solver ./stays.mjs');
  },
);

test('bench --check accepts another stationary point, unless it is told not to', async () => {
  write('other.json', [{ base: 'freudenstein-roth', bounds: { lower: 0, upper: 0 } }]);
  const line = 'bench --suite other.json --solver newton-cg --out other.jsonl --check';
  expect((await boxgen(line)).status).toBe(0);
  expect((await boxgen(`${line} --success solved`)).status).toBe(1);
});

test('bench --check refuses an empty shard', async () => {
  const line = 'bench --suite suite.json --solver spg --out shards.jsonl';
  expect(await boxgen(`${line} --check --shard 3/3`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('shard 3/3 is empty'),
  });
  expect((await boxgen(`${line} --shard 3/3`)).status).toBe(0);
  expect((await boxgen(`${line} --check --shard 2/3`)).stdout).toMatch(
    /has this run\.\s+The check passes: 1 of 1 run /,
  );
});

test('bench --check does again the runs that older rules judged, or whose solver has no version', async () => {
  const line = 'bench --suite suite.json --solver ./stays.mjs --check --out';
  await boxgen(`${line} honest.jsonl`);
  const runs = read('honest.jsonl')
    .trim()
    .split('\n')
    .map((text) => JSON.parse(text));
  for (const [k, change] of [
    { rulesVersion: 3 },
    { rulesVersion: undefined },
    { solverVersion: undefined },
  ].entries()) {
    write(
      `old-${k}.jsonl`,
      runs.map((run) => `${JSON.stringify({ ...run, outcome: 'solved', ...change })}\n`).join(''),
    );
    expect(await boxgen(`${line} old-${k}.jsonl`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('so they are done again'),
    });
    expect((await boxgen(`${line} old-${k}.jsonl`)).stdout).toContain('2 of them from before');
  }
});

test('a gate refuses a problem whose start is another stationary point, unless the solution is demanded', async () => {
  const spec = { base: { formula: '(x[1]^2 - 1)^2' }, n: 1, box: { lower: -2, upper: 2 } };
  const stays = (problem) => problem.x0;
  await expect(expectSolves(stays, spec)).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining('its start is already another stationary point'),
  });
  await expect(expectSolves(stays, spec, { success: 'solved' })).rejects.toMatchObject({
    code: 'not-solved',
  });
  await expect(expectSolves(() => [1], spec, { success: 'solved' })).resolves.toHaveLength(1);

  const line = 'bench --solver ./stays.mjs --out peak.jsonl --check --spec';
  expect(await boxgen(line, JSON.stringify(spec))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('its start is already another stationary point'),
  });
  expect((await boxgen(line, JSON.stringify(spec), '--success', 'solved')).status).toBe(1);
});

test('compare fails on missing problems, and where nothing succeeds', async () => {
  const bench = (flags) => boxgen(`bench --suite suite.json ${flags}`);
  await bench('--solver spg --out all.jsonl');
  await bench('--solver spg --out half.jsonl --shard 1/2');
  await bench('--solver spg --out mixed.jsonl --shard 1/2');
  await bench('--solver spg --out mixed.jsonl --shard 2/2 --max-evaluations 9999');
  await bench('--solver ./stays.mjs --out none.jsonl');
  for (const lacking of ['half.jsonl', 'mixed.jsonl']) {
    expect(await boxgen(`compare all.jsonl ${lacking}`)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('the new side lacks 1 problem of the old one'),
    });
    expect((await boxgen(`compare all.jsonl ${lacking} --partial`)).status).toBe(0);
  }
  expect((await boxgen('compare half.jsonl all.jsonl')).status).toBe(0);
  expect(await boxgen('compare none.jsonl none.jsonl --partial')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('neither solver succeeds on any problem'),
  });
  expect((await boxgen('compare none.jsonl all.jsonl')).status).toBe(0);
});

test('an inconclusive hunt fails', async () => {
  write(
    'crawls.mjs',
    `export default (p, { maxEvaluations }) => {
      let x = p.project(p.x0);
      for (let k = 0; k < maxEvaluations; k++) {
        const gradient = p.createVector();
        p.valueAndGradient(x, gradient);
        x = p.project(x.map((entry, i) => entry - 1e-6 * gradient[i]));
      }
      return x;
    };`,
  );
  const { status, stdout } = await boxgen('hunt --solver ./crawls.mjs --trials 5 --json');
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { passed: false, failures: [] }]);
  expect(JSON.parse((await boxgen('hunt --solver newton-cg --trials 5 --json')).stdout).passed).toBe(true);
});

test('without a terminal, long work says how far it is, ever more rarely', () => {
  vi.useFakeTimers();
  const lines = [];
  const stop = sayNowAndThen(
    () => '1 of 2 runs',
    (line) => lines.push(line),
  );
  vi.advanceTimersByTime(200_000);
  stop();
  vi.advanceTimersByTime(200_000);
  vi.useRealTimers();
  expect(lines).toEqual([10, 20, 40, 80, 140, 200].map((seconds) => `1 of 2 runs after ${seconds} s`));
});

const newNode = findEngines().find(({ name }) => Number(/^v(\d+)/.exec(name)?.[1]) >= 24);

test.skipIf(!newNode)('a solver in several TypeScript files runs, or is told how to', async () => {
  const bench = (solver) =>
    run(
      newNode.command,
      [CLI, 'bench', '--suite', 'suite.json', '--solver', solver, '--out', 'typed.jsonl'],
      { cwd: folder },
    );
  mkdirSync(path('parts'));
  write('parts/index.ts', 'export const same = <T,>(value: T): T => value;');
  write(
    'util.ts',
    "import { same } from './parts';\nexport interface P { x0: number[] }\nexport const start = (p: P) => same(p.x0);",
  );
  write('typed.ts', "import { start, type P } from './util.js';\nexport default (p: P) => start(p);");
  write('untidy.ts', "import { start, P } from './util.js';\nexport default (p: P) => start(p);");
  expect(await bench('./typed.ts')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('still the start'),
  });
  expect(await bench('./untidy.ts')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('npx esbuild'),
  });
});

test.for(['js', 'ts'])(
  'a .%s module in a CommonJS project is told what to change',
  async (extension, { skip }) => {
    if (extension === 'ts' && !newNode) skip();
    mkdirSync(path(extension));
    write(`${extension}/package.json`, { type: 'commonjs' });
    write(`${extension}/s.${extension}`, "import 'node:os';\nexport default (p) => p.x0;");
    const words = [
      CLI,
      'bench',
      '--suite',
      'suite.json',
      '--solver',
      `./${extension}/s.${extension}`,
      '--fresh',
    ];
    const bench = () => run(newNode?.command ?? process.execPath, words, { cwd: folder });
    expect(await bench()).toMatchObject({ status: 2, stderr: expect.stringContaining('"type": "module"') });
    write(`${extension}/package.json`, { type: 'module' });
    expect((await bench()).status).toBe(0);
  },
);

test('verify says why a point is not solved, by the tolerances given', async () => {
  const spec = { base: 'tridia', n: 6 };
  const problem = generate(spec);
  write('spec.json', spec);
  write('x.txt', problem.x0.join('\n'));
  const why = problem.explain(problem.x0, { gradient: 1e-9 });
  const line = 'verify spec.json x.txt --gradient-tolerance 1e-9';
  expect((await boxgen(line)).stdout).toContain(why);
  expect(JSON.parse((await boxgen(`${line} --json`)).stdout).explanation).toBe(why);
});

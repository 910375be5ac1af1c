// bench and report, with solvers that misbehave.
import { appendFileSync, existsSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { readRuns } from '../../../src/io/index.js';
import { CLI, commandIn, findPython, scratch, start } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const python = findPython();
const lines = (name) => (existsSync(path(name)) ? read(name).split('\n').filter(Boolean) : []);

write('one.json', { bases: ['tridia'], sizes: [6] });
write('six.json', '{ "bases": ["tridia", "Woods"], "sizes": [7], /* woods has no 7 */ "seeds": [1, 2, 3], }');

async function bench(line, ...more) {
  const out = `${Math.random()}.jsonl`;
  const { status, stderr } = await boxgen(`bench --out ${out} ${line}`, ...more);
  expect(status, stderr).toBe(0);
  return Object.fromEntries(readRuns(path(out)).map((run) => [run.solver, run]));
}

/** A process that nobody has reaped yet is dead all the same. */
async function expectGone(pid) {
  await vi.waitFor(
    async () => expect((await start('ps', ['-o', 'stat=', '-p', pid]).done).stdout).toMatch(/^(Z.*)?\s*$/),
    { timeout: 5000 },
  );
}

test('a solver that misbehaves costs one run, and leaves no process behind', async () => {
  const spawnChild = `import { spawn } from 'node:child_process'; import { appendFileSync } from 'node:fs';
    appendFileSync('pids', spawn('sleep', ['60']).pid + '\\n' + process.pid + '\\n');`;
  const solvers = {
    throws: ['export default () => { throw new Error("no luck"); };', 'error', /no luck/],
    spins: [`${spawnChild} export default () => { for (;;); };`, 'time-limit', /killed/],
    waits: ['export default () => new Promise(() => {});', 'time-limit'],
    greedy: ['export default (p) => { for (;;) p.value(p.x0); };', 'evaluation-limit'],
    exits: [`${spawnChild} export default () => process.exit(0);`, 'crashed', /status 0/],
    later: [
      'export default () => new Promise(() => setTimeout(() => { throw new TypeError("late"); }));',
      'crashed',
      /TypeError: late/,
    ],
    nan: ['export default (p) => p.x0.fill(NaN);', 'invalid-result', /NaN at index 0/],
    short: ['export default () => [1];', 'invalid-result', /length 6/],
    noisy: [
      `${spawnChild} export function solve(p) { for (let k = 0; k < 1e4; k++) console.log('{"x":'), console.error(k); process.send(null); return { x: p.x0, success: true }; }`,
      'not-stationary',
    ],
  };
  const flags = (names) =>
    names.map((name) => `--solver ${write(`${name}.mjs`, solvers[name][0])}`).join(' ');
  const { spins, waits, ...prompt } = solvers;
  const runs = {
    ...(await bench(`--suite one.json --time-limit 1 ${flags(Object.keys({ spins, waits }))}`)),
    ...(await bench(`--suite one.json --max-evaluations 500 --solver spg ${flags(Object.keys(prompt))}`)),
  };
  for (const [name, [, outcome, message]] of Object.entries({
    ...solvers,
    spg: ['', 'solved'],
  })) {
    expect([name, runs[name].outcome, runs[name].message ?? '']).toEqual([
      name,
      outcome,
      expect.stringMatching(message ?? ''),
    ]);
  }
  expect(lines('pids')).toHaveLength(6);
  for (const pid of lines('pids')) await expectGone(pid);
});

test('after kill -9 the same command goes on, losing and repeating nothing', async () => {
  write(
    'stalls.mjs',
    `import { appendFileSync, existsSync, readFileSync } from 'node:fs';
    export default (p) => {
      appendFileSync('started', process.pid + '\\n');
      if (!existsSync('go') && readFileSync('started', 'utf8').split('\\n').length > 3) for (;;);
      return p.x0;
    };`,
  );
  const line = 'bench --suite six.json --solver stalls.mjs --jobs 1 --out resumed.jsonl';
  const { child, done } = start(process.execPath, [CLI, ...line.split(' ')], { cwd: folder });
  await vi.waitFor(() => expect(lines('started')).toHaveLength(3), { timeout: 30_000 });
  child.kill('SIGKILL');
  await done;
  await expectGone(lines('started')[2]);

  const before = read('resumed.jsonl');
  appendFileSync(path('resumed.jsonl'), before.slice(0, 100));
  write('go', '');
  expect(await boxgen(line)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('6 runs, 2 of them from before'),
    stderr: 'n = 7 snaps to: woods 8\n',
  });
  expect([
    read('resumed.jsonl').startsWith(before),
    lines('started').length,
    new Set(readRuns(path('resumed.jsonl')).map(({ spec }) => JSON.stringify(spec))).size,
  ]).toEqual([true, 7, 6]);
  expect(lines('resumed.jsonl')).toHaveLength(6);
});

test('a file that holds something else is not touched', async () => {
  for (const contents of ['my notes', '{"base": "wood"}\n', '{"version": 2}\n']) {
    write('other.txt', contents);
    expect([
      (await boxgen('bench --suite one.json --solver spg --out other.txt')).status,
      read('other.txt'),
    ]).toEqual([2, contents]);
  }
});

test('shards together equal the unsharded run', async () => {
  const line = 'bench --suite six.json --solver spg --solver newton-cg';
  await Promise.all([
    boxgen(`${line} --out all.jsonl`),
    ...[1, 2, 3, 4].map((k) => boxgen(`${line} --shard ${k}/4 --out ${k}.jsonl`)),
  ]);
  const timeless = (...names) =>
    names
      .flatMap((name) => readRuns(path(name)))
      .map((run) => JSON.stringify({ ...run, measures: { ...run.measures, seconds: 0 } }))
      .sort();
  expect(timeless('all.jsonl')).toHaveLength(12);
  expect(timeless('1.jsonl', '2.jsonl', '3.jsonl', '4.jsonl')).toEqual(timeless('all.jsonl'));
  const [merged, whole] = await Promise.all(
    ['4.jsonl 1.jsonl 3.jsonl 2.jsonl', 'all.jsonl'].map(async (files) =>
      JSON.parse((await boxgen(`report ${files} --json`)).stdout),
    ),
  );
  expect([merged.runs, merged.factors]).toEqual([12, whole.factors]);
});

test('names stay text in spreadsheets and terminals', async () => {
  await boxgen('bench --suite one.json --out named.jsonl --solver', '=HYPERLINK("x"),\x1b[2J=spg');
  const { stdout } = await boxgen('report named.jsonl --csv runs.csv --profiles-csv profiles.csv');
  expect(stdout).not.toContain('\x1b');
  expect(lines('runs.csv')[1]).toContain(
    '"\'=HYPERLINK(""x""),\x1b[2J",tridia,6,0.5,0,cubic,projected,1,solved,true,',
  );
  expect(lines('profiles.csv').slice(0, 2)).toEqual([
    'profile,measure,solver,x,share',
    'performance,evaluations,"\'=HYPERLINK(""x""),\x1b[2J",1,1',
  ]);
});

test('NLopt solves, also at n = 100,000, and its claims are checked', async () => {
  const small = await bench(
    '--suite one.json --solver nlopt:lbfgs --solver nlopt:tnewton --solver nlopt:var2 --solver nlopt:mma --solver nlopt:slsqp',
  );
  for (const { verdict } of Object.values(small)) expect(verdict.distance).toBeLessThan(1e-5);
  write('large.json', { base: 'linear-full-rank', n: 1e5 });
  // Its L-BFGS takes up about one bound for each evaluation, so it is far from done.
  expect(
    await bench('--suite large.json --solver nlopt:mma --solver nlopt:lbfgs --max-evaluations 200'),
  ).toMatchObject({
    'nlopt:mma': { outcome: 'solved' },
    'nlopt:lbfgs': { cutOff: true, outcome: 'evaluation-limit' },
  });
});

describe.skipIf(!python)('through Python', () => {
  test("SciPy's three methods solve", async () => {
    const runs = await bench(
      '--suite one.json --solver scipy:l-bfgs-b --solver scipy:TNC --solver scipy:trust-constr',
    );
    expect(Object.values(runs).map(({ outcome }) => outcome)).toEqual(['solved', 'solved', 'solved']);
    expect(runs['scipy:trust-constr'].measures.evaluations.hessianVector).toBeGreaterThan(0);
  });

  test('a solver may print, and meets its budget', async () => {
    write(
      'prints.py',
      'import boxgen\np = boxgen.connect()\nprint("hello", flush=True)\np.value(p.x0)\np.finish(p.x0, True, "done")',
    );
    write('endless.py', 'import boxgen\np = boxgen.connect()\nwhile True: p.gradient(p.x0)');
    write('peeks.py', 'import boxgen\nboxgen.connect()._call(9)');
    const runs = await bench(
      '--suite one.json --max-evaluations 20',
      ...['prints', 'endless', 'peeks'].flatMap((name) => [
        '--solver',
        `${name}=exec:${python} -B ${name}.py`,
      ]),
    );
    expect(runs).toMatchObject({
      prints: {
        outcome: 'not-stationary',
        claimedSuccess: true,
        message: 'done',
        measures: { evaluations: { value: 1, total: 1 } },
      },
      endless: { outcome: 'evaluation-limit', measures: { evaluations: { gradient: 20 } } },
      peeks: { outcome: 'error', message: expect.stringContaining('not shown to a solver') },
    });
  });
});

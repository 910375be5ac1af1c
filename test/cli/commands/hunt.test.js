// boxgen hunt, and programs that take one problem after another.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { commandIn, findPython, output, ROOT, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const python = findPython();

/** A sound solver, but for the statement that comes first. */
const solverWith = (name, statement) =>
  write(
    `${name}.mjs`,
    `import { projectedNewtonCg } from '${pathToFileURL(join(ROOT, 'dist/benchmark.js'))}';
     let calls = 0;
     export default function (problem, options) {
       const hasFixed = problem.lower.some((bound, i) => bound === problem.upper[i]);
       calls++;
       ${statement}
       return projectedNewtonCg(problem, options);
     }`,
  );

async function huntOf(line, ...more) {
  const { status, stdout, stderr } = await boxgen(`hunt --json ${line}`, ...more);
  expect(status, stderr).toBeLessThan(2);
  const found = JSON.parse(stdout);
  return { ...found, status, causes: found.failures.map(({ kind, cause }) => `${kind}: ${cause}`) };
}

test('writes each failure, and a suite on which the bug fails and a sound solver passes', async () => {
  solverWith('throws', 'if (hasFixed) throw new Error(`No room in ${problem.n} variables.`);');
  const { status, stdout } = await boxgen('hunt --solver throws.mjs --trials 100 --out found');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^1\. It fails when a variable is fixed; n = 1\n.*No room in 1 variables/);
  expect(readdirSync(path('found')).sort()).toEqual(
    ['failure_1', 'failures'].flatMap((stem) => ['h', 'json', 'py'].map((ending) => `${stem}.${ending}`)),
  );
  const check = (solver) => boxgen(`bench --suite found/failures.json --check --solver ${solver}`);
  expect([(await check('throws.mjs')).status, (await check('spg')).status]).toEqual([1, 0]);

  const before = read('found/failures.json');
  const again = await boxgen('hunt --solver spg --trials 1 --out found');
  expect([again.status, read('found/failures.json')]).toEqual([2, before]);
  expect(again.stderr).toMatch(/from an earlier hunt/);
});

test('a call outside the box fails the suite that is written', async () => {
  solverWith('peeks', 'problem.value(problem.upper.map((bound) => bound + 1));');
  await boxgen('hunt --solver peeks.mjs --trials 1 --stays-inside --out peeks');
  const check = (solver) => boxgen(`bench --suite peeks/failures.json --check --solver ${solver}`);
  expect([(await check('peeks.mjs')).status, (await check('spg')).status]).toEqual([1, 0]);
});

test('an interruption keeps the failure that is being shrunk', async () => {
  // The first call in a fresh process confirms the failure, and the later ones shrink it.
  solverWith(
    'interrupts',
    `if (calls < 3) return problem.x0;
     process.kill(process.ppid, 'SIGINT');
     return new Promise(() => {});`,
  );
  const { status, stdout } = await boxgen('hunt --solver interrupts.mjs --out partial');
  expect(status).toBe(130);
  expect(stdout).toMatch(/^1\. It fails on a problem that is not fully shrunk.*interrupted: 1 cause/s);
  expect(JSON.parse(read('partial/failure_1.json')).label).toMatch(/not fully shrunk/);
});

test.each([
  ['hang', 'while (hasFixed);'],
  ['crash', 'if (hasFixed) process.exit(7);'],
])('survives a %s, and shrinks it', async (kind, statement) => {
  const { causes, trials } = await huntOf(
    '--trials 80 --time-limit 0.5 --solver',
    solverWith(kind, statement),
  );
  expect([causes, trials]).toEqual([[`${kind}: fails when a variable is fixed; n = 1`], 80]);
});

test('blames no problem for what earlier ones left behind', async () => {
  const wrong = await huntOf(
    '--trials 30 --solver',
    solverWith('tires', 'if (calls > 10) return problem.x0;'),
  );
  const dies = await huntOf('--trials 30 --solver', solverWith('dies', 'if (calls > 10) process.exit(1);'));
  expect([wrong.causes, wrong.status, dies.causes, dies.status]).toEqual([[], 0, [], 0]);
  expect(wrong.unconfirmed).toBeGreaterThan(0);
});

test.each([
  ['--solver spg --without fixd', /Did you mean fixed/],
  ['--solver spg --solver newton-cg', /takes one solver/],
  ['--solver spg --seed 1.5', /seed/],
  ['--solver exec:false', /did not load/],
])('refuses %s', async (line, message) => {
  const { status, stderr } = await boxgen(`hunt ${line}`);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});

write('sizes.json', { bases: ['tridia', 'engval1'], sizes: [3, 8], starts: ['far'] });

async function runsOf(name, solver, flags) {
  const { status, stderr } = await boxgen(
    `bench --suite sizes.json --jobs 1 ${flags} --out ${name}.jsonl --solver`,
    solver,
  );
  expect(status, stderr).toBe(0);
  return read(`${name}.jsonl`).trim().split('\n').map(JSON.parse);
}

async function expectSameWithReuse(name, solver) {
  const gist = ({ outcome, verdict, message, measures }) => [outcome, verdict, message, measures.evaluations];
  const [fresh, reused] = [await runsOf(name, solver, ''), await runsOf(`${name}-reused`, solver, '--reuse')];
  expect(reused.map(gist)).toEqual(fresh.map(gist));
  expect(reused.map(({ reusedProcess }) => reusedProcess)).toEqual([undefined, true, true, true]);
}

test.runIf(existsSync(join(ROOT, 'node_modules/nlopt-js')))('NLopt gives the same runs with --reuse', () =>
  expectSameWithReuse('nlopt', 'nlopt:lbfgs'),
);

describe.runIf(python)('in Python,', () => {
  const program = (name, code) => `exec:${python} ${write(`${name}.py`, `import boxgen, os\n${code}`)}`;

  test('SciPy gives the same runs with --reuse', () => expectSameWithReuse('scipy', 'scipy:L-BFGS-B'));

  test('a loop is one process with --reuse, and one that dies between problems is replaced', async () => {
    const solver = program(
      'loops',
      `for k, p in enumerate(boxgen.problems()):
    p.finish(p.x0, False, str(k))
    if k == 1: os._exit(1)`,
    );
    const runs = await runsOf('loops', solver, '--reuse');
    expect(runs.map(({ message }) => message)).toEqual(['0', '1', '0', '1']);
  });

  test('a loop ends by itself without --reuse', async () => {
    const solver = program('ends', 'for p in boxgen.problems(): p.finish(p.x0)\nprint("all done")');
    const { stderr } = await boxgen(
      'bench --verbose --out ends.jsonl --spec {"base":"wood"} --solver',
      solver,
    );
    expect(stderr).toMatch(/all done/);
  });

  test('a program that takes one problem gets a process for each', async () => {
    const runs = await runsOf('single', program('single', 'p = boxgen.connect()\np.finish(p.x0)'), '--reuse');
    expect(runs.map(({ outcome, reusedProcess }) => [outcome, reusedProcess])).toEqual(
      Array(4).fill(['not-stationary', undefined]),
    );
  });

  test('an exported failure shows the bug without boxgen', async () => {
    solverWith('stays', 'if (problem.n > 1) return problem.x0;');
    await boxgen('hunt --solver stays.mjs --trials 10 --out stays');
    const code =
      'from failure_1 import PROBLEMS; [p] = PROBLEMS; print(p.n, p.check(p.x0), p.check(p.solution.x))';
    expect(await output(python, ['-B', '-c', code], { cwd: path('stays') })).toMatch(/^2 False True/);
  });
});

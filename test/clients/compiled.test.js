// The C header and the Fortran module, built strictly and with the sanitizers, and their two examples.
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { firstThatRuns, needed, output, ROOT, run, scratch } from '../support/system.js';
import { benchIn, withCommand } from './support.js';

const { folder, path, write } = scratch();
const env = withCommand(folder);
const client = (name) => join(ROOT, 'clients', name);
const program = (name) => join(ROOT, 'test/clients/programs', name);

const STRICT = ['-Wall', '-Wextra', '-pedantic', '-Werror', `-I${client('')}`];
const SANITIZED = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

const compiler = (name) =>
  needed(firstThatRuns([name], ['--version']), `install ${name} (apt-get install ${name}).`);
const gcc = compiler('gcc');
const gxx = compiler('g++');
const gfortran = gcc && compiler('gfortran');

function hasLibrary(name, debianPackage) {
  const source = write('empty.c', 'int main(void) { return 0; }');
  const links = gcc && firstThatRuns([gcc], [source, `-l${name}`, '-o', path('empty')]);
  return needed(links, `install ${name} (apt-get install ${debianPackage}).`);
}

const build = (command, name, ...words) =>
  output(command, [...STRICT, ...words, '-o', name], { cwd: folder });
const start = (name, words, options) => run(path(name), words, { cwd: folder, env, ...options });

const small = { base: 'genrose', n: 12, bounds: { lower: 0.5, upper: 0.5 } };
/** Its longer frames do not pass a socket in one piece. */
const large = { ...small, n: 15_000 };

/** Writes out the samples of a page that have a file name. */
function writeSamples(page) {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
  for (const [, name, code] of text.matchAll(/^```\w+ title=(\S+)\n([^]*?)^```/gm)) write(name, code);
}

function expectedLines(spec) {
  const problem = generate(spec);
  const { lower, upper, x0, solution } = problem;
  const gradient = problem.gradient(x0);
  const { values, columns, rowStart } = problem.hessian(x0);
  const verdict = problem.verify(
    x0.map((entry) => entry - 20),
    { feasibility: 1000 },
  );
  const { value, projectedGradientNorm, valueGap, distance, infeasibility } = verdict;
  const bothGradient = new Float64Array(spec.n);
  return {
    lower,
    upper,
    x0,
    gradient,
    values,
    columns,
    rowStart,
    bothGradient,
    value: [problem.value(x0)],
    bothValue: [problem.valueAndGradient(x0, bothGradient)],
    product: problem.hessianVector(x0, gradient),
    diagonal: problem.hessianDiagonal(x0),
    best: [solution.value],
    error: [solution.error],
    xbar: solution.x,
    lowerMultipliers: solution.lowerMultipliers,
    upperMultipliers: solution.upperMultipliers,
    [verdict.status]: [value, projectedGradientNorm, valueGap, distance, infeasibility],
  };
}

function makesEveryCall(name, variable = (i) => `x[${i}]`) {
  test.each([
    ['a spec', large, JSON.stringify(large)],
    ['a file with an awkward name', small, '--a $b; "c".json'],
  ])("gives the library's numbers for %s", async (_, spec, source) => {
    write('--a $b; "c".json', spec);
    const { status, stdout, stderr } = await start(name, [source]);
    expect([status, stderr]).toEqual([0, '']);

    const lines = stdout
      .trim()
      .split('\n')
      .map((line) => line.split(/ +/));
    const toNumber = (word) => Number(word.replace(/inf$/, 'Infinity'));
    const found = Object.fromEntries(lines.map(([key, ...words]) => [key, words.map(toNumber)]));
    for (const [key, numbers] of Object.entries(expectedLines(spec)))
      expect(found[key].join() === numbers.join(), key).toBe(true);

    const problem = generate(spec);
    const explanation = problem.explain(problem.x0).replace(/x\[(\d+)\]/g, (_, i) => variable(Number(i)));
    expect(stdout).toContain(`\nexplanation ${explanation}\n`);
  });

  test('reports a bad spec', async () => {
    const { status, stdout } = await start(name, ['{"base": "genros"}']);
    expect([status, stdout]).toEqual([1, expect.stringContaining('Did you mean "genrose"')]);
  });
}

/** The examples solve problems with every kind of bound, with and without degeneracy. */
async function expectBenchmark(name) {
  const suite = {
    bases: ['engval1'],
    sizes: [40],
    degenerate: [0, 1],
    spec: { bounds: { lower: 0.5, upper: 0.5 } },
  };
  const runs = await benchIn(folder, suite, `exec:./${name}`);
  const solved = { outcome: 'solved', claimedSuccess: true, measures: { callsOutsideBox: 0 } };
  expect(runs).toMatchObject([solved, solved]);
  for (const { measures, solverSoftware } of runs) {
    expect(solverSoftware).toMatch(/^(Ipopt|L-BFGS-B) 3\./);
    expect(measures.multiplierError).toBeLessThan(1e-6);
    expect(measures.counts.iterations).toBeGreaterThan(1);
    expect(measures.counts.iterations).toBeLessThan(measures.evaluations.total);
  }

  const sizes = { ...suite, sizes: [40, 7], degenerate: [0] };
  const gist = ({ verdict, message, measures }) => [verdict, message, measures.evaluations];
  const fresh = await benchIn(folder, sizes, `exec:./${name}`);
  const reused = await benchIn(folder, sizes, `exec:./${name}`, { flags: ['--reuse'] });
  expect(reused.map(gist)).toEqual(fresh.map(gist));
  expect(reused[1].reusedProcess).toBe(true);

  const [stopped] = await benchIn(
    folder,
    { specs: [runs[0].spec], budget: { evaluations: 5 } },
    `exec:./${name}`,
  );
  expect([stopped.outcome, stopped.verdict.status]).toEqual(['evaluation-limit', 'not-stationary']);
  return runs;
}

describe.skipIf(!gcc)('C', () => {
  beforeAll(async () => {
    for (const name of ['every-call', 'mishaps'])
      await build(gcc, name, '-std=c99', ...SANITIZED, program(`${name}.c`));
  });

  makesEveryCall('every-call');

  test.skipIf(!gxx)('the header is C++ too', async () => {
    await build(gxx, 'plus', '-std=c++11', '-x', 'c++', program('every-call.c'));
    const { status, stdout } = await start('plus', ['{"base": "wood"}']);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^best 0$/m)]);
  });

  test("the manual's sample runs", async () => {
    writeSamples('protocol.md');
    await build(gcc, 'first', 'first.c');
    expect((await start('first', [])).stdout).toMatch(/^f\(x0\) = \d/);
  });

  test('survives NULL, a fork, a dead server and a closed problem', async () => {
    const { status, stdout, stderr } = await start('mishaps', []);
    expect([status, stderr, ...stdout.split('\n')]).toEqual([
      0,
      '',
      '1 NaN A vector is NULL.',
      '1 NaN A forked process must open a problem of its own.',
      '0 number ',
      '1 NaN The boxgen process has ended.',
      '1 NaN The problem is not open.',
      '',
    ]);
  });

  test('reports a command that is missing, or is not boxgen', async () => {
    chmodSync(write('chatty', '#!/bin/sh\necho hello there\ncat >/dev/null'), 0o755);
    const outputWith = async (name) => {
      const options = { env: { ...env, BOXGEN_COMMAND: path(name) } };
      return (await start('every-call', ['spec.json'], options)).stdout;
    };
    expect(await outputWith('missing')).toMatch(/missing" could not be started: No such file/);
    expect(await outputWith('chatty')).toMatch(/does not follow the boxgen protocol/);
  });

  test('under bench, may print, meets its budget and sends any text', async () => {
    const suite = { specs: [{ base: 'wood' }], budget: { evaluations: 7 }, tolerances: { gradient: 0.15 } };
    const [{ message, outcome }] = await benchIn(folder, suite, 'exec:./mishaps solver');
    expect([outcome, message]).toEqual(['evaluation-limit', '"2"\\\né 0.0015 7']);
  });

  test('is not misled by keys and text within the reply to Hello', async () => {
    const options = { n: 9, tolerance: 9, list: [{ maxEvaluations: 9 }], text: '"},"n":9,\\' };
    const hello = JSON.stringify({ options, note: 'n', n: 1, tolerance: 0.5, maxEvaluations: 1e15 });
    const reply = (bytes) => Buffer.concat([Buffer.from(Uint32Array.of(0, bytes.length).buffer), bytes]);
    const input = Buffer.concat([reply(Buffer.from(hello)), reply(Buffer.alloc(3 * 8))]);
    const { status, stderr } = await start('mishaps', ['solver'], { input });
    expect([status, stderr]).toEqual([0, `1 0.5 ${2 ** 31 - 1} ${hello}\n`]);
  });

  test.skipIf(!hasLibrary('ipopt', 'coinor-libipopt-dev'))('Ipopt solves, with Hessians', async () => {
    const includes = ['-I/usr/include/coin', '-I/usr/include/coin-or'];
    await build(gcc, 'ipopt', '-std=c99', ...includes, client('examples/ipopt.c'), '-lipopt');
    const [{ measures }] = await expectBenchmark('ipopt');
    // Newton's method is this quick only if the Hessian is right.
    expect(measures.evaluations.hessian).toBeGreaterThan(1);
    expect(measures.evaluations.hessian).toBeLessThan(25);
  });
});

describe.skipIf(!gfortran)('Fortran', () => {
  const FLAGS = ['-std=f2008', '-fcheck=bounds', ...SANITIZED];
  const OBJECTS = ['module.o', 'header.o'];
  beforeAll(async () => {
    await build(gcc, 'header.o', '-std=c99', ...SANITIZED, '-c', client('boxgen_fortran.c'));
    await build(gfortran, 'module.o', ...FLAGS, '-c', client('boxgen.f90'));
    await build(gfortran, 'fortran', ...FLAGS, program('every-call.f90'), ...OBJECTS);
  });

  makesEveryCall('fortran', (i) => `x(${i + 1})`);

  test.each([
    ['protocol.md', 'first.f90', /f\(x0\) = +\d/],
    ['method.md', 'moved.f90', /^ solved/],
  ])('the sample of %s runs', async (page, source, printed) => {
    writeSamples(page);
    await output(gfortran, [...SANITIZED, source, ...OBJECTS, '-o', 'sample'], { cwd: folder });
    // A main program never frees its arrays, which the leak checker would hold against it.
    const { stdout } = await start('sample', [], { env: { ...env, ASAN_OPTIONS: 'detect_leaks=0' } });
    expect(stdout).toMatch(printed);
  });

  test('reports mistakes, and goes on', async () => {
    const { status, stdout } = await start('fortran', ['{"base": "wood"}', 'mistakes']);
    expect([status, ...stdout.trim().split('\n')]).toEqual([
      0,
      '1 NaN A vector must have 4 entries, but has 2.',
      expect.stringMatching(/^1 NaN .*"gradient"/),
      expect.stringMatching(/^0 \{"status":"not-stationary".*\}$/),
      '1 NaN The problem is not open.',
    ]);
  });

  test.skipIf(!hasLibrary('lbfgsb', 'liblbfgsb-dev'))('L-BFGS-B solves', async () => {
    await build(gfortran, 'lbfgsb', ...FLAGS, client('examples/lbfgsb.f90'), ...OBJECTS, '-llbfgsb');
    const [{ message }] = await expectBenchmark('lbfgsb');
    expect(message).toMatch(/^CONVERGENCE/);
  });
});

// The clients with shared memory, and where they must do without it. The numbers are the same bits either way.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { findPython, firstThatRuns, needed, output, ROOT, scratch } from '../support/system.js';
import { benchIn, pythonIn, withCommand } from './support.js';

const { folder, path, write } = scratch();
const python = process.platform === 'linux' && findPython();
const gcc = needed(firstThatRuns(['gcc'], ['--version']), 'install gcc (apt-get install gcc).');
const program = (name) => join(ROOT, 'test/clients/programs', name);
const spec = { base: 'genrose', n: 15_000 };

/** A command that stands in for boxgen. */
function script(name, text) {
  write(name, `#!/bin/sh\n${text} "$@"\n`);
  chmodSync(path(name), 0o755);
  return path(name);
}

const elsewhere = (kind) => `ELSEWHERE=${kind} exec "${python}" -B "${program('elsewhere.py')}"`;
/** Only the server sees the mount. */
const withMount = (options, target) =>
  `exec unshare -rm sh -c 'mount -t tmpfs -o ${options} tmpfs ${target} && exec boxgen "$@"' -`;
const canMount = firstThatRuns(['unshare'], ['-rm', 'mount', '-t', 'tmpfs', 'tmpfs', '/dev/shm']);

/** A name, how the server starts, and whether memory is shared. x and v take 240 kB, and the box 360 kB. */
const SERVERS = [
  ['as usual', 'exec boxgen', true],
  ['with sharing off', 'BOXGEN_SHARED_MEMORY=off exec boxgen', false],
  ['that cannot fill the file', 'exec prlimit --fsize=100000 boxgen', false],
  ['that cannot make the file grow', 'exec prlimit --fsize=300000 boxgen', true],
  ['whose path leads nowhere', elsewhere('missing'), false],
  ["whose path leads to another program's file", elsewhere('stranger'), false],
  ['whose path leads to a copy', elsewhere('copy'), false],
  ...(canMount
    ? [
        ['with a small /dev/shm', withMount('size=64k', '/dev/shm'), false],
        ['without /dev/shm', withMount('size=64k', '/dev'), false],
      ]
    : []),
];

const HELPERS = `
import os
spec = ${JSON.stringify(spec)}
def maps():
    return [line for line in open('/proc/self/maps') if '/dev/shm/#' in line]
`;

function expectedNumbers() {
  const problem = generate(spec);
  const { x0, solution } = problem;
  const gradient = problem.gradient(x0);
  const { values, columns, rowStart } = problem.hessian(x0);
  const both = new Float64Array(spec.n);
  const numbers = [
    problem.value(x0),
    problem.valueAndGradient(x0, both),
    problem.verify(x0).value,
    solution.value,
  ];
  const vectors = [x0, gradient, both, problem.hessianVector(x0, gradient), problem.hessianDiagonal(x0)];
  return [numbers, ...vectors, values, columns, rowStart, solution.x].map((array) => array.join());
}

describe.skipIf(!python)('the Python client', () => {
  const inPython = (code) => pythonIn(python, folder)(HELPERS + code);

  test.each(SERVERS)("gives the library's numbers from a server %s", async (_, text, isShared) => {
    const [maps, ...arrays] = await inPython(`
p = boxgen.Problem(spec, command=[${JSON.stringify(script('for-python', text))}])
gradient = p.gradient(p.x0)
f, both = p.value_and_gradient(p.x0)
show([len(maps()), [p.value(p.x0), f, p.verify(p.x0)['value'], p.solution.value], p.x0, gradient, both,
      p.hessian_vector(p.x0, gradient), p.hessian_diagonal(p.x0), *p.hessian(p.x0), p.solution.x])`);
    expect(maps).toBe(isShared ? 1 : 0);
    const expected = expectedNumbers();
    expect(arrays.map((array, k) => array.join() === expected[k])).toEqual(expected.map(() => true));
  });

  test.each([10, spec.n])('writes into out, and into no earlier result, at n = %i', async (n) => {
    const results = await inPython(`
p = boxgen.Problem(spec, n=${n})
first = p.gradient(p.x0)
kept = first.copy()
x = p.x0 + 1
wanted = p.gradient(x)
strided = numpy.zeros(2 * p.n)[::2]
strided[:] = x
returned = p.value_and_gradient(strided, out=strided)[1]
frozen = numpy.broadcast_to(0.0, p.n)
bad = [numpy.zeros(p.n + 1), numpy.zeros(p.n, 'f4'), [0.0] * p.n, frozen]
show([(first == kept).all(), returned is strided, (strided == wanted).all(),
      (p.hessian_vector(x, kept, out=strided) == p.hessian_vector(x, kept)).all(),
      {error_of(lambda: p.gradient(x, out=out)).field for out in bad} == {'out'}])`);
    expect(results).toEqual([true, true, true, true, true]);
  });

  test('has a private file without a name, and lets go of it', async () => {
    const results = await inPython(`
p = boxgen.Problem(spec)
found = os.fstat(p._channel.pipes._file._descriptor)
p._channel.pipes._process.kill()
code = error_of(lambda: p.value(p.x0)).code
p.value(p.x0)
after_restart = len(maps())
p.close()
show([found.st_nlink, oct(found.st_mode & 0o777), code, after_restart, len(maps())])`);
    expect(results).toEqual([0, '0o600', 'no-connection', 1, 0]);
  });

  test('is right in threads, forks and pickled copies at once', async () => {
    const wrong = await inPython(`
import concurrent.futures, multiprocessing
p = boxgen.Problem(spec)
expected = [p.gradient(p.x0 + k / 100) for k in range(200)]
def is_wrong(k, problem=p):
    return not numpy.array_equal(problem.gradient(p.x0 + k / 100), expected[k])
with concurrent.futures.ThreadPoolExecutor(4) as threads:
    meanwhile = threads.map(is_wrong, range(200))
    with multiprocessing.get_context('fork').Pool(2) as pool:
        show([sum(pool.map(is_wrong, range(200))), sum(pool.starmap(is_wrong, [(k, p) for k in range(9)])), sum(meanwhile)])`);
    expect(wrong).toEqual([0, 0, 0]);
  });

  test('shares one file among the problems of a suite, whatever their sizes', async () => {
    const specs = [3000, 10, 9000, 2000, 200_000, 4000].map((n) => ({ base: 'engval1', n }));
    const [maps, ...values] = await inPython(`
problems = list(boxgen.suite(${JSON.stringify(specs)}))
show([len(maps()), *([p.value(p.x0), p.gradient(p.x0)[-1]] for p in problems * 2)])`);
    const expected = specs.map((each) => generate(each)).map((p) => [p.value(p.x0), p.gradient(p.x0).at(-1)]);
    expect([maps, values]).toEqual([1, [...expected, ...expected]]);
  });

  test('as a solver that is reused, has the same runs with a file for each problem', async () => {
    write(
      'steps.py',
      `${HELPERS}
import boxgen
for p in boxgen.problems():
    x = p.x0
    try:
        while True:
            x = p.project(x - 1e-3 * p.gradient(x))
    except boxgen.BudgetExhausted:
        p.finish(x, False, str(len(maps())))`,
    );
    const suite = {
      specs: [5000, 10, 3000].map((n) => ({ base: 'engval1', n })),
      budget: { evaluations: 5 },
    };
    const bench = (env) =>
      benchIn(folder, suite, `exec:"${python}" -B steps.py`, { env, flags: ['--reuse'] });
    const shared = await bench({});
    const piped = await bench({ BOXGEN_SHARED_MEMORY: 'off' });
    expect(shared.map((run) => run.message)).toEqual(['1', '0', '1']);
    expect(piped.map((run) => run.message)).toEqual(['0', '0', '0']);
    expect(shared.map((run) => run.verdict.value)).toEqual(piped.map((run) => run.verdict.value));
    expect(shared[2].reusedProcess).toBe(true);
  });
});

describe.skipIf(!python || !gcc)('the C client', () => {
  const env = withCommand(folder);
  const printedWith = (text, n = spec.n) =>
    output(path('every-call'), [JSON.stringify({ ...spec, n })], {
      env: { ...env, BOXGEN_COMMAND: script('for-c', text) },
    });
  let overPipe;

  beforeAll(async () => {
    const words = ['-fsanitize=address,undefined', `-I${join(ROOT, 'clients')}`, program('every-call.c')];
    await output(gcc, [...words, '-o', path('every-call')]);
    overPipe = await printedWith('BOXGEN_SHARED_MEMORY=off exec boxgen');
  });

  test.each(SERVERS)("gives the pipe's numbers from a server %s", async (_, text) => {
    expect((await printedWith(text)) === overPipe).toBe(true);
  });

  test("gives the pipe's numbers from a file of huge pages", async () => {
    const piped = await printedWith('BOXGEN_SHARED_MEMORY=off exec boxgen', 33_000);
    expect((await printedWith('exec boxgen', 33_000)) === piped).toBe(true);
  });
});

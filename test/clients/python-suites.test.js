// The Python client as a test runner uses it: a suite's problems on one server, and expect_solves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { askedOf } from '../../src/core/problem/insides.js';
import { expandSuite, expectSolves } from '../../src/benchmark/index.js';
import { generate } from '../../src/core/index.js';
import { VERSION } from '../../src/core/support/version.js';
import { findPytest, findPython, output, ROOT, scratch } from '../support/system.js';
import { CURRENT_CLIENT, pythonIn } from './support.js';

const { folder, write } = scratch();
const python = findPython();
const pytest = findPytest();

const COUNTING_SERVERS = `
import subprocess
servers = []
class Popen(subprocess.Popen):
    def __init__(self, *words, **options):
        super().__init__(*words, **options)
        servers.append(self)
subprocess.Popen = Popen
`;

const SMALL = [
  { base: 'tridia', n: 4, label: 'first' },
  { base: 'engval1', n: 3, start: 'far' },
];

describe.skipIf(!python)('the Python client', () => {
  const inPython = pythonIn(python, folder);

  test("serves a suite's problems from one process, in any order, with what bench would ask", async () => {
    const results = await inPython(`${COUNTING_SERVERS}
problems = list(boxgen.suite('edge'))
order = [*range(50, -1, -1), 0, 1, 0, 2, 1]
values = [[k, problems[k].value(problems[k].project(problems[k].x0))] for k in order]
problems[3].close()
facts = [[p.label, p.tolerance, p.max_evaluations] for p in problems[-5:]]
said = [repr(problems[0]), error_of(lambda: problems[3].value(problems[3].x0)).code, boxgen.__version__]
del problems
show([values, facts, said, [server.poll() is not None for server in servers]])`);
    const problems = expandSuite('edge').specs.map(generate);
    expect(results).toEqual([
      results[0].map(([k]) => [k, problems[k].value(problems[k].project(problems[k].x0))]),
      problems.slice(-5).map((problem) => [problem.spec.label, askedOf(problem).tolerance, 20_000]),
      [
        "<boxgen.Problem 'an ordinary box', quadratic, n=12, seed=1, guarantee=unique>",
        'no-connection',
        VERSION,
      ],
      [true],
    ]);
  });

  test("keeps a suite's problems apart in threads, forks and copies, and after the server has died", async () => {
    const results = await inPython(`${COUNTING_SERVERS}
import concurrent.futures, copy, multiprocessing, pickle
problems = list(boxgen.suite({'bases': ['genrose'], 'sizes': [3, 5], 'seeds': [1, 2, 3], 'starts': ['random']}))
def value(k):
    return problems[k % 6].value(problems[k % 6].x0)
expected = [value(k) for k in range(60)]
with concurrent.futures.ThreadPoolExecutor(4) as threads:
    in_threads = list(threads.map(value, range(60)))
with multiprocessing.get_context('fork').Pool(1) as pool:
    forked = pool.map(value, range(6))
copies = [p.value(p.x0) for p in (copy.deepcopy(problems[0]), pickle.loads(pickle.dumps(problems[1])))]
servers[0].kill()
lost = error_of(lambda: value(5)).code
show([len(set(expected)), in_threads == expected, forked == expected[:6], copies == expected[:2], lost,
      [value(5), value(4)] == [expected[5], expected[4]]])`);
    expect(results).toEqual([6, true, true, true, 'no-connection', true]);
  });

  test('gives each problem of a suite its own noise', async () => {
    const specs = [1, 2].map((seed) => ({
      base: 'genrose',
      n: 3,
      seed,
      evaluation: { noise: { value: 0.1 } },
    }));
    const results = await inPython(`
a, b = boxgen.suite(${JSON.stringify(specs)})
values = [p.value(p.x0) for p in (a, b, a, b)]
a.reset_counters()
show(values + [p.value(p.x0) for p in (a, b)])`);
    const [a, b, fresh] = [...specs, specs[0]].map(generate);
    expect(results).toEqual([a, b, a, b, fresh, b].map((problem) => problem.value(problem.x0)));
  });

  test('expect_solves says what expectSolves says', async () => {
    const lazy = (problem) => problem.x0;
    const messages = await inPython(`
def lazy(p):
    return p.x0
suite = ${JSON.stringify(SMALL)}
errors = [error_of(lambda: boxgen.expect_solves(lazy, problems)) for problems in (suite, boxgen.suite(suite))]
assert all(isinstance(error, AssertionError) and error.code == 'not-solved' for error in errors)
show([*map(str, errors), str(error_of(lambda: boxgen.expect_solves(lazy, suite, except_=['first'])))])`);
    const said = (options) =>
      expectSolves(lazy, SMALL, options).catch(({ message }) =>
        message.replace(/generate\((\{.*?\})\)/g, 'spec $1'),
      );
    expect(messages).toEqual([await said(), await said(), await said({ except: ['first'] })]);
    expect(messages[0]).toContain('The point is still the start');
  });

  test('expect_solves refuses a problem whose start is another stationary point', async () => {
    const [message] = await inPython(`
peak = {'base': {'formula': '(x[1]^2 - 1)^2'}, 'n': 1, 'box': {'lower': -2, 'upper': 2}}
show([str(error_of(lambda: boxgen.expect_solves(lambda p: p.x0, peak)))])`);
    expect(message).toContain('its start is already another stationary point');
  });

  test('expect_solves names a problem with a long spec in no terms of JavaScript', async () => {
    const [alone, among] = await inPython(`
specs = [{'base': 'tridia', 'n': 60, 'start': [1.25 + k] * 60, 'label': label} for k, label in enumerate('ab')]
a, b = boxgen.suite(specs)
show([str(error_of(lambda: boxgen.expect_solves(lambda p: p.x0, given))) for given in (b, [b, a])])`);
    expect(alone).toContain('- b (tridia, n = 60, seed 1): ');
    expect(among).toContain('- a (tridia, n = 60, seed 1), at index 1 of the problems given: ');
  });

  test('expect_solves hides the solution, keeps the budget, and tells each way of failing', async () => {
    const results = await inPython(`
from scipy.optimize import minimize
suite = {'specs': ${JSON.stringify(SMALL.slice(0, 1))}, 'budget': {'evaluations': 200}}
def good(p):
    return minimize(p.value_and_gradient, p.x0, jac=True, bounds=p.bounds, options={'gtol': p.tolerance, 'ftol': 0})
def endless(p):
    while True:
        p.value(p.x0)
def failure(solver, **options):
    error = error_of(lambda: boxgen.expect_solves(solver, suite, **options))
    return [str(error), type(error.__cause__).__name__]
solvers = [lambda p: p.solution.x, endless, lambda p: None, lambda p: p.x0 * numpy.nan, lambda p: [1, 2]]
show([boxgen.expect_solves(good, suite)[0]['outcome'], *map(failure, solvers),
      failure(good, except_=['first']), failure(good, except_=['frist']), failure(good, success='best')])`);
    expect(results).toEqual([
      'solved',
      [expect.stringMatching(/: error: AttributeError: .*'solution'/), 'AttributeError'],
      ...[
        ': evaluation-limit',
        'invalid-result: The solver returned no point',
        'invalid-result: The returned point has nan at index 0',
        'invalid-result: A vector must have 4 entries',
        'good now passes these',
        'Did you mean "first"',
        'options.success',
      ].map((text) => [expect.stringContaining(text), 'NoneType']),
    ]);
  });

  test.skipIf(!pytest)('passes the sample of the docs under pytest', async () => {
    const [, code] = readFileSync(join(ROOT, 'docs/protocol.md'), 'utf8').match(
      /title=test_mine.py\n([^]*?)```/,
    );
    const env = { ...process.env, PYTHONPATH: CURRENT_CLIENT };
    const said = await output(pytest, ['-B', '-m', 'pytest', write('test_mine.py', code)], {
      cwd: folder,
      env,
    });
    expect(said).toContain('3 passed');
  });
});

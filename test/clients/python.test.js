// The Python client's interface. What the released client could do is tested on a copy of it too.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expandSuite } from '../../src/benchmark/index.js';
import { generate, listBases } from '../../src/core/index.js';
import { findPython, firstThatRuns, needed, output, ROOT, scratch } from '../support/system.js';
import { benchIn, CURRENT_CLIENT, pythonIn, RELEASED_CLIENT } from './support.js';

const { folder, path, write } = scratch();
const python = findPython();
const spec = { base: 'genrose', n: 3, bounds: { upper: 0 }, partition: { lower: [0] } };
const problem = generate(spec);
const x = [1.5, 2, 3];
write('spec.json', spec);

describe.skipIf(!python).each([
  ['the client', CURRENT_CLIENT],
  ['the released client', RELEASED_CLIENT],
])('%s', (_, client) => {
  const inPython = pythonIn(python, folder, client);

  test('gives the same numbers, from a dict or a file', async () => {
    const results = await inPython(`
import scipy.sparse
results, x = [], [1.5, 2, 3]
for spec in ['spec.json', {'base': 'genrose', 'n': numpy.int64(3), 'bounds': {'upperGap': numpy.inf}, 'partition': {'lower': numpy.array([0])}}]:
    with boxgen.Problem(spec) as p:
        results.append([p.value(x), list(p.gradient(x)), list(p.hessian_vector(x, x)), list(p.hessian_diagonal(x)),
                        scipy.sparse.csr_matrix(p.hessian(x)).toarray()[2].tolist(), p.verify(p.solution.x, gradient=0)['status'], str(p.bounds[0, 1])])
show(results)`);
    const expected = [
      problem.value(x),
      [...problem.gradient(x)],
      [...problem.hessianVector(x, x)],
      [...problem.hessianDiagonal(x)],
      problem.hessian(x).toDense()[2],
      'solved',
      'inf',
    ];
    expect(results).toEqual([expected, expected]);
  });

  test('names its errors, and stays usable', async () => {
    const results = await inPython(`
def message(work):
    return str(error_of(work))
p = boxgen.Problem({'base': 'genrose', 'n': 100000})
show([message(lambda: boxgen.Problem({'base': 'genros'})), message(lambda: boxgen.Problem('none.json')), message(lambda: p.value([1])),
      message(lambda: p.verify(p.x0, gradiant=1)), p.value_and_gradient(p.solution.x)[0], p.close(), message(lambda: p.value(p.x0))])`);
    const causes = [/^base .*genrose/, /no such file/, /100000 entries/, /"gradient"/];
    expect(results).toEqual([
      ...causes.map((cause) => expect.stringMatching(cause)),
      1,
      null,
      expect.stringContaining('closed'),
    ]);
  });

  test('works under bench', async () => {
    write(
      'solver.py',
      `import boxgen\np = boxgen.connect()\np.gradient(p.x0)\np.finish(p.x0, False, boxgen.__file__)`,
    );
    const [run] = await benchIn(folder, [spec], `exec:"${python}" -B solver.py`, {
      env: { PYTHONPATH: client },
    });
    expect(run).toMatchObject({
      message: join(client, 'boxgen.py'),
      measures: { evaluations: { gradient: 1 } },
    });
  });
});

describe.skipIf(!python)('the client', () => {
  const inPython = pythonIn(python, folder);

  test('has the whole Hessian, the partition, a projection, counters and a repr', async () => {
    const results = await inPython(`
p = boxgen.Problem({'base': 'genrose', 'n': 9}, n=3, bounds={'upper': 0}, partition={'lower': range(1)})
x = [1.5, 2, 3]
p.lower[:] = 100
p.value(x), p.value_and_gradient(x), p.verify(x), error_of(lambda: p.value([1]))
results = {'hessian': p.hessian_matrix(x).toarray(), 'partition': p.partition, 'projected': p.project([-99, -99, 99]),
           'counters': dict(p.counters), 'repr': repr(p), 'options': p.options}
p.reset_counters()
show({**results, 'reset': sum(p.counters.values())})`);
    expect(results).toMatchObject({
      hessian: problem.hessian(x).toDense(),
      partition: { lower: [0], free: [1, 2], upper: [] },
      projected: [...problem.project([-99, -99, 99])],
      counters: { value: 2, gradient: 1, hessian_vector: 0, hessian_diagonal: 0, hessian: 1 },
      repr: `<boxgen.Problem genrose, n=3, seed=1, guarantee=${problem.solution.guarantee}>`,
      reset: 0,
    });
    expect(results.options).toEqual({});
  });

  test("takes a sparse matrix, and SciPy's hess= takes its Hessian", async () => {
    const results = await inPython(`
from scipy import optimize, sparse
matrix = sparse.diags([-1, 4, -1], [-1, 0, 1], shape=(6, 6))
p = boxgen.Problem(base={'name': 'matrix', 'matrix': matrix}, h='linear')
result = optimize.minimize(p.value, p.x0, jac=p.gradient, hess=p.hessian_matrix, bounds=p.bounds, method='trust-constr',
                           options={'gtol': 0, 'xtol': 1e-10, 'barrier_tol': 1e-11})
show([abs(p.hessian_matrix(p.x0) - matrix).max(), p.verify(result.x)['status']])`);
    expect(results).toEqual([0, 'solved']);
  });

  test('refuses bad input with a code and a field', async () => {
    const results = await inPython(`
from scipy import optimize, sparse
p = boxgen.Problem('spec.json')
show([[error.code, error.field, str(error)] for error in map(error_of, [
    lambda: optimize.minimize(p.value, p.x0, jac='cs', bounds=p.bounds),
    lambda: p.hessian_vector(p.x0, numpy.array([1, 2, numpy.complex128(1j)], dtype=object)),
    lambda: boxgen.Problem(base='wood', start=numpy.ones(4) * 1j),
    lambda: boxgen.Problem(base={'name': 'matrix', 'matrix': sparse.eye(3, 2)}),
    lambda: boxgen.Problem(base='wood', h={'value': abs}),
    lambda: boxgen.Problem(base='wood', bounds={'gap': -1}),
    lambda: boxgen.Problem('none.json'),
    lambda: boxgen.Problem('spec.json', seed=2),
    lambda: boxgen.suite('smoky'),
])])`);
    const expected = [
      ['invalid-vector', null, 'complex'],
      ['invalid-vector', null, 'complex'],
      ['invalid-argument', 'start', 'complex'],
      ['invalid-argument', 'base.matrix', 'square'],
      ['invalid-argument', 'h.value', 'function'],
      ['invalid-spec', 'bounds.gap', 'above 0'],
      ['file-access', null, 'none.json'],
      ['invalid-argument', null, 'seed'],
      ['invalid-spec', 'suite', '"smoke"'],
    ];
    expect(results).toEqual(
      expected.map(([code, field, text]) => [code, field, expect.stringContaining(text)]),
    );
  });

  test("lists bases, and goes through a suite with the suite's tolerances", async () => {
    const suite = { bases: ['tridia'], sizes: [4], seeds: [1, 2], tolerances: { gradient: 1e9 } };
    write('suite.json', suite);
    const results = await inPython(`
problems = list(boxgen.suite('suite.json'))
first = problems[0]
show([boxgen.list_bases(source=('mgh', 'minpack2'), singular_hessian=False), [p.spec for p in problems],
      first.verify(first.x0)['status'], first.verify(first.x0, gradient=1e-5)['status'],
      first.explain(first.x0), first.explain(first.x0, gradient=1e-5)])`);
    const bases = listBases({ source: ['mgh', 'minpack2'], singularHessian: false });
    expect(results).toEqual([
      bases,
      expandSuite(suite).specs,
      'solved',
      'not-stationary',
      'The point is solved.',
      expect.stringMatching(/^The point is still the start/),
    ]);
  });

  const hasPip =
    python &&
    needed(
      firstThatRuns([python], ['-c', 'import setuptools, wheel, pip']),
      'install pip (apt-get install python3-pip python3-setuptools python3-wheel).',
    );

  test.skipIf(!hasPip)('installs with pip, and finds the package that it came from', async () => {
    mkdirSync(path('a package'));
    cpSync(CURRENT_CLIENT, path('a package/python'), { recursive: true });
    symlinkSync(join(ROOT, 'dist'), path('a package/dist'));
    const offline = ['--no-index', '--no-deps', '--no-build-isolation', '--no-cache-dir'];
    await output(python, [
      '-m',
      'pip',
      'install',
      ...offline,
      '--target',
      path('site'),
      path('a package/python'),
    ]);

    const code = `
import importlib.metadata, os
# Without the folder that has the boxgen command.
os.environ['PATH'] = os.environ['PATH'].split(os.pathsep, 1)[1]
show([boxgen.__file__, importlib.metadata.version('boxgen'), boxgen.Problem('spec.json').n])`;
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(await pythonIn(python, folder, path('site'))(code)).toEqual([path('site/boxgen.py'), version, 3]);
  });
});

test.skipIf(!python)('a solution has its error, and still unpacks as four', async () => {
  const specs = ['exp(x[1]) - 3*x[1] + x[2]^2', '(x[1] + x[2] - 3)^2'].map((formula) => ({
    base: { formula },
    n: 2,
  }));
  const results = await pythonIn(
    python,
    folder,
    CURRENT_CLIENT,
  )(`
results = []
for spec in ${JSON.stringify(specs)}:
    with boxgen.Problem(spec) as p:
        results.append([len(p.solution), repr(p.solution.error)])
show(results)`);
  expect([results[0][0], Number(results[0][1]), results[1][1]]).toEqual([
    4,
    generate(specs[0]).solution.error,
    'inf',
  ]);
});

// Residuals through the clients, by the pipe and by shared memory, and SciPy's methods for them.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { findPython, firstThatRuns, needed, output, ROOT, run, scratch } from '../support/system.js';
import { benchIn, pythonIn, withCommand } from './support.js';

const { folder, path } = scratch();
const python = findPython();
const fortran = needed(
  firstThatRuns(['gfortran'], ['--version']),
  'install gfortran (apt-get install gfortran).',
);
const inRoot = (name) => join(ROOT, name);

const SPECS = [
  { base: 'liarwhd', n: 7, h: 'square' },
  { base: 'genrose', n: 2500, h: 'square', transform: { shift: 1 } },
  { base: { name: 'linear', rows: 5000, residual: 1 }, n: 3, h: 'square' },
];
const WITHOUT = { base: 'genrose', n: 5 };

function numbersOf(spec) {
  const { x0, leastSquares: fit } = generate(spec);
  const r = fit.residuals(x0);
  const { rowStart, columns, values } = fit.jacobian(x0);
  const products = [fit.jacobianVector(x0, x0), fit.jacobianTransposeVector(x0, r)];
  return [[fit.m, Number(fit.isLinear)], r, ...products, rowStart, columns, values].flatMap((part) => [
    ...part,
  ]);
}

test.skipIf(!fortran)('C and Fortran get the same bits, or the reason why there are none', async () => {
  const sources = ['clients/boxgen.f90', 'clients/boxgen_fortran.c', 'test/clients/programs/residuals.f90'];
  const flags = ['-std=c99', '-Wall', '-Wextra', '-Werror', '-fsanitize=address', '-I', inRoot('clients')];
  await output('cc', [...flags, inRoot('test/clients/programs/residuals.c'), '-o', path('c'), '-lm']);
  await output(fortran, [...sources.map(inRoot), '-o', path('fortran')], { cwd: folder });
  const env = { ...withCommand(folder), ASAN_OPTIONS: 'detect_leaks=0' };
  for (const program of ['c', 'fortran'].map(path)) {
    for (const spec of SPECS) {
      const printed = await output(program, [JSON.stringify(spec)], { env });
      expect(printed.trim().split('\n').map(Number)).toEqual(numbersOf(spec));
    }
    const { status, stdout } = await run(program, [JSON.stringify(WITHOUT)], { env });
    expect([status, stdout]).toEqual([1, expect.stringContaining('h is "cubic"')]);
  }
});

describe.skipIf(!python)('Python', () => {
  const inPython = python && pythonIn(python, folder);

  test('gets the same bits, counts its calls, and is told why there are none', async () => {
    const { numbers, ...rest } = await inPython(`
numbers = []
for p in boxgen.suite(json.loads('${JSON.stringify(SPECS)}')):
    fit, x = p.least_squares, p.x0
    r, J = fit.residuals(x), fit.jacobian(x)
    products = fit.jacobian_vector(x, x), fit.jacobian_transpose_vector(x, r)
    numbers.append(numpy.hstack([fit.m, fit.is_linear, r, *products, J.indptr, J.indices, J.data]))
other = boxgen.Problem(${JSON.stringify(WITHOUT)})
show(dict(numbers=numbers, counters=p.least_squares.counters, none=other.least_squares,
          field=error_of(lambda: boxgen.least_squares_of(other)).field,
          short=str(error_of(lambda: fit.jacobian_transpose_vector(x, x)))))`);
    expect(numbers).toEqual(SPECS.map(numbersOf));
    expect(rest).toEqual({
      counters: { residuals: 1, jacobian: 1, jacobian_vector: 1, jacobian_transpose_vector: 1 },
      none: null,
      field: 'h',
      short: expect.stringContaining('must have 5000 entries'),
    });
  });

  test('expect_solves charges each call for residuals', async () => {
    const runs = await inPython(`
from scipy.optimize import least_squares
calls = []
def mine(p):
    fit = p.least_squares
    result = least_squares(fit.residuals, p.x0, fit.jacobian, (p.lower, p.upper), gtol=1e-12, ftol=None)
    calls.append(result.nfev + result.njev)
    return result
show([boxgen.expect_solves(mine, [dict(base="tridia", n=6, h="square")])[0]["evaluations"], *calls])`);
    expect(runs[0]).toBe(runs[1]);
  });

  const options = { env: { BOXGEN_PYTHON: python }, flags: ['--reuse'] };
  const base = { name: 'linear', residual: 1 };
  const specs = [
    { base, n: 12, h: 'square', multipliers: { degenerate: 0.5 } },
    { base, n: 12, h: 'square', bounds: { fixed: 0.5 }, start: 'outside' },
    { base, n: 3, h: 'square', partition: { lower: 1 }, bounds: { fixed: 1 } },
    { base: 'bdqrtic', n: 8, h: 'square' },
    WITHOUT,
  ];

  test.each(['trf', 'dogbox', 'bvls'])(
    'scipy:%s solves what it is for, and says why not the rest',
    async (method) => {
      const runs = await benchIn(folder, { specs }, `scipy:${method}`, options);
      const ofNonlinear = method === 'bvls' ? 'error' : 'solved';
      expect(runs.map(({ outcome }) => outcome)).toEqual([
        'solved',
        'solved',
        'solved',
        ofNonlinear,
        'error',
      ]);
      expect(runs[0].measures.evaluations).toMatchObject({ value: 0, jacobianVector: 0 });
      expect(runs[0].measures.evaluations.jacobian).toBeGreaterThan(0);
      if (method === 'bvls') expect(runs[3].message).toMatch(/^bvls needs linear residuals/);
      expect(runs[4].message).toContain('h is "cubic"');
    },
  );
});

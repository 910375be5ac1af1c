import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readMatrixMarket, readPoint, readSpec, writeProblem } from '../../../src/io/index.js';
import { errorOf, expectClose, fixture } from '../../support/numbers.js';
import { findPython, output, ROOT, scratch } from '../../support/system.js';

const { path, read, write, folder } = scratch();
const python = findPython();
const problem = generate({
  base: 'bdqrtic',
  n: 31,
  bounds: { lower: 0.5, upperGap: [Infinity, ...Array(30).fill(0.1)] },
  start: 'random',
});
const { solution } = problem;
const hessian = problem.hessian(solution.x);

test('what boxgen writes, it reads back exactly', () => {
  for (const name of ['p.json', 'p.MTX', 'p.csv'])
    expect(writeProblem(path(name), problem)).toEqual({ warnings: [] });
  expect(readSpec(path('p.json'))).toEqual(problem.spec);
  expect(readMatrixMarket(path('p.MTX'))).toEqual({ ...hessian });
  expect(readPoint(path('p.csv'), 31, { column: 'x0' })).toEqual(problem.x0);
});

test('a failed write leaves the file as it was, and a good one keeps its permissions', () => {
  chmodSync(write('old.qps', 'precious'), 0o600);
  expect(errorOf(() => writeProblem(path('old.qps'), problem)).message).toContain('bdqrtic is not quadratic');
  expect(errorOf(() => writeProblem(path('old.qps'), generate({ base: 'tridia', n: 8 }))).message).toContain(
    'h-terms are not linear',
  );
  const warped = generate({ base: 'tridia', n: 8, h: 'linear', transform: { warp: 0.5 } });
  expect(errorOf(() => writeProblem(path('old.qps'), warped)).message).toContain('transform.warp');
  expect([read('old.qps'), readdirSync(folder).filter((name) => name.endsWith('.boxgen-lock'))]).toEqual([
    'precious',
    [],
  ]);
  writeProblem(path('old.qps'), generate({ base: 'tridia', n: 8, h: 'linear' }));
  expect(statSync(path('old.qps')).mode & 0o777).toBe(0o600);
  expect(errorOf(() => writeProblem(path('p.xlsx'), problem)).message).toContain('.npz');
  expect(errorOf(() => writeProblem(path('none/p.csv'), problem)).code).toBe('file-access');
});

test('a Hessian too large for an .npz is left out with a warning', () => {
  expect(writeProblem(path('dense.npz'), generate({ base: 'power', n: 20_000 })).warnings).toEqual([
    expect.stringContaining('Hessian is left out'),
  ]);
});

test('the shipped JSON Schema takes valid specs and refuses others', () => {
  const valid = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(ROOT, 'dist/spec.schema.json'), 'utf8')),
  );
  const specs = [
    problem.spec,
    ...fixture('specs-v1').map(({ spec }) => spec),
    { $schema: 'x', base: { name: 'matrix', matrix: 'a.mtx' }, h: 'linear' },
  ];
  expect(specs.filter((spec) => !valid(spec))).toEqual([]);
  expect(
    [
      {},
      { base: 'wood', sed: 1 },
      { base: 'wood', partition: { lower: 2 } },
      { base: 'wood', h: 'x' },
    ].filter((spec) => valid(spec)),
  ).toEqual([]);
});

test.each([
  {
    base: { name: 'quadratic', condition: 100 },
    n: 40,
    solution: { uniform: [-5, 5] },
    bounds: { lower: 0.5, upper: 0.5 },
  },
  { base: 'tridia', n: 12, transform: { shift: -20 }, multipliers: { degenerate: 0.4 } },
  { base: 'torsion', n: 25 },
  { base: 'tridia', n: 12, bounds: { fixed: 0.5 }, transform: { shift: -3, factor: 50 } },
])('HiGHS finds xbar and f* in the QPS file of case %#', async (spec) => {
  const programme = generate({ ...spec, h: 'linear' });
  const highs = await loadHighs();
  writeProblem(path('p.qps'), programme);
  highs.withModel({ format: 'mps', data: readFileSync(path('p.qps')) }, (model) => {
    model.run();
    // HiGHS adds 1e-7 to the diagonal.
    expectClose(model.getSolution().colValue, programme.solution.x, 1e-5);
    expectClose(model.getObjectiveValue(), programme.solution.value, 1e-8, 1);
  });
});

describe.skipIf(!python)('NumPy and SciPy', () => {
  test('load the same numbers', async () => {
    for (const name of ['p.npz', 'p.mtx', 'p.csv']) writeProblem(path(name), problem);
    const loaded = JSON.parse(
      await output(
        python,
        [
          '-c',
          `
import json, numpy, scipy.io, scipy.sparse
z, table = numpy.load('p.npz'), numpy.genfromtxt('p.csv', delimiter=',', names=True)
vectors = table.dtype.names[1:]
assert all((z[name] == table[name]).all() for name in vectors)
matrix = scipy.sparse.csr_matrix((z['hessian_data'], z['hessian_indices'], z['hessian_indptr'])).toarray()
assert (matrix == scipy.io.mmread('p.mtx').toarray()).all()
print(json.dumps([[z[name].tobytes().hex() for name in vectors], float(z['value']), float(z['error']), matrix.tolist(), json.loads(z['spec'].item())]))`,
        ],
        { cwd: folder },
      ),
    );
    const vectors = [
      problem.lower,
      problem.upper,
      problem.x0,
      solution.x,
      solution.lowerMultipliers,
      solution.upperMultipliers,
    ];
    expect(loaded).toEqual([
      vectors.map((vector) => Buffer.from(vector.buffer).toString('hex')),
      solution.value,
      solution.error,
      hessian.toDense(),
      problem.spec,
    ]);
  });

  test('write what boxgen reads', async () => {
    await output(
      python,
      [
        '-c',
        `
import numpy, scipy.io, scipy.sparse
x = numpy.array([1, -2, 3])
for k, array in enumerate([x, x.astype('>f8'), x.astype('f4').reshape(3, 1), x.astype('i4').reshape(1, 3)]): numpy.save(f'{k}.npy', array)
numpy.savetxt('4.npy.txt', x, header='x')
scipy.io.mmwrite('dense.mtx', numpy.array([[2, .1], [.1, 3]]))
scipy.io.mmwrite('sparse.mtx', scipy.sparse.coo_matrix([[2, .1], [.1, 3]]), symmetry='general')`,
      ],
      { cwd: folder },
    );
    for (const name of ['0.npy', '1.npy', '2.npy', '3.npy', '4.npy.txt'])
      expect([...readPoint(path(name), 3)]).toEqual([1, -2, 3]);
    for (const name of ['dense.mtx', 'sparse.mtx'])
      expect([...readMatrixMarket(path(name)).values]).toEqual([2, 0.1, 3]);
  });
});

// A formula is an ordinary spec, wherever specs go.
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { expandSuite, expectSolves, projectedNewtonCg } from '../../../src/benchmark/index.js';
import { generate, listBases } from '../../../src/core/index.js';
import { readRuns, readSpec, writeProblem } from '../../../src/io/index.js';
import { errorOf, expectClose, expectEntriesClose, TOMS774 } from '../../support/numbers.js';
import { commandIn, findPython, output, ROOT, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const python = findPython();
const twinOf = (name, more) => ({ formula: listBases({ name })[0].formula, ...more });
const FIT = 'sum(i=1..3){ (sum(j=1..n){ A[i,j]*x[j] } - Y[i])^2 }';

test.each([
  { transform: { shift: { uniform: [-1, 1] }, scale: { uniform: [-2, -1] } }, h: 'seven-thirds' },
  { transform: { shift: 3 }, solution: { uniform: [0, 1] } },
  { toms774: TOMS774 },
])("with %j it gives the catalogue's problem, also after JSON", (fields) => {
  const known = generate({ base: 'engval1', n: 40, ...fields });
  const { spec } = generate({
    base: twinOf('engval1', { start: '2 + 0*i', guarantee: 'unique' }),
    n: 40,
    ...fields,
  });
  const problem = generate(JSON.parse(JSON.stringify(spec)));
  expect([problem.spec, problem.partition]).toEqual([spec, known.partition]);
  expect(
    new Ajv({ strict: false }).validate(JSON.parse(readFileSync(`${ROOT}/dist/spec.schema.json`)), spec),
  ).toBe(true);
  expectClose(problem.x0, known.x0, 1e-13);
  const x = known.x0.map((entry) => entry + 0.1);
  expectEntriesClose(problem.gradient(x), known.gradient(x), 1e-12);
  expectClose(problem.hessian(x).values, known.hessian(x).values, 1e-12);
});

test("a suite's sizes apply, unless the start fixes n", async () => {
  const bases = [
    twinOf('engval1'),
    {
      formula: FIT,
      data: {
        A: [
          [1, 0],
          [0, 1],
          [1, 1],
        ],
        Y: [1, 2, 3],
      },
      start: [0, 0],
    },
  ];
  expect(expandSuite({ bases, sizes: [10, 20] }).specs.map(({ n }) => n)).toEqual([10, 20, 2]);
  await expectSolves(projectedNewtonCg, { bases, sizes: [10] });
});

test('a spec file keeps the letter case of a formula, and reads its data from files', () => {
  write('A.csv', 'a,b\n1,0\n0,1\n1,1\n');
  write('Y.mtx', '%%MatrixMarket matrix array real general\n3 1\n1\n2\n3\n');
  const base = {
    Formula: FIT,
    LABEL: 'My Fit',
    Data: { A: 'A.csv', Y: 'Y.mtx', Inf: 2 },
    Start: 'Inf*i',
    Guarantee: 'Unique',
  };
  const spec = readSpec(write('fit.json', { Base: base, n: 2, start: 'Far' }));
  expect(spec).toMatchObject({
    base: { label: 'My Fit', data: { Y: [1, 2, 3] }, guarantee: 'unique' },
    start: 'far',
  });
  expectClose(generate(spec).solution.x, [1, 2], 1e-15);
});

test('--data takes a table, which replaces the vectors of a spec file', async () => {
  write('first.csv', 'name,y\na,4\nb,5\n');
  write('second.csv', 'y;name\n1,5;a\n7;b\n');
  const dataAfter = async (...line) => {
    await boxgen(...line);
    return readSpec(path('table.json')).base.data;
  };
  const formula = 'sum(i=1..n){ (c*x[i] - y[i])^2 }';
  const first = await dataAfter(
    'generate --n 2 --data first.csv --data c=2 --out table.json --formula',
    formula,
  );
  expect(first).toEqual({ y: [4, 5], c: 2 });
  expect(await dataAfter('generate table.json --data second.csv --out table.json')).toEqual({
    y: [1.5, 7],
    c: 2,
  });
  expect(await boxgen('generate table.json --data first.csv --data second.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/only one table/),
  });
});

test('the command takes a formula, its start and its data, and points at a fault', async () => {
  write('y.txt', '4\n5\n');
  const made = await boxgen(
    'generate --n 2 --data y=y.txt --data c=2 --base-start i --label Mine --out made.json --formula',
    'sum(i=1..n){ (c*x[i] - y[i])^2 }',
  );
  expect(made.stdout).toMatch(/base +Mine[^]*guarantee +unique/);
  expect([...generate(readSpec(path('made.json'))).solution.x]).toEqual([2, 2.5]);
  expect((await boxgen('generate made.json --data c=1 --json')).stdout).toContain('"c": 1');
  const { status, stdout } = await boxgen('generate --json --n 2 --formula x[1]+x[0]');
  expect([status, JSON.parse(stdout).error]).toMatchObject([
    2,
    { code: 'invalid-formula', line: 1, column: 6 },
  ]);
  expect((await boxgen('list --name qing --formulas')).stdout).toBe(
    '# qing\nsum(i=1..n){ (x[i]^2 - i)^2 }\n',
  );
});

test('bench and report tell formulas apart by label', async () => {
  write('suite.json', {
    bases: [twinOf('engval1', { label: 'First' }), twinOf('tridia', { label: 'Second' })],
    sizes: [10],
  });
  await boxgen('bench --suite suite.json --solver spg');
  expect(readRuns(path('runs.jsonl')).map(({ outcome }) => outcome)).toEqual(['solved', 'solved']);
  expect((await boxgen('report runs.jsonl --by base')).stdout).toMatch(/First[^]*Second/);
});

test('QPS takes a formula only if it is quadratic', () => {
  const problemOf = (base) => generate({ base, n: 4, h: 'linear' });
  writeProblem(path('kernel.mps'), problemOf('dixon3dq'));
  writeProblem(path('formula.mps'), problemOf(twinOf('dixon3dq', { solution: 1 })));
  expect(read('formula.mps')).toBe(read('kernel.mps'));
  expect(errorOf(() => writeProblem(path('no.mps'), problemOf(twinOf('engval1')))).message).toMatch(
    /formula is not/,
  );
});

test.skipIf(!python)('Python sends a formula with NumPy data', async () => {
  const code = `import boxgen, numpy
base = {"formula": ${JSON.stringify(FIT)}, "data": {"A": numpy.eye(3), "Y": numpy.arange(3)}}
print(boxgen.Problem(base=base, n=3).solution.x)`;
  expect(
    await output(python, ['-B', '-c', code], { env: { ...process.env, PYTHONPATH: `${ROOT}/python` } }),
  ).toBe('[0. 1. 2.]\n');
});

test('the command says so when a base has data but no formula', async () => {
  write('lost.json', '{ "base": { "data": { "m": 3 } }, "n": 3 }');
  const { stderr } = await boxgen('generate lost.json');
  expect(stderr).toMatch(/base.formula is missing/);
});

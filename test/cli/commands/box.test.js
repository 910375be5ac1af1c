// A problem on a user's own box, through the command.
import { expect, test } from 'vitest';
import { runSuite, spg } from '../../../src/benchmark/index.js';
import { emptyRun } from '../../../src/benchmark/run/run.js';
import { stringify } from '../../../src/io/formats/json.js';
import { readRuns } from '../../../src/io/index.js';
import { commandIn, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);

test('bounds and starts are given as lists, and the spec that is written judges a point', async () => {
  const options = '--box-lower -2,-inf --box-upper 0.5,2 --start -1.2,1 --out spec.json --json';
  const made = await boxgen(`generate ${options} --formula`, '100*(x[2] - x[1]^2)^2 + (1 - x[1])^2');
  const { spec, value, active } = JSON.parse(made.stdout);
  expect(spec).toMatchObject({ n: 2, box: { lower: [-2, '-Infinity'], upper: [0.5, 2] }, start: [-1.2, 1] });
  expect([value, active]).toEqual([0.25, { lower: 0, upper: 1 }]);
  write('x.txt', '0.5\n0.25\n');
  expect((await boxgen('verify spec.json x.txt')).status).toBe(0);
});

test('blanks part the entries of a list, and text that could be read in two ways is refused', async () => {
  const lowerOf = async (text) => {
    const { stdout, stderr } = await boxgen('generate rosenbrock --json --box-lower', text);
    return stderr || JSON.parse(stdout).spec.box.lower;
  };
  expect(await lowerOf('-2 -1')).toEqual([-2, -1]);
  expect(await lowerOf('-pi, 1/4')).toEqual([-Math.PI, 0.25]);
  expect(await lowerOf('i - 3')).toBe('i - 3');
  expect(await lowerOf('i -3')).toMatch(/Put commas between/);
});

test('a spec file keeps the letter case of an expression, whose data may come from a table', async () => {
  write('assets.csv', 'name,Least,Cost\nbonds,0.25,2\nshares,-1,3\n');
  const base = { formula: 'sum(i=1..n){ Cost[i]*x[i] }', data: 'assets.csv' };
  write('table.json', JSON.stringify({ base, box: { lower: 'Least[i]', upper: ['INF', 1] } }));
  expect(JSON.parse((await boxgen('generate table.json --json')).stdout).value).toBe(-2.5);
});

test('a linear objective is written as a linear programme with its bounds', async () => {
  await boxgen('generate --box-lower 0 --box-upper 1,3 --out lp.mps --formula', 'x[1] - 2*x[2]');
  expect(read('lp.mps')).toMatch(/X1 +OBJ +-2\n[^]*UP BND +X1 +3\nQUADOBJ\nENDATA/);
});

test.each([
  ['--lower', '0,1'],
  ['--lower', '-5'],
  ['--upper-bounds', '10'],
])('%s %s points to the options for a box', async (...option) => {
  const { status, stderr } = await boxgen('generate genrose --n 2', ...option);
  expect(status).toBe(2);
  expect(stderr).toContain('--box-lower');
});

test('a suite with a box is run and reported on', async () => {
  write(
    'suite.json',
    JSON.stringify({ bases: ['tridia', 'engval1'], sizes: [8], spec: { box: { upper: 0.4 } } }),
  );
  await boxgen('bench --suite suite.json --solver spg --out runs.jsonl');
  await boxgen('report runs.jsonl --csv runs.csv');
  expect(read('runs.csv')).not.toContain('own box');
  expect(readRuns(path('runs.jsonl')).map(({ verdict }) => verdict.status)).toEqual(['solved', 'solved']);
});

test('fixed variables are no degeneracy, in a summary or in a report', async () => {
  const { stdout } = await boxgen('generate TORSION1 --n 100');
  expect(stdout).toMatch(/^active +68 .*\ndegenerate +0 .*\nfixed +36 of the active/m);

  const runs = await runSuite(spg, { bases: ['TORSION1', 'MINSURFO'], sizes: [100] });
  const crashed = runs.map(({ spec }) => emptyRun('crashing', spec, {}));
  write('two.jsonl', [...runs, ...crashed].map((run) => stringify(run)).join('\n'));
  const { factors } = JSON.parse(
    (await boxgen('report two.jsonl --by degenerate --csv two.csv --json')).stdout,
  );
  const levelsOf = (name) => factors.find(({ factor }) => factor === name).rows.map(({ level }) => level);
  expect(levelsOf('active')).toEqual([0.32, 0.32, 0.36, 0.36]);
  expect(levelsOf('degenerate')).toEqual([0, 0, 0.444, 0.444]);
  expect(read('two.csv')).toContain('TORSION1,100,0.32,0,');
});

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { beforeAll, expect, test } from 'vitest';
import { analyse } from '../../../src/benchmark/analysis/analysis.js';
import { USUAL_TERMS } from '../../../src/benchmark/analysis/pairs/costs.js';
import { latexTable } from '../../../src/cli/render/tables/latex.js';
import { packRuns } from '../../../src/cli/render/page-data/packed-runs.js';
import { pageDataOf } from '../../../src/cli/render/page-data/page-data.js';
import { readRuns } from '../../../src/io/index.js';
import { largeStudy, madeUpRun, specsOf, upTo } from '../../support/made-up-runs.js';
import { commandIn, scratch } from '../../support/system.js';

const { folder, path, write } = scratch();
const boxgen = commandIn(folder);
const read = (name) => readFileSync(path(name), 'utf8');

// The solver ends at the solution, at a maximum, and below f*, after 1, 3 and 2 evaluations.
beforeAll(async () => {
  const free = { partition: { lower: 0, upper: 0 }, bounds: { lower: 0, upper: 0 } };
  write('suite.json', [
    { base: 'dqrtic', n: 1, ...free },
    { base: 'qing', n: 3, ...free },
    { base: 'freuroth', n: 2, ...free },
  ]);
  write(
    'fixed.mjs',
    'export default (p) => { for (let k = 0; k < p.n; k++) p.value(p.x0); return [[1], [5, 4], [0, 0, 0]][p.n - 1]; };',
  );
  await boxgen('bench --suite suite.json --solver fixed=fixed.mjs');
});

test('the summary and the page show solved runs apart, and say what the other points are', async () => {
  const { stdout } = await boxgen('report runs.jsonl --out report.html --csv runs.csv');
  expect(stdout).toMatch(/fixed +3 +1 +2 +0 +0 +0 +2 /);
  expect(stdout).toContain('other stationary points: 1 lower-value, 1 saddle');
  for (const text of [stdout, read('report.html')])
    expect(text).toContain('found a value below f*, by up to 48.98');
  expect(read('report.html')).toContain('Solves 1 of 3 problems, ends at another stationary point on 2.');
  expect(read('report.html')).toMatch(/id="all-runs">[^]{0,300}Variables count from 0 here/);
  expect(read('runs.csv')).toContain(',saddle,');
  expect((await boxgen('report runs.jsonl --success solved')).stdout).toMatch(
    /fixed +3 +1 +2 +0 +0 +0 +1.5 /,
  );
});

test('every output counts any stationary point, or if told so only those at or below f*', async () => {
  for (const [option, successes] of [
    ['', 3],
    [' --success solved', 2],
  ]) {
    const { stdout } = await boxgen(
      `report runs.jsonl --json --profiles-csv profiles.csv --out p.svg${option}`,
    );
    expect(read('p.svg')).toContain(option ? 'problems solved' : 'problems at a stationary point');
    expect(JSON.parse(stdout).solvers).toMatchObject([{ successes, solved: 1, stationary: 3 }]);
    expect(read('profiles.csv')).toContain(`performance,evaluations,fixed,1,${successes / 3}\n`);
  }
  expect(await boxgen('report runs.jsonl --success best')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('solved, stationary'),
  });
});

test('findings and failed situations reach the terminal, the JSON and the page', async () => {
  const runs = specsOf({ starts: ['projected', 'far'], seeds: upTo(9) }).map((spec) =>
    spec.start === 'far'
      ? madeUpRun({ ...spec, label: 'a long way' }, { outcome: 'infeasible' })
      : madeUpRun(spec),
  );
  write('far.jsonl', runs.map((run) => JSON.stringify(run)).join('\n'));
  const text = 'mine fails on all 9 far starts, and on none of the 9 others.';
  const { stdout } = await boxgen('report far.jsonl --out far.html');
  for (const output of [stdout, read('far.html')]) {
    expect(output).toContain(text);
    expect(output).toContain('a long way (infeasible on 9 of 9)');
  }
  const { findings, situations } = JSON.parse((await boxgen('report far.jsonl --json')).stdout);
  expect(findings).toEqual([{ solver: 'mine', kind: 'fails', factor: 'start', levels: ['far'], text }]);
  expect(situations).toMatchObject([{ label: 'a long way', runs: 9 }]);
});

test('--cost and --weights reach the tables, the figures, the CSV files and a comparison', async () => {
  write('two.json', { bases: ['engval1'], sizes: [20], degenerate: [0, 1] });
  await boxgen('bench --suite two.json --solver spg --solver newton-cg --reuse --jobs 1 --out two.jsonl');
  const outputs = '--out a.svg --out b.svg --part identification-degenerate --csv a.csv --profiles-csv b.csv';
  const { stdout } = await boxgen(`report two.jsonl --cost iterations --by degenerate ${outputs}`);
  expect(stdout).toMatch(/median second-order +median iterations +problems compared/);
  expect(read('a.svg')).toContain('iterations, as a multiple');
  expect(read('b.svg')).toContain('On the 1 of 2 problems that have this measure.');
  expect(read('b.csv')).toMatch(/^performance,counts.iterations,[^]*^performance,multiplierError,/m);

  const { data } = Papa.parse(read('a.csv').trim(), { header: true });
  const iterations = readRuns(path('two.jsonl')).map(({ measures }) => String(measures.counts.iterations));
  expect(data.map((row) => row['counts.iterations']).sort()).toEqual(iterations.sort());
  expect(data.map((row) => row.identifiedFrom === '')).toEqual(data.map((row) => row.degenerate === '1'));

  const compared = await boxgen('compare two.jsonl spg newton-cg --weights hessianVector=0 --json');
  const { ratio, firstOrder, weights } = JSON.parse(compared.stdout);
  expect([ratio, weights.hessianVector]).toEqual([firstOrder.ratio, 0]);
  expect((await boxgen('report two.jsonl --weights gradient=2')).stdout).toContain(
    'weighed: gradient 2, valueAndGradient 2, any other kind 1.',
  );
  expect(await boxgen('report two.jsonl --cost steps')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('multiplierError, iterations), but is "steps"'),
  });
});

test('names stay text in LaTeX', () => {
  const latex = latexTable({ head: ['solver', 'runs'], rows: [['[a]\\input{x}_50%\n\n&', null]] }, [
    'b\n\\c',
  ]);
  expect(latex).toContain(String.raw`  {[}a]\textbackslash{}input\{x\}\_50\% \& & -- \\`);
  expect(latex).toContain('% b \\c\n');
});

test("a formula's data stays out of the page", () => {
  const data = { weights: upTo(20_000).map(Math.sqrt) };
  const spec = { ...specsOf({})[0], base: { formula: 'sum(i in 1..n, weights[i] * x[i]^2)', data } };
  const run = madeUpRun(spec, { solverArgument: 'spg' });
  expect(JSON.stringify(pageDataOf(analyse([run]))).length).toBeLessThan(5000);
});

test('no profile is drawn of solvers that share no problem', () => {
  const [first, second] = specsOf({ seeds: [1, 2] });
  const drawnWith = (spec) => {
    const { profiles } = pageDataOf(analyse([madeUpRun(first), madeUpRun(spec, { solver: 'other' })]));
    return Object.keys(JSON.parse(gunzipSync(Buffer.from(profiles, 'base64'))));
  };
  expect(drawnWith(first)).toContain('performance');
  expect(drawnWith(second)).toEqual([]);
});

test('what the page holds of 50,000 runs is under 10 MB', () => {
  // A thousand problems already give the profiles all the points that they may have.
  const runs = largeStudy(5);
  const figures = pageDataOf(analyse(runs));
  // The repeats lie too far apart for the compression to notice them.
  const repeated = upTo(10).flatMap(() => runs);
  const data = { ...figures, ...packRuns(repeated, USUAL_TERMS) };
  const script = readFileSync(new URL('../../../dist/report-charts.js', import.meta.url));
  expect(repeated).toHaveLength(50_000);
  expect(JSON.stringify(data).length + script.length).toBeLessThan(9.9e6);
}, 120_000);

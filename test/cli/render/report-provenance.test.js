// What judged the runs, what ran them, and whether their seconds can be compared.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { analyse } from '../../../src/benchmark/analysis/analysis.js';
import { pageDataOf } from '../../../src/cli/render/page-data/page-data.js';
import { RULES_VERSION } from '../../../src/core/judge/types.js';
import { readRuns } from '../../../src/io/index.js';
import { madeUpRun, specsOf } from '../../support/made-up-runs.js';
import { commandIn, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), 'utf8');
const SPEC = JSON.stringify({ base: 'tridia', n: 4 });

test('a run records its rules and its software, and the report shows them', async () => {
  await boxgen('bench --solver spg --out new.jsonl --spec', SPEC);
  const [{ rulesVersion, solverSoftware, packageVersion }] = readRuns(path('new.jsonl'));
  expect(rulesVersion).toBe(RULES_VERSION);
  expect(solverSoftware).toBe(`boxgen ${packageVersion}, Node ${process.versions.node}`);

  const { stdout } = await boxgen('report new.jsonl --out new.html --csv new.csv');
  for (const text of [stdout, read('new.html'), read('new.csv')]) expect(text).toContain(solverSoftware);
  expect(read('new.html')).toContain(`<dt>Judged by</dt><dd>rules version ${RULES_VERSION}</dd>`);
  expect(stdout).not.toContain('were judged by');
});

describe.each(['runs-v1.jsonl', 'runs-v1-versioned-solvers.jsonl'])('%s, of an earlier release,', (name) => {
  test('keeps its runs, and gains one that is judged anew', async () => {
    write(name, fixture(name));
    const { status, stderr } = await boxgen(`bench --solver spg --out ${name} --spec`, SPEC);
    expect([status, read(name).startsWith(fixture(name))]).toEqual([0, true]);
    expect(JSON.parse(read(name).slice(fixture(name).length))).toMatchObject({
      solver: 'spg',
      outcome: 'solved',
    });
    expect(stderr).toContain('Older rules judged 1 of the runs of spg, so they are done again.');
  });

  test('is reported with a note, alone and beside new runs', async () => {
    write(name, fixture(name));
    expect((await boxgen(`report ${name}`)).stdout).toContain('were judged by rules version 0');

    await boxgen('bench --solver newton-cg --out beside.jsonl --spec', SPEC);
    const { stdout } = await boxgen(`report ${name} beside.jsonl --out mixed.html`);
    for (const text of [stdout, read('mixed.html')]) expect(text).toContain('judged by different rules');
  });
});

describe('seconds', () => {
  const specs = specsOf({ seeds: [1, 2, 3] });
  const runsOf = (solver, fields) =>
    specs.map((spec) => madeUpRun(spec, { solver, solverArgument: solver, ...fields }));
  const beside = (fields) => [...runsOf('plain'), ...runsOf('other', fields)];

  test.each([
    [{ piped: true }, 'through a pipe and cold'],
    [{ reusedProcess: true }, 'without a pipe and warm'],
    [{ solverArgument: undefined }, 'without a pipe and warm'],
  ])('of runs with %o are not comparable with those of a fresh process', (fields, manner) =>
    expect(analyse(beside(fields)).timingWarning).toContain(
      `other ran ${manner}; plain ran without a pipe and cold`,
    ),
  );

  test('of solvers that ran alike carry no warning', () => {
    const piped = [...runsOf('one', { piped: true }), ...runsOf('other', { piped: true })];
    for (const runs of [beside({}), piped]) expect(analyse(runs).notes).toEqual([]);
  });

  test('carry the warning in their profiles, in the page and in the printed LaTeX', async () => {
    const runs = beside({ piped: true });
    const { profiles } = pageDataOf(analyse(runs));
    const { performance } = JSON.parse(gunzipSync(Buffer.from(profiles, 'base64')));
    expect(performance.filter(({ notes }) => notes.length > 0).map(({ measure }) => measure)).toEqual([
      'seconds',
    ]);

    write('unlike.jsonl', runs.map((run) => JSON.stringify(run)).join('\n'));
    await boxgen('report unlike.jsonl --out unlike.html');
    const page = read('unlike.html');
    const latex = Buffer.from(page.match(/text\/x-tex;base64,([^"]*)/)[1], 'base64').toString();
    expect(page.match(/<h2 id="summary"|<p class="note">The seconds are not comparable/g)).toEqual([
      '<h2 id="summary"',
      '<p class="note">The seconds are not comparable',
    ]);
    expect(latex).toMatch(/^ +\\multicolumn.*The seconds are not comparable/m);
  });
});

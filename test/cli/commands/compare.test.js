import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compareRuns } from '../../../src/benchmark/analysis/pairs/compare.js';
import { factorResultsOf } from '../../../src/benchmark/analysis/findings/of-comparison.js';
import { markdownOf } from '../../../src/cli/render/comparison/markdown.js';
import { outlineOf } from '../../../src/cli/render/comparison/outline.js';
import { pageOf } from '../../../src/cli/render/comparison/page.js';
import { review } from '../../../src/benchmark/analysis/review.js';
import { chooseSides } from '../../../src/benchmark/analysis/pairs/sides.js';
import { logAxis } from '../../../src/cli/render/figures/log-axis.js';
import { madeUpRun, randomNumbers, specsOf, upTo } from '../../support/made-up-runs.js';
import { commandIn, ROOT, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const writeRuns = (name, runs) => write(name, runs.map((run) => JSON.stringify(run)).join('\n'));

const specs = specsOf({ starts: ['projected', 'far'], seeds: upTo(8), vary: { 'transform.warp': [0, 0.5] } });
const runsWith = (common, ownOf = () => ({})) =>
  specs.map((spec) => madeUpRun(spec, { ...common, ...ownOf(spec) }));
const reviewOf = (before, after, maxSlowdown = 1.1) =>
  review(
    { old: { file: 'a', runs: before }, new: { file: 'b', runs: after } },
    {},
    {
      maxSlowdown,
    },
  );

describe('the sides', () => {
  const runs = (...names) =>
    names.flatMap((name) => {
      const [solver, solverVersion] = name.split('@');
      return runsWith({ solver, solverVersion });
    });
  function chosen(files, solvers = []) {
    const sides = chooseSides(
      files.map((names, k) => ({ path: `file${k}`, runs: runs(...names) })),
      solvers,
    );
    return [sides.old, sides.new].map(({ runs }) =>
      [...new Set(runs.map((run) => `${run.solver}@${run.solverVersion}`))].join(),
    );
  }

  test.each([
    [[['a@1', 'a@2', 'a@3', 'b@1']], [], ['a@2', 'a@3']],
    [[['a@1', 'a@2', 'a@1']], [], ['a@2', 'a@1']],
    [[['a@1', 'a@2', 'b@1', 'b@2']], ['b'], ['b@1', 'b@2']],
    [[['a@1', 'a@2', 'b@1']], ['b', 'a'], ['b@1', 'a@2']],
    [[['a@1', 'a@2'], ['b@1']], [], ['a@2', 'b@1']],
    [[['a@1'], ['a@2', 'b@1']], [], ['a@1', 'a@2']],
    [
      [
        ['a@1', 'b@1'],
        ['a@1', 'b@2'],
      ],
      [],
      ['b@1', 'b@2'],
    ],
  ])('of %j, given %j', (files, solvers, expected) => expect(chosen(files, solvers)).toEqual(expected));

  test.each([
    [[['a@1', 'b@1']], [], 'only one version of "a", "b"'],
    [[['a@1', 'a@2', 'b@1', 'b@2']], [], 'Choose one with --solver'],
    [
      [
        ['a@1', 'b@1'],
        ['a@2', 'b@2'],
      ],
      [],
      'Choose with --solver',
    ],
    [
      [
        ['spg@1', 'a@1'],
        ['spg@1', 'b@1'],
      ],
      [],
      'Choose with --solver',
    ],
    [
      [
        ['spg@1', 'a@1'],
        ['spg@2', 'b@1'],
      ],
      [],
      'Choose with --solver',
    ],
    [[['a@1'], ['a@1', 'b@1']], [], 'Choose with --solver'],
    [[['a@1'], ['a@2']], ['c'], 'file0 has no solver "c"'],
    [[['a@1'], []], [], 'no runs in file1'],
  ])('are not guessed in %j, given %j', (files, solvers, words) =>
    expect(() => chosen(files, solvers)).toThrow(words),
  );
});

describe('a version that ran on one problem', () => {
  const first = runsWith({ solverVersion: 'first' });
  const trial = runsWith({ solverVersion: 'trial' }).slice(0, 1);
  const broken = runsWith({ solverVersion: 'broken' }, ({ seed }) =>
    seed === 2 ? { outcome: 'error' } : {},
  );
  const outline = (...versions) =>
    outlineOf(
      review(chooseSides([{ path: 'file', runs: versions.flat() }], []), {}, { maxSlowdown: 1.1 }),
      5,
    );

  test('does not hide a complete one before it', () => {
    const { verdict, summary } = outline(first, trial, broken);
    expect(verdict).toBe('The comparison fails: 4 problems newly failed.');
    expect(summary.join()).toMatch(/Old: .*version first.*Passed over.*: trial \(1 run\)/);
  });

  test('gives a verdict that says so', () => {
    expect(outline(first, trial).verdict).toMatch(/^The comparison fails on 1 of 32 problems: .* lacks 31/);
    expect(outline(trial, broken).verdict).toMatch(/^The comparison passes on 1 of 32 problems:/);
  });
});

test('a limit that looks like a share or a percentage gets a note', () => {
  const notes = (limit) => reviewOf(runsWith({}), runsWith({}), limit).notes.join();
  for (const limit of [0.1, 10]) expect(notes(limit)).toContain('To allow 10% more, give 1.1.');
  expect(notes(1)).toBe('');
});

describe('findings', () => {
  const findingsOf = (ownOf, before = runsWith({})) =>
    factorResultsOf(compareRuns(before, runsWith({}, ownOf))).findings;

  test('name the factor of new failures, but not of failures that were there before', () => {
    const failsFar = ({ start }) => (start === 'far' ? { outcome: 'error' } : {});
    expect(findingsOf(failsFar).map(({ text }) => text)).toEqual([
      'The new solver newly fails on all 16 far starts, and on none of the 16 others.',
    ]);
    expect(findingsOf(failsFar, runsWith({}, failsFar))).toEqual([]);
  });

  test('name a varied field that goes with losses, or with larger ones', () => {
    const costs = (plain, warped) => (spec) => ({ evaluations: spec.transform.warp > 0 ? warped : plain });
    const at = { factor: 'transform.warp', levels: [0.5] };
    expect(findingsOf(costs(50, 120))).toMatchObject([{ kind: 'loses', ...at }]);
    expect(findingsOf(costs(101, 303))).toMatchObject([
      { kind: 'higher-ratio', ...at, text: expect.stringContaining('3 times') },
    ]);
    expect(findingsOf(costs(20, 90))).toEqual([]);
  });

  test('are rare where nothing has an effect', () => {
    const random = randomNumbers(2);
    const noise = () => ({
      evaluations: Math.round(50 + 100 * random()),
      outcome: random() < 0.2 ? 'error' : 'solved',
    });
    expect(upTo(100).filter(() => findingsOf(noise).length > 0).length).toBeLessThanOrEqual(5);
  });
});

test('a mean of exactly the limit passes', () => {
  const objections = (evaluations) => reviewOf(runsWith({}), runsWith({ evaluations })).objections;
  expect([objections(110), objections(111)]).toEqual([
    [],
    ['the mean ratio of evaluations, 1.11, is above 1.1'],
  ]);
});

test("users' text stays text in Markdown and in the page", () => {
  const text = '<img src=x> ``` [a](b) @name | *x*\n# y';
  const labelled = (more) => [
    madeUpRun({ ...specs[0], label: text }, { solver: text, solverArgument: 'spg', ...more }),
  ];
  const reviewed = reviewOf(labelled({}), labelled({ outcome: 'error', message: text }));
  const markdown = markdownOf(reviewed);
  const outsideCode = markdown.replace(/(`{4})[^]*?\1/g, '');
  expect(outsideCode).toContain('\\<img src=x\\>');
  expect(outsideCode).not.toMatch(/(?<!\\)(<img|\[a|`|\*x)|@name|^# y/m);
  expect(pageOf(reviewed)).not.toContain('<img');
});

test('the plot has a bar for each problem, in order, and copes with none', () => {
  const after = runsWith({}, ({ seed }) => (seed === 1 ? { outcome: 'error' } : { evaluations: 400 / seed }));
  const titles = [...pageOf(reviewOf(runsWith({}), after)).matchAll(/<title>tridia[^<]*: ([^<]*)/g)].map(
    ([, title]) => title,
  );
  expect(titles).toHaveLength(32);
  expect([...new Set(titles)]).toEqual([
    '0.500',
    '0.571',
    '0.667',
    '0.800',
    '1.00',
    '1.33',
    '2.00',
    'newly failed',
  ]);
  const failing = runsWith({ outcome: 'error' });
  expect(pageOf(reviewOf(failing, failing))).not.toContain('NaN');
});

test('every tick of a logarithmic axis has a label', () => {
  const labels = (low, high) => logAxis(low, high).ticks.map(logAxis(low, high).tickFormat).join(' ');
  expect([labels(1, 9), labels(1, 90), labels(0.007, 2000)]).toEqual([
    '1 1.5 2 3 5 7',
    '1 2 5 10 20 50',
    '0.01 0.1 1 10 100 1,000',
  ]);
});

describe('the command', () => {
  test('finds what an edit broke, and its rerun command shows it again', async () => {
    const spg = `import { spg } from ${JSON.stringify(join(ROOT, 'dist/benchmark.js'))};`;
    write('suite.json', { bases: ['tridia'], sizes: [6, 8] });
    for (const solver of ['spg', '(p, o) => (p.n > 6 ? p.x0 : spg(p, o))']) {
      write('mine.mjs', `${spg} export default ${solver};`);
      await boxgen('bench --suite suite.json --solver ./mine.mjs --out edited.jsonl');
    }
    const { status, stdout } = await boxgen('compare edited.jsonl --out a.md --out a.html --out a.svg');
    expect(status).toBe(1);
    for (const text of [stdout, read('a.md'), read('a.html')])
      expect(text).toContain('The point is still the start.');
    expect(read('a.svg')).toContain('1 newly failed');
    const [, spec] = /rerun: boxgen bench --solver .\/mine.mjs --spec '(.*)'/.exec(stdout);
    expect(spec).toBe('{"base":"tridia","n":8}');
  });

  test('gates on the mean, and takes solvers by name', async () => {
    writeRuns('runs.jsonl', [...runsWith({ solver: 'a' }), ...runsWith({ solver: 'b', evaluations: 120 })]);
    const lines = [
      'a b',
      'b a',
      'runs.jsonl a b --max-slowdown 1.25',
      'a b --max-slowdown 0',
      'a b --out runs.jsonl',
    ];
    const results = await Promise.all(lines.map((line) => boxgen(`compare ${line} --json`)));
    expect(results.map(({ status }) => status)).toEqual([1, 0, 0, 2, 2]);
    expect(JSON.parse(results[0].stdout)).toMatchObject({
      passed: false,
      newlyFailed: [],
      newlySolved: [],
      ratio: expect.closeTo(1.2, 12),
      losses: 32,
    });
  });

  test('compares files of the first release', async () => {
    copyFileSync(join(ROOT, 'test/fixtures/runs-v1.jsonl'), path('first.jsonl'));
    const runs = read('first.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const { solver } = runs.find(({ outcome }) => outcome === 'solved');
    writeRuns(
      'later.jsonl',
      runs.map((run) => ({ ...run, rulesVersion: 2, outcome: 'not-stationary' })),
    );
    const { status, stdout } = await boxgen('compare first.jsonl later.jsonl --solver', solver);
    expect([status, stdout]).toEqual([1, expect.stringContaining('judged by different rules')]);
  });
});

describe('a report on several solvers', () => {
  const failsFirst = ({ seed }) => (seed === 1 ? { outcome: 'error' } : {});
  writeRuns('two.jsonl', [
    ...runsWith({ solver: 'a_1', evaluations: 50 }, failsFirst),
    ...runsWith({ solver: 'b' }),
  ]);

  test('pairs them, and writes figures and tables', async () => {
    const outputs =
      '--out p.svg --out c.svg --part cost-by-transform.warp --out all.tex --out one.tex --part pairs';
    const { stdout } = await boxgen(`report two.jsonl --by start ${outputs}`);
    expect(stdout).toContain(
      'b succeeds on 4 that a_1 does not. Where both succeed, a_1 takes 0.5 times the evaluations',
    );
    expect(read('p.svg')).toMatch(/^<svg .*xmlns=.*problems at a stationary point/);
    expect(read('c.svg')).toMatch(/transform\.warp.*median evaluations/);
    expect(['all.tex', 'one.tex'].map((name) => read(name).match(/begin\{tabular\}/g).length)).toEqual([
      3, 1,
    ]);
    expect(read('one.tex')).toContain('a\\_1 & b & 32 & 0 & 4 & 28 & 0 & 0.50 & 0.50 to 0.50');
  });

  test.each(['--out a2.svg --out ./a2.svg --part seconds', '--csv a2.csv --profiles-csv a2.csv'])(
    'refuses one file for two things: %s',
    async (outputs) => {
      const { status, stderr } = await boxgen(`report two.jsonl ${outputs}`);
      expect([status, stderr]).toEqual([2, expect.stringContaining('is named twice')]);
    },
  );

  test('writes any name in ASCII for LaTeX, and warns of what it cannot print', async () => {
    const names = ['λ-BFGS', 'Júdice ℓ₁ ≤ µ²', '中'];
    writeRuns(
      'names.jsonl',
      names.flatMap((solver) => runsWith({ solver })),
    );
    const { stderr } = await boxgen('report names.jsonl --out names.tex');
    const printed = read('names.tex').replace(/^%.*/gm, '');
    expect(printed).toContain('$\\lambda$-BFGS');
    expect(printed).toContain(String.raw`J\'{u}dice $\ell$$_{1}$ $\leq$ $\mu$$^{2}$`);
    expect(printed).toMatch(/^[ -~\n]*$/);
    expect(stderr).toMatch(/names.tex: pdflatex cannot print .*: U\+4E2D\.$/m);
  });

  test('writes nothing if a part does not exist', async () => {
    const { status, stderr } = await boxgen('report two.jsonl --out first.tex --out x.svg --part cost-by-h');
    expect([status, stderr, existsSync(path('first.tex'))]).toEqual([
      2,
      expect.stringContaining('cost-by-start'),
      false,
    ]);
  });
});

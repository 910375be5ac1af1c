// list, generate and verify, as a user runs them.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate, generateToms774, listBases } from '../../../src/core/index.js';
import { fixture } from '../../support/numbers.js';
import { commandIn, ROOT, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const json = async (line) => JSON.parse((await boxgen(`${line} --json`)).stdout);

test("every command has help with examples, and the version is the package's", async () => {
  for (const command of [
    '',
    'list',
    'generate',
    'verify',
    'bench',
    'compare',
    'report',
    'serve',
    'playground',
  ]) {
    expect(await boxgen(`${command} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Examples:'),
    });
  }
  expect((await boxgen('--version')).stdout.trim()).toBe(
    JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version,
  );
});

test('list filters', async () => {
  expect(
    (await json('list --source MGH,minpack2 --quadratic --no-singular-hessian')).map(({ name }) => name),
  ).toEqual(['linear-full-rank', 'torsion', 'journal-bearing']);
  expect((await boxgen('list')).stdout.trim().split('\n')).toHaveLength(listBases().length + 1);
});

test('generate summarises, writes, and lets options outrank the file', async () => {
  const { stdout } = await boxgen(
    'generate --base GenRose --n 1e2 --degenerate 0.2 --lower-bounds 0 --gap log:1:5 --out s.json --out s.npz',
  );
  expect(stdout).toMatch(
    /bounds +125 \(25 lower, 100 upper\)\nactive +50 .*\ndegenerate +10 .*\nf\* +1\nguarantee +global\nerror +0\ncondition +about .*\nwrote +s.json/,
  );
  const expected = {
    base: 'genrose',
    n: 100,
    multipliers: { degenerate: 0.2 },
    bounds: { lower: 0, gap: { logUniform: [1, 5] } },
  };
  expect([JSON.parse(read('s.json')), existsSync(path('s.npz'))]).toEqual([generate(expected).spec, true]);
  expect((await json('generate s.json --base tridia --h linear --seed 4')).spec).toEqual(
    generate({ ...expected, base: 'tridia', h: 'linear', seed: 4 }).spec,
  );
  expect((await boxgen('generate --base gulf --gap 5')).stdout).toMatch(/warning +The box reaches past/);
});

test("generate takes a base's name and the suites' --active, and a file outranks a base", async () => {
  expect((await json('generate GenRose --n 20 --active 0.8')).spec).toEqual(
    generate({ base: 'genrose', n: 20, partition: { lower: 0.4, upper: 0.4 } }).spec,
  );
  write('gulf', { base: 'wood' });
  expect((await json('generate gulf')).base).toBe('wood');
});

test('generate takes a matrix, and the parameters of Algorithm 774', async () => {
  write('a.mtx', '%%MatrixMarket matrix array real symmetric\n2 2\n2 1 2\n');
  expect(await json('generate --matrix a.mtx --solution 3')).toMatchObject({
    base: 'matrix',
    n: 2,
    guarantee: 'unique',
  });
  const { parameters } = fixture('toms774').cases[1];
  const flags = Object.entries(parameters)
    .map(([key, value]) => `--${key} ${value}`)
    .join(' ');
  expect((await json(`generate ${flags} --as-published`)).spec).toEqual(
    generateToms774({ ...parameters, asPublished: true }).spec,
  );
  expect((await json(`generate ${flags} --hif 4`)).error).toMatchObject({ code: 'toms774', infrm: 11 });
});

test('verify ends with 0 for the solution and 1 for another point', async () => {
  write('wood.json', { base: 'wood' });
  write('good.txt', '1 1 1 1');
  write('near.txt', '1 1 1.0000001 1');
  expect(await boxgen('verify wood.json good.txt')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/status +solved/),
  });
  expect((await boxgen('verify wood.json near.txt')).status).toBe(1);
  expect(
    (await json('verify wood.json near.txt --gradient-tolerance 1e-3 --feasibility-tolerance 1e-6')).status,
  ).toBe('solved');
});

test.each([
  ['', /Usage/],
  ['generat', /Did you mean generate/],
  ['benchmark --solver spg', /Did you mean bench\?/],
  ['generate genros', /no such file.*Did you mean "genrose"/],
  ['generate genrose --active 0.5 --lower 0.1', /--active.*cannot be used with.*--lower/],
  ['generate genrose --active 50', /fraction from 0 to 1/],
  ['generate --base genrose --condition 10', /Only the base quadratic or linear has --condition/],
  ['generate --base quadratic --n 5 --rows 10', /Only the base linear has --rows/],
  ['generate --base quadratc --condition 10', /Did you mean "quadratic"/],
  ['generate', /Give a spec file/],
  ['generate --base genrose --n ten', /must be a number/],
  ['generate --base woods --n 5', /4 and 8/],
  ['generate --base wood --out x.doc', /Use one of/],
  ['generate missing.json', /missing.json: no such file/],
  ['verify wood.json', /missing required argument/],
  ['list --source nowhere', /must be one of/],
  ['bench --solver spq', /Did you mean "spg"/],
  ['bench --solver ./none.mjs', /is not a file/],
  ['bench --solver spg --solver SPG', /twice/],
  ['bench --solver spg --suite smok', /Did you mean "smoke"/],
  ['bench --solver spg --shard 0/2', /K from 1 to N/],
  ['bench --solver spg --time-limit 0', /above 0/],
  ['report none.jsonl', /no such file/],
  ['report runs.jsonl --out runs.jsonl', /must name a .html or .svg or .tex file/],
  ['playground --port 99999', /0 to 65535/],
])('"boxgen %s" ends with 2 and no stack trace', async (line, message) => {
  const { status, stderr } = await boxgen(line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('generate prints the condition on the free variables, but not one that it cannot settle cheaply', async () => {
  // The eigenvalues of a grid of p by p are 4 sin^2(j t) + 4 sin^2(k t), with t = pi/(2 p + 2).
  const exact = 1 / Math.tan(Math.PI / 42) ** 2;
  expect((await json('generate torsion --n 400 --active 0')).condition).toBe(Number(exact.toPrecision(2)));
  expect((await json('generate dixon3dq --n 100000 --active 0')).condition).toBe(null);
  expect((await boxgen('generate dqrtic --n 10')).stdout).not.toContain('condition');

  const line = 'generate torsion --n 400 --placement regions --relative-multipliers';
  expect((await boxgen(line)).stdout).toMatch(
    /^condition +about \d+ on the free variables \(an estimate\)$/m,
  );
  expect((await json(line)).spec).toMatchObject({
    partition: { placement: 'regions' },
    multipliers: { relative: true },
  });
});

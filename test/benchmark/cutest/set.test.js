// The set as users meet it: sizes, notes, suites and the command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solutionCells } from '../../../scripts/cutest-table.js';
import { LOWEST_SEEN } from '../../../src/benchmark/cutest/lowest-seen.js';
import {
  cutestNotes,
  cutestSpec,
  expandSuite,
  expectSolves,
  listCutest,
  nearestCutestSize,
  spg,
} from '../../../src/benchmark/index.js';
import { plainHeading } from '../../../src/benchmark/naming/headings.js';
import { generate, listBases } from '../../../src/core/index.js';
import { errorOf } from '../../support/numbers.js';
import { commandIn, ROOT, scratch } from '../../support/system.js';

const { folder } = scratch();
const boxgen = commandIn(folder);
const json = async (line) => JSON.parse((await boxgen(`${line} --json`)).stdout);
const page = readFileSync(join(ROOT, 'docs/cutest.md'), 'utf8');

describe('sizes', () => {
  test.each(listCutest().filter(({ sizes }) => sizes.min < sizes.max))(
    '$name generates at its two smallest, and refuses those outside its range',
    ({ name, n, smallN, sizes: { min, max } }) => {
      let second = min + 1;
      while (nearestCutestSize(name, second) !== second) second++;
      for (const size of [min, second]) expect(generate(cutestSpec(name, size)).n).toBe(size);
      for (const size of [n, smallN]) expect(nearestCutestSize(name, size)).toBe(size);
      expect(() => cutestSpec(name, min - 1)).toThrow(`The nearest valid n is ${min}.`);
      expect(() => cutestSpec(name, max + 1)).toThrow(` is ${max}.`);
    },
  );

  test.each([
    ['TORSION1', 121, 'an even square, from 16. The nearest valid sizes are 100 and 144.'],
    ['OBSTCLAE', 1000, 'a square, from 9. The nearest valid sizes are 961 and 1024.'],
    ['MINSURFO', 5306, 'The nearest valid sizes are 5304 and 5329.'],
    ['MINSURFO', 5303, 'The nearest valid sizes are 5184 and 5304.'],
    ['QR3DLS', 600, 'The nearest valid sizes are 551 and 610.'],
    ['LINVERSE', 100, 'odd, from 5. The nearest valid sizes are 99 and 101.'],
    ['POWELLBC', 7, 'even, from 4 to 1,000. The nearest valid sizes are 6 and 8.'],
    ['CYCLOOCTLS', 100, 'The nearest valid sizes are 99 and 102.'],
    ['HS2', 3, 'it must be 2.'],
    ['BIGGSB1', 2.5, 'must be a whole number'],
    ['BIGGSB1', '10', 'must be a whole number'],
    ['BIGGSB1', NaN, 'must be a whole number'],
  ])('%s refuses n = %s', (name, n, cause) => {
    const message = expect.stringContaining(cause);
    expect(errorOf(() => cutestSpec(name, n))).toMatchObject({ code: 'invalid-size', field: 'n', message });
  });
});

describe('names', () => {
  test('are in any letter case, and none is also a base', () => {
    expect(cutestSpec('Torsion1')).toEqual(cutestSpec('TORSION1', 5476));
    const bases = listBases().flatMap(({ name, aliases }) => [name, ...aliases]);
    expect(listCutest().filter(({ name }) => bases.includes(name.toLowerCase()))).toEqual([]);
  });

  test('that are unknown get advice', () => {
    expect(() => cutestSpec('OBSTCLEA')).toThrow('Did you mean "OBSTCLAE"?');
    expect(() => cutestSpec('PALMER1A')).toThrow("needs a table of CUTEst's data");
    expect(errorOf(() => cutestSpec()).code).toBe('unknown-base');
    expect(() => generate({ base: 'OBSTCLAE' })).toThrow('cutestSpec()');
  });

  test('give specs that share nothing', () => {
    cutestSpec('HS2').base.start[0] = 7;
    expect(cutestSpec('HS2').base.start).toEqual([-2, 1]);
  });
});

describe('notes', () => {
  const lower = 'f falls to 0.05042619 elsewhere in the box.';

  test('survive JSON and noise, and move no counter', () => {
    const spec = { ...cutestSpec('EGGCRATEB'), evaluation: { noise: { value: 1 } } };
    const problem = generate(JSON.parse(JSON.stringify(generate(spec).spec)));
    const before = { ...problem.counters };
    expect(cutestNotes(problem)).toEqual(['f falls to 0 elsewhere in the box.']);
    expect(problem.counters).toEqual(before);
  });

  test('name a lower value only where xbar is above it', () => {
    expect(cutestNotes(generate(cutestSpec('HS2')))).toEqual([lower]);
    expect(cutestNotes(generate({ ...cutestSpec('HS2'), start: [1, 2] }))).toEqual([]);
  });

  test('are not given for another problem under the same label', () => {
    const spec = cutestSpec('HS2');
    const others = [
      { ...spec, box: { lower: [null, 1.6] } },
      { ...spec, transform: { factor: 2 } },
      { ...spec, base: { ...spec.base, formula: `${spec.base.formula} + 1` } },
      { base: 'wood', label: 'HS2' },
    ];
    for (const other of others) expect(cutestNotes(generate(other))).toEqual([]);
  });

  test("HADAMALS is 0 at Paley's matrix", () => {
    const prime = 11;
    const residues = new Set(Array.from({ length: prime }, (_, k) => (k * k) % prime));
    const inner = (r, c) => (r !== c && residues.has((r - c + prime) % prime) ? 1 : -1);
    const entry = (r, c) => (r === 0 || c === 0 ? 1 : inner(r, c));
    const problem = generate(cutestSpec('HADAMALS', 144));
    // Each row takes the sign that the fixed first column asks for.
    const x = problem.x0.map((_, i) => problem.lower[i % 12] * entry(i % 12, Math.floor(i / 12)));
    expect(problem.value(problem.project(x))).toBe(LOWEST_SEEN.HADAMALS[144]);
  });
});

describe('suites', () => {
  test('every problem of cutest-small generates, with the minimiser that the docs give', () => {
    for (const problem of expandSuite('cutest-small').specs.map(generate)) {
      expect(page).toContain(`| ${solutionCells(problem).join(' | ')} |`);
      expect(problem.verify(problem.solution.x).status, problem.spec.label).toBe('solved');
      expect(problem.warnings.join()).not.toContain('never reads');
    }
  });

  test('the docs have a row for every problem of cutest', () => {
    for (const { name, n } of listCutest()) expect(page).toContain(`| ${name} | ${n} |`);
  });

  test('take names as bases, with their own or snapped sizes', () => {
    const sizesOf = (suite) => expandSuite(suite).specs.map(({ label, n }) => [label, n]);
    expect(sizesOf('hs2')).toEqual([['HS2', 2]]);
    expect(sizesOf({ bases: ['explin', 'tridia'] })).toEqual([
      ['EXPLIN', 1200],
      [undefined, 100],
    ]);
    expect(sizesOf([{ base: 'TORSION1', n: 16, label: 'mine' }])).toEqual([['mine', 16]]);
    const { specs, snapped } = expandSuite({
      bases: ['TORSION1'],
      sizes: [120],
      starts: ['random'],
      seeds: [3],
    });
    expect(specs).toEqual([generate({ ...cutestSpec('TORSION1', 100), start: 'random', seed: 3 }).spec]);
    expect(snapped).toEqual([{ base: 'TORSION1', requested: 120, n: 100 }]);
    expect(plainHeading(specs[0])).toBe('TORSION1, n = 100, seed 3');
  });

  test.each([
    [{ active: [0.5] }, 'partition'],
    [{ spec: { box: { lower: 0 } } }, 'box'],
    [{ vary: { 'transform.shift': [1] } }, 'transform'],
    [{ vary: { 'base.start': [1] } }, 'base.start'],
  ])('refuse %j, which would change a named problem', (fields, field) => {
    expect(() => expandSuite({ bases: ['HS2'], ...fields })).toThrow(`${field} cannot be given with HS2`);
  });

  test('take a name as a known failure', async () => {
    const suite = { bases: ['HS4', 'HS38'], budget: { evaluations: 20 } };
    await expect(expectSolves(spg, suite)).rejects.toThrow('HS38');
    await expectSolves(spg, suite, { except: ['HS38'] });
  });
});

describe('the command', () => {
  test('generates by name, with notes, and again from the file', async () => {
    expect((await json('generate torsion1 --n 100')).spec).toEqual(
      generate(cutestSpec('TORSION1', 100)).spec,
    );
    const note = /note +f falls to 0.05042619/;
    expect((await boxgen('generate --base HS2 --out hs2.json')).stdout).toMatch(note);
    expect((await json('generate hs2.json')).notes).toHaveLength(1);
  });

  test('lists them', async () => {
    expect(await json('list --cutest')).toMatchObject(listCutest());
    expect((await json('list --cutest --n 1')).map(({ name }) => name)).toContain('BQP1VAR');
    expect((await boxgen('list --name hs4 --formulas')).stdout).toBe('# HS4\n(x[1] + 1)^3/3 + x[2]\n');
    expect((await boxgen('list --help')).stdout).toContain('boxgen list --cutest');
  });

  test.each([
    ['generate TORSION1 --n 1000', '900 and 1024'],
    ['generate --base OBSTCLEA', 'Did you mean "OBSTCLAE"'],
    ['generate HS2 --active 0.5', 'cannot be given with HS2'],
    ['list --cutest --convex', 'only by --name and --n'],
  ])('refuses "%s"', async (line, cause) => {
    expect(await boxgen(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});

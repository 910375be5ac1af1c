// What edits keep, and what the page says of them. None of this needs a browser.
import { describe, expect, test } from 'vitest';
import { cutestSpec } from '../../src/benchmark/index.js';
import { generate } from '../../src/core/index.js';
import { CONTROLS } from '../../src/playground/controls/table.js';
import { labelOfDraft } from '../../src/playground/problem/draft-label.js';
import { staleDataWarning, standardOf, withNameExpanded } from '../../src/playground/problem/standard.js';
import { edit } from '../../src/playground/state/changes.js';
import { FIRST_STATE } from '../../src/playground/state/first.js';
import { descriptionOf } from '../../src/playground/workers/description.js';
import { unusedWarnings } from '../../src/playground/workers/unused.js';

const BOWL = '(x[1]-9)^2+(x[2]-3)^2';
const controlOf = (id) => CONTROLS.find((control) => control.id === id);
const typing = (state, [id, text]) => ({ ...state, ...edit(controlOf(id), text)(state) });
const specAfter = (...steps) => steps.flatMap(Object.entries).reduce(typing, FIRST_STATE).spec;

describe('what was typed over a standard problem stays', () => {
  const typed = { base: 'HS45', 'box-lower': '-7', 'box-upper': '8' };

  test.each([{}, { 'box-lower': '-1', 'box-upper': '1' }])('under a new formula, after %j', (before) => {
    const spec = specAfter(before, typed, { 'formula-start': '4', formula: BOWL });
    expect([spec.base, spec.box]).toEqual([
      { formula: BOWL, start: 4 },
      { lower: -7, upper: 8 },
    ]);
    expect(Array.from(generate(spec).solution.x)).toEqual([8, 3]);
  });

  test('under another base', () => {
    expect(specAfter(typed, { base: 'wood' }).box).toEqual({ lower: -7, upper: 8 });
  });

  test("but CUTEst's own box goes", () => {
    expect(specAfter({ base: 'TORSION1', formula: BOWL }).box).toBeUndefined();
    expect(specAfter({ base: 'TORSION1', 'box-upper': '8', formula: BOWL }).box).toEqual({ upper: 8 });
  });
});

describe('the data of a standard problem', () => {
  const { formula } = cutestSpec('OBSTCLAE', 100).base;

  test('follows n after a change of blanks', () => {
    const spec = specAfter({ base: 'OBSTCLAE', formula: ` ${formula.replace('(', '( ')} \n\n`, n: '400' });
    expect(spec).toEqual({ ...cutestSpec('OBSTCLAE', 400), seed: 3 });
  });

  test('is said not to follow n after an edit', () => {
    const edited = { base: 'OBSTCLAE', formula: `${formula} + 1` };
    expect(staleDataWarning(specAfter(edited))).toBeUndefined();
    for (const n of ['400', '101'])
      expect(staleDataWarning(specAfter(edited, { n }))).toContain('The data (rows) did not follow n');
    expect(
      standardOf(specAfter({ base: 'OBSTCLAE', formula: formula.replace('sum', 's um') })),
    ).toBeUndefined();
  });
});

test('a fixed variable is not called unused', () => {
  expect(unusedWarnings(generate(cutestSpec('TORSION1', 16)))).toEqual([]);
  const spec = { base: { formula: BOWL }, n: 4, box: { lower: 0, upper: [10, 10, 0, 1] } };
  expect(unusedWarnings(generate(spec))).toEqual([expect.stringContaining('not to use x[4].')]);
});

test('a link may give a standard problem by its name', () => {
  expect(withNameExpanded({ base: 'TORSION1', n: 36, seed: 2 })).toEqual({
    ...cutestSpec('TORSION1', 36),
    seed: 2,
  });
  expect(standardOf(withNameExpanded({ base: 'torsion1' })).name).toBe('TORSION1');
  expect(withNameExpanded({ base: 'HS45', box: { lower: 1 } }).base.label).toBe('edited HS45');
});

test('hints give the values of a list, and say when a solver starts elsewhere', () => {
  const hint = (id, typed) => controlOf(id).hint(specAfter(typed));
  expect(hint('box-upper', { 'box-upper': '1,000' })).toBe('Read as a list of 2 numbers: 1, 0.');
  expect(hint('box-upper', { 'box-upper': '1 2 3 4 5 6' })).toMatch(/6 numbers: 1, 2, 3, 4, 5, …$/);
  expect(hint('formula-start', { start: 'far' })).toContain('may begin elsewhere, since Start is "far"');
  expect(hint('formula-start', { start: 'projected' })).not.toContain('elsewhere');
});

test('drafts that differ only in a comment have different labels', () => {
  const code = 'export default (p) => {\n  return p.x0;\n};';
  const long = `// ${'long '.repeat(30)}`;
  const drafts = [
    code,
    `// a\n${code}`,
    `// b\n${code}`,
    `${code}\n// c`,
    `${long}d\n${code}`,
    `${long}e\n${code}`,
  ];
  expect(new Set(drafts.map((draft) => labelOfDraft(draft, drafts))).size).toBe(drafts.length);
});

test('the summary calls no fixed variable degenerate, and pads f* with no zeros', () => {
  const factsOf = (spec) => Object.fromEntries(descriptionOf(generate(spec), {}, 1).facts);
  expect(factsOf(cutestSpec('TORSION1', 100))).toMatchObject({ Degenerate: '0', Fixed: '36' });
  expect(factsOf({ base: { formula: 'x[1]^2 + 1268486187.53' }, n: 1 })['Minimum f*']).toBe('1.2684862e9');
});

// Sums of squares, the standard problems and regions in the page.
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { cutestSpec, listCutest } from '../../src/benchmark/index.js';
import { generate } from '../../src/core/index.js';
import { CONTROLS } from '../../src/playground/controls/table.js';
import { edit } from '../../src/playground/state/changes.js';
import { FIRST_STATE } from '../../src/playground/state/first.js';
import { executablePath, useBrowser } from '../support/browser.js';
import { back, expectSpec, hasFact, says, specOf, usePlayground } from './page.js';

test('the controls give each standard problem exactly, at its small and its usual size', () => {
  const [base, size] = ['base', 'n'].map((id) => CONTROLS.find((control) => control.id === id));
  let state = FIRST_STATE;
  for (const { name, smallN, n } of listCutest()) {
    state = { ...state, ...edit(base, name)(state) };
    expect(state.spec).toEqual({ ...cutestSpec(name, smallN), seed: 3 });
    state = { ...state, ...edit(size, String(n))(state) };
    expect(state.spec).toEqual({ ...cutestSpec(name), seed: 3 });
  }
});

describe.skipIf(!executablePath)('in Chromium', () => {
  const withSpec = usePlayground();
  const open = useBrowser();
  // One page serves all, and no solver runs on it unasked.
  let page;
  beforeAll(async () => {
    page = await open(withSpec({}));
    await page.selectOption('#solver', 'own');
  });
  afterEach(() => expect(page.errors).toEqual([]));

  test('the base linear is chosen and edited, and square h-terms keep it a sum of squares', async () => {
    await page.goto(withSpec({ base: 'tridia', n: 8 }));
    await page.selectOption('#base', 'linear');
    await page.selectOption('#h', 'square');
    await page.selectOption('#structure', 'dense');
    const options = { rows: 12, rank: 9, condition: 5, residual: 2 };
    for (const [id, value] of Object.entries(options)) await page.fill(`#${id}`, String(value));
    await says(page, '#rank-error', 'The rank is 9, but a matrix of 12 by 8');
    await page.fill('#rank', '');
    const base = { name: 'linear', rows: 12, condition: 5, residual: 2, structure: 'dense' };
    await expectSpec(page).toEqual({ base, n: 8, h: 'square' });
    await hasFact(page, 'Sum of squares', '16 linear residuals');
    expect(await page.isHidden('#other-fields')).toBe(true);
    await page.selectOption('#base', 'quadratic');
    expect([await page.isHidden('#rows'), await page.inputValue('#condition')]).toEqual([true, '1000']);
  });

  test("a standard problem is resized, has its name only while it is CUTEst's, and is left without loss", async () => {
    const mine = { base: { formula: 'sum(i=1..n){ (x[i] - i)^2 }' }, n: 6, h: 'square', start: 'far' };
    await page.goto(withSpec(mine));
    await page.selectOption('#base', 'CHENHARK');
    await page.fill('#n', '20');
    await expectSpec(page).toEqual(cutestSpec('CHENHARK', 20));
    await page.selectOption('#base', 'SPECAN');
    await page.fill('#n', '5');
    await says(page, '#n-error', 'a multiple of 3, from 3 to 9. The nearest is 6.');
    await page.selectOption('#base', 'HS45');
    expect([await page.isDisabled('#n'), await page.locator('#n-error').count()]).toEqual([true, 0]);
    await page.selectOption('#base', 'TORSION1');
    await page.fill('#size', '1.5');
    await expectSpec(page).toEqual(cutestSpec('TORSION1', 36));

    await page.selectOption('#base', 'HS2');
    await says(page, '#notes', 'f falls to 0.05042619 elsewhere in the box.');
    await page.fill('#box-lower', '-5, 0');
    await expectSpec(page).toMatchObject({ base: { label: 'edited HS2' } });
    await hasFact(page, 'Active bounds', 0);
    expect([specOf(page).label, await page.textContent('#notes')]).toEqual([undefined, '']);
    await back(page, cutestSpec('HS2'));
    await page.selectOption('#base', 'formula');
    await expectSpec(page).toEqual(mine);

    // As a report links to it.
    await page.goto(withSpec(generate(cutestSpec('TORSION1', 16)).spec));
    await expect.poll(() => page.inputValue('#base')).toBe('TORSION1');
    await page.fill('#formula', `${await page.inputValue('#formula')} + 1`);
    await expectSpec(page).toMatchObject({ base: { label: 'edited TORSION1' } });
    const edited = specOf(page);
    for (const base of ['wood', 'formula']) await page.selectOption('#base', base);
    await expectSpec(page).toEqual(edited);
    await page.fill('#formula', 'x[1]^2 + x[2]^2');
    await hasFact(page, 'Variables', 2);
  });

  test('a least-squares solver is told why there are no residuals, and is run, drawn and hunted', async () => {
    await page.goto(withSpec({ base: 'tridia', n: 10, start: 'far' }));
    await page.selectOption('#solver', 'least-squares');
    await says(page, '#outcome', 'the kind of h-term is "cubic". Set the h-terms to "square"');
    await page.selectOption('#h', 'square');
    await page.click('#run');
    await says(page, '#outcome.good', 'Solved');
    await page.locator('#slice .steps circle').nth(3).waitFor({ state: 'attached' });

    await page.click('#edge-cases summary');
    await page.fill('#value-noise', '1');
    await says(page, '#outcome.mixed', /the noise disturbs f.* Set it to 0/);
    expect(await page.textContent('#facts')).not.toContain('Sum of squares');
    await page.click('#run');
    await says(page, '#outcome.bad', 'the noise disturbs f');
    expect(await page.locator('#source-error').count()).toBe(0);

    const source =
      'export default ({ leastSquares }) => { throw new Error(`linear: ${leastSquares.isLinear}`); };';
    await page.fill('#source', source);
    await page.selectOption('#solver', 'linear');
    await page.click('#hunt');
    await says(page, '#failures', 'linear: true');
    await page.selectOption('#solver', 'own');
    expect([await page.textContent('#failures'), await page.inputValue('#source')]).toEqual(['', source]);
    await page.click('#open-example');
    expect(await page.inputValue('#source')).toContain('function descend');
    expect(await page.getAttribute('#draft-list span', 'title')).toBe(source);
  });

  test('regions and relative multipliers reach the problem, and leave no trace when they are off', async () => {
    const plain = { base: 'torsion', n: 36 };
    await page.goto(withSpec(plain));
    await page.selectOption('#placement', 'regions');
    await page.check('#relative-multipliers');
    const spec = { ...plain, partition: { placement: 'regions' }, multipliers: { relative: true } };
    await expectSpec(page).toEqual(spec);
    const { partition, solution } = generate(spec);
    const [i] = partition.lower;
    await hasFact(page, 'Variables', 36);
    await page.fill('#first-row', String(i + 1));
    await says(page, '#numbers tbody tr:first-child', String(solution.lowerMultipliers[i]));
    await page.selectOption('#placement', 'random');
    await page.uncheck('#relative-multipliers');
    await expectSpec(page).toEqual(plain);
  });

  test('a point below f* is called so, and the search can start from it', async () => {
    const base = { formula: 'sum(t=1..7){ (x[1]*sin(x[2]*t) - 2*sin(1.3*t))^2 }', start: [1, 0.2] };
    await page.goto(withSpec({ base, n: 2, box: { lower: 0, upper: [10, 3] } }));
    await page.selectOption('#solver', 'own');
    await page.fill('#source', 'export default () => [2, 1.3];');
    await page.click('#run');
    await says(page, '#outcome', 'beat the known solution: it found a lower stationary point');
    expect(await page.textContent('#outcome')).not.toContain('Active set');
    await page.click('#search-again');
    await expectSpec(page).toMatchObject({ base: { start: [2, 1.3] } });
    await page.click('#run');
    await says(page, '#outcome.good', 'Solved');
    expect(await page.isHidden('#search-again')).toBe(true);
  });

  test('a verdict counts no evaluation that was not made, and is not green for a solver that was cut off', async () => {
    await page.goto(withSpec({ base: { formula: '(x[1] + 1)^2' }, box: { lower: 0 }, n: 1 }));
    await page.selectOption('#solver', 'own');
    await page.fill('#source', 'export default () => [0];');
    await page.click('#run');
    await says(
      page,
      '#outcome.good',
      /^Solved after 0 evaluations. Active set identified at the returned point.$/,
    );
    await page.fill('#source', 'export default ({ value }) => { for (;;) value([0]); };');
    await page.click('#run');
    await says(
      page,
      '#outcome.mixed',
      /^Cut off at its budget after 200,000 .* evaluated solves the problem/,
    );
  });
});

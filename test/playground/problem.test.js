// Stating a problem in the page, and reading it.
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { executablePath, useBrowser } from '../support/browser.js';
import { back, expectSpec, hasFact, says, settled, specOf, usePlayground } from './page.js';

const BOWL = '(x[1]+10)^2 + (x[2]+10)^2';

describe.skipIf(!executablePath)('in Chromium', () => {
  const withSpec = usePlayground();
  const open = useBrowser();
  // One page serves all, and no solver runs on it: loading either takes longer than a test.
  let page;
  beforeAll(async () => {
    page = await open(withSpec({ base: 'wood' }));
    await page.selectOption('#solver', 'own');
  });
  afterEach(() => expect(page.errors).toEqual([]));

  test('a typed box disables what it replaces, and its lists are read as they were meant', async () => {
    const chosen = { base: { formula: BOWL }, n: 2, partition: { lower: 0.5 }, transform: { warp: 0.5 } };
    await page.goto(withSpec(chosen));
    await page.click('#own-box summary');
    await page.fill('#box-lower', '-2 -1');
    await hasFact(page, 'Minimum f', 145);
    await says(page, '#box-lower-hint', 'a list of 2 numbers');
    const disabled = await page.$$eval('#controls :is(input, select):disabled', (all) =>
      all.map(({ id }) => id),
    );
    expect(disabled).toEqual([
      'n',
      'size',
      'lower',
      'upper',
      'degenerate',
      'h',
      'placement',
      'relative-multipliers',
      'warp',
      'fixed',
    ]);

    await page.fill('#box-lower', '-2, -pi');
    await page.fill('#box-upper', '0.5, inf');
    await expectSpec(page).toEqual({
      base: chosen.base,
      n: 2,
      box: { lower: [-2, -Math.PI], upper: [0.5, 'Infinity'] },
    });
    await page.reload();
    expect(await page.inputValue('#box-lower')).toBe('-2, -pi');

    await page.fill('#box-lower', 'i -3');
    await says(page, '#box-lower-error', 'Put commas between');
    await page.locator('#facts').waitFor({ state: 'hidden' });
    for (const id of ['#box-lower', '#box-upper']) await page.fill(id, '');
    await expectSpec(page).toEqual(chosen);
  });

  test('n follows the formula, a new formula loses the last base, and unused variables are named', async () => {
    await page.goto(withSpec({ base: 'tridia', n: 12 }));
    for (const base of ['wood', 'extended-rosenbrock']) {
      await page.selectOption('#base', base);
      await page.fill('#formula', BOWL);
      await expectSpec(page).toEqual({ base: { formula: BOWL }, n: 2 });
    }
    await page.fill('#formula', 'sum(i=1..3){ (x[i] - i)^2 }');
    await says(page, '#warnings', 'seems not to use x[4] to x[12]');
    await page.fill('#n', '3');
    await hasFact(page, 'Variables', 3);
    expect(await page.textContent('#warnings')).toBe('');
  });

  test('each change is a step of the history, and the variables of the slice stay', async () => {
    const first = { base: 'tridia', n: 12 };
    await page.goto(withSpec(first));
    const isSliced = async () => {
      await settled(page);
      for (const label of ['x[7] →', '↑ x[3]']) await says(page, '#slice text', label);
    };
    await settled(page);
    await page.fill('#across', '7');
    await page.fill('#up', '3');
    await page.fill('#warp', '0.5');
    await page.fill('#seed', '');
    await page.locator('#seed').pressSequentially('123');
    await isSliced();
    await expect.poll(() => page.url()).toMatch(/123.*&slice=7,3$/);

    await back(page, { ...first, transform: { warp: 0.5 } });
    await expect.poll(() => page.inputValue('#seed')).toBe('1');
    await back(page, first);
    await expect.poll(() => page.inputValue('#warp')).toBe('0');
    await page.goForward();
    await page.fill('#n', '4');
    await says(page, '#pair-note', 'from 1 to 4');
    await page.fill('#n', '40');
    await isSliced();
    await page.goto(`${withSpec({ base: 'wood' })}&slice=4,1`);
    await says(page, '#slice text', 'x[4] →');
  });

  test("a report's complete spec opens, and its numbers are in a table and under the pointer", async () => {
    const problem = generate({ base: 'engval1', n: 25, partition: { lower: [20], upper: [3] } });
    const { spec, lower, upper, x0, solution } = problem;
    await page.goto(withSpec(spec));
    const cellsOf = (row) =>
      page.locator('#numbers tbody tr', { hasText: row }).locator('td').allTextContents();
    const expected = (i, state, multiplier) =>
      [solution.x[i], state, lower[i], upper[i], multiplier, x0[i]].map(String);
    await settled(page);
    expect(specOf(page)).toEqual(spec);
    expect(await cellsOf('x[1]')).toEqual(expected(0, 'free', ''));
    expect(await cellsOf('x[4]')).toEqual(expected(3, 'upper', solution.upperMultipliers[3]));
    await page.click('#later-rows');
    await page.click('#later-rows');
    expect(await cellsOf('x[21]')).toEqual(expected(20, 'lower', solution.lowerMultipliers[20]));

    await page.locator('#strip rect[fill="var(--upper)"]').first().hover();
    await says(page, '#strip .tip', new RegExp(`x\\[4\\].*Multiplier: ${solution.upperMultipliers[3]}`));
    await page.locator('#slice .solution circle').hover();
    await says(page, '#slice .tip', /The solution|f − f\* ≈/);
  });

  test("errors are in the page's words, and a faulty problem cannot be copied", async () => {
    await page.goto(withSpec({ base: { formula: BOWL }, box: { lower: [1, 2], upper: [3, 1] } }));
    await says(page, '#box-upper-error', 'The box is empty: x[2] has the lower bound 2');
    await page.goto(withSpec({ base: { formula: 'sqrt(x[1] - 1) + x[2]^2' }, n: 2 }));
    await says(page, '#formula-start-error', 'The start of the search is a point where f is undefined');
    await page.fill('#formula-start', '1, none');
    await says(page, '#formula-start-error', 'Entry 2 of the start of the search');
    await page.fill('#formula-start', '');
    await page.fill('#formula', 'x[1]^2 + y');
    await says(page, '#formula-error', /^Line 1, column 10: "y" is unknown.* define it\.$/);
    for (const id of ['#copy', '#download', '#save-py', '#run']) expect(await page.isDisabled(id)).toBe(true);
    await page.fill('#n', '');
    await says(page, '#n-error', 'Type a number.');

    const formula = 'x[1] - log(x[1]) + x[2]^2';
    await page.goto(
      withSpec({ base: { formula, start: 1 }, n: 2, partition: { lower: 0 }, bounds: { gap: 5 } }),
    );
    await says(page, '#warnings', 'That involves x[1],');
  });

  test('whatever a link brings is listed, and can be dropped', async () => {
    const strays = [
      { bounds: { upperGap: [1, 2] } },
      { partition: 5, box: 'x' },
      { 'bounds.gap': 1, colour: '<img src=x>' },
      { box: { lower: 0 }, h: 'linear', transform: { warp: 0.5 } },
      { start: { unprojected: [1] }, toms774: { bnd: 1 }, version: 2 },
    ];
    for (const fields of strays) {
      await page.goto(withSpec({ base: 'wood', ...fields }));
      await says(page, '#general-error', /./);
      await page.click('#drop-all');
      await hasFact(page, 'Variables', 4);
    }
    const matrix = [
      [2, -1],
      [-1, 2],
    ];
    await page.goto(withSpec({ base: { name: 'matrix', matrix } }));
    await page.fill('#seed', '2');
    await hasFact(page, 'Variables', 2);
    await page.goto(withSpec({ base: 'wood', bounds: { gap: 2, paired: true } }));
    await page.click('[aria-label="Drop bounds.gap"]');
    expect(await page.locator('#other-list code').allTextContents()).toEqual(['bounds.paired: true']);
    expect(await page.locator('#controls img').count()).toBe(0);
  });
});

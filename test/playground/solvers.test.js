// Runs, hunts and the user's code in the page, and the files that it saves.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { writeProblem } from '../../src/io/index.js';
import { executablePath, useBrowser } from '../support/browser.js';
import { scratch } from '../support/system.js';
import { back, expectSpec, hasFact, says, settled, specOf, usePlayground } from './page.js';

const SPEC = { base: 'tridia', n: 10 };

describe.skipIf(!executablePath)('in Chromium', () => {
  const withSpec = usePlayground();
  const open = useBrowser();
  const { path, read } = scratch();

  async function expectSaved(page, button, name, spec) {
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
    writeProblem(path(name), generate(spec));
    expect(download.suggestedFilename()).toBe(name);
    expect(readFileSync(await download.path(), 'utf8')).toBe(read(name));
  }

  test('a run names its solver and its problem, and goes with either', async () => {
    const page = await open(withSpec(SPEC));
    const isBlank = async () => {
      expect([await page.textContent('#made-by'), await page.getAttribute('#outcome', 'class')]).toEqual([
        '',
        '',
      ]);
      expect(await page.isHidden('#histories')).toBe(true);
      await page.locator('#path-note').waitFor({ state: 'hidden' });
    };
    const isSolved = async (makers) => {
      await says(page, '#made-by', makers);
      await says(page, '#outcome.good', 'Solved');
    };
    await isSolved('SPG on tridia, n = 10');
    await page.selectOption('#solver', 'newton-cg');
    await isSolved('Newton-CG on tridia, n = 10');
    await page.selectOption('#solver', 'own');
    await isBlank();

    await page.click('#run');
    await isSolved('Your solver on tridia');
    const sound = await page.inputValue('#source');
    await page.fill('#source', 'export default (problem) => problem.x0.fill(NaN);');
    await isBlank();
    await page.fill('#source', sound);
    await isSolved('Your solver on tridia');
    await page.fill('#seed', '2');
    await isBlank();

    await page.fill('#source', 'export default (problem) => problem.x0.fill(NaN, 2);');
    await page.click('#run');
    await says(page, '#source-error', 'NaN at x[3] (index 2)');
    expect(page.errors).toEqual([]);
  });

  test("a hunt leaves the user's problem alone, and its failures can be drawn, saved and left", async () => {
    const page = await open(withSpec(SPEC));
    await page.selectOption('#solver', 'own');
    const bug = 'if (problem.lower.some((at, i) => at === problem.upper[i])) return problem.x0;';
    await page.fill('#source', (await page.inputValue('#source')).replace('const gradient', `${bug} $&`));
    await page.click('#hunt');
    const mine = { base: { formula: '(x[1] - 1)^2' }, n: 1 };
    await page.fill('#formula', mine.base.formula);
    await says(page, '#failures', 'It fails when a variable is fixed');
    // On a busy machine, the hunt may have ended by itself.
    await page.$eval('#hunt', (button) => button.textContent === 'Stop hunting' && button.click());
    await says(page, '#hunted', /Hunt of your solver: .*1 cause of failure/);
    await expectSpec(page).toEqual(mine);

    await page.click('#failures >> text=Draw');
    await says(page, '#outcome', 'The point is still the start');
    const failure = specOf(page);
    expect(failure).toMatchObject({ n: 2, bounds: { fixed: [expect.any(Number)] } });
    await expectSaved(page, '#failures >> text=Save as C', 'failure_1.h', failure);
    await says(page, '#other-list', 'bounds.fixed');
    await page.selectOption('#base', 'wood');
    await hasFact(page, 'Variables', 4);

    await back(page, failure);
    await back(page, mine);
    expect(await page.inputValue('#formula')).toBe(mine.base.formula);
    await page.selectOption('#solver', 'spg');
    expect([await page.textContent('#hunted'), await page.textContent('#failures')]).toEqual(['', '']);
    expect(page.errors).toEqual([]);
  });

  test('a solver that never returns, or never loads, is not said to pass', async () => {
    const page = await open('about:blank');
    await page.clock.install();
    await page.goto(withSpec(SPEC));
    await page.selectOption('#solver', 'own');
    const hang = async (source, button) => {
      await page.fill('#source', source.replace('LOOP', 'console.log("looping"); for (;;);'));
      await Promise.all([
        page.waitForEvent('console', (line) => line.text() === 'looping'),
        page.click(button),
      ]);
    };
    // The worker's message may still be on its way.
    const timesOut = (selector, text) =>
      expect
        .poll(() => page.clock.fastForward(7001).then(() => page.textContent(selector)), { timeout: 30_000 })
        .toContain(text);

    await hang('export default () => { LOOP };', '#hunt');
    await page.click('#hunt');
    expect(await page.textContent('#hunted')).toBe('Hunt of your solver: stopped in trial 1.');
    await hang('export default () => { LOOP };', '#hunt');
    await timesOut('#hunted', 'did not return in trial 1');
    await says(page, '#failures', 'Draw');

    await hang('LOOP', '#hunt');
    await timesOut('#code-field', 'had not finished loading');
    await hang('LOOP // again', '#run');
    await timesOut('#code-field', 'had not finished loading');
    expect([specOf(page), page.errors]).toEqual([SPEC, []]);
  });

  test('two tabs keep the code of both', async () => {
    const browser = (await open('about:blank')).context().browser();
    const context = await browser.newContext();
    const openTab = async () => {
      const tab = await context.newPage();
      // A problem that is refused costs no pictures.
      await tab.goto(withSpec({}));
      return tab;
    };
    const first = await openTab();
    // As the first release kept it.
    await first.evaluate(() => {
      Object.assign(localStorage, { 'boxgen.solver': 'own', 'boxgen.source': 'const stored = 1;' });
    });
    const second = await openTab();
    expect(await second.inputValue('#source')).toBe('const stored = 1;');
    await first.selectOption('#solver', 'own');
    await first.click('#drafts summary');
    await first.click('#draft-list >> text=Open');

    await second.fill('#source', 'const second = 1;');
    await second.fill('#source', 'const second = 2;');
    const drafts = (tab) =>
      expect.poll(() => tab.locator('#draft-list code').allTextContents(), { timeout: 30_000 });
    await drafts(second).toEqual(['const stored = 1;']);
    await first.fill('#source', 'const first = 1;');
    await drafts(second).toEqual(['const first = 1;']);
    await first.close();
    await second.reload();
    expect(await second.inputValue('#source')).toBe('const second = 2;');
    await drafts(second).toEqual(['const first = 1;']);
    await context.close();
  });

  test('a problem is saved as the command writes it, by writers that are loaded only then', async () => {
    const spec = { label: 'Moré', base: 'wood', transform: { warp: 0.5 } };
    const page = await open('about:blank');
    const fetched = [];
    page
      .context()
      .on('response', (response) => response.url().endsWith('.js') && fetched.push(response.text()));
    const hasWriters = async () => (await Promise.all(fetched)).some((text) => text.includes('BOXGEN_CASES'));
    await page.goto(withSpec(spec));
    await says(page, '#outcome', /after .* evaluations/);
    expect(await hasWriters()).toBe(false);
    await expectSaved(page, '#save-py', 'problem.py', spec);
    expect(await hasWriters()).toBe(true);
    await expectSaved(page, '#save-h', 'problem.h', spec);

    await page.selectOption('#solver', 'own');
    await page.goto(withSpec({ base: 'wood', evaluation: { noise: { value: 1 } } }));
    await settled(page);
    await page.click('#save-py');
    await says(page, '#action-status.bad', /problem.py was not written.*noise/);
    expect(page.errors).toEqual([]);
  });
});

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { beforeAll, describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { executablePath, useBrowser } from '../support/browser.js';
import { says, settled, specOf, usePlayground } from './page.js';

const withSpec = usePlayground();
let url;
beforeAll(() => void (url = withSpec()));

test('the playground serves its own files, to this machine only', async () => {
  const status = async (target, headers) =>
    (await once(get(url, { path: target, headers }), 'response'))[0].resume().statusCode;
  expect(new URL(url).hostname).toBe('127.0.0.1');
  expect(
    await Promise.all(
      ['/', '/main.js?x', '/../cli.js', '/%2e%2e/cli.js', '/../../package.json'].map((target) =>
        status(target),
      ),
    ),
  ).toEqual([200, 200, 404, 404, 404]);
  expect(await status('/', { host: 'elsewhere.example' })).toBe(403);
});

describe.skipIf(!executablePath)('in Chromium', () => {
  const open = useBrowser();

  test('the controls work by keyboard, and the spec goes to the URL, the clipboard and a file', async () => {
    const page = await open(url, { permissions: ['clipboard-read', 'clipboard-write'] });
    await settled(page);
    await page.selectOption('#base', 'torsion');
    await page.fill('#upper', '0.9');
    await expect.poll(() => specOf(page).partition, { timeout: 30_000 }).toEqual({ lower: 0.1, upper: 0.9 });
    await page.fill('#lower', '0.25');
    await expect
      .poll(() => specOf(page).partition, { timeout: 30_000 })
      .toEqual({ lower: 0.25, upper: 0.75 });
    await page.focus('#lower');
    for (const key of ['ArrowRight', 'Tab', 'Home', 'Tab', 'End', 'Tab', 'ArrowUp'])
      await page.keyboard.press(key);
    await settled(page);
    expect(specOf(page)).toMatchObject({
      base: 'torsion',
      n: 36,
      partition: { lower: 0.26, upper: 0 },
      multipliers: { degenerate: 1 },
      h: 'linear',
    });
    expect(await page.locator('#facts dd').allTextContents()).toEqual([
      '36',
      '9',
      '9',
      generate(specOf(page)).solution.value.toPrecision(8),
      'unique',
      expect.stringMatching(/^\de-1\d$/),
      expect.anything(),
    ]);
    for (const drawn of ['#slice [aria-label=contour] path', '#strip rect'])
      await page.locator(drawn).nth(5).waitFor({ state: 'attached' });

    await page.press('#copy', 'Enter');
    await says(page, '#action-status', 'Copied');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
      `generate(${JSON.stringify(specOf(page), undefined, 2)})`,
    );
    const [download] = await Promise.all([page.waitForEvent('download'), page.press('#download', 'Enter')]);
    expect(JSON.parse(readFileSync(await download.path(), 'utf8'))).toEqual({ version: 1, ...specOf(page) });
    expect(page.errors).toEqual([]);
  });

  test('the slider of the warp follows a link, and leaves no trace at 0', async () => {
    const page = await open(withSpec({ base: 'tridia', n: 10, transform: { warp: 0.8 } }));
    await says(page, '#warp-readout', '0.8');
    await says(page, '#facts dd', 'unique');
    await page.fill('#warp', '0.5');
    await expect.poll(() => specOf(page).transform, { timeout: 30_000 }).toEqual({ warp: 0.5 });
    await page.fill('#warp', '0');
    await expect.poll(() => specOf(page), { timeout: 30_000 }).not.toHaveProperty('transform');
    expect(page.errors).toEqual([]);
  });

  test('errors appear beside their control, as text', async () => {
    const page = await open(withSpec({ base: 'woods', n: 10 }));
    await says(page, '.field:has(#n) .error', '8 and 12');
    await page.fill('#n', '12');
    await page.fill('#seed', '-1');
    await says(page, '.field:has(#seed) .error', 'seed');
    expect(await page.locator('#n-error').count()).toBe(0);
    await page.goto(withSpec({ base: '<img src=x>', n: 4 }));
    await says(page, '.field:has(#base) .error', '<img src=x>');
    await page.goto(`${url}#spec={broken`);
    await says(page, '#general-error', 'link is broken');
    expect(page.errors).toEqual([]);
  });

  test('a formula is edited live, has its faults marked, and travels in the link', async () => {
    const page = await open(withSpec({ base: 'rosenbrock' }));
    await settled(page);
    const formula = `${await page.inputValue('#formula')}\n + 7`;
    await page.fill('#formula', `${formula} + sine(x[1]) # <img src=x>`);
    await says(page, '#formula-error', 'Line 2, column 8');
    expect(await page.textContent('#formula-card .backdrop > :nth-child(2) mark')).toBe('sine');
    expect(await page.locator('#formula-card img').count()).toBe(0);

    await page.fill('#formula', formula);
    await settled(page);
    await page.reload();
    await says(page, '#facts dd', /^7$/);
    expect(await page.inputValue('#formula')).toBe(formula);
    await page.fill('#formula-start', 'i +');
    await says(page, '#formula-start-error', 'Line 1, column 4');
    expect(page.errors).toEqual([]);
  });

  test('edge cases come from links and controls, and leave the picture exact', async () => {
    const exact = {
      base: 'engval1',
      n: 8,
      bounds: { fixed: 0.5 },
      start: 'outside',
      transform: { factor: 1e10 },
    };
    const evaluation = { outside: 'throw', noise: { value: 1e11 } };
    const page = await open(withSpec(exact));
    const contours = async () => {
      await settled(page);
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return page.innerHTML('#slice [aria-label=contour]');
    };
    const expected = await contours();
    await says(page, '#facts div', 'Fixed2');
    await page.selectOption('#outside', 'throw');
    await page.fill('#value-noise', '1e11');
    expect(await contours()).toBe(expected);
    expect(specOf(page)).toEqual({ ...exact, evaluation });
    await page.fill('#gradient-noise', '-1');
    await says(page, '#gradient-noise-error', 'The noise in the gradient must be');

    await page.goto(withSpec({ base: 'qing', n: 1, start: { unprojected: [50] } }));
    await page.locator('#slice .curve path').waitFor({ state: 'attached' });
    expect(page.errors).toEqual([]);
  });

  test('another stationary point does not look like success', async () => {
    const page = await open(
      withSpec({ base: 'freudenstein-roth', partition: { lower: 0 }, bounds: { gap: 50 } }),
    );
    await page.click('#run');
    await says(page, '#outcome.mixed', 'another stationary point');
    await says(page, '#outcome', /local minimiser, and f is 49 above f\*.* x\[1\] \(index 0\)/);
  });

  test("it opens on a reference solver's run, but never runs the user's code unasked", async () => {
    const page = await open(url);
    await page.locator('#convergence [aria-label=line] path').waitFor({ state: 'attached' });
    await page.selectOption('#solver', 'own');
    await page.reload();
    await settled(page);
    expect(await page.textContent('#outcome')).toContain('only when you say so');
    expect(await page.isHidden('#histories')).toBe(true);
  });

  test('on a phone, the sliders and the picture of the active set fit on one screen', async () => {
    const page = await open(url, { viewport: { width: 360, height: 640 } });
    await settled(page);
    await page.locator('#strip svg').waitFor();
    const [strip, slider] = await Promise.all(
      ['#strip', '#degenerate'].map((id) => page.locator(id).boundingBox()),
    );
    expect(slider.y).toBeGreaterThan(strip.y);
    expect(slider.y + slider.height - strip.y).toBeLessThan(640);
  });

  test('solvers run, fail and can be stopped, and their code stays out of the URL', async () => {
    const page = await open(withSpec({ base: 'engval1', n: 30, start: 'far' }));
    await page.click('#run');
    await says(page, '#outcome', /Solved after \d+ evaluations. Active set identified from/);
    await page.locator('#convergence [aria-label=line] path').waitFor({ state: 'attached' });
    await page.locator('#slice .steps circle').nth(3).waitFor({ state: 'attached' });
    await page.selectOption('#solver', 'own');
    await page.click('#run');
    await says(page, '#outcome', 'Solved after');
    await page.fill('#source', 'export default () =>\n\n  1 +;');
    await page.click('#run');
    await says(page, '#source-error', 'Line 3: SyntaxError');
    expect(await page.textContent('#source-error')).not.toContain('TypeScript');
    await page.fill('#source', 'export default (problem: SolverProblem) => problem.x0;');
    await page.click('#run');
    await says(page, '#source-error', 'This looks like TypeScript');
    await page.fill('#source', 'export default () => helper();\nconst helper = () => secret;');
    await page.reload();
    await page.press('#source', 'Control+Enter');
    await says(page, '#source-error', /Line 2: secret is not defined\s+at helper \(solver.js:2:22\)/);
    expect(await page.textContent('#solver-card mark')).toBe('secret');
    await page.fill('#source', 'export default () => { for (;;); };');
    await page.click('#run');
    await page.click('#stop');
    await says(page, '#outcome', 'Stopped');
    expect([specOf(page), page.errors]).toEqual([{ base: 'engval1', n: 30, start: 'far' }, []]);
  });

  test('at n = 10^6 the page itself builds no problem, and it fits a phone', async () => {
    const page = await open('about:blank', { viewport: { width: 360, height: 740 } });
    await page.addInitScript(() => delete globalThis.WebAssembly);
    await page.goto(withSpec({ base: 'arwhead', n: 1e6 }));
    await settled(page);
    await says(page, '#entries', '1,999,999');
    expect([await page.evaluate(() => document.documentElement.scrollWidth), page.errors]).toEqual([360, []]);
  });
});

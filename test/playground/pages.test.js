import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { executablePath, useBrowser } from '../support/browser.js';
import { CLI, start } from '../support/system.js';

let server;
let url;

beforeAll(async () => {
  server = start(process.execPath, [CLI, 'playground', '--port', '0', '--json']).child;
  ({ url } = JSON.parse(await once(server.stdout, 'data')));
});
afterAll(() => server.kill());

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
  const withSpec = (spec) => `${url}#spec=${encodeURIComponent(JSON.stringify(spec))}`;
  const settled = (page) => page.waitForSelector('#views[aria-busy=false]', { timeout: 60_000 });
  const specOf = (page) => JSON.parse(decodeURIComponent(page.url().split('#spec=')[1]));
  const says = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();

  test('the controls work by keyboard, and the spec goes to the URL, the clipboard and a file', async () => {
    const page = await open(url, { permissions: ['clipboard-read', 'clipboard-write'] });
    await settled(page);
    await page.selectOption('#base', 'torsion');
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

  test('errors appear beside their control, as text', async () => {
    const page = await open(withSpec({ base: 'woods', n: 10 }));
    await says(page, '.field:has(#n) .error', '8 and 12');
    await page.fill('#n', '12');
    await page.fill('#upper', '0.9');
    await says(page, '.field:has(#upper) .error', 'at most 1');
    expect(await page.locator('#n-error').count()).toBe(0);
    await page.goto(withSpec({ base: '<img src=x>', n: 4 }));
    await says(page, '.field:has(#base) .error', '<img src=x>');
    await page.goto(`${url}#spec={broken`);
    await says(page, '#general-error', 'link is broken');
    expect(page.errors).toEqual([]);
  });

  test('solvers run, fail and can be stopped, and their code stays out of the URL', async () => {
    const page = await open(withSpec({ base: 'engval1', n: 30, start: 'far' }));
    await page.click('#run');
    await says(page, '#outcome', /Solved after \d+ evaluations. Active set identified from/);
    await page.locator('#convergence [aria-label=line] path').waitFor({ state: 'attached' });
    await page.selectOption('#solver', 'own');
    await page.click('#run');
    await says(page, '#outcome', 'Solved after');
    await page.fill('#source', 'export default () => secret;');
    await page.click('#run');
    await says(page, '.field:has(#source) .error', 'secret is not defined');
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

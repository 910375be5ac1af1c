import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { executablePath, useBrowser } from '../support/browser.js';
import { commandIn, scratch } from '../support/system.js';

const { folder, path, write } = scratch();

describe.skipIf(!executablePath)('in Chromium', () => {
  const open = useBrowser();

  test('the report draws its charts offline, and names stay text', async () => {
    const name = '</script><img src=x onerror=alert(1)>&amp;';
    const boxgen = commandIn(folder);
    write('suite.json', { bases: ['tridia', 'engval1'], sizes: [10], degenerate: [0, 1] });
    write('lazy.mjs', 'export default (p) => ({ x: p.x0, success: true, message: "<b>fine</b>" });');
    await boxgen('bench --suite suite.json --solver spg --solver', `${name}=lazy.mjs`);
    expect((await boxgen('report runs.jsonl --out report.html')).status).toBe(0);

    const page = await open(pathToFileURL(path('report.html')).href, { offline: true });
    expect(
      await Promise.all(
        ['#performance svg', '#data svg', '#factors svg', 'img, b'].map((selector) =>
          page.locator(selector).count(),
        ),
      ),
    ).toEqual([2, 4, 4, 0]);
    expect(await page.textContent('#legend')).toContain(name);
    expect(await page.locator('#runs .failed td:first-child').allTextContents()).toEqual(Array(4).fill(name));
    expect(generate(JSON.parse(await page.locator('#runs .failed code').first().textContent())).n).toBe(10);
    expect(page.errors).toEqual([]);
  });
});

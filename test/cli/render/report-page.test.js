import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { rerunCommand } from '../../../src/benchmark/naming/rerun.js';
import { executablePath, useBrowser } from '../../support/browser.js';
import { historyOf, madeUpRun, randomNumbers, specsOf, upTo } from '../../support/made-up-runs.js';
import { commandIn, scratch } from '../../support/system.js';

const { folder, path, write } = scratch();
const NAME = '</script><img src=x onerror=alert(1)>&amp;\x1b';
const MARKUP = '<b>bold</b>';

describe.skipIf(!executablePath)('in Chromium', () => {
  const open = useBrowser();
  const random = randomNumbers(1);
  const specs = specsOf({ degenerate: [0, 1], seeds: upTo(130) });
  // The two solvers' curves coincide. The details of the last runs lie in a second batch.
  const runs = [NAME, 'twin'].flatMap((solver) =>
    specs.map((spec) =>
      madeUpRun(
        { ...spec, label: `${MARKUP} case-${spec.seed}-` },
        {
          solver,
          solverArgument: './mine.mjs',
          ...(solver === 'twin' && { reusedProcess: true }),
          options: { note: MARKUP },
          outcome: spec.seed === 1 ? 'error' : 'solved',
          message: `${MARKUP} ${spec.seed}`,
          stack: `at solve (mine.mjs:${spec.seed}) ${MARKUP}`,
          explanation: `x[${spec.seed}] ${MARKUP}`,
          history: historyOf(100, random),
        },
      ),
    ),
  );
  const rows = (page) => page.locator('#runs tbody tr');
  let page;

  async function save(selector, name) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.locator(selector).first().click(),
    ]);
    await download.saveAs(path(name));
  }

  beforeAll(async () => {
    write('runs.jsonl', runs.map((run) => JSON.stringify(run)).join('\n'));
    expect((await commandIn(folder)('report runs.jsonl --out report.html')).status).toBe(0);
    page = await open(pathToFileURL(path('report.html')).href, { offline: true, colorScheme: 'dark' });
  });

  test('the report draws its charts offline, and states its settings', async () => {
    const counts = ['#performance svg', '#data svg', '#factors svg'].map((selector) =>
      page.locator(selector).count(),
    );
    // One seed always fails, so there is no cost by seed.
    expect(await Promise.all(counts)).toEqual([2, 4, 3]);
    const settings = await page.textContent('#settings');
    for (const text of [
      'gradient 1e-5, value 1e-6',
      '100,000 evaluations and 60 s',
      runs[0].packageVersion,
      MARKUP,
    ])
      expect(settings).toContain(text);
    expect(page.errors).toEqual([]);
  });

  test('the profile by time says that one solver ran warm, and the one by evaluations does not', async () => {
    const figures = await page.locator('#performance svg').allTextContents();
    expect(figures.map((text) => text.includes('did not run alike'))).toEqual([false, true]);
  });

  test('the runs are paged and filtered', async () => {
    expect(await rows(page).count()).toBe(50);
    await page.click('#next');
    expect(await page.textContent('#position')).toBe('51–100 of 520');
    await page.check('#failures');
    expect(await page.locator('#runs td.solver').allTextContents()).toEqual([NAME, 'twin', NAME, 'twin']);
    await page.uncheck('#failures');
    await page.selectOption('#solver', 'twin');
    await page.fill('#search', 'SOLVED case-99-');
    expect(await page.textContent('#position')).toBe('1–2 of 2');
  });

  test('a run opens to its own history, stack, command and spec, all as text', async () => {
    await page.selectOption('#solver', 'twin');
    await page.fill('#search', 'case-99-');
    await rows(page).last().locator('button').click();
    const run = runs.findLast(({ spec }) => spec.seed === 99);
    expect(JSON.parse(await page.textContent('.spec'))).toEqual(run.spec);
    expect(await page.textContent('.stack')).toBe(run.stack);
    expect(await page.textContent('.command')).toBe(rerunCommand(run));
    expect(await page.textContent('.explanation')).toBe(run.explanation);
    const [address, fragment] = (await page.getAttribute('.details a', 'href')).split('#spec=');
    expect([address, JSON.parse(decodeURIComponent(fragment))]).toEqual(['http://127.0.0.1:7740/', run.spec]);
    const strokeOf = (chart) => page.locator(`${chart} [aria-label=line]`).last().getAttribute('stroke');
    expect(await strokeOf('.details')).toBe(await strokeOf('#performance'));
    // One more is in the legend.
    expect(await page.locator('.details [aria-label=dot] > *').count()).toBe(run.measures.history.length + 1);
    expect(await page.locator('img, b').count()).toBe(0);
    expect(page.errors).toEqual([]);
  });

  test('a saved figure stands by itself, and tells coincident curves apart without colour', async () => {
    await save('#performance button', 'figure.svg');
    const figure = await open(pathToFileURL(path('figure.svg')).href);
    expect(await figure.locator('parsererror, img').count()).toBe(0);
    expect(await figure.locator('text').allTextContents()).toEqual(
      expect.arrayContaining([NAME.replace('\x1b', ' '), 'twin', 'problems at a stationary point']),
    );
    const dashes = await figure
      .locator('[aria-label=line] path')
      .evaluateAll((lines) => lines.map((line) => getComputedStyle(line).strokeDasharray));
    expect(new Set(dashes).size).toBe(2);
    const places = await figure
      .locator('[aria-label=dot] > *')
      .evaluateAll((markers) => markers.map((marker) => Math.round(marker.getBoundingClientRect().x / 8)));
    expect(new Set(places.slice(0, 10)).size).toBe(10);
  });

  test('the command draws the same figure without a browser', async () => {
    await save('#performance button', 'saved.svg');
    expect((await commandIn(folder)('report runs.jsonl --out drawn.svg')).status).toBe(0);
    const [saved, drawn] = await Promise.all(
      ['saved.svg', 'drawn.svg'].map(async (name) => {
        const figure = await open(pathToFileURL(path(name)).href);
        return figure
          .locator('path, text')
          .evaluateAll((parts) =>
            parts.map((part) => [
              part.textContent,
              getComputedStyle(part).stroke,
              part.getBoundingClientRect().x,
              part.getBoundingClientRect().y,
            ]),
          );
      }),
    );
    expect(saved.length).toBeGreaterThan(20);
    // In a browser, Plot moves all marks by half a pixel to keep them sharp.
    const near = (place) => expect.closeTo(place - 0.25, 0);
    expect(drawn).toEqual(saved.map(([text, stroke, x, y]) => [text, stroke, near(x), near(y)]));
  });

  test('the summary is saved as LaTeX', async () => {
    await page.click('#latex summary');
    await save('#latex a', 'summary.tex');
    expect(readFileSync(path('summary.tex'), 'utf8')).toContain(
      'twin & 260 & 258 & 0 & 2 & 0 & 0 & 100 & 0.002',
    );
  });
});

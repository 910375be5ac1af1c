// The report and the comparison as people use them, in Chromium.
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { runSuite } from '../../../src/benchmark/index.js';
import { pack } from '../../../src/cli/render/page-data/packed-runs.js';
import { stringify } from '../../../src/io/formats/json.js';
import { executablePath, useBrowser } from '../../support/browser.js';
import { historyOf, madeUpRun, randomNumbers, specsOf, upTo } from '../../support/made-up-runs.js';
import { commandIn, scratch } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const urlOf = (name) => pathToFileURL(path(name)).href;
const PHONE = { viewport: { width: 390, height: 800 } };

const VARIANT = 'scipy:L-BFGS-B(eps=1e-8, finite_diff_rel_step=0.000001, ftol=0.000001, maxcor=30, maxls=';
/** The worst comes first in the alphabet. */
const [IDLE, GOOD, BEST] = ['idle', `${VARIANT}20)`, `${VARIANT}40)`];

function study() {
  const random = randomNumbers(1);
  return specsOf({ sizes: [40, 400, 4000], seeds: upTo(10) }).flatMap((spec) => [
    madeUpRun(spec, { solver: IDLE, outcome: 'not-stationary', claimedSuccess: spec.seed === 1 }),
    madeUpRun(spec, {
      solver: GOOD,
      outcome: spec.seed > 8 ? 'error' : 'solved',
      evaluations: 100 * spec.seed,
      history: historyOf(100, random),
    }),
    madeUpRun(spec, {
      solver: BEST,
      evaluations: 113 * spec.seed,
      budget: { evaluations: spec.seed === 10 ? 1130 : 100_000, seconds: 60 },
    }),
  ]);
}

/** Whether all of a figure's text lies within it. */
const fits = (svg) => {
  const frame = svg.getBoundingClientRect();
  const boxes = [...svg.querySelectorAll('text')].map((text) => text.getBoundingClientRect());
  return boxes.every(({ left, right }) => left >= frame.left - 1 && right <= frame.right + 1);
};

describe.skipIf(!executablePath)('in Chromium', () => {
  const open = useBrowser();
  const cells = (page, k) =>
    page
      .locator(`#runs tbody td:nth-child(${k + 2})`)
      .evaluateAll((all) => all.map((cell) => cell.firstChild?.data ?? ''));
  const sortBy = (page, title) => page.locator('#runs th').getByText(title, { exact: true }).click();
  const textOf = async (svg) => (await svg.locator('text').allTextContents()).join(' ');

  async function saved(page, button, name) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.locator(button).first().click(),
    ]);
    await download.saveAs(path(name));
    return (await open(urlOf(name))).locator('svg');
  }

  beforeAll(async () => {
    const writeRuns = (name, runs) => write(name, runs.map((run) => stringify(run)).join('\n'));
    writeRuns('study.jsonl', study());
    const idle = (p) => ({
      x: p.project(p.x0),
      multipliers: new Float64Array(p.n),
      counts: { iterations: 0 },
    });
    writeRuns('edge.jsonl', await runSuite(idle, 'edge'));
    const budget = { evaluations: 100_000, seconds: 60 };
    writeRuns(
      'versions.jsonl',
      study().map((run) => ({ ...run, budget })),
    );
    await boxgen('report study.jsonl --out study.html');
    await boxgen('report edge.jsonl --out edge.html');
    await boxgen('compare --out compared.html --out compared.svg versions.jsonl', GOOD, BEST);
  });

  test('the report opens with the best solver, and counts successes that used their whole budget', async () => {
    const page = await open(urlOf('study.html'));
    expect(await page.textContent('h1 + p')).toContain(`${BEST} did best: it succeeds on 30 of 30 problems`);
    expect(await page.locator('#findings h3').allTextContents()).toEqual([BEST, GOOD, IDLE]);
    expect(await page.locator('#summary-table td:first-child').allTextContents()).toEqual([BEST, GOOD, IDLE]);
    expect(await page.textContent('#findings section')).toContain(
      'used its whole budget on 3 of its 30 successes',
    );
  });

  test('the runs are filtered by failure, false claim and column', async () => {
    const page = await open(urlOf('study.html'));
    const counts = {
      failed: 36,
      'false claim': 3,
      'n=400': 30,
      'N = 400 failed': 12,
      'evaluations>=1000': 9,
      'solver=idle n<400': 10,
    };
    for (const [words, count] of Object.entries(counts)) {
      await page.fill('#search', words);
      expect(await page.textContent('#position'), words).toMatch(new RegExp(` of ${count}$`));
    }
  });

  test('every column sorts, both ways', async () => {
    const page = await open(urlOf('study.html'));
    await page.fill('#search', 'seed>7');
    const heads = page.locator('#runs th');
    for (let k = 0; k < (await heads.count()); k++) {
      const isNumber = (await heads.nth(k).getAttribute('class')) === 'number';
      const valuesShown = async () => (await cells(page, k)).map((cell) => (isNumber ? Number(cell) : cell));
      const ascending = (await valuesShown()).sort((a, b) => Number(a > b) - Number(a < b));
      await heads.nth(k).click();
      expect([await heads.nth(k).getAttribute('aria-sort'), await valuesShown()]).toEqual([
        'ascending',
        ascending,
      ]);
      await heads.nth(k).click();
      expect(await valuesShown()).toEqual(ascending.reverse());
    }
  });

  test('the controls and the rows agree after leaving the page and coming back', async () => {
    const page = await open(urlOf('study.html'));
    await page.fill('#search', 'n=400');
    await page.selectOption('#solver', GOOD);
    await page.check('#failures');
    await sortBy(page, 'seed');
    await sortBy(page, 'seed');
    await page.click('nav a');
    await page.goto(urlOf('compared.html'));
    await page.goBack();
    const controls = [page.inputValue('#search'), page.inputValue('#solver'), page.isChecked('#failures')];
    expect(await Promise.all(controls)).toEqual(['n=400', GOOD, true]);
    expect(await page.locator('#runs tbody tr').allTextContents()).toEqual(
      [10, 9].map((seed) => expect.stringContaining(`tridia400${seed}`)),
    );
  });

  test('long names are whole in a legend, on a phone and in the saved file', async () => {
    const page = await open(urlOf('study.html'), PHONE);
    for (const svg of [
      page.locator('#performance svg').first(),
      await saved(page, '#performance button', 'profile.svg'),
    ]) {
      expect(await textOf(svg)).toContain(`${BEST} ${GOOD}`);
      expect(await svg.evaluate(fits)).toBe(true);
    }
  });

  test("a profile's tip has the ratio and the share in percent, uncut", async () => {
    const page = await open(urlOf('study.html'), PHONE);
    const svg = page.locator('#performance svg').first();
    await svg.scrollIntoViewIfNeeded();
    const curve = await svg.locator('[aria-label=line] path').first().boundingBox();
    await page.mouse.move(curve.x + 0.15 * curve.width, curve.y);
    await svg.locator('[aria-label=tip] tspan').first().waitFor();
    const tip = (await svg.locator('[aria-label=tip] tspan').allTextContents())
      .join(' ')
      .replaceAll('\u200b', '');
    expect(tip).toMatch(
      /100% of problems at a stationary point 1\.13: evaluations, as a multiple of the best solver's$/,
    );
    expect(await svg.evaluate(fits)).toBe(true);
  });

  test('a run links to its problem only, and its saved history names both', async () => {
    const page = await open(urlOf('study.html'));
    await page.fill('#search', 'error n=40 seed=9');
    await page.click('#runs tbody button');
    expect(await page.textContent('.details p:has(a)')).toMatch(/the problem only.*does not repeat this run/);
    const text = await textOf(await saved(page, '.details figure button', 'history.svg'));
    expect(text).toContain(`${GOOD} On tridia, n = 40, seed 9`);
  });

  test('a row has the number that was judged beside its limit, and not the plain projected gradient', async () => {
    const page = await open(urlOf('edge.html'));
    await page.fill('#search', 'widths 1e-12');
    await page.click('#runs tbody button');
    const judged = await page.textContent('#runs tbody small');
    expect(judged).toMatch(/\d.* \d\S* is needed\.$/);
    expect(await page.textContent('.explanation')).toContain(judged);
    expect(await page.textContent('#runs thead')).not.toContain('gradient');
  });

  test("the table fits a desktop, and a phone shows the outcome after one tap on the sections' links", async () => {
    const desktop = await open(urlOf('edge.html'), { viewport: { width: 1280, height: 800 } });
    expect(
      await desktop.locator('#runs').evaluate((table) => table.offsetWidth - table.parentElement.clientWidth),
    ).toBe(0);

    const phone = await open(urlOf('edge.html'), PHONE);
    await phone.click('nav a:text-is("Runs")');
    const [opener, outcome] = await Promise.all(
      ['#runs tbody button', '#runs td.outcome'].map((selector) =>
        phone.locator(selector).first().boundingBox(),
      ),
    );
    expect(Math.min(opener.width, opener.height)).toBeGreaterThanOrEqual(44);
    expect([outcome.x + outcome.width <= 390, outcome.y < 800]).toEqual([true, true]);
    expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    expect([...desktop.errors, ...phone.errors]).toEqual([]);
  });

  test('a comparison says what got better and worse before its gate, and its figure stands alone', async () => {
    const page = await open(urlOf('compared.html'));
    expect(await page.locator('.lead, #gate').allTextContents()).toEqual([
      'Better: 6 problems newly solved.',
      'Worse: it takes 1.13 times the evaluations.',
      'The comparison fails: the mean ratio of evaluations, 1.13, is above 1.1.',
    ]);
    const svg = (await open(urlOf('compared.svg'))).locator('svg');
    for (const words of [`Old: ${GOOD}`, `New: ${BEST}`, '30 problems on tridia'])
      expect(await textOf(svg)).toContain(words);
    expect(await svg.evaluate(fits)).toBe(true);
  });

  test('50,000 runs are sorted as a whole', async () => {
    const specs = specsOf({ seeds: upTo(10) });
    const runs = upTo(5).flatMap((k) => specs.map((spec) => madeUpRun(spec, { solver: `s${k}` })));
    write('few.jsonl', runs.map((run) => JSON.stringify(run)).join('\n'));
    await boxgen('report few.jsonl --out few.html');
    // Analysing so many takes seconds, so the rows are put into a small report's page.
    const html = read('few.html');
    const data = JSON.parse(/id="chart-data">(.*?)<\/script>/.exec(html)[1]);
    const [row] = JSON.parse(gunzipSync(Buffer.from(data.rows, 'base64')));
    const k = data.columns.findIndex(({ key }) => key === 'evaluations');
    const rows = upTo(50_000).map((i) => ({
      ...row,
      cells: row.cells.with(k, String(((7919 * i) % 50_000) + 1)),
    }));
    write('many.html', html.replace(data.rows, pack(rows)));

    const page = await open(urlOf('many.html'));
    await sortBy(page, 'evaluations');
    expect(await cells(page, k)).toEqual(upTo(50).map(String));
    await sortBy(page, 'evaluations');
    await page.click('#next');
    expect([(await cells(page, k))[0], await page.textContent('#position')]).toEqual([
      '49950',
      '51–100 of 50,000',
    ]);
  });
});

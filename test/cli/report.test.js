import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { commandIn, scratch } from '../support/system.js';

const { folder, path, write } = scratch();
const boxgen = commandIn(folder);
const read = (name) => readFileSync(path(name), 'utf8');

// The solver ends at the solution, at a maximum, and below f*, after 1, 3 and 2 evaluations.
beforeAll(async () => {
  const free = { partition: { lower: 0, upper: 0 }, bounds: { lower: 0, upper: 0 } };
  write('suite.json', [
    { base: 'dqrtic', n: 1, ...free },
    { base: 'qing', n: 3, ...free },
    { base: 'freuroth', n: 2, ...free },
  ]);
  write(
    'fixed.mjs',
    'export default (p) => { for (let k = 0; k < p.n; k++) p.value(p.x0); return [[1], [5, 4], [0, 0, 0]][p.n - 1]; };',
  );
  await boxgen('bench --suite suite.json --solver fixed=fixed.mjs');
});

test('the summary and the page lead with solved, and say what the other points are', async () => {
  const { stdout } = await boxgen('report runs.jsonl --out report.html --csv runs.csv');
  expect(stdout).toMatch(/fixed +3 +1 +2 +0 +0 +0 +1 /);
  expect(stdout).toContain('other stationary points: 1 lower-value, 1 saddle');
  for (const text of [stdout, read('report.html')])
    expect(text).toContain('found a value below f*, by up to 48.98');
  expect(read('report.html').match(/<tr class="failed">/g)).toHaveLength(2);
  expect(read('runs.csv')).toContain(',saddle,');
  expect((await boxgen('report runs.jsonl --success stationary')).stdout).toMatch(
    /fixed +3 +1 +2 +0 +0 +0 +2 /,
  );
});

test('CSV and JSON count any stationary point unless told otherwise', async () => {
  for (const [option, successes] of [
    ['', 3],
    [' --success solved', 1],
  ]) {
    const { stdout } = await boxgen(`report runs.jsonl --json --profiles-csv profiles.csv${option}`);
    expect(JSON.parse(stdout).solvers).toMatchObject([{ successes, solved: 1, stationary: 3 }]);
    expect(read('profiles.csv')).toContain(`performance,evaluations,fixed,1,${successes / 3}\n`);
  }
  expect(await boxgen('report runs.jsonl --success best')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('solved, stationary'),
  });
});

// What happens at the limits of size, which are made small here.
import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readNumbers } from '../../../src/io/read/data-file.js';
import { readPoint, readRuns, readSpec, writeProblem } from '../../../src/io/index.js';
import { unlessTooLong } from '../../../src/io/read/spec-file.js';
import { errorOf } from '../../support/numbers.js';
import { scratch } from '../../support/system.js';

vi.mock('../../../src/io/files/limits.js', async (original) => ({
  ...(await original()),
  LONGEST_TEXT: 50_000,
  MAX_DATA_NUMBERS: 1000,
  MAX_JSON_VALUES: 1000,
}));

const { write, path } = scratch();

test('a spec too long to read back is refused as .json, and left out of an .npz', () => {
  const problem = generate({ base: 'tridia', n: 5000, solution: Array(5000).fill(1 / 3) });
  expect(errorOf(() => writeProblem(path('p.json'), problem)).code).toBe('too-large');
  expect(existsSync(path('p.json'))).toBe(false);
  expect(writeProblem(path('p.npz'), problem).warnings).toEqual([
    expect.stringContaining('spec is left out'),
  ]);
  expect(readPoint(path('p.npz'), 5000, { column: 'solution' })).toEqual(problem.solution.x);
  expect(unlessTooLong(() => 'x'.repeat(2 ** 31))).toBeUndefined();
});

test('JSON is measured before it is parsed, without its strings and comments', () => {
  const deep = write('deep.json', `${'['.repeat(3000)}${']'.repeat(3000)}`);
  for (const read of [readSpec, readRuns, (file) => readPoint(file, 1)])
    expect(errorOf(() => read(deep)).message).toContain('nested too deeply');
  expect(errorOf(() => readSpec(write('s.json', Array(2000).fill(1)))).message).toContain(
    'more than 1,000 values',
  );

  const brackets = '[,'.repeat(2000);
  const text = `{"note": "\\"${brackets}", /* ${brackets} */ // ${brackets}\n"x": [7]}`;
  expect([...readPoint(write('x.json', text), 1)]).toEqual([7]);
});

test('a data file may reach the limit, and one far beyond it is refused before it is parsed', () => {
  const comment = `# ${'1 '.repeat(5000)}\n`;
  expect(readNumbers(write('d.csv', comment + '1,5;2,5\n'.repeat(500)))).toHaveLength(500);
  expect(errorOf(() => readNumbers(write('d.csv', '1.5\n'.repeat(1001)))).message).toMatch(
    /d.csv:1001: .*limit/,
  );
  expect(errorOf(() => readNumbers(write('d.csv', '1.5,2.5\n'.repeat(2000))))).toMatchObject({
    code: 'too-large',
    message: expect.stringMatching(/d.csv: .*limit of 1,000 numbers/),
  });
});

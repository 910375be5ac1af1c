import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { analyse } from '../../../src/benchmark/analysis/analysis.js';
import { curveOf, historyKey } from '../../../src/benchmark/analysis/factors/trace.js';
import { PIECE_BYTES } from '../../../src/io/files/access.js';
import { readAs, startNotingInputs } from '../../../src/io/files/inputs.js';
import { stringify } from '../../../src/io/formats/json.js';
import { openRunLog, readBriefRuns, readRuns } from '../../../src/io/runs/runs-file.js';
import { largeStudy, madeUpRun, specsOf } from '../../support/made-up-runs.js';

const folder = mkdtempSync(join(tmpdir(), 'boxgen-runs-'));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function fileWith(contents) {
  const path = join(folder, `${files++}.jsonl`);
  writeFileSync(path, contents);
  return path;
}

const textOf = (runs, ending = '\n') => runs.map((run) => stringify(run) + ending).join('');
const [spec] = specsOf({});
const study = largeStudy(1).slice(0, 600);
const text = textOf(study);

describe('a file of several blocks', () => {
  test('is what these tests read', () => expect(text.length).toBeGreaterThan(2 * PIECE_BYTES));

  test.each([
    ['line feeds', text],
    ['CRLF', textOf(study, '\r\n')],
    ['carriage returns', textOf(study, '\r')],
    ['a byte-order mark on each line', `\ufeff${textOf(study, '\n\ufeff')}`],
    ['no last line feed', text.trimEnd()],
    ['a torn last line', text + text.slice(0, 100)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['gzip', gzipSync(text, { level: 0 })],
  ])('is read whole with %s', (_, contents) => {
    expect(readRuns(fileWith(contents))).toEqual(study);
  });

  test('may have a line that is longer than a block', () => {
    const runs = study.slice(0, 3).with(1, { ...study[1], message: 'λ\ufffd'.repeat(PIECE_BYTES) });
    expect(readRuns(fileWith(textOf(runs)))).toEqual(runs);
  });

  test.each([-2, -1, 0, 1])('counts lines where one ends %i bytes from the end of a block', (offset) => {
    const first = stringify(study[0]).padEnd(PIECE_BYTES + offset - 2);
    const path = fileWith(`${first}\r\n\r\n${text}oops\n`);
    expect(() => readRuns(path)).toThrow(`${path}:603: This line is not valid JSON.`);
  });

  test('has its bytes checked to the end', () => {
    const path = fileWith(Buffer.from(text + textOf([{ ...study[0], message: 'é' }]), 'latin1'));
    expect(() => readRuns(path)).toThrow(`${path}:601: This line is not valid UTF-8.`);
  });

  test('is noted as an input', () => {
    const path = fileWith(text);
    startNotingInputs();
    readBriefRuns(path);
    expect(readAs(path)).toBe(path);
  });

  test.each([
    ['a torn line', text + text.slice(0, 100)],
    ['a whole line without its line feed', text.trimEnd()],
  ])('goes on after %s', (_, contents) => {
    const path = fileWith(contents);
    const log = openRunLog(path);
    log.append(study[0]);
    log.close();
    expect(readFileSync(path, 'utf8') === text + textOf([study[0]])).toBe(true);
  });

  test('has runs restated with their histories', () => {
    const path = fileWith(text);
    const log = openRunLog(path);
    log.restate([log.earlier[500], log.earlier[2]]);
    log.close();
    expect(readRuns(path).slice(600)).toEqual([study[500], study[2]]);
  });
});

test('whole runs share nothing', () => {
  const [first, second] = readRuns(fileWith(textOf([study[0], study[0]])));
  first.spec.bounds.gap.uniform[0] = 7;
  first.budget.seconds = 7;
  first.tolerances.gradient = 7;
  first.measures.history.pop();
  expect(second).toEqual(study[0]);
});

describe.each([readRuns, readBriefRuns].map((read) => [read.name, read]))('%s', (_, read) => {
  test.each([
    [{ evaluation: 1, gap: '1', misidentified: 0 }, 'history[0].gap must be a number'],
    [{ evaluation: 1, gap: 1 }, 'history[0].misidentified is missing'],
    [null, 'history[0] must be an object'],
  ])('refuses the sample %j', (sample, message) => {
    const run = { ...study[0], measures: { ...study[0].measures, history: [sample] } };
    expect(() => read(fileWith(textOf([run])))).toThrow(message);
  });

  test('refuses a bad spec that has the JSON of a good one', () => {
    const line = textOf([madeUpRun(spec)]);
    const ownBox = (upper) =>
      line.replace(/"partition".*"start"/, `"box":{"lower":0,"upper":${upper}},"start"`);
    const path = fileWith(ownBox('1e999') + ownBox('null'));
    expect(() => read(path)).toThrow(`${path}:2: This is not a run`);
  });

  test('refuses JSON that is nested too deeply', () => {
    const path = fileWith(`${'[{},{"a":'.repeat(51)}1${'}]'.repeat(51)}\n`);
    expect(() => read(path)).toThrow('nested too deeply');
  });
});

describe('brief runs', () => {
  test('give the analysis of whole runs', () => {
    const withoutRuns = (runs) => ({
      ...analyse(runs, { success: 'solved' }),
      runs: undefined,
      table: undefined,
    });
    expect(withoutRuns(readBriefRuns(fileWith(text)).runs)).toEqual(withoutRuns(study));
  });

  test('keep the order of keys in each spec', () => {
    const specs = [spec, Object.fromEntries(Object.entries(spec).reverse()), spec];
    const { runs } = readBriefRuns(fileWith(textOf(specs.map((each) => madeUpRun(each)))));
    expect(JSON.stringify(runs.map((run) => run.spec))).toBe(JSON.stringify(specs));
  });

  const sample = { evaluation: 1, gap: 1, misidentified: 0 };
  const briefWith = (histories, needs) =>
    readBriefRuns(fileWith(textOf(histories.map((history) => madeUpRun(spec, { history })))), needs).runs;

  test('tell histories apart by any bit, and by nothing else', () => {
    const changes = [{}, { gap: 1 + Number.EPSILON }, { gap: Infinity }, { misidentified: 1 }, { more: 1 }];
    const different = [[sample, sample], ...changes.map((change) => [{ ...sample, ...change }])];
    const keys = briefWith([...different, [{ gap: 1, misidentified: 0, evaluation: 1 }], []]).map(historyKey);
    expect(new Set(keys.slice(0, 6)).size).toBe(6);
    expect(keys.slice(6)).toEqual([keys[1], undefined]);
  });

  test('keep the finite gaps only if asked', () => {
    const history = [
      { ...sample, gap: Infinity },
      { ...sample, evaluation: 2, gap: 0.3 },
    ];
    expect([...curveOf(briefWith([history], { curves: true })[0])]).toEqual([2, 0.3]);
    expect(() => curveOf(briefWith([history])[0])).toThrow('without its curve');
  });
});

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readMatrixMarket, readPoint, readRuns, readSpec } from '../../../src/io/index.js';
import { errorOf } from '../../support/numbers.js';
import { scratch } from '../../support/system.js';

const { write, path } = scratch();

const SAVED_AS = {
  plain: (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'with CRLF and blank lines': (text) => `\r\n${text.replaceAll('\n', '  \r\n\r\n')}`,
  'with CR alone and no last newline': (text) => text.trimEnd().replaceAll('\n', '\r'),
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'in big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'in capitals': (text) => text.toUpperCase(),
  gzipped: (text) => gzipSync(text),
};

describe('Matrix Market', () => {
  const banner = (words) => `%%MatrixMarket matrix ${words}\n`;
  const symmetric = banner('coordinate real symmetric');
  const clean = `${symmetric}% a comment\n3 3 5\n1 1 4\n2 1 1\n2 2 3e0\n3 2 -1\n3 3 2\n`;
  const expected = {
    n: 3,
    rowStart: Int32Array.of(0, 1, 3, 5),
    columns: Int32Array.of(0, 0, 1, 1, 2),
    values: Float64Array.of(4, 1, 3, -1, 2),
  };

  test.each(Object.keys(SAVED_AS))('%s', (way) =>
    expect(readMatrixMarket(write('a.mtx', SAVED_AS[way](clean)))).toEqual(expected),
  );

  test.each([
    `${symmetric}3 3 5\n3 3 0.2D+01\n\t1  2 1.0d0 % upper\n1 1 4.\n2 2 +3\n3 2 -.1+001\n`,
    `${banner('coordinate integer general')}3 3 7\n1 1 4\n2 1 1\n1 2 1\n2 2 3\n3 2 -1\n2 3 -1\n3 3 2\n`,
    `${banner('array real general')}3 3\n4\n1\n0\n1\n3\n-1\n0\n-1\n2\n`,
    `${banner('array integer symmetric')}3 3\n4 1 0\n3 -1\n2\n`,
  ])('%j', (text) => expect(readMatrixMarket(write('a.mtx', text))).toEqual(expected));

  test('a CRLF that falls between two pieces of a long file counts once', () => {
    const head = `${symmetric.trim()}\r\n%`;
    const text = `${head}${'x'.repeat(2 ** 22 - head.length - 1)}\r\n1 1 1\r\n1 1 oops\r\n`;
    expect(errorOf(() => readMatrixMarket(write('a.mtx', text))).message).toContain('a.mtx:4: "oops"');
  });

  test.each([
    ['', /a.mtx:1: The file is empty/],
    ['3 3 1\n', /a.mtx:1: .*starts with a line/],
    [`${banner('coordinate complex hermitian')}1 1 0`, /:1: The field must be real.*"complex"/],
    [`${symmetric}2 3 0`, /:2: .*square/],
    [`${symmetric}1000000000000 1000000000000 1`, /:2: .*limit is 20,000,000/],
    [`${symmetric}9 9 99999999999`, /:2: .*limit is 30,000,000/],
    [`${symmetric}9000 9000 20000000`, /:2: .*file has only/],
    [`${symmetric}2 2 2\n1 1 1`, /:3: The file ends after 1 of the 2/],
    [`${symmetric}2 2 1\n1 1 1\n2 2 1`, /:4: There are more entries/],
    [`${symmetric}2 2 1\n0 1 1`, /:3: An index must be .* 1 to 2/],
    [`${symmetric}2 2 1\n1 1 1,5`, /:3: .*decimal point/],
    [`${symmetric}2 2 1\n1 1 0x10`, /:3: "0x10" is not/],
    [`${symmetric}2 2 2\n2 1 1\n1 2 1`, /:4: Entry \(2, 1\) is given twice/],
    [`${banner('coordinate real general')}2 2 2\n1 1 1\n2 1 5`, /:4: .*symmetric, but entry \(2, 1\) is 5/],
    [gzipSync(clean).subarray(0, 40), /gzip data is damaged/],
  ])('%j is refused', (text, message) =>
    expect(errorOf(() => readMatrixMarket(write('a.mtx', text))).message).toMatch(message),
  );
});

describe('a point', () => {
  const expected = Float64Array.of(1.5, -2, 0.003, 40);

  test.each(Object.keys(SAVED_AS))('%s', (way) => {
    for (const [name, text] of [
      ['x.csv', 'i,x\n0,1.5\n1,-2\n2,3e-3\n3,40\n'],
      ['x.json', '{"x": [1.5, -2,\n3e-3, 40]}\n'],
    ]) {
      expect(readPoint(write(name, SAVED_AS[way](text)), 4)).toEqual(expected);
    }
  });

  test.each([
    '1.5\n-2\n0.003\n40',
    '# from my solver\n 0.15D+01 -0.2d1  0.3-002\n 4.0E+01\n',
    '1.5, -2, .003, 40,\n',
    '[ 1.5e+00 -2.0e+00\n  3.0e-03  4.0e+01]',
    '[1.5, -2, 0.003, 40]',
    'Result of run 7\n\nvalue\n1.5\n\u22122\n0.003\n40',
    ',0\n0,1.5\n1,-2\n2,0.003\n3,40',
    '"","x"\n"1",1.5\n"2",-2\n"3",0.003\n"4",40',
    'a\t1.5\nb\t-2\nc\t0.003\nd\t40',
    'sep=;\nNr;Wert\n1;1,5\n2;-2\n3;0,003\n4;40\n;\n',
    'x1,x2,x3,x4\n1.5,-2,0.003,40',
    'lower,x,note\n0,1.5,"a, b"\n0,-2,c\n0,0.003,d\n0,40,e',
  ])('%j', (text) => expect(readPoint(write('x.txt', text), 4)).toEqual(expected));

  test('a column can be named', () => {
    expect([...readPoint(write('x.csv', 'a,b\n5,6\n7,8'), 2, { column: 'B' })]).toEqual([6, 8]);
    expect([...readPoint(write('x.json', { a: [5, 7], b: [[6], [8]] }), 2, { column: 'b' })]).toEqual([6, 8]);
  });

  test.each([
    ['x.txt', '', /x.txt:1: The file holds no numbers/],
    ['x.txt', '1\n2\n3', /x.txt:3: The file has 3 numbers, but the problem has 4/],
    ['x.txt', '1.O\n2\n3\n4', /Line 1 \("1.O"\) was taken as a header/],
    ['x.txt', '1\n2\nnan\n4', /x.txt:3: "nan" is not a finite number/],
    ['x.txt', '1\n2\n1e999\n4', /x.txt:3: "1e999"/],
    ['x.txt', '0 1.5\n1 2.5', /2 rows of 2 cells/],
    ['x.csv', '1,5\n7,25\n3,5\n4,5', /x.csv:1: There are 2 columns.*decimals/],
    ['x.csv', 'a,b\n5,6\n7,8\n9,9\n9,9', /x.csv:1: .*Name one of a, b/],
    ['x.csv', 'i,x\n1,1.5\n0,2.5\n2,1\n3,1', /Sort the rows/],
    ['x.csv', 'i;x\n1;1,234\n2;2\n3;3\n4;4', /x.csv:2: In "1,234" the comma could mark/],
    ['x.csv', 'i,x\n0,\n1,\n2,\n3,', /x.csv:2: A cell is empty/],
    ['x.csv', 'x\n1\n#DIV/0!\n3\n4', /x.csv:3: "#DIV\/0!" is not/],
    ['x.json', '[1, 2,\nnull, 4]', /x.json:2: x\[2\] must be a finite number/],
    ['x.json', '[1, 2\n3, 4]', /x.json:2: .*comma expected/],
    ['x.csv', 'i\n0,\n1,\n2,\n3,', /x.csv:2: The rows have an index but no values/],
    ['x.txt', Buffer.from('1\n2\n3\n4', 'utf16le'), /UTF-16 with a byte-order mark/],
    ['x.npy', '1 2 3 4', /not a .npy file/],
    ['x.xlsx', 'PK\x03\x04', /zip archive/],
  ])('%s with %j is refused', (name, text, message) =>
    expect(errorOf(() => readPoint(write(name, text), 4)).message).toMatch(message),
  );

  test('a .npy header with an absurd size is refused', () => {
    const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (99999999999999,), }\n";
    const bytes = Buffer.from(
      `\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`,
      'latin1',
    );
    expect(errorOf(() => readPoint(write('x.npy', bytes), 4)).message).toContain('shape (99999999999999,)');
  });
});

describe('a spec', () => {
  const text =
    '{\n// mine\n"base": "genrose", /* "n": 9 */ "n": 3,\n"bounds": {"lowerGap": {"logUniform": [1.0D-01, 2]}, "gap": [1, "inf", 1e999,],},\n"h": "seven-thirds",\n}\n';
  const expected = generate({
    base: 'genrose',
    n: 3,
    bounds: { lowerGap: { logUniform: [0.1, 2] }, gap: [1, Infinity, Infinity] },
    h: 'seven-thirds',
  }).spec;

  test.each(Object.keys(SAVED_AS))('%s', (way) =>
    expect(readSpec(write('s.json', SAVED_AS[way](text)))).toEqual(expected),
  );

  test("may hold Python's Infinity, name a matrix file, or be Algorithm 774's parameters", () => {
    expect(readSpec(write('s.json', '{"base": "wood", "bounds": {"gap": Infinity}}')).bounds.gap).toBe(
      'Infinity',
    );
    write('Big.mtx', '%%MatrixMarket matrix array real symmetric\n1 1\n6\n');
    expect(
      generate(readSpec(write('s.json', { base: { name: 'matrix', matrix: 'Big.mtx' } }))).value([1]),
    ).toBe(3);
    const parameters = {
      N: 20,
      BND: 50,
      LOWBND: 50,
      ACTBND: 40,
      PAIR: 0,
      DEG: 50,
      LOWM1: 0,
      UPPM1: 0,
      LOWM2: 1,
      UPPM2: 2,
      WIDTH1: 3,
      WIDTH2: 50,
      HIF: 1,
      ISEED: 1994,
    };
    expect([...generate(readSpec(write('s.json', parameters))).partition.lower]).toEqual([2, 4, 15, 19]);
  });

  test.each([
    ['', /s.json:1: The file is empty/],
    ['{\n"base": "wood",\n"seed" 3}', /s.json:3: .*colon expected/],
    ['{"base": "wood",\n"seed": 1,\n"Seed": 2}', /s.json:3: The key "Seed" is given twice/],
    ['{"base": "wood",\n"bounds": {\n"gap": -1}}', /s.json:3: bounds.gap must be/],
    ['{"base": "wood",\n"sed": 1}', /s.json:2: Unknown key "sed"/],
    ['{"base": "wood", "__proto__": {"n": 4}}', /Unknown key "__proto__"/],
    [Buffer.from('{"base": "wood",\n"label": "\xe9"}', 'latin1'), /s.json:2: .*not valid text/],
    ['['.repeat(1e5), /nested too deeply/],
  ])('%# is refused', (contents, message) =>
    expect(errorOf(() => readSpec(write('s.json', contents))).message).toMatch(message),
  );

  test('a missing file or a folder is named', () => {
    expect(errorOf(() => readSpec(path('none.json')))).toMatchObject({
      code: 'file-access',
      message: expect.stringMatching(/none.json: no such file/),
    });
    expect(errorOf(() => readSpec(path(''))).message).toContain('it is a folder');
  });
});

describe('a result file', () => {
  const text = readFileSync(new URL('../../fixtures/runs-v1.jsonl', import.meta.url), 'utf8');

  test.each(Object.keys(SAVED_AS).filter((way) => way !== 'in capitals'))('%s', (way) =>
    expect(readRuns(write('r.jsonl', SAVED_AS[way](text)))).toHaveLength(3),
  );

  test('loses only a last line that was cut short', () =>
    expect(readRuns(write('r.jsonl', text.slice(0, -20)))).toHaveLength(2));

  test('even within a character', () => {
    const cut = Buffer.from(`${text}{"version":1,"packageVersion":"é`).subarray(0, -1);
    expect(readRuns(write('r.jsonl', cut))).toHaveLength(3);
  });

  test.each([
    [text.replace(/}\n$/, ',}\n'), /r.jsonl:3: This line is not valid JSON/],
    [text.replace('"lower":0.25', '"lower":null'), /r.jsonl:1: .*partition.lower/],
    [Buffer.from(text.replace('outside', 'dehors\xe9'), 'latin1'), /r.jsonl:2: .*UTF-8/],
  ])('%# is refused', (contents, message) =>
    expect(errorOf(() => readRuns(write('r.jsonl', contents))).message).toMatch(message),
  );
});

import { describe, expect, test, vi } from 'vitest';
import { expandSuite } from '../../../src/benchmark/index.js';
import { buildProblem } from '../../../src/cli/options/problem.js';
import { generate } from '../../../src/core/index.js';
import { readSpec } from '../../../src/io/index.js';
import { loadSettings } from '../../../src/io/read/spec-file.js';
import { readColumns } from '../../../src/io/table/columns.js';
import { errorOf } from '../../support/numbers.js';
import { scratch } from '../../support/system.js';

const { write } = scratch();
const read = (text, names = ['t', 'y']) => readColumns(write('table.csv', text), names).columns;

test.each([
  ['any order', 'y,t\n2.5,1\n-4,3\n'],
  ['Excel', '\ufeffwhen,t,note,y,,\r\n1/2/2024,1,"a, ""b""\r\nc",2.5,,\r\n#N/A,3,,-4,,\r\n,,,,,\r\n'],
  ['Excel in Germany', 'sep=;\nt;Größe, in m;y\n1;1.234,5;2,5\n3;;-4\n'],
  ['Excel as Unicode text', Buffer.from('\ufefft\ty\tnote\r\n1\t2.5\t\r\n3\t-4\t5" pipe\r\n', 'utf16le')],
  ['a name on two lines', '"first\nname",t,y\nAda,1,2.5\nBo,3,-4'],
  ['pandas', ',t,y,z\n0,1,2.5,\n1,3,-4.0,\n'],
  ["R's write.csv", '"","t","y","z"\n"1",1,2.5,NA\n"2",3,-4,NA\n'],
  ["R's write.csv2", '"";"t";"y"\n"1";1;2,5\n"2";3;-4\n'],
  ["R's write.table", '"t" "name" "y"\n"1" 1 "a b" 2.5\n"2" 3 "c" -4\n'],
  ["R's write.table with commas", '"t","y"\n"1",1,2.5\n"2",3,-4\n'],
  ['numpy.savetxt', '# t y\n1.0e+00 2.5e+00\n3.0e+00 -4.0e+00\n'],
  ['a title', 'Values of t and y\n\nT , Y\n1, "2.5"\n\n# checked\n3, -4\n'],
  ['aligned columns', '   t     y\n   1   2.5\n   3    -4  \n'],
])('%s is read', (_, text) => expect(read(text)).toEqual({ t: [1, 3], y: [2.5, -4] }));

test('TRUE and FALSE are 1 and 0', () => {
  expect(read('t,y\nTRUE,False\nFALSE,True')).toEqual({ t: [1, 0], y: [0, 1] });
});

test.each([
  ['t,y\n1,2\n3,\n', /:3: Row 2, column y: The value is missing/],
  ['note,t,y\n"a\nb",1,2\nc,NA,4\n', /:4: Row 2, column t: The value is missing \(NA\)/],
  ['t,y\n1,2\n,\n3,4', /:3: Row 2, column t: The value is missing/],
  ['t\ty\n1\t\n', /:2: Row 1, column y: The value is missing/],
  ['t,y\n1,2024-01-02', /Row 1, column y: "2024-01-02" is not a finite number/],
  ['t,y\n1,inf', /Row 1, column y: "inf" is not a finite/],
  ['t,y\n1,2,5\n2,3,5', /:2: This row has 3 cells, but the header on line 1 has 2/],
  ['t,z,y,w\n1,2,3,4\n1,3,4', /:3: This row has 3 cells/],
  ['t,y,note\n1,2,"open\n3,4,b\n', /:2: A quotation mark is opened/],
  ['t;y\n1;1,234', /decimals or thousands/],
  ['t;y\n1,5;1.234', /the point could mark thousands/],
  ['t,y\n1,"1,100.25"', /a mark between its thousands/],
  ['name,t,y\na,1,2\nb,3,4\nTotal,4,6', /:4: This row summarises/],
  ['t,z\n1,2', /:1: The formula uses y, but no column has that name. The columns are t, z/],
  ['t,y,y\n1,2,3', /Two columns are named y/],
  ['1,2\n3,4', /no header/],
  ['', /no header/],
  ['t,y\n', /no rows/],
])('%j is refused', (text, message) => expect(errorOf(() => read(text)).message).toMatch(message));

test.each(['y\n1\n\n3\n', 'y\n1\n""\n3\n', 'y\n1\n""\n', 'y\n1\n#N/A\n'])(
  'a single column %j lacks a value',
  (text) => {
    expect(errorOf(() => read(text, ['y'])).message).toMatch(/:3: Row 2, column y: The value is missing/);
  },
);

describe('in a spec file', () => {
  const base = {
    formula: 'w = [1, 2]; f = sum(i=1..length(y)){ w[i]*(x[i] - y[i])^2 }',
    data: 'Fit.csv',
    start: 'first[i]',
  };
  const writeTable = () => write('Fit.csv', 'x,w,first,y,n\na,b,7,4,\nc,d,8,5,\n');

  test('the columns that the formula and its points use become its data', () => {
    writeTable();
    const spec = readSpec(write('spec.json', JSON.stringify({ base, n: 2 })));
    expect(spec.base.data).toEqual({ y: [4, 5], first: [7, 8] });
    expect([...generate(spec).solution.x]).toEqual([4, 5]);
  });

  test('and so in a suite', () => {
    writeTable();
    const { value } = loadSettings(
      write('suite.json', JSON.stringify({ bases: ['qing', base], sizes: [2] })),
    );
    expect(value.bases[1].data).toEqual({ y: [4, 5], first: [7, 8] });
  });

  test('which may vary the table', () => {
    writeTable();
    write('other.csv', 'y,first\n1,2\n3,4\n');
    const suite = {
      bases: [{ ...base, data: undefined }],
      sizes: [2],
      vary: { 'base.data': ['Fit.csv', 'other.csv'] },
    };
    const { specs } = expandSuite(loadSettings(write('suite.json', JSON.stringify(suite))).value);
    expect(specs.map((spec) => spec.base.data.y)).toEqual([
      [4, 5],
      [1, 3],
    ]);
  });

  test('a table of which nothing is used is refused', () => {
    writeTable();
    const path = write('spec.json', JSON.stringify({ base: { formula: 'x[1]^2', data: 'Fit.csv' }, n: 1 }));
    expect(errorOf(() => readSpec(path)).message).toMatch(/uses no column/);
  });

  test('but not in code', () => {
    expect(errorOf(() => generate({ base, n: 2 })).message).toMatch(/base.data is a file name/);
  });
});

test('a column of the exact name goes before one in other letters', () => {
  expect(read('T,t,Y\n1,2,3')).toEqual({ t: [2], y: [3] });
  expect(errorOf(() => read('T,y\n1,2', ['t', 'T'])).message).toMatch(/uses t, but no column/);
});

describe('a column named x', () => {
  const HINT = /The column x is not read/;
  function specFile(table, column = 'x') {
    write('xy.csv', table);
    const formula = `sum(i=1..length(y)){ (x[1] + x[2]*${column}[i] - y[i])^2 }`;
    return write('xy.json', JSON.stringify({ base: { formula, data: 'xy.csv' }, n: 2 }));
  }

  test('is named in the error where the rows outnumber the variables', () => {
    const path = specFile('x,y\n1,2\n3,4\n5,7');
    for (const open of [buildProblem, readSpec]) expect(errorOf(() => open(path)).message).toMatch(HINT);
  });

  test('has a warning where they do not', () => {
    const path = specFile('x,y\n1,2\n3,4');
    expect(buildProblem(path).warnings.join()).toMatch(HINT);
    const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    readSpec(path);
    expect(emitWarning).toHaveBeenCalledWith(expect.stringMatching(HINT), 'BoxgenWarning');
    emitWarning.mockRestore();
  });

  test('is read as X', () =>
    expect(readSpec(specFile('x,y\n1,2\n3,4\n5,7', 'X')).base.data.X).toEqual([1, 3, 5]));

  test('has none where the formula cannot have meant it', () => {
    expect(buildProblem(specFile('x,t,y\n0,1,2\n0,3,4', 't')).warnings).toEqual([]);
  });
});

// Tables as instruments, spreadsheets and statistics programs write them, read by name, as an array and as a point.
import { describe, expect, test } from 'vitest';
import { readNumbers } from '../../../src/io/read/data-file.js';
import { readPoint } from '../../../src/io/index.js';
import { readColumns } from '../../../src/io/table/columns.js';
import { errorOf } from '../../support/numbers.js';
import { scratch } from '../../support/system.js';

const { write } = scratch();
const byName = (text, names = ['t', 'y']) => readColumns(write('a.csv', text), names).columns;
const asArray = (text) => readNumbers(write('a.csv', text));
const asPoint = (text, column) => [...readPoint(write('a.csv', text), 3, { column })];
const refusal = (read, ...args) => errorOf(() => read(...args)).message;

const t = [1, 2, 3];
const y = [9.1, 7.4, 6.2];
const PAIRS = t.map((time, i) => [time, y[i]]);
const BLANKS = '1 9.1\n2 7.4\n3 6.2\n';
const COMMAS = '1,9.1\n2,7.4\n3,6.2\n';
const REPORT = `Cooling study
Name:  Run7   (run7.dat)
               Data     (lines 19 to 21)

Data:          1 Response  (y = temperature)
               1 Predictor (t = time)
               3 Observations
Reference:     Ada, B. (1999), "Cooling, and
               more", pp. 3-4.
Model:         y = b1*exp[-b2*t]  +  e

        Start 1     Start 2     Parameter
  b1 =   10          12         1.1E+01
  b2 =    0.1         0.2       1.9E-01
Degrees of Freedom:      1

Data:   t       y
      1E0     9.1E0
      2E0     7.4E0
      3E0     6.2E0
`;

describe('the header', () => {
  test.each([
    `# y against t for run 7\n# --------\n# t y\n${BLANKS}`,
    `# y t\n# t y\n# ----\n${BLANKS}`,
    `## Columns: t, y\n${COMMAS}`,
    `# t y\n${COMMAS}`,
    REPORT,
    `Cooling run\n# t y\n${BLANKS}`,
    `Run,7\nOperator,Ada\n,\nt,y\n${COMMAS}`,
    `Run 7\n# t y\n${BLANKS}`,
    `3\nt y\n${BLANKS}`,
    `"Cooling" of y, t\nt;y\n1;9,1\n2;7,4\n3;6,2`,
    't y\n1,0 9,1\n2,0 7,4\n3,0 6,2',
    `t  y\n-- ----\n${BLANKS}`,
    '| t | y |\n|---|---|\n| 1 | 9.1 |\n| 2 | 7.4 |\n| 3 | 6.2 |',
    `${'A note on run 7\n'.repeat(500)}t,y\n${COMMAS}`,
  ])('is the last line that fits: %#', (text) => {
    expect(byName(text)).toEqual({ t, y });
    expect(asArray(text)).toEqual(PAIRS);
    expect(asPoint(text, 'y')).toEqual(y);
  });

  test.each([
    't,y\n1,9.1\nt,y\n2,7.4\n3,6.2',
    't,y\nNA,NA\n2,7.4\n3,6.2',
    't,y\n1,9.1\nNA,NA\n3,6.2',
    't,y\n1\n2,7.4\n3,6.2',
    't,y\n1,oops\n# two, words\n2,7.4\n3,6.2',
    't y\noops 9.1\n# two words\n2 7.4',
    't,y\n1,9.1,5\n2,7.4\nt,y\n3,6.2',
    `t y\n${BLANKS}a b c\n4 5 6`,
    't,y\n1,"9.1"5\n2,7.4',
  ])('never hides a row of %j', (text) => {
    for (const read of [byName, asArray]) expect(refusal(read, text)).toMatch(/a.csv:\d: /);
  });

  test('is no sentence, and no row', () => {
    expect(refusal(byName, '# y against t\n1 2 3\n')).toMatch(/no header|no column/);
    expect(byName('name,y\ny,1\nz,2', ['y'])).toEqual({ y: [1, 2] });
  });

  test('may leave a last column without a name', () =>
    expect(byName('t;y;\n1;9.1;5\n2;7.4;\n3;6.2;note')).toEqual({ t, y }));

  test('may have a line of units below it, as a comment', () => {
    expect(refusal(byName, `t,y\ns,K\n${COMMAS}`)).toMatch(/:2: .*If the line holds units, start it with #/);
    expect(byName(`t,y\n#s,K\n${COMMAS}`)).toEqual({ t, y });
  });
});

describe('a comment among the rows', () => {
  test.each(['#2,999', '# 2,999', '%2,999', '# t,y', '# checked twice'])(
    '%j is no data, whatever is read',
    (comment) => {
      const text = `t,y\n1,2\n${comment}\n3,6`;
      expect(byName(text, ['y'])).toEqual({ y: [2, 6] });
      expect(byName(text)).toEqual({ t: [1, 3], y: [2, 6] });
    },
  );

  test.each(['id,y\na,2\n#2,999\nc,6', 'id,y\n\n#1,2\n#2,6'])(
    'is refused in %j, where it could be a label',
    (text) => expect(refusal(byName, text, ['y'])).toMatch(/:3: This could be a comment or a row/),
  );

  test.each(['# y t', '# Y z'])('%j is refused as a second header', (comment) => {
    const text = `# t y\n1 2\n${comment}\n4 2\n5 3`;
    for (const read of [() => byName(text, ['y']), () => asArray(text), () => asPoint(text, 'y')])
      expect(refusal(read)).toMatch(/:3: This could be a second header/);
  });
});

describe('a comma in a column that is not read', () => {
  test.each(['0,5', '1.234,5', '1,500'])('such as %s casts doubt on 1.900', (cell) =>
    expect(refusal(byName, `t;y\n${cell};950\n2;1.900`, ['y'])).toMatch(/:3: .*could mark thousands/),
  );

  test('does no harm where the point plainly marks decimals', () =>
    expect(byName('ids,y\n"1,2",0.95\n3,1.900', ['y'])).toEqual({ y: [0.95, 1.9] }));
});

test.each(['iter 12\nname,x', 'iter,12\nname,x', 'iter 12\nf 0.5\nname,value'])(
  'a point is read below %j',
  (head) => {
    const text = `${head}\nx1,1.5\nx2,2.5\nx3,3.5`;
    expect(asPoint(text)).toEqual([1.5, 2.5, 3.5]);
    expect(asPoint(text, head.split(',').at(-1))).toEqual([1.5, 2.5, 3.5]);
  },
);

describe('a name', () => {
  test.each(['t,y.obs', '"t","y obs"', 't,Y-Obs', 't,y (obs)', 't,y..obs.', 't   y obs'])(
    'in %j is y_obs',
    (header) =>
      expect(byName(`${header}\n${header.includes(',') ? COMMAS : BLANKS}`, ['y_obs'])).toEqual({ y_obs: y }),
  );

  test('that is spelt exactly goes first, and two that are not are refused', () => {
    expect(byName(`y.obs,y_obs\n${COMMAS}`, ['y_obs'])).toEqual({ y_obs: y });
    expect(refusal(byName, `y.obs,y obs\n${COMMAS}`, ['y_obs'])).toMatch(/Two columns are named y_obs/);
  });

  test('is listed as a formula spells it', () =>
    expect(refusal(byName, `t.s,y'\n${COMMAS}`, ['y'])).toMatch(/The columns are t_s, y_\./));
});

describe('the names of rows', () => {
  test.each([
    '   t    y\n0  1  9.1\n1  2  7.4\n2  3  6.2',
    '   t  y\n0  1  9.1\n1  2  7.4\n2  3  6.2',
    '  t   y\n1 1 9.1\n2 2 7.4\n3 3 6.2',
  ])('are passed over as pandas and R print them: %j', (text) => {
    expect(byName(text)).toEqual({ t, y });
    expect(asArray(text)).toEqual(PAIRS);
    expect(asPoint(text, 'y')).toEqual(y);
  });

  test.each(['    t    y\n4   1  9.1\n17  2  7.4\n20  3  6.2', 't y\n1 1 9.1\n2 2 7.4\n3 3 6.2'])(
    'are passed over by name in %j',
    (text) => expect(byName(text)).toEqual({ t, y }),
  );

  test('are not assumed where the last column may be the one without a name', () =>
    expect(refusal(byName, 't y\n0 9.1 0.1\n1 7.4 0.1')).toMatch(/:2: This row has 3 cells/));

  test.each([
    '"","t","y.obs"\n"1",1,9.1\n"2",2,7.4\n"3",3,6.2',
    '"","t","y"\n"4",1,9.1\n"17",2,7.4\n"17.1",3,6.2',
    '"";"t";"y"\n"Mazda RX4";1;9,1\n"Valiant";2;7,4\n"Fiat 128";3;6,2',
    '"t" "y"\n"1" 1 9.1\n"2" 2 7.4\n"3" 3 6.2',
    't y\na 1 9.1\nb 2 7.4\nc 3 6.2',
    ',t,y\n0,1,9.1\n1,2,7.4\n2,3,6.2',
    ',0,1\n0,1,9.1\n1,2,7.4\n2,3,6.2',
  ])('are no part of the array in %j', (text) => expect(asArray(text)).toEqual(PAIRS));

  test.each([',y\n10,9.1\n20,7.4', 'a b\nNA 1 2\n3 4 5', 'Results, final\n"1","2","3"\n"2","5","6"'])(
    'are not guessed in %j',
    (text) => expect(refusal(asArray, text)).toMatch(/:1: The first column has no name/),
  );
});

describe('a row that summarises others', () => {
  const NAMED = 'name,t,y\nAda,1,9.1\nBo,2,7.4\nCy,3,6.2\n';
  const NUMBERED = 'id,t,y\nS1,1,9.1\nS2,2,7.4\nS3,3,6.2\n';

  test.each([
    ...['Mean,2,7.57', 'Average,2,7.6', 'Total,6,22.7', 'Sum,0,22.7', 'Grand total,6,22.71', 'SD,1,1.46'],
    ...['Median,2,7.4', 'Min,1,6.2', 'Max.,3,9.1', 'Count,3,3', 'Mittelwert,2,7.6', '合計,6,22.7'],
    ...['Wastani,2,7.567', 'Jumla,6,22.7', ',2,7.6', ',1,1.457', 'Mean,2,7.57\nSD,1,1.46'],
  ])('is refused as %j', (row) =>
    expect(refusal(byName, NAMED + row)).toMatch(/:5: This row summarises.*Remove it/),
  );

  test.each(['Kati,2,7.4', 'Chini,1,6.2', 'Weighted mean,1.8,7.9'])(
    'is refused as %j below numbered rows',
    (row) => expect(refusal(byName, NUMBERED + row)).toMatch(/:5: This row summarises/),
  );

  test.each(['6,22.7', '2,7.5667', '2,7.566666666666666\n1,1.4571661996262928'])(
    'is refused as %j, without a label',
    (row) => {
      for (const read of [byName, asArray])
        expect(refusal(read, `t,y\n${COMMAS}${row}`)).toMatch(/:5: This row summarises/);
    },
  );

  test.each([
    ['g,t,y\nA,1,9.1\nA,2,7.4\nA total,3,16.5\nB,3,6.2\nB,4,5\nB total,7,11.2\nTotal,10,27.7', 4],
    ['g,id,t,y\nA,a,1,9.1\nA,b,2,7.4\nA,,1.5,8.25\nB,c,3,6.2\nB,d,4,5\nB,,3.5,5.6', 4],
    [`t,y\n${COMMAS}6,22.7\n4,5.1\n5,4.4\n9,9.5`, 5],
    ['name,t,y\nTotal,6,22.7\nAda,1,9.1\nBo,2,7.4\nCy,3,6.2', 2],
    ['t,y\n4.3333,8.8833\n1,2.13\n2,3.91\n3.5,7.24\n4,7.77\n6.5,13.9\n9,18.35', 2],
    ['t,y,note\n1,9.1,\n2,7.4,\n3,6.2,\n2,7.6,mean', 5],
    [`t,y\n${'1,9.1\n2,7.4\n3,6.2\n'.repeat(100)}\n600,2270`, 303],
  ])('is found wherever it stands: %#', (text, line) =>
    expect(refusal(byName, text)).toContain(`:${line}: This row summarises`),
  );

  test.each([
    ...['All,3.9', '(all),3.9', 'Overall,3.9'],
    ...['N,3', 'All,12.1', 'All,12.2', 'Total,12.2', 'Total (kg),50', 'Range,3.4', 'CV,42'],
    ...['Geomean,3.77', 'Weighted mean,4.4', 'Std. dev.,9', 'Average,9', 'Subtotal,9\nd,1.2'],
  ])('is refused as %j, below one column', (row) =>
    expect(refusal(byName, `g,y\na,2.3\nb,4.1\nc,5.7\n${row}`, ['y'])).toMatch(/:5: This row summarises/),
  );

  test.each([
    ['g,y\nnorth,12\nsouth,30\neast,25\nAll,67', 5],
    ['g,y\nWorld,60\nnorth,10\nsouth,20\neast,30', 2],
    ['g,y\nBenelux,2983\nBelgium,1159\nNetherlands,1759\nLuxembourg,65', 2],
  ])('is the total in %j', (text, line) =>
    expect(refusal(byName, text, ['y'])).toContain(`:${line}: This row summarises`),
  );

  test('is refused among the row names of an array', () =>
    expect(refusal(asArray, ',t,y\n0,1,9.1\n1,2,7.4\n2,3,6.2\nmean,2.0,7.6')).toMatch(
      /:5: This row summarises/,
    ));

  test.each([
    `${NAMED}Max,4,5.5`,
    `${NAMED}N,4,14`,
    `${NAMED}All Saints,4,5.5`,
    'country,t,y\nBR,1,9.1\nCV,2,7.4\nDE,3,6.2',
    'kind,t,y\nmean,1,9.1\nmean,2,7.4\nmean,3,6.2',
    `${NAMED}Di,2,7.4`,
    `${NUMBERED}control,0,9.9`,
    'state,t,y\nND,0,1\nNE,1,0\nOH,1,1\nSD,1,0',
    'car,t,y\nA1,4,4\nB2,3,3\nAstra,3,3\nC3,4,4\nPolo,4,4\nD4,3,3\nGolf,3,3\nE5,4,4',
    'team,t,y\nAims,1,13\nBets,1,0\nCues,1,2\nWays and Means,1,5\nEnds,0,7',
    'grade,t,y\nPoor,1,9.1\nAverage,2,7.4\nGood,3,6.2',
    'unit,t,y\nmin,1,2\nmin,1,2\nmin,3,4\nmin,1,2',
    'i,t,y\n1,1,2\n2,2,4\n3,3,6',
    'i,t,y\n1,15,30\n2,30,60\n3,45,90\n4,90,180',
    'i,t,y\n1,0,0\n2,1,0\n3,0,1\n4,1,1\n5,0.5,0.5',
    'i,t,y\n1,5,0\n2,5,0\n3,5,0\n4,5,0',
    `i,t,y\n${Array.from({ length: 60 }, (_, k) => `${k},${2 ** k},${(1e-3 * 2 ** k).toPrecision(6)}`).join('\n')}`,
  ])('is not seen in honest data: %#', (text) => {
    const rows = text.split('\n').slice(1);
    expect(byName(text).y).toEqual(rows.map((row) => Number(row.split(',')[2])));
  });
});

describe('bytes that are not valid text', () => {
  const latin1 = (text) => Buffer.from(text, 'latin1');

  test('do no harm in a title or in a column that is not read', () =>
    expect(byName(latin1('Größe\nt,y,°C\n1,9.1,é\n2,7.4,\n3,6.2,'))).toEqual({ t, y }));

  test('are refused in a number', () => {
    expect(refusal(byName, latin1('t,y\n1,9\xa0100'))).toMatch(
      /:2: .*not valid text. Save the file as UTF-8/,
    );
    expect(refusal(asArray, latin1('\x969.1\n7.4'))).toMatch(/:1: .*neither a finite number/);
    expect(refusal(asArray, Buffer.from('\ufeff1\n25', 'utf16le').subarray(0, -1))).toMatch(
      /:2: .*not valid text/,
    );
  });
});

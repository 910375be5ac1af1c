// Random points and matrices in each accepted form read back exactly, and damaged ones never crash a reader.
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { BoxgenError } from '../../../src/core/index.js';
import { readNumbers } from '../../../src/io/read/data-file.js';
import { readMatrixMarket, readPoint, readSpec } from '../../../src/io/index.js';
import { scratch } from '../../support/system.js';

const { write } = scratch();
const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 774, numRuns });

const number = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
);
const point = fc.array(number, { minLength: 2, maxLength: 14 });
const rowsOf = (height, width) =>
  fc.array(fc.array(number, { minLength: width, maxLength: width }), {
    minLength: height,
    maxLength: height,
  });
const size = fc.integer({ min: 2, max: 5 });
const matrix = fc.tuple(size, size).chain(([height, width]) => rowsOf(height, width));
const symmetric = size
  .chain((n) => rowsOf(n, n))
  .map((a) => a.map((row, i) => row.map((_, j) => a[Math.max(i, j)][Math.min(i, j)])));

const full = (value) => value.toExponential(16);
const lines = (items, format) => `${items.map(format).join('\n')}\n`;
const inThrees = (x) => x.flatMap((_, i) => (i % 3 === 0 ? [x.slice(i, i + 3)] : []));
const transposed = (a) => a[0].map((_, j) => a.map((row) => row[j]));
const sortedByName = (x) => x.map((value, i) => [`X${i}`, value]).sort(([a], [b]) => (a < b ? -1 : 1));

function npy(shape, values, order = 'False') {
  const header = `{'descr': '<f8', 'fortran_order': ${order}, 'shape': (${shape},), }\n`;
  const start = Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1');
  return Buffer.concat([start, Buffer.from(Float64Array.from(values).buffer)]);
}

function coordinates(a, symmetry, isKept) {
  const entries = a.flatMap((row, i) =>
    row.flatMap((value, j) => (isKept(i, j) ? `${i + 1} ${j + 1} ${value}` : [])),
  );
  const head = `%%MatrixMarket matrix coordinate real ${symmetry}\n${a.length} ${a[0].length} ${entries.length}\n`;
  return head + lines(entries.reverse(), String);
}

const MATRIX_MARKET = {
  array: (a) =>
    `%%MatrixMarket matrix array real general\n${a.length} ${a[0].length}\n${lines(transposed(a).flat(), String)}`,
  coordinates: (a) => coordinates(a, 'general', () => true),
};

const SYMMETRIC_FORMS = {
  ...MATRIX_MARKET,
  'lower triangle': (a) => coordinates(a, 'symmetric', (i, j) => i >= j),
  'upper triangle': (a) => coordinates(a, 'hermitian', (i, j) => i <= j),
};

const MATRIX_FORMS = {
  ...MATRIX_MARKET,
  blanks: (a) => lines(a, (row) => row.join(' ')),
  CSV: (a) => lines([a[0].map((_, j) => `c${j}`), ...a], String),
  'decimal commas': (a) => lines(a, (row) => row.map(full).join(';').replaceAll('.', ',')),
  'C order': (a) => npy([a.length, a[0].length], a.flat()),
  'Fortran order': (a) => npy([a.length, a[0].length], transposed(a).flat(), 'True'),
};

const POINT_FORMS = {
  column: (x) => lines(x, String),
  row: (x) => x.join(),
  'index and value': (x) => `i,x\n${lines(x, (value, i) => `${i},${value}`)}`,
  'decimal commas': (x) => lines(x, (value, i) => `${i + 1};${full(value).replace('.', ',')}`),
  'names down': (x) => lines(sortedByName(x), (pair) => pair.join(' ')),
  'names across': (x) => lines(transposed(sortedByName(x)), String),
  savetxt: (x) => `# g x\n${lines(x, (value) => `0.5 ${full(value)}`)}`,
  JSON: (x) => JSON.stringify({ f: 1, x }),
  'NumPy print': (x) =>
    `[${inThrees(x)
      .map((row) => row.join(' '))
      .join('\n ')}]`,
  'NumPy repr': (x) => `array([${inThrees(x).join(',\n       ')}])`,
  R: (x) => lines(inThrees(x), (row, k) => `[${3 * k + 1}] ${row.join(' ')}`),
  namelist: (x) =>
    `&OUT\n X=${lines(inThrees(x), (row) => `${row.map((v) => `1*${full(v).replace('e', 'D')}`)},`)} /`,
  'Matrix Market': (x) => MATRIX_MARKET.array(transposed([x])),
  npy: (x) => npy([x.length], x),
  npz: (x) => zipSync({ 'g.npy': npy([1], [0]), 'x.npy': npy([x.length], x) }, { mtime: '2000-01-02' }),
  Clp: (x) => `Optimal - objective value 1\n${lines(x, (value, i) => `  ${i} X${i} ${value} 0`)}`,
  HiGHS: (x) =>
    `Model status\nOptimal\n\n# Primal solution values\nFeasible\n# Columns ${x.length}\n${lines(x, (value, i) => `X${i} ${value}`)}`,
  AMPL: (x) => `done\n\nOptions\n${lines([3, 1, 1, 0, 0, 0, x.length, x.length, ...x], String)}objno 0 0\n`,
};

function denseOf({ n, rowStart, columns, values }) {
  const a = Array.from({ length: n }, () => Array(n).fill(0));
  for (let i = 0; i < n; i++)
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) a[i][columns[at]] = a[columns[at]][i] = values[at];
  return a;
}

const INSERTED = [...'0-.,;"[]()*#=\n \0', '1e999', 'nan', '99999999999', 'X1'];
const edits = fc.array(
  fc.record({
    place: fc.nat(999),
    removed: fc.constantFrom(0, 1, 1, 7, Infinity),
    inserted: fc.constantFrom('', ...INSERTED),
  }),
  { minLength: 1, maxLength: 3 },
);

function edited(bytes, { place, removed, inserted }) {
  const at = Math.floor((bytes.length * place) / 1000);
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + removed)]);
}

/** The result for a damaged file, or undefined if it is refused as it should be. */
function afterDamage(contents, changes, read) {
  try {
    return read(write('damaged', changes.reduce(edited, Buffer.from(contents))));
  } catch (error) {
    if (!(error instanceof BoxgenError)) throw error;
    return undefined;
  }
}

describe.each([
  ['a point', point, POINT_FORMS, (path, n) => [...readPoint(path, n)]],
  ['a symmetric matrix', symmetric, SYMMETRIC_FORMS, (path) => denseOf(readMatrixMarket(path))],
  ['a data file', matrix, MATRIX_FORMS, (path) => readNumbers(path)],
])('%s', (_, arbitrary, forms, read) => {
  test.each(Object.keys(forms))('reads back from %s', (form) =>
    check(40, arbitrary, (value) => {
      expect(read(write('whole', forms[form](value)), value.length)).toEqual(value);
    }),
  );

  test.each(Object.keys(forms))('gives finite numbers or a BoxgenError from damaged %s', (form) =>
    check(100, arbitrary, edits, (value, changes) => {
      const result = afterDamage(forms[form](value), changes, (path) => read(path, value.length));
      return result === undefined || result.flat().every(Number.isFinite);
    }),
  );
});

test('a damaged spec gives a spec or a BoxgenError', () => {
  const text = '{"base": "genrose", "n": 3, /* mine */ "bounds": {"gap": [1, "inf", 2.5]}, "h": "linear"}';
  check(300, edits, (changes) => [undefined, 1].includes(afterDamage(text, changes, readSpec)?.version));
});

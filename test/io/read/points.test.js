// Points as programs print them, and tables that could mean two things.
import { describe, expect, test } from 'vitest';
import { readPoint } from '../../../src/io/index.js';
import { errorOf } from '../../support/numbers.js';
import { scratch } from '../../support/system.js';

const { write } = scratch();
const read = (text, n, column) => [...readPoint(write('x.txt', text), n, { column })];
const X = [1.5, -2, 0.25, 0.25];

describe('is read', () => {
  test.each([
    'X3 0.25\nX0 1.5\nX2 0.25\nX1 -2',
    'name,value\nx[2],-2\nx[1],1.5\nx[4],0.25\nx[3],0.25',
    'run,name,x\nrun7,X1,-2\nrun7,X0,1.5\nrun7,X2,0.25\nrun7,X3,0.25',
    ',name,x\n1,X1,-2\n0,X0,1.5\n3,X3,0.25\n2,X2,0.25',
    'X1,X0,X3,X2\n-2,1.5,0.25,0.25',
    'w,x,y,z\n1.5,-2,0.25,0.25',
    'x1 1.5\ny1 -2\nx2 0.25\ny2 0.25',
    'x: 1.5\ny: -2\nz: 0.25\nw: 0.25',
    'x\n"1",1.5\n"2",-2\n"3",0.25\n"4",0.25',
    '# grad x\n9 1.5\n9 -2\n9 0.25\n9 0.25',
    '# x values\n0 1.5\n1 -2\n2 0.25\n3 0.25',
    '# x values\n0,1.5\n1,-2\n2,0.25\n3,0.25',
    'x:\nx1: 1.5\nx2: -2\nx3: 0.25\nx4: 0.25',
    '0 1,5\n1 -2\n2 0,25\n3 0,25',
    'x values\nx\n1 1.5\n2 -2\n3 0.25\n4 0.25',
    'p3 1.5\np7 -2\np2 0.25\np9 0.25',
    '```\n1.5\n-2\n0.25\n0.25\n```',
    'Final point\n1.5 -2\n0.25 0.25',
    'Run 7, done\n1.5 -2 0.25 0.25',
    'x = 1.5 -2 0.25 0.25',
    'f = 7\ng = 9 9\n 9 9\nx = 1.5 -2\n 0.25 0.25\nsteps = 3',
    'x =\n\n    1.5000\n   -2.0000\n    0.2500\n    0.2500\n',
    ' message: done\n     fun: 7.0\n       x: [ 1.500e+00 -2.000e+00\n  2.500e-01  2.500e-01]\n     nit: 3',
    'array([ 1.5 , -2.  ,\n        0.25,  0.25], dtype=float32)',
    'array([ 1.5 , -2.  ,  0.25,  0.25],\n      dtype=float32)',
    'array([[ 1.5 ],\n       [-2.  ],\n       [ 0.25],\n       [ 0.25]])',
    '[1.5, -2., .25, .25]',
    '[np.float64(1.5), np.float64(-2.0), np.float64(0.25), np.float64(0.25)]',
    '[1]  1.50 -2.00\n[3]  0.25  0.25',
    '[0] 1.5\n[1] -2\n[2] 0.25\n[3] 0.25',
    '      [,1]\n[1,]  1.50\n[2,] -2.00\n[3,]  0.25\n[4,]  0.25',
    'c(1.5, -2, 0.25, \n0.25)',
    ' 1.5, -2.0, 2*0.25',
    '&RESULT\n F= 7.0 ,\n X= 1.5 , -2.0 ,\n 2*0.25 ,\n /',
    '%%MatrixMarket matrix array real general\n1 4\n1.5\n-2\n.25\n.25',
    '%%MatrixMarket matrix coordinate real general\n4 1 4\n4 1 .25\n1 1 1.5\n2 1 -2\n3 1 .25',
  ])('%j', (text) => expect(read(text, 4)).toEqual(X));

  test.each([
    ['# u grad\n1.5 9\n-2 9\n0.25 9\n0.25 9', 'u'],
    ['$par\n[1]  1.50 -2.00  0.25  0.25\n\n$value\n[1] 7', 'par'],
    ['x = 9 9 9 9\nbest = 1.5 -2 0.25 0.25', 'best'],
    ['X,x\n9,1.5\n9,-2\n9,0.25\n9,0.25', 'x'],
  ])('%j with the column %s', (text, column) => expect(read(text, 4, column)).toEqual(X));

  test('whole numbers after an index, where a header or the length rules out decimal commas', () => {
    expect(read('i,x\n0,5\n1,7', 2)).toEqual([5, 7]);
    const sevens = Array(11).fill(7);
    expect(read(sevens.map((value, i) => `${i},${value}`).join('\n'), 11)).toEqual(sevens);
  });

  test('a line that is split in several batches', () => {
    const x = Array.from({ length: 150_000 }, (_, i) => i + 0.5);
    for (const text of [x.join(' '), `${x.join(', ')},`, x.map((value) => `"${value}"`).join(';')])
      expect(read(text, x.length).join()).toBe(x.join());
  });
});

test.each([
  ['X0 1\nX1 2\nX1 3\nX3 4', /none has the number 2/],
  ['X0 1\nX1 2\nX2 3\nX7 4', /none has the number 3/],
  ['objective 9\nX0 1\nX1 2\nX2 3', /"objective" stands among the names/],
  ['x\n0,9\n1,1\n2,5\n3,25', /:2: .*decimal comma/],
  ['1,5\n2,25\n3,5\n4,5', /:1: .*decimal comma/],
  ['i,x\n0,1,5\n1,2,5\n2,7,5\n3,4,25', /:2: .*decimal comma/],
  ['a 1,5\nb 2,5\nc 3,5\nd 4,5', /:1: .*decimal comma/],
  ['x values\n0 1.5\n1 2\n2 3\n3 4', /not clear which holds the point/],
  ['x g\n1 0.5\n2.5 0.25', /Column x has 2 numbers/],
  ['# x g\n1 0.5\n2.5 0.25', /Column x has 2 numbers/],
  ['a b\n1 0.5\n2.5 0.25', /Each of the columns a, b has 2 numbers/],
  ['# x grad\n0 1.5\n1 2\n2 3\n3 4', /not clear which holds the point/],
  ['0\n1.5\n2.5\n3.5\n4.5', /0 on line 1 may be the header that pandas writes/],
  ['x = 1 2 3 4\nx = 2 3 4 5', /:2: x is given here and on line 1/],
  ['best = 1 2 3 4', /name best with the column option/],
  ['[1] 0 5\n[3] 1 6\n[5] 2 7\n[7] 3 8', /has 8 numbers/],
  ['array([1., 2., ..., 3., 4.], shape=(2000,))', /printed with "..."/],
  ['[1] 1 2\n[5] 3 4', /:2: The line starts with \[5\], but 2 numbers/],
  ['1.0 ******** 3.0 4.0', /stars/],
  ['99999999999*1.0', /far more numbers/],
  ['%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4', /shape \(2, 2\)/],
])('%j is refused', (text, message) => expect(errorOf(() => read(text, 4)).message).toMatch(message));

test.each([
  ['1 ', /far more numbers/],
  ['word,', /far more numbers/],
  ['7', /A cell is longer/],
])('a long line of %j is refused at its start', (piece, message) =>
  expect(errorOf(() => read(piece.repeat(3e6), 4)).message).toMatch(message),
);

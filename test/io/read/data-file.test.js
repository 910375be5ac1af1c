import { describe, expect, test } from 'vitest';
import { readNumbers } from '../../../src/io/read/data-file.js';
import { errorOf } from '../../support/numbers.js';
import { findPython, output, scratch } from '../../support/system.js';

const { write, path, folder } = scratch();
const python = findPython();
const read = (text) => readNumbers(write('data.txt', text));
const banner = (words) => `%%MatrixMarket matrix ${words}\n`;
const MATRIX = [
  [1.5, 0, -3],
  [4, 5, 0],
];

test.each([
  ['1.5,0,-3\n4,5,0', MATRIX],
  ['Measured in May\n\na,b,c\n1.5,0,-3\n4,5,0', MATRIX],
  ['# a b c\n1.5 0 -3\n4 5 0', MATRIX],
  ['a;b;c\n1,5;0;-3\n4;5;0', MATRIX],
  ['array([[ 1.5,  0. , -3. ],\n       [ 4. ,  5. ,  0. ]])', MATRIX],
  ['     [,1] [,2] [,3]\n[1,]  1.5    0   -3\n[2,]  4.0    5    0', MATRIX],
  [`${banner('coordinate real general')}2 3 4\n2 2 5\n1 1 1.5\n1 3 -3\n2 1 4`, MATRIX],
  ['t\n0\n1\n2', [0, 1, 2]],
  [',a\n0,1.5\n1,2.5', [1.5, 2.5]],
  ['7', [7]],
  ['[1, 2, 3]', [1, 2, 3]],
  ['[1] 1 2 3', [1, 2, 3]],
  ['1,2,3', [[1, 2, 3]]],
  [
    'i,y\n0,5\n1,7',
    [
      [0, 5],
      [1, 7],
    ],
  ],
  [`${banner('coordinate pattern general')}3 1 1\n2 1`, [0, 1, 0]],
])('%j is read', (text, expected) => expect(read(text)).toEqual(expected));

test.each([
  ['', /holds no numbers/],
  [',a\n0.5,1.5\n1,2.5', /:1: The first column has no name/],
  ['a b\n1 1.5 2\n2 2.5 3', /:1: The first column has no name/],
  ['0,1,2\n1.5,2.5,3.5', /:1: .*column numbers that pandas writes/],
  ['1,5\n2,25', /decimal comma/],
  ['a,b\n1,5,2,5\n2,5,3,5', /2 names, but the rows have 4 cells/],
  ['1.O\n2\n3', /:1: "1.O" is neither/],
  ['NA\n2\n3', /:1: "NA" is neither/],
  ['y\n1\n""\n3', /:3: A cell is empty/],
  ['1.5,,3\n4,5,6', /:1: A cell is empty/],
  ['1 2 3\n4 5', /:2: This row has another number of cells/],
  ['a 1.5\nb 2.5', /:1: "a" is not a finite number/],
  ['[1 2\n 3 4]', /could be a matrix, or a vector/],
  [`${banner('coordinate real general')}2 3 2\n1 1 1\n1 1 2`, /:4: Entry \(1, 1\) is given twice/],
  [`${banner('coordinate real general')}2 3 1\n3 1 1`, /from 1 to 2/],
  [`${banner('coordinate real general')}10000 5001 1\n1 1 1`, /limit of 50,000,000 numbers/],
  ['50000001*0', /limit of 50,000,000 numbers/],
])('%j is refused', (text, message) => expect(errorOf(() => read(text)).message).toMatch(message));

describe.skipIf(!python)('NumPy and SciPy', () => {
  test('write what is read', async () => {
    const code = `
import numpy, scipy.io, scipy.sparse
a = numpy.array(${JSON.stringify(MATRIX)})
numpy.save('c.npy', a)
numpy.save('f.npy', numpy.asfortranarray(a).astype('>f4'))
numpy.savetxt('a.csv', a, delimiter=',', header='a,b,c')
scipy.io.mmwrite('dense.mtx', a)
scipy.io.mmwrite('sparse.mtx', scipy.sparse.coo_matrix(a))
skew = numpy.array([[0., -1, 2], [1, 0, -3], [-2, 3, 0]])
scipy.io.mmwrite('skew.mtx', skew, symmetry='skew-symmetric')
numpy.save('cube.npy', numpy.zeros((2, 2, 2)))
numpy.save('nan.npy', numpy.array([1, numpy.nan]))`;
    await output(python, ['-c', code], { cwd: folder });

    for (const name of ['c.npy', 'f.npy', 'a.csv', 'dense.mtx', 'sparse.mtx'])
      expect(readNumbers(path(name)), name).toEqual(MATRIX);
    expect(readNumbers(path('skew.mtx')).flat()).toEqual([0, -1, 2, 1, 0, -3, -2, 3, 0]);
    expect(errorOf(() => readNumbers(path('cube.npy'))).message).toContain('vector or a matrix');
    expect(errorOf(() => readNumbers(path('nan.npy'))).message).toContain('Entry 1 is NaN');
  });
});

// x' A x / 2 for a user's sparse symmetric A.
import { checkSize, from } from './catalogue/sizes.js';
import type { Guarantee, MatrixBase, MatrixInput } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import { MAX_MATRIX_ENTRIES } from '../support/limits.js';
import { mirrored, type CsrMatrix } from '../linear-algebra/sparse.js';
import { symmetricFrom, type Entries } from '../linear-algebra/symmetric.js';
import { grouped } from '../support/wording.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { EXACT } from '../minimiser/accuracy.js';
import type { Base } from './base.js';
import { definitenessOf, type Definiteness } from './definiteness.js';
import { entriesGiven } from './pattern-input.js';

const FIELD = 'base.matrix';

const GUARANTEE_IF: Record<Definiteness, Guarantee> = {
  definite: 'unique',
  semidefinite: 'global',
  'not-definite': 'stationary',
  unknown: 'stationary',
};

function denseEntries(dense: Extract<MatrixInput, readonly unknown[]>): Entries {
  const n = dense.length;
  const rows: number[] = [];
  const columns: number[] = [];
  const values: number[] = [];
  dense.forEach((entries, row) => {
    if (entries.length !== n)
      throw fieldError(
        FIELD,
        `must be square, but has ${n} rows and ${entries.length} entries in row ${row}.`,
      );
    entries.forEach((value, column) => {
      if (value === 0) return;
      rows.push(row);
      columns.push(column);
      values.push(value);
    });
  });
  return { n, rows, columns, values };
}

function lowerTriangleOf(matrix: MatrixInput): CsrMatrix {
  const isDense = 'length' in matrix;
  const n = checkSize('matrix', from(1), isDense ? matrix.length : matrix.n);
  const entries = isDense
    ? denseEntries(matrix)
    : { n, ...entriesGiven(matrix, n, FIELD, 'invalid-spec'), values: matrix.values };
  if (entries.values.length !== entries.rows.length) {
    throw fieldError(
      `${FIELD}.values`,
      `must have ${entries.rows.length} entries, one for each in columns, but has ${entries.values.length}.`,
    );
  }
  const lower = symmetricFrom(entries, {
    whole: isDense,
    asymmetric: (row, column, value, mirror) =>
      fieldError(
        FIELD,
        `must be symmetric, but entry (${row}, ${column}) is ${value} and entry (${column}, ${row}) is ${mirror}.`,
      ),
  });
  if (lower.values.length > MAX_MATRIX_ENTRIES) {
    throw fieldError(
      FIELD,
      `has ${grouped(lower.values.length)} entries in its lower triangle; the limit is ${grouped(MAX_MATRIX_ENTRIES)}.`,
      'too-large',
    );
  }
  return lower;
}

export function matrixBase({ matrix, definite }: MatrixBase, size: number | undefined): Base {
  const lower = lowerTriangleOf(matrix);
  const full = mirrored(lower);
  const { n } = lower;
  const entries = full.values.length;
  if (size !== undefined && size !== n)
    throw fieldError('n', `is ${size}, but the matrix is ${n} by ${n}. Leave n out.`, 'invalid-size');

  const found = definitenessOf(lower, full);
  if (definite && found === 'not-definite')
    throw fieldError('base.definite', 'is true, but the matrix is not positive definite.', 'not-convex');
  // Dominance alone leaves a singular matrix likely, so a declaration does not outrank it.
  const known = definite && found === 'unknown' ? 'definite' : found;
  return {
    name: 'this matrix',
    spec: { name: 'matrix', matrix, definite: definite ?? false },
    blueprint: { name: 'sparse', n, parameters: [entries], dataBytes: 12 * entries + 4 * (n + 1) },
    load({ buffer, dataAddress }: Evaluator): void {
      new Float64Array(buffer, dataAddress, entries).set(full.values);
      new Int32Array(buffer, dataAddress + 8 * entries, entries).set(full.columns);
      new Int32Array(buffer, dataAddress + 12 * entries, n + 1).set(full.rowStart);
    },
    start: () => 1,
    minimiser: () => ({ x: new Float64Array(n), accuracy: EXACT }),
    guarantee: GUARANTEE_IF[known],
    convex: known === 'definite' || known === 'semidefinite',
    convexityAdvice:
      found === 'unknown'
        ? 'If it is positive definite, declare so with base.definite: true.'
        : 'It is not positive definite.',
    maybeSingular: known !== 'definite',
    warnings:
      definite && known === 'semidefinite'
        ? ['base.definite is true, but only semidefiniteness holds up: the matrix may be singular.']
        : [],
  };
}

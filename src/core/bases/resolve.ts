import { findEntry } from './catalogue/catalogue.js';
import { DEFAULT_SEED, isBaseFunction } from '../spec/parse.js';
import { isFormulaBase } from '../spec/schema.js';
import type { MatrixBase, QuadraticBase, Spec } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import type { Base } from './base.js';
import { formulaBase } from './formula.js';
import { listedBase } from './listed.js';
import { matrixBase } from './matrix.js';
import { ownBase } from './own.js';
import { quadraticBase } from './quadratic.js';

/** Finds the base that a parsed spec names, and checks n against it. */
export function resolveBase({ base, n, seed = DEFAULT_SEED }: Spec): Base {
  if (isBaseFunction(base)) return ownBase(base, n);
  if (isFormulaBase(base)) return formulaBase(base, n);
  const options = typeof base === 'string' ? { name: base } : base;
  const name = options.name.toLowerCase();
  if (name === 'quadratic') return quadraticBase(options as QuadraticBase, n, seed);
  if (name !== 'matrix') return listedBase(findEntry(options.name, ['quadratic', 'matrix']), n);
  if (!('matrix' in options))
    throw fieldError('base.matrix', 'is missing. Write the base as { name: "matrix", matrix }.');
  if (typeof options.matrix === 'string') {
    throw fieldError(
      'base.matrix',
      'is a file name, which only a spec file may hold. Pass readMatrixMarket(name) from boxgen/io.',
    );
  }
  return matrixBase(options as MatrixBase, n);
}

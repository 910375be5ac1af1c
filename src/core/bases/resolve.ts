import { DEFAULT_SEED, isBaseFunction } from '../spec/parse.js';
import { isFormulaBase } from '../spec/schema.js';
import {
  MADE_TO_ORDER,
  type BaseSpec,
  type LinearBase,
  type MatrixBase,
  type QuadraticBase,
  type Spec,
} from '../spec/types.js';
import { BoxgenError, fieldError } from '../support/errors.js';
import { isObject } from '../support/validate.js';
import type { Base } from './base.js';
import { findEntry } from './catalogue/catalogue.js';
import type { Entry } from './catalogue/entry.js';
import { formulaBase, sizeFixedBy } from './formula.js';
import { linearBase } from './linear.js';
import { listedBase } from './listed.js';
import { matrixBase } from './matrix.js';
import { ownBase } from './own.js';
import { quadraticBase } from './quadratic.js';
import { listedSize, pendingBox } from './read-bounds.js';

/** What decides a base's n: the base itself, the spec alone, or the spec within the sizes of a catalogue entry. */
export function sizingOf(base: BaseSpec): 'own' | 'any' | Entry {
  if (isBaseFunction(base)) return 'own';
  if (isFormulaBase(base)) return sizeFixedBy(base) === undefined ? 'any' : 'own';
  const name = isObject(base) ? String(base.name) : String(base);
  const listsSpectrum = isObject(base) && 'spectrum' in base && typeof base.spectrum === 'object';
  if (name.toLowerCase() === 'matrix' || listsSpectrum) return 'own';
  return MADE_TO_ORDER.includes(name.toLowerCase()) ? 'any' : findEntry(name, MADE_TO_ORDER);
}

function hasOwnSize(base: BaseSpec): boolean {
  const sizing = sizingOf(base);
  return typeof sizing === 'string' ? sizing === 'own' : sizing.sizes.min === sizing.sizes.max;
}

function baseOfSize(spec: Spec, n: number | undefined): Base {
  const { base, seed = DEFAULT_SEED } = spec;
  if (isBaseFunction(base)) return ownBase(base, n);
  if (isFormulaBase(base)) return formulaBase(base, n, spec);
  const options = typeof base === 'string' ? { name: base } : base;
  const name = options.name.toLowerCase();
  if (name === 'quadratic') return quadraticBase(options as QuadraticBase, n, seed);
  if (name === 'linear') return linearBase(options as LinearBase, n, seed);
  if (name !== 'matrix') return listedBase(findEntry(options.name, MADE_TO_ORDER), n);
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

/** Where n is left out, a list in the box or the start gives it. */
function sizedBase(spec: Spec): Base {
  const listed = spec.n === undefined ? listedSize(spec) : undefined;
  if (!listed || hasOwnSize(spec.base)) return baseOfSize(spec, spec.n);
  try {
    return baseOfSize(spec, listed.n);
  } catch (error) {
    if (!(error instanceof BoxgenError) || error.field !== 'n') throw error;
    throw fieldError(listed.field, `has ${listed.n} entries, so ${error.message}`, error.code);
  }
}

/** Finds the base that a parsed spec names, and checks n and the box against it. */
export function resolveBase(spec: Spec): Base {
  const base = sizedBase(spec);
  return spec.box && !base.box ? { ...base, box: pendingBox(spec.box, base.blueprint.n)() } : base;
}

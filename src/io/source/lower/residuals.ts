// A base's residuals and their two products, in the phases of assembly/residuals/program.ts.
import type { ResidualPlan } from '../../../core/formula/residuals/plan.js';
import { Want } from '../../../core/wasm/boundary.js';
import { field, N, room } from '../program/build.js';
import type { ResidualRoutines, Routine } from '../program/program.js';
import {
  addTo,
  backward,
  draftWith,
  mayBeUndefined,
  termsOf,
  unlessUnused,
  writeSums,
  type Terms,
} from './first-order.js';
import type { Arrays } from './layout.js';

/** The number of residuals. */
export const M = field('m');

function rowsRoutine(terms: Terms, want: typeof Want.Value | typeof Want.Tangent): Routine {
  const isProduct = want === Want.Tangent;
  const draft = draftWith(terms, ['sums', 'sum_changes']);
  writeSums(draft, terms, isProduct);
  for (const term of terms.outer)
    term.write(draft, [addTo('out', term.layout.rows(), term.derivatives.kernels[want].row)]);
  return draft.finish(isProduct ? ['x', 'v'] : ['x'], [room('out', M, 'anything')], false);
}

function transposedRoutine(terms: Terms): Routine {
  const draft = draftWith(terms, ['sums', 'weights']);
  const isGuarded = mayBeUndefined(terms);
  writeSums(draft, terms, false);
  for (const term of backward(terms)) {
    const { shares } = term.derivatives.kernels[Want.Gradient];
    const results = unlessUnused(term, shares!, isGuarded ? [term.input('weight')] : []).map((share, p) =>
      addTo(term.shape.slots[p].inSums ? 'weights' : 'out', term.layout.slots[p], share),
    );
    term.write(draft, results);
  }
  return draft.finish(['x', 'u'], [room('out', N, 'anything')], false);
}

export function residualRoutines(plan: ResidualPlan, arrays: Arrays, isTiny: boolean): ResidualRoutines {
  const terms = termsOf(plan, arrays, isTiny);
  return {
    residuals: rowsRoutine(terms, Want.Value),
    jacobian_vector: rowsRoutine(terms, Want.Tangent),
    jacobian_transpose_vector: transposedRoutine(terms),
  };
}

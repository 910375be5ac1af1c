// Whether f is a sum of squares.
import { generate } from '../../core/problem/generate.js';
import { leastSquaresOf } from '../../core/problem/methods/least-squares.js';
import type { Problem } from '../../core/problem/methods/types.js';
import type { Spec } from '../../core/spec/types.js';
import { grouped } from '../../core/support/wording.js';
import { complaintOf } from '../problem/messages.js';

export type Residuals = { inWords: string; whyNone?: undefined } | { inWords?: undefined; whyNone: string };

/** @param exact the spec's problem without its `evaluation` */
export function residualsOf(exact: Problem, spec: Spec): Residuals {
  try {
    // Noise can take the residuals away, and only the whole problem shows that.
    const problem = exact.leastSquares && spec.evaluation?.noise ? generate(spec) : exact;
    const { m, isLinear } = leastSquaresOf(problem);
    return { inWords: `${grouped(m)} ${isLinear ? 'linear ' : ''}${m === 1 ? 'residual' : 'residuals'}` };
  } catch (error) {
    return { whyNone: complaintOf(error).message };
  }
}

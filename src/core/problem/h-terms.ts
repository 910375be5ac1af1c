// Adds the built-in h-terms to a base, within the kernels.
import { countOfSide } from '../constraints/select.js';
import { FREE, LOWER, UPPER, type Constraints } from '../constraints/types.js';
import { H_KINDS } from '../spec/types.js';
import type { PerVariable } from '../spec/values.js';
import type { Evaluator } from '../wasm/evaluator.js';
import type { Objective } from './objective.js';

/** Fewer terms than this are not worth a list of their own. */
const FEWEST_UNIFORM = 64;

/** Terms that are like the middle variable's go into a uniform list for their side, which is faster, and the rest into a general one. */
function addKind(
  base: Evaluator,
  kind: number,
  signs: Int8Array,
  xbar: Float64Array,
  alpha: PerVariable,
  beta: PerVariable,
): void {
  const { n } = base;
  const centre = xbar[n >> 1];
  const usualAlpha = alpha(n >> 1);
  // Indexed by sign + 1, like `uniform` below.
  const alike = new Int32Array(3);
  for (let i = 0; i < n; i++) alike[signs[i] + 1] += +(xbar[i] === centre && alpha(i) === usualAlpha);
  const uniform = [UPPER, FREE, LOWER].map((sign) => {
    alike[sign + 1] = sign === FREE || alike[sign + 1] < FEWEST_UNIFORM ? 0 : alike[sign + 1] & ~3;
    return alike[sign + 1] > 0
      ? base.addHTerms(kind, alike[sign + 1], { centre, alpha: sign * usualAlpha })
      : undefined;
  });
  const rest = n - countOfSide(signs, FREE) - alike[0] - alike[2];
  const general = rest > 0 ? base.addHTerms(kind, rest) : undefined;

  for (let i = 0; i < n; i++) {
    const sign = signs[i];
    if (sign === FREE) continue;
    const own = alpha(i);
    const list =
      xbar[i] === centre && own === usualAlpha && alike[sign + 1]-- > 0 ? uniform[sign + 1] : general;
    list!.push(i, xbar[i], sign * own, sign * beta(i));
  }
}

export function withBuiltInH(
  base: Evaluator,
  { side, beta, h: { kind: kinds, alpha } }: Required<Constraints>,
  xbar: Float64Array,
): Objective {
  H_KINDS.forEach((kind, number) => {
    if (typeof kinds === 'string' && kinds !== kind) return;
    addKind(
      base,
      number,
      typeof kinds === 'string' ? side : side.map((sign, i) => (kinds[i] === kind ? sign : FREE)),
      xbar,
      alpha,
      beta,
    );
  });
  return base;
}

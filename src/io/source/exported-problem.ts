// All that a source file needs of one problem. What no source file can hold is refused here.
import { FREE, kindAt, LOWER, UPPER } from '../../core/constraints/types.js';
import { askedBy, type Tolerances } from '../../core/judge/index.js';
import { insidesOf, standardOf } from '../../core/problem/insides.js';
import { exactOf } from '../../core/problem/methods/evaluation.js';
import type { KnownProblem } from '../../core/problem/methods/known.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { heightOfH } from '../../core/problem/objective/h-terms.js';
import { factorOf, holdsFunctions, warpOf } from '../../core/spec/parse.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { CompleteSpec, HKind } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { tabulate } from '../../core/support/vectors.js';
import { bareEvaluator } from '../model/base-formula.js';
import { placementOf } from '../model/placement.js';
import { checkLimitsOf, type CheckLimits } from './check.js';
import { baseCodeOf, type BaseCode } from './lower/base.js';
import type { Feature } from './lower/objective.js';
import type { Fields } from './program/program.js';
import { residualFieldsOf } from './residual-fields.js';
import { statedBase } from './stated-base.js';

export interface ExportedProblem extends BaseCode {
  spec: CompleteSpec;
  label: string;
  /** The base's formula. */
  text: string;
  n: number;
  lower: Float64Array;
  upper: Float64Array;
  x0: Float64Array;
  xbar: Float64Array;
  value: number;
  lowerMultipliers: Float64Array;
  upperMultipliers: Float64Array;
  tolerance: number;
  outside: 'evaluate' | 'nan' | 'throw';
  /** What makes f of the base. `root_alpha` has an entry for each of `rooted`. */
  features: Partial<Record<Feature, Float64Array | number>>;
  rooted: Int32Array;
  limits: CheckLimits;
  /** Where its residuals are written. */
  residualFields?: Fields;
  /** Whether it has residuals that are not. */
  lacksResiduals: boolean;
}

const refusal = (reason: string): BoxgenError =>
  new BoxgenError('unsupported', `A source file holds the objective as a formula, and ${reason}.`);

export function labelOf({ label, base }: CompleteSpec): string {
  if (label !== undefined) return label;
  if (typeof base === 'string') return base;
  if (isFormulaBase(base)) return base.label ?? 'formula';
  return 'name' in base ? base.name : 'own';
}

/** As far as the spec shows it, which takes no time. */
export function checkExportable(spec: CompleteSpec): void {
  if (holdsFunctions(spec))
    throw refusal('this problem runs your own JavaScript. State the base as a formula, with a built-in h');
  const { noise } = spec.evaluation ?? {};
  if (noise && noise.value + noise.gradient > 0)
    throw refusal('no formula gives evaluation.noise. Leave it out, or use a client of "boxgen serve"');
}

const unlessZero = (values: Float64Array): Float64Array | undefined =>
  values.some((value) => value !== 0) ? values : undefined;

function transformOf({ spec, xbar }: KnownProblem): ExportedProblem['features'] {
  const { transform, tilt } = placementOf(spec, xbar);
  return {
    shift: transform && unlessZero(transform.shift),
    scale: transform?.scale,
    warp: warpOf(spec) || undefined,
    factor: factorOf(spec) === 1 ? undefined : factorOf(spec),
    tilt: tilt && unlessZero(tilt.slice()),
  };
}

/** A problem on a user's own box has multipliers, but no h-terms. */
function hTermsOf(known: KnownProblem): Pick<ExportedProblem, 'features' | 'rooted'> {
  const { side, beta, h } = known;
  if (!h) return { features: {}, rooted: new Int32Array(0) };
  const n = side.length;
  const has = (kind: HKind, i: number): boolean => side[i] !== FREE && kindAt(h, i) === kind;
  const rooted = Int32Array.from(side.keys()).filter((i) => has('seven-thirds', i));
  const features = {
    beta: unlessZero(tabulate(n, (i) => (side[i] === FREE ? 0 : side[i] * beta(i) + 0))),
    square: unlessZero(tabulate(n, (i) => (has('square', i) ? h.alpha(i) : 0))),
    height: heightOfH(known) || undefined,
    alpha: unlessZero(tabulate(n, (i) => (has('cubic', i) ? side[i] * h.alpha(i) + 0 : 0))),
    root_alpha: rooted.length > 0 ? Float64Array.from(rooted, (i) => side[i] * h.alpha(i)) : undefined,
  };
  return { features, rooted };
}

export function exportedProblem(
  given: Problem,
  tolerances: Tolerances,
  withResiduals: boolean,
): ExportedProblem {
  checkExportable(given.spec);
  const { known } = insidesOf(given);
  const standard = standardOf(given, tolerances);
  const { spec, side, beta, xbar } = known;
  const { n } = spec;

  const base = statedBase(spec, () => bareEvaluator(spec));
  const fit = exactOf(given).leastSquares;
  const residualFields = fit && withResiduals ? residualFieldsOf(known, fit) : undefined;
  const code = baseCodeOf(base.formula, n, residualFields && factorOf(spec));
  const { features, rooted } = hTermsOf(known);
  const multipliers = (sign: number): Float64Array => tabulate(n, (i) => (side[i] === sign ? beta(i) : 0));
  // The problem's own arrays would keep all of its memory alive.
  return {
    ...code,
    spec,
    label: labelOf(spec),
    text: base.text,
    n,
    lower: known.lower.slice(),
    upper: known.upper.slice(),
    x0: given.x0.slice(),
    xbar: xbar.slice(),
    value: known.value,
    lowerMultipliers: multipliers(LOWER),
    upperMultipliers: multipliers(UPPER),
    tolerance: askedBy(standard).tolerance,
    outside: spec.evaluation?.outside ?? 'evaluate',
    features: { ...transformOf(known), ...features },
    rooted,
    limits: checkLimitsOf(standard),
    residualFields,
    lacksResiduals: fit !== undefined && !withResiduals,
  };
}

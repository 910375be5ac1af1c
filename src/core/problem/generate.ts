import type { Base } from '../bases/base.js';
import { resolveBase } from '../bases/resolve.js';
import { chooseStart, isUnprojected, projectedOn } from '../constraints/start.js';
import { toms774Counts } from '../constraints/toms774.js';
import type { Constraints } from '../constraints/types.js';
import { multipliersOf } from '../judge/survey/subject.js';
import { copyForUser } from '../spec/copy.js';
import {
  completeSpec,
  factorOf,
  isBaseFunction,
  isChosenStart,
  isHFunction,
  parseSpec,
} from '../spec/parse.js';
import type { CompleteSpec, Spec } from '../spec/types.js';
import { BoxgenError } from '../support/errors.js';
import { once } from '../support/once.js';
import { callback, optionalFields, validate } from '../support/validate.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { runPass } from '../wasm/pass.js';
import { accuracyWarnings, placeAccuracy } from './layout/accuracy.js';
import { fitBox, type LaidOut } from './layout/bounds-around-xbar.js';
import type { SearchRecord } from './layout/found.js';
import { placeBase } from './layout/place.js';
import { layOutOnBox } from './layout/xbar-within-bounds.js';
import { withEvaluation } from './methods/evaluation.js';
import type { KnownProblem } from './methods/known.js';
import { createProblem } from './methods/problem.js';
import type { GenerateOptions, Problem } from './methods/types.js';
import { withBuiltInH } from './objective/h-terms.js';
import { withOwnH, type Objective } from './objective/objective.js';
import { overflowWarnings } from './objective/overflow.js';
import { threadCount, threadsSchema } from './threads.js';

const optionsSchema = optionalFields({ onProgress: callback, threads: threadsSchema });

/** The share of the progress that goes to finding xbar, which is all that can take long. */
const MINIMISER_SHARE = 0.9;

function ignoredFields({ bounds, multipliers, h }: Spec): string[] {
  const warnings = [];
  if (multipliers && isHFunction(h))
    warnings.push('multipliers is ignored: with your own h, the multiplier is its derivative at 0.');
  if (
    bounds?.paired &&
    (bounds.upper ?? 1) !== 1 &&
    JSON.stringify(bounds.upper) !== JSON.stringify(bounds.lower)
  ) {
    warnings.push(
      'bounds.upper is ignored: with bounds.paired, bounds.lower says which free variables have both bounds.',
    );
  }
  return warnings;
}

/**
 * A base's guarantee holds with any nondecreasing h and any warp; docs/method.md has the proof.
 * Where a convex base has many minimisers, a user's h may be flat at one of them, above f*. A built-in one cannot.
 */
function whatIsKnown(
  base: Base,
  withinDomain: boolean,
  ownH: boolean,
): Pick<KnownProblem, 'guarantee' | 'oneLevel' | 'isUnique' | 'isGlobal' | 'isNonsingular'> {
  const guarantee = base.convexWithinDomain && withinDomain ? 'unique' : base.guarantee;
  return {
    guarantee,
    oneLevel: guarantee === 'unique' || (base.convex && !ownH),
    isUnique: guarantee === 'unique',
    isGlobal: guarantee === 'unique' || guarantee === 'global',
    isNonsingular: !base.maybeSingular,
  };
}

/** Only a user's own box is likely to end on a kink. A base in JavaScript may have one anywhere. */
const mayHaveKinks = (base: Base, spec: CompleteSpec): boolean =>
  spec.box !== undefined && (base.smoothness?.().mayHave('seam') ?? isBaseFunction(spec.base));

/** Checks a spec and fills in its defaults, as far as that can be done without building the problem. */
export function resolveSpec(input: unknown): { base: Base; spec: CompleteSpec } {
  const given = parseSpec(input);
  if (given.toms774 && given.n !== undefined) toms774Counts(given.n, given.toms774);
  const base = resolveBase(given);
  return {
    base,
    spec: completeSpec(given, { spec: base.spec, n: base.blueprint.n, hasDomain: base.domain !== undefined }),
  };
}

/** The spec that the problem will have. A formula's default gap can turn on its minimiser, which is then sought. */
export function settledSpec(input: unknown): CompleteSpec {
  const { base, spec } = resolveSpec(input);
  const given = input as Spec;
  const isSettled = !spec.bounds || given.bounds?.gap !== undefined || !base.smoothness?.().mayHave('edge');
  if (isSettled) return spec;
  try {
    const placed = placeBase(base, spec, 1, () => {});
    return fitBox(given, spec, placed, base.smoothness?.()).spec;
  } catch (error) {
    // Generating the problem will say the same, and need not keep a whole suite from being read.
    if (error instanceof BoxgenError) return spec;
    throw error;
  }
}

/** All that is decided on the bare base. None of the work on it outlives this call. */
function layOut(
  input: Spec,
  threads: number,
  progress: (fraction: number) => void,
  record?: SearchRecord,
): LaidOut {
  const { base, spec } = resolveSpec(input);
  progress(0);
  if (spec.box) return layOutOnBox(base, spec, threads, progress, record);
  const placed = placeBase(base, spec, threads, progress, record);
  const { evaluator, minimum, xbar, standard } = placed;
  const fit = fitBox(input, spec, placed, base.smoothness?.());
  const claims = minimum.claimsOn?.(placed.inBase(fit.constraints), fit.standing === 'inside');
  placed.moveEvaluator();
  // A planted solution is given in the problem's own coordinates.
  const accuracy = placeAccuracy(minimum, xbar, spec.solution === undefined ? placed.transform : undefined);
  const context = { xbar, standard, domain: fit.domain };
  return { ...fit, base: { ...base, ...claims }, evaluator, context, accuracy };
}

/** The largest entry of the base's gradient at xbar that no multiplier accounts for. */
function residualOf({ box }: CompleteSpec, gradient: Float64Array, { side, beta }: Constraints): number {
  // Without a box of the user's, the multipliers come from the h-terms alone.
  if (!box) return runPass('maxNormPass', [gradient]).largest;
  let largest = 0;
  for (let i = 0; i < gradient.length; i++)
    largest = Math.max(largest, Math.abs(gradient[i] - side[i] * beta(i)));
  return largest;
}

function objectiveOf(spec: CompleteSpec, base: Evaluator, constraints: Constraints): Objective {
  if (spec.box) return base;
  if (isHFunction(spec.h)) return withOwnH(base, spec.h, constraints, base.box.xbar, factorOf(spec));
  return withBuiltInH(base, constraints as Required<Constraints>);
}

/** Builds the problem that a spec describes. The same spec always gives the same problem. */
export function generate(input: Spec, options: GenerateOptions = {}): Problem {
  // Array.prototype.map passes an index, and specs.map(generate) should work.
  if (typeof options === 'number') return generateWith(input, {});
  return generateWith(
    input,
    validate<GenerateOptions>(optionsSchema, options, 'options', 'invalid-argument'),
  );
}

/** For options that are known to be valid. */
export function generateWith(
  input: Spec,
  { onProgress, threads = 1 }: GenerateOptions,
  record?: SearchRecord,
): Problem {
  const progress = (fraction: number): void => onProgress?.(MINIMISER_SHARE * fraction);
  const laidOut = layOut(input, threadCount(threads), progress, record);
  const { base, spec, constraints, evaluator, context, accuracy } = laidOut;
  const { xbar } = context;
  const outside = laidOut.standing === 'outside';
  const atXbar = evaluator.borrowGradient(xbar);
  const residual = residualOf(spec, atXbar.gradient, constraints);
  onProgress?.(MINIMISER_SHARE);

  const warnings = [
    ...base.warnings,
    ...ignoredFields(input),
    ...laidOut.warnings,
    ...accuracyWarnings(accuracy),
  ];
  const x0 = chooseStart(spec, constraints, context, warnings);
  const unprojected = isUnprojected(spec);
  const intoBox = (start: Float64Array): Float64Array =>
    unprojected ? projectedOn(constraints, start) : start;

  const ownH = isHFunction(spec.h);
  const objective = objectiveOf(spec, evaluator, constraints);
  const value = ownH ? objective.value(xbar) : atXbar.value + evaluator.constant;
  if (!Number.isFinite(value) || !Number.isFinite(residual)) {
    throw new BoxgenError(
      'invalid-spec',
      `At the solution, the value is ${value} and the gradient's size is ${residual}. Both must be finite.`,
    );
  }

  if (!outside) warnings.push(...overflowWarnings(objective, spec, constraints, xbar, intoBox(x0)));

  // Made anew, since the user may write into x0.
  const startOf = (given: CompleteSpec): Float64Array =>
    intoBox(chooseStart(given, constraints, context, []));
  const start = once(() => startOf(spec));
  const isDrawn = isChosenStart(spec.start) && spec.start !== 'projected';
  const known: KnownProblem = {
    ...constraints,
    ...whatIsKnown(base, !outside, ownH),
    spec,
    objective,
    xbar,
    start,
    guess: isDrawn ? () => startOf({ ...spec, start: 'projected' }) : start,
    multipliers: once(() => multipliersOf(constraints)),
    mayHaveKinks: mayHaveKinks(base, spec),
    value,
    residual,
    ...accuracy,
  };
  const problem = createProblem(known, evaluator, { x0, spec: copyForUser(spec), warnings });
  onProgress?.(1);
  return spec.evaluation ? withEvaluation(problem, constraints) : problem;
}

import type { Base } from '../bases/base.js';
import { resolveBase } from '../bases/resolve.js';
import { leavesDomain } from '../constraints/box.js';
import { chooseConstraints } from '../constraints/choose.js';
import { chooseStart, isUnprojected, projectedOn } from '../constraints/start.js';
import { toms774Counts } from '../constraints/toms774.js';
import type { Constraints } from '../constraints/types.js';
import { completeSpec, factorOf, isHFunction, parseSpec } from '../spec/parse.js';
import type { CompleteSpec, Guarantee, Spec } from '../spec/types.js';
import { BoxgenError } from '../support/errors.js';
import { callback, optionalFields, validate } from '../support/validate.js';
import { runPass } from '../wasm/pass.js';
import { withEvaluation } from './evaluation.js';
import { withBuiltInH } from './h-terms.js';
import { withOwnH } from './objective.js';
import { overflowWarnings } from './overflow.js';
import { placeBase } from './place.js';
import { createProblem } from './problem.js';
import { threadCount, threadsSchema } from './threads.js';
import type { GenerateOptions, Problem } from './types.js';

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

/** The built-in h-terms are convex on the box. A user's h is only known not to lower f there. */
function whatIsKnown(
  base: Base,
  withinDomain: boolean,
  ownH: boolean,
): { guarantee: Guarantee; convex: boolean; uniqueAndNonsingular: boolean } {
  const ofBase = base.convexWithinDomain && withinDomain ? 'unique' : base.guarantee;
  const guarantee = ofBase === 'unique' && ownH ? 'global' : ofBase;
  return {
    guarantee,
    convex: guarantee === 'unique' || (base.convex && !ownH),
    uniqueAndNonsingular: guarantee === 'unique' && !base.maybeSingular,
  };
}

/** Checks a spec and fills in its defaults, as far as that can be done without building the problem. */
export function resolveSpec(input: unknown): { base: Base; spec: CompleteSpec } {
  const given = parseSpec(input);
  if (given.toms774 && given.n !== undefined) toms774Counts(given.n, given.toms774);
  const base = resolveBase(given);
  return {
    base,
    spec: completeSpec(given, { spec: base.spec, n: base.kernel.n, hasDomain: base.domain !== undefined }),
  };
}

/** Builds the problem that a spec describes. The same spec always gives the same problem. */
export function generate(input: Spec, options: GenerateOptions = {}): Problem {
  // Array.prototype.map passes an index, and specs.map(generate) should work.
  const { onProgress, threads = 1 }: GenerateOptions =
    typeof options === 'number'
      ? {}
      : validate<GenerateOptions>(optionsSchema, options, 'options', 'invalid-argument');
  const { base, spec } = resolveSpec(input);

  onProgress?.(0);
  const placed = placeBase(base, spec, threadCount(threads), (fraction) =>
    onProgress?.(MINIMISER_SHARE * fraction),
  );
  const { evaluator, xbar, domain } = placed;
  const atXbar = evaluator.borrowGradient(xbar);
  const residual = runPass('maxNormPass', [atXbar.gradient]).largest(0);
  onProgress?.(MINIMISER_SHARE);

  const constraints = chooseConstraints(spec, evaluator.box, domain);
  const outside = domain && leavesDomain(constraints, domain);
  const warnings = [...base.warnings, ...ignoredFields(input), ...(outside ? [outside] : [])];
  const x0 = chooseStart(spec, constraints, placed, warnings);
  const unprojected = isUnprojected(spec);
  const intoBox = (start: Float64Array): Float64Array =>
    unprojected ? projectedOn(constraints, start) : start;

  const ownH = isHFunction(spec.h) ? spec.h : undefined;
  const objective = ownH
    ? withOwnH(evaluator, ownH, constraints, xbar, factorOf(spec))
    : withBuiltInH(evaluator, constraints as Required<Constraints>);
  const value = ownH ? objective.value(xbar) : atXbar.value;
  if (!Number.isFinite(value) || !Number.isFinite(residual)) {
    throw new BoxgenError(
      'invalid-spec',
      `At the solution, the value is ${value} and the gradient's size is ${residual}. Both must be finite.`,
    );
  }

  if (!outside) warnings.push(...overflowWarnings(objective, spec, constraints, xbar, intoBox(x0)));

  // The spec that is handed out is the user's to change.
  const ownSpec = { ...spec, transform: spec.transform && { ...spec.transform } };
  const known = {
    ...constraints,
    ...whatIsKnown({ ...base, guarantee: placed.guarantee }, !outside, ownH !== undefined),
    spec: ownSpec,
    objective,
    xbar,
    start: () => intoBox(chooseStart(ownSpec, constraints, placed, [])),
    value,
    residual,
  };
  const problem = createProblem(known, evaluator, { x0, spec, warnings });
  onProgress?.(1);
  return spec.evaluation ? withEvaluation(problem, constraints) : problem;
}

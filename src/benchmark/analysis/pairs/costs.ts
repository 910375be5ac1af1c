// What counts as a success, and what as its cost. docs/reports.md states the rules.
import * as v from 'valibot';
import { fieldError } from '../../../core/support/errors.js';
import { choice, numberIn, optionalFields, validate } from '../../../core/support/validate.js';
import { show } from '../../../core/support/wording.js';
import { EVALUATION_KINDS, KINDS, type ByKind, type EvaluationKind } from '../../run/kinds.js';
import { DEFAULT_SUCCESS, SUCCESSES, type Measures, type Run, type Success } from '../../run/types.js';

/** One of MEASURES, or "counts.NAME" for one of the solvers' own counts. */
export type Cost = string;
export type Weights = Record<EvaluationKind, number>;

export interface SuccessOption {
  /** Whether only `'solved'` counts, or any `'stationary'` point, which is the default. */
  success?: Success;
}

export interface CostOptions extends SuccessOption {
  /** `'evaluations'` (the default), `'seconds'`, `'identifiedFrom'`, `'degenerateHeldFrom'`, `'multiplierError'`, or the name of a count. */
  cost?: Cost;
  /** What each kind of evaluation costs. Default 1, or for `valueAndGradient` the larger of its parts' weights. */
  weights?: ByKind;
}

/** The options, with their defaults. */
export interface Terms {
  success: Success;
  cost: Cost;
  weights: Weights;
}

/** How sentences speak of a cost. */
export interface Words {
  noun: string;
  /** These follow "has" or "takes", which is the `verb`. */
  verb: string;
  more: string;
  asMuch: string;
  /** For a count of problems, as in "fewer on 3". */
  sides: [lower: string, higher: string];
  /** What a run whose cost is Infinity fails to do. */
  goal: string;
}

interface Measure {
  /** Undefined if the run has no such measure, and Infinity if it never got there. */
  of(measures: Measures, weights: Weights): number | undefined;
  /** A ratio needs a cost above 0, even from a solver that returned its start. */
  least: number;
  words: Words;
}

const countable = (noun: string): Words => ({
  noun,
  verb: 'takes',
  more: `more ${noun}`,
  asMuch: `as many ${noun}`,
  sides: ['fewer', 'more'],
  goal: `take finitely many ${noun}`,
});

const evaluationsTo = (goal: string): Words => ({ ...countable(`evaluations to ${goal}`), goal });

const SECOND_ORDER = EVALUATION_KINDS.filter((kind) => KINDS[kind].isSecondOrder);

function weighed({ charged, evaluations }: Measures, weights: ByKind): number {
  const counts: ByKind = charged ?? evaluations;
  let sum = 0;
  // A run is charged for a kind or two, and a report asks a million times.
  for (const kind in counts) sum += (weights[kind as EvaluationKind] ?? 0) * counts[kind as EvaluationKind]!;
  return sum;
}

/** The terms for the part of the evaluations that is of one order. */
export function termsOfOrder(order: 'first' | 'second', terms: Terms): Terms {
  const isKept = (kind: EvaluationKind): boolean => KINDS[kind].isSecondOrder === (order === 'second');
  const weights = EVALUATION_KINDS.map((kind) => [kind, isKept(kind) ? terms.weights[kind] : 0]);
  return { ...terms, cost: 'evaluations', weights: Object.fromEntries(weights) as Weights };
}

export const usesSecondOrder = ({ measures }: Run): boolean =>
  SECOND_ORDER.some((kind) => (measures?.evaluations[kind] ?? 0) > 0);

/** Older runs have this number even where there was nothing to identify, so theirs is not used. */
function since(measures: Measures, from: number | null | undefined): number | undefined {
  if (!measures.charged) return undefined;
  return from === null ? Infinity : from;
}

const MEASURES: Record<string, Measure> = {
  evaluations: {
    of: weighed,
    least: 1,
    words: countable('evaluations'),
  },
  seconds: {
    of: ({ seconds }) => seconds.solver + seconds.evaluation,
    least: 1e-6,
    words: countable('seconds'),
  },
  identifiedFrom: {
    of: (measures) => since(measures, measures.identifiedFrom),
    least: 1,
    words: evaluationsTo('identify the active set'),
  },
  degenerateHeldFrom: {
    of: (measures) => since(measures, measures.degenerateHeldFrom),
    least: 1,
    words: evaluationsTo('hold the degenerate bounds'),
  },
  multiplierError: {
    of: ({ multiplierError }) => multiplierError,
    least: Number.EPSILON,
    words: {
      noun: 'multiplier error',
      verb: 'has',
      more: 'a larger multiplier error',
      asMuch: 'as large a multiplier error',
      sides: ['smaller', 'larger'],
      goal: 'have a finite multiplier error',
    },
  },
};

/** A run that fails has these too, where its problem has such bounds. */
export const IDENTIFICATION: Cost[] = ['identifiedFrom', 'degenerateHeldFrom'];

const COUNT = 'counts.';

export const isCount = (cost: Cost): boolean => cost.startsWith(COUNT);

function measureOf(cost: Cost): Measure {
  if (!isCount(cost)) return MEASURES[cost];
  const name = cost.slice(COUNT.length);
  return {
    of: ({ counts }) => (counts && Object.hasOwn(counts, name) ? counts[name] : undefined),
    least: 1,
    words: countable(name),
  };
}

export const wordsOf = (cost: Cost): Words => measureOf(cost).words;

/** Undefined if the run has no such measure, and Infinity if it never got there. */
export const costOf = ({ measures }: Run, { cost, weights }: Omit<Terms, 'success'>): number | undefined =>
  measures ? measureOf(cost).of(measures, weights) : undefined;

/** Every run that has measures has these. */
export const ALWAYS_MEASURED: Cost[] = ['evaluations', 'seconds'];

export const hasCost = (run: Run, terms: Terms): boolean =>
  ALWAYS_MEASURED.includes(terms.cost) ? run.measures !== null : costOf(run, terms) !== undefined;

/** Costs that can be divided by each other. Counts and weights may be fractions, which stay as they are. */
export function aboveZero(costs: number[], cost: Cost): number[] {
  let { least } = measureOf(cost);
  if (least === 1) for (const each of costs) if (each > 0 && each < least) least = each;
  return costs.map((each) => Math.max(each, least));
}

/** The costs that at least one of the runs has. */
export function costsIn(runs: readonly Run[]): Cost[] {
  const names = new Set<string>();
  for (const { measures } of runs) for (const name in measures?.counts) names.add(name);
  function isMeasured(cost: Cost): boolean {
    const terms = { ...USUAL_TERMS, cost };
    return ALWAYS_MEASURED.includes(cost) || runs.some((run) => hasCost(run, terms));
  }
  return [...Object.keys(MEASURES).filter(isMeasured), ...[...names].sort().map((name) => COUNT + name)];
}

/** A count may be named without "counts.", unless a measure has its name. */
export const fullNameOf = (cost: string): Cost =>
  Object.hasOwn(MEASURES, cost) || isCount(cost) ? cost : COUNT + cost;

export const shortNameOf = (cost: Cost): string =>
  isCount(cost) && !Object.hasOwn(MEASURES, cost.slice(COUNT.length)) ? cost.slice(COUNT.length) : cost;

export function checkCost(cost: Cost, runs: readonly Run[], field: string): void {
  if (cost === USUAL_TERMS.cost) return;
  const costs = costsIn(runs);
  if (costs.includes(cost)) return;
  throw fieldError(
    field,
    `must be something that these runs have measured (${costs.map(shortNameOf).join(', ')}), but is ${show(shortNameOf(cost))}.`,
    'invalid-argument',
  );
}

const weightsSchema = optionalFields(
  Object.fromEntries(EVALUATION_KINDS.map((kind) => [kind, numberIn('a number from 0 to 1e12', 0, 1e12)])),
);

export function weightsFrom(given: ByKind = {}, field: string = 'options.weights'): Weights {
  validate(weightsSchema, given, field, 'invalid-argument');
  const weightOf = (kind: EvaluationKind): number => given[kind] ?? KINDS[kind].weight;
  const weights = Object.fromEntries(EVALUATION_KINDS.map((kind) => [kind, weightOf(kind)])) as Weights;
  // A value and a gradient at one point count once.
  weights.valueAndGradient = given.valueAndGradient ?? Math.max(weights.value, weights.gradient);
  if (Object.values(weights).some((weight) => weight > 0)) return weights;
  throw fieldError(field, 'must leave some kind of evaluation a weight above 0.', 'invalid-argument');
}

export const USUAL_TERMS: Terms = { success: DEFAULT_SUCCESS, cost: 'evaluations', weights: weightsFrom() };

export const hasUsualWeights = ({ weights }: Terms): boolean =>
  EVALUATION_KINDS.every((kind) => weights[kind] === USUAL_TERMS.weights[kind]);

export function describeWeights({ weights }: Terms): string {
  const others = EVALUATION_KINDS.filter((kind) => weights[kind] !== 1);
  if (others.length === 0) return 'Every kind of evaluation weighs 1.';
  const listed = others.map((kind) => `${kind} ${weights[kind]}`).join(', ');
  return `Evaluations are weighed: ${listed}${others.length < EVALUATION_KINDS.length ? ', any other kind 1' : ''}.`;
}

const optionsSchema = optionalFields({
  success: choice(SUCCESSES),
  cost: v.string('text'),
  weights: v.unknown(),
});

export function termsIn(options: CostOptions): Terms {
  const { success, cost, weights } = validate<CostOptions>(
    optionsSchema,
    options,
    'options',
    'invalid-argument',
  );
  return {
    success: success ?? USUAL_TERMS.success,
    cost: fullNameOf(cost ?? USUAL_TERMS.cost),
    weights: weightsFrom(weights),
  };
}

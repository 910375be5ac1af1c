// The `verify` and `explain` methods, and the way from a problem to its judge.
import { NOTHING_WRONG } from '../../judge/explain/explain.js';
import { Judge } from '../../judge/judge.js';
import {
  DEFAULT_TOLERANCES,
  tolerancesSchema,
  withDefaults,
  type AllTolerances,
} from '../../judge/tolerances.js';
import type { Tolerances, Verdict } from '../../judge/types.js';
import { validate } from '../../support/validate.js';
import { checkInput, type ReadonlyVector } from '../../support/vectors.js';
import type { Evaluator } from '../../wasm/evaluator.js';
import type { Watch } from '../../wasm/watch.js';
import type { Evaluations } from './evaluation.js';
import type { KnownProblem } from './known.js';
import type { Problem } from './types.js';

export type Judging = Pick<Problem, 'verify' | 'explain'>;

/** What stands behind a problem's `verify`. */
export interface Backing {
  known: KnownProblem;
  judge: () => Judge;
  /** As they were made, before any user wrapped them. */
  methods: Evaluations;
  watch: Watch;
}

/** Registered, so that the other module format of this package finds it too. */
const BACKING = Symbol.for('boxgen.backing');

/** Undefined if a user has put a function of their own in place of `verify`. */
export const backingOf = ({ verify }: Judging): Backing | undefined =>
  (verify as { [BACKING]?: Backing })[BACKING];

function tolerancesGiven(given: Tolerances | undefined): AllTolerances {
  if (given === undefined) return DEFAULT_TOLERANCES;
  return withDefaults(validate<Tolerances>(tolerancesSchema, given, 'tolerances', 'invalid-argument'));
}

export function judgingMethods(known: KnownProblem, evaluator: Evaluator, methods: Evaluations): Judging {
  let made: Judge | undefined;
  const judge = (): Judge => (made ??= new Judge(known, evaluator));
  const verify: Judging['verify'] = (x, given) => {
    checkInput('x', x, known.xbar.length);
    const tolerances = tolerancesGiven(given);
    return judge().verdictOn(x, tolerances);
  };
  const explain: Judging['explain'] = (x, given) => {
    checkInput('x', x, known.xbar.length);
    const tolerances = tolerancesGiven(given);
    return judge().explanationOf(x, tolerances);
  };
  Object.defineProperty(verify, BACKING, {
    value: { known, judge, methods, watch: evaluator.watch } satisfies Backing,
  });
  return { verify, explain };
}

/** A verdict as the command and the clients show it. Only a point that has a reason is judged twice. */
export function explainedVerdict(
  problem: Judging,
  x: ReadonlyVector,
  tolerances?: Tolerances,
): Verdict & { explanation: string } {
  const verdict = problem.verify(x, tolerances);
  const explanation = verdict.reason === null ? NOTHING_WRONG : problem.explain(x, tolerances);
  return { ...verdict, explanation };
}

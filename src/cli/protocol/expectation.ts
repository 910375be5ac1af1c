// Judges runs that a client has made, so that its expect_solves says what expectSolves would.
import * as v from 'valibot';
import { knownFailuresIn } from '../../benchmark/expect/known-failures.js';
import { unmetExpectation, type Ending, type Naming } from '../../benchmark/expect/message.js';
import { checkStarts } from '../../benchmark/expect/starts.js';
import { OUTCOMES, SUCCESSES, type Success } from '../../benchmark/run/types.js';
import { tolerancesSchema, type Tolerances } from '../../core/judge/index.js';
import { settledSpec } from '../../core/problem/generate.js';
import type { Spec } from '../../core/spec/types.js';
import { fieldError } from '../../core/support/errors.js';
import { choice, validate } from '../../core/support/validate.js';

interface Expectation {
  solver: string;
  specs: unknown[];
  success: Success;
  except: (string | Spec)[];
  /** For each spec. */
  tolerances?: Tolerances[];
  runs?: Omit<Ending, 'solver' | 'spec'>[];
}

const text = v.string('text');
const runSchema = v.object(
  {
    outcome: choice(OUTCOMES),
    message: v.nullable(text),
    explanation: v.optional(text),
    verdict: v.nullish(v.object({ reason: v.nullable(text) }, 'an object')),
  },
  'an object',
);
const expectationSchema = v.object(
  {
    solver: text,
    specs: v.array(v.unknown(), 'an array'),
    success: choice(SUCCESSES),
    except: v.unknown(),
    tolerances: v.optional(v.array(tolerancesSchema, 'an array')),
    runs: v.optional(v.array(runSchema, 'an array')),
  },
  'an object',
);

/** A client may pass any problems, so a place is one among those, and a single problem needs none. */
const IN_ANY_LANGUAGE: Naming = {
  bySpec: (json) => `spec ${json}`,
  byPlace: (heading, place, count) =>
    count > 1 ? `${heading}, at index ${place} of the problems given` : heading,
};

/** Empty if the runs are as expected. Without runs, it only checks the rest, and the problems' starts. */
export function judgeExpectation(query: unknown): object {
  const given = validate<Expectation>(expectationSchema, query, 'options', 'invalid-argument');
  const { solver, success, runs } = given;
  const specs = given.specs.map(settledSpec);
  const known = knownFailuresIn(specs, given.except);
  if (!runs) {
    specs.forEach((spec, k) => checkStarts([spec], given.tolerances?.[k] ?? {}, success));
    return {};
  }
  if (runs.length !== specs.length)
    throw fieldError('runs', `must have an entry for each of the ${specs.length} specs.`, 'invalid-argument');
  const endings = runs.map((run, k) => ({ ...run, solver, spec: specs[k] }));
  return unmetExpectation(endings, known, success, IN_ANY_LANGUAGE) ?? {};
}

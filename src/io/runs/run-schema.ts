// The fields of a stored run.
import * as v from 'valibot';
import { EVALUATION_KINDS } from '../../benchmark/run/kinds.js';
import { OUTCOMES } from '../../benchmark/run/types.js';
import { choice, isObject, wholeNumber } from '../../core/support/validate.js';

// JSON has no infinities, so they are stored as strings.
const number = v.union(
  [v.number(), v.pipe(v.picklist(['Infinity', '-Infinity', 'NaN']), v.transform(Number))],
  'a number',
);
const numbers = (keys: readonly string[]): Record<string, typeof number> =>
  Object.fromEntries(keys.map((key) => [key, number]));
// Loose, so that fields which a later boxgen adds to version 1 are kept.
const record = (entries: v.ObjectEntries): v.GenericSchema => v.looseObject(entries, 'an object');
const text = v.string('text');

const byName = v.record(text, number, 'an object');
/** A run has no count for a kind of call that came after it. */
const byKind = Object.fromEntries(EVALUATION_KINDS.map((kind) => [kind, v.optional(number)]));

const SAMPLE_KEYS = ['evaluation', 'gap', 'misidentified'] as const;

function isPlainSample(sample: unknown): boolean {
  if (typeof sample !== 'object') return false;
  let count = 0;
  for (const key in sample) {
    if (key !== SAMPLE_KEYS[count] || !Number.isFinite(sample[key as keyof object])) return false;
    count++;
  }
  return count === SAMPLE_KEYS.length;
}

/** Whether each sample holds its finite numbers, in order, and nothing else. The schema would only copy those. */
export const isPlainHistory = (history: unknown): boolean =>
  Array.isArray(history) && history.every(isPlainSample);

const anyHistory = v.array(record(numbers(SAMPLE_KEYS)), 'an array');
// A record would drop a count that is called "constructor".
const counts = v.custom(
  (given) => isObject(given) && Object.values(given).every(Number.isFinite),
  'an object of finite numbers',
);
const asItIs = v.unknown();

export const runSchema = record({
  version: v.literal(1, '1'),
  rulesVersion: v.optional(wholeNumber(0)),
  solver: text,
  options: v.optional(v.custom(isObject, 'an object')),
  solverVersion: v.optional(text),
  solverSoftware: v.optional(text),
  solverArgument: v.optional(text),
  threads: v.optional(v.record(text, text, 'an object')),
  stack: v.optional(text),
  explanation: v.optional(text),
  spec: record({ base: v.union([text, record({})], 'a base'), n: wholeNumber(1) }),
  activeCounts: v.optional(record({ active: wholeNumber(0), degenerate: wholeNumber(0) })),
  budget: record(numbers(['evaluations', 'seconds'])),
  tolerances: byName,
  outcome: choice(OUTCOMES),
  message: v.nullable(text),
  claimedSuccess: v.nullable(v.boolean('true or false')),
  verdict: v.nullable(
    record(numbers(['value', 'projectedGradientNorm', 'valueGap', 'distance', 'infeasibility'])),
  ),
  measures: v.nullable(
    record({
      evaluations: record({ ...byKind, total: number }),
      charged: v.optional(record(byKind)),
      seconds: record(numbers(['solver', 'evaluation'])),
      callsOutsideBox: number,
      identifiedFrom: v.nullish(number),
      degenerateHeldFrom: v.nullish(number),
      multiplierError: v.optional(number),
      counts: v.optional(counts),
      initialGap: v.optional(number),
      milestones: v.optional(v.array(record(numbers(['evaluation', 'gap'])), 'an array')),
      reached: v.record(text, v.nullable(number), 'an object'),
      history: v.lazy((history) => (isPlainHistory(history) ? asItIs : anyHistory)),
    }),
  ),
});

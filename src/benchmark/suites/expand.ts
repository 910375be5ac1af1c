import * as v from 'valibot';
import { filterSchema, listBases, type BaseFilter } from '../../core/bases/catalogue/catalogue.js';
import { nearestSize } from '../../core/bases/catalogue/sizes.js';
import { listedSize } from '../../core/bases/read-bounds.js';
import { sizingOf } from '../../core/bases/resolve.js';
import { tolerancesSchema } from '../../core/judge/index.js';
import { settledSpec } from '../../core/problem/generate.js';
import { holdsFunctions } from '../../core/spec/parse.js';
import { amount, optionalSpecFields } from '../../core/spec/schema.js';
import { H_KINDS, STARTS, type BaseSpec, type CompleteSpec, type Spec } from '../../core/spec/types.js';
import { BoxgenError, fieldError } from '../../core/support/errors.js';
import { MAX_N } from '../../core/support/limits.js';
import {
  choice,
  fields,
  isObject,
  numberIn,
  oneOf,
  optionalFields,
  validate,
  wholeNumber,
  type Schema,
} from '../../core/support/validate.js';
import { grouped } from '../../core/support/wording.js';
import { nearestCutestSize } from '../cutest/cutest.js';
import { cutestNameOf, withCutestSpelledOut } from '../cutest/named.js';
import { canonical } from '../run/identity.js';
import { budgetSchema } from '../run/run.js';
import { builtInSuite } from './built-in/editions.js';
import type { ExpandedSuite, Suite, SuiteInput } from './types.js';
import { withField, withVaryChecked } from './vary.js';

const MOST_PROBLEMS = 100_000;
const DEFAULT_SIZES = [100];

const listOf = (item: Schema): Schema =>
  v.pipe(v.array(item, 'an array'), v.minLength(1, 'an array with at least one entry'));
const fraction = numberIn('a fraction from 0 to 1', 0, 1);
const sizeList = listOf(wholeNumber(1, MAX_N));

// Bases and specs are checked when the problems are resolved.
const suiteSchema = optionalFields({
  version: v.literal(1, '1'),
  bases: oneOf('an array of bases, or a filter', [
    [Array.isArray, listOf(v.unknown())],
    [isObject, filterSchema],
  ]),
  sizes: sizeList,
  active: listOf(fraction),
  degenerate: listOf(fraction),
  h: listOf(choice(H_KINDS)),
  starts: listOf(
    oneOf(`${STARTS.join(', ')} or { onBounds }`, [
      [(input) => typeof input === 'string', choice(STARTS)],
      [isObject, fields({ onBounds: amount })],
    ]),
  ),
  seeds: listOf(wholeNumber(0)),
  vary: oneOf('an object such as { "transform.warp": [0, 0.8] }', [
    [isObject, v.objectWithRest({ n: v.optional(sizeList) }, listOf(v.unknown()))],
  ]),
  spec: optionalFields(
    Object.fromEntries(
      Object.keys(optionalSpecFields)
        .filter((key) => key !== 'n')
        .map((key) => [key, v.unknown()]),
    ),
  ),
  specs: listOf(v.unknown()),
  budget: budgetSchema,
  tolerances: tolerancesSchema,
});

function asSuite(input: SuiteInput): Suite {
  if (typeof input === 'string') return cutestNameOf(input) ? { bases: [input] } : builtInSuite(input);
  const given = isObject(input) && 'base' in input ? [input] : input;
  const suite = Array.isArray(given) ? { specs: given } : given;
  return withVaryChecked(validate<Suite>(suiteSchema, suite, 'suite', 'invalid-spec'));
}

/** The sizes for one base; undefined where the base fixes its own. */
function sizesFor(
  base: BaseSpec,
  given: readonly number[] | undefined,
  snapped: ExpandedSuite['snapped'],
): (number | undefined)[] {
  const sizes = given ?? DEFAULT_SIZES;
  const snap = (name: string, nearestTo: (n: number) => number): number[] =>
    sizes.map((requested) => {
      const n = nearestTo(requested);
      if (n !== requested) snapped.push({ base: name, requested, n });
      return n;
    });

  const problem = cutestNameOf(base);
  if (problem) return given ? snap(problem, (n) => nearestCutestSize(problem, n)) : [undefined];
  const sizing = sizingOf(base);
  if (sizing === 'own') return [undefined];
  if (sizing === 'any') return [...sizes];
  return snap(sizing.name, (n) => nearestSize(sizing.sizes, n));
}

function crossed(
  { sizes, ...suite }: Suite,
  bases: readonly BaseSpec[],
  snapped: ExpandedSuite['snapped'],
): Spec[] {
  const { vary = {} } = suite;
  const lists = [
    bases,
    sizes,
    suite.active,
    suite.degenerate,
    suite.h,
    suite.starts,
    suite.seeds,
    ...Object.values(vary),
  ];
  const count = lists.reduce((product, list) => product * (list?.length ?? 1), 1);
  if (count > MOST_PROBLEMS)
    throw fieldError(
      'suite',
      `has ${grouped(count)} problems; the limit is ${grouped(MOST_PROBLEMS)}.`,
      'too-large',
    );

  const isSizeListed = suite.spec?.box && listedSize(suite.spec);
  let specs = bases.flatMap((base) =>
    (isSizeListed ? [undefined] : sizesFor(base, sizes, snapped)).map((n): Spec => ({
      ...suite.spec,
      base,
      n,
    })),
  );
  const cross = <Level>(
    levels: readonly Level[] | undefined,
    changes: (level: Level, spec: Spec) => Partial<Spec>,
  ): void => {
    if (levels)
      specs = specs.flatMap((spec) => levels.map((level) => ({ ...spec, ...changes(level, spec) })));
  };
  cross(suite.active, (share, { partition }) => ({
    partition: { ...partition, lower: share / 2, upper: share / 2 },
  }));
  cross(suite.degenerate, (degenerate, { multipliers }) => ({ multipliers: { ...multipliers, degenerate } }));
  cross(suite.h, (kind, { h }) => ({ h: { ...(isObject(h) && h), kind } }));
  cross(suite.starts, (start) => ({ start }));
  cross(suite.seeds, (seed) => ({ seed }));
  for (const [path, values] of Object.entries(vary))
    cross(values, (value, spec) => withField(spec, path, value));
  return specs;
}

/** The problems of a suite, checked, in a fixed order and without repeats. */
export function expandSuite(input: SuiteInput): ExpandedSuite {
  const suite = asSuite(input);
  const snapped: ExpandedSuite['snapped'] = [];
  const { bases = [], specs = [], budget = {}, tolerances = {} } = suite;
  const listed = Array.isArray(bases)
    ? (bases as BaseSpec[])
    : listBases(bases as BaseFilter).map(({ name }) => name);
  const complete = [...crossed(suite, listed, snapped), ...specs].map(withCutestSpelledOut).map(settledSpec);
  if (complete.length === 0)
    throw new BoxgenError(
      'invalid-spec',
      'The suite has no problems. Give it bases or specs, or a filter that some base meets.',
    );
  // JSON cannot tell users' functions apart, so specs that hold any are all kept.
  const identity = (spec: CompleteSpec): unknown => (holdsFunctions(spec) ? spec : canonical(spec));
  return {
    specs: [...new Map(complete.map((spec) => [identity(spec), spec])).values()],
    snapped,
    budget: { ...budget },
    tolerances: { ...tolerances },
  };
}

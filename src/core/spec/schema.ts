// The shape of a spec, in its JSON form. The shipped JSON Schema is generated from this.
// schema-check.ts compares it with types.ts, so the types here are inferred, and not written out.
import * as v from 'valibot';
import {
  allOptional,
  choice,
  fields,
  flag,
  isObject,
  numberIn,
  oneOf,
  optionalFields,
  wholeNumber,
  type Branch,
  type Schema,
} from '../support/validate.js';
import {
  GUARANTEES,
  H_KINDS,
  LINEAR_STRUCTURES,
  OUTSIDE_BEHAVIOURS,
  PLACEMENTS,
  QUADRATIC_STRUCTURES,
  SPECTRA,
  STARTS,
  type FormulaBase,
} from './types.js';

const isNumber = (input: unknown): boolean => typeof input === 'number';
const isString = (input: unknown): boolean => typeof input === 'string';
const isInfinity = (input: unknown): boolean => input === 'Infinity';
const has =
  (key: string) =>
  (input: unknown): boolean =>
    isObject(input) && key in input;
const isNamed =
  (name: string) =>
  (input: unknown): boolean =>
    isObject(input) && String(input.name).toLowerCase() === name;

/** Your own base may keep a `formula` among its members, but has functions too. */
export const isFormulaBase = (base: unknown): base is FormulaBase =>
  (has('formula')(base) || isNamed('formula')(base)) && !has('gradient')(base) && !has('jacobian')(base);

const finite = numberIn('a finite number');
const positive = numberIn('a finite number above 0', Number.MIN_VALUE);
const nonNegative = numberIn('a finite number, 0 or more', 0);
// Beyond these, the squares of gradients overflow or vanish, and no verdict could be trusted.
const factor = numberIn('a positive number from 1e-100 to 1e100', 1e-100, 1e100);
const warp = numberIn('a number from 0 up to but not including 1', 0, 1 - Number.EPSILON / 2);
const listOf = <Item>(item: Schema<Item>): Schema<Item[]> => v.array(item, 'an array');
const indices = listOf(wholeNumber(0));
/** src/io/read/spec-file.ts replaces it by the file's contents, so it is no part of the type `Spec`. */
const fileName = v.string() as Schema as Schema<never>;

export const amount = oneOf('a fraction from 0 to 1, { count } or an array of indices', [
  [isNumber, numberIn('a fraction from 0 to 1 (for a number of variables, write { count })', 0, 1)],
  [Array.isArray, indices],
  [isObject, fields({ count: wholeNumber(0) })],
]);

function range(end: Schema<number>): Schema<[number, number]> {
  const expected = 'a pair [low, high] with low <= high';
  return v.pipe(
    v.array(end, expected),
    v.length(2, expected),
    v.check(([low, high]) => low <= high, expected),
  ) as Schema as Schema<[number, number]>;
}

const VALUES = 'a number, { uniform: [a, b] }, { logUniform: [a, b] } or an array of n numbers';

function valueForms<Item>(number: Schema<number>, item: Schema<Item>) {
  return [
    [isNumber, number],
    [Array.isArray, listOf(item)],
    [has('uniform'), fields({ uniform: range(number) })],
    [has('logUniform'), fields({ logUniform: range(positive) })],
  ] satisfies [Branch, ...Branch[]];
}

const values = (number: Schema<number>) => oneOf(VALUES, valueForms(number, number));

const gap = oneOf(`"auto", "Infinity", ${VALUES}`, [
  [(input) => input === 'auto' || isInfinity(input), choice(['auto', 'Infinity'])],
  ...valueForms(
    positive,
    oneOf('a number above 0 or "Infinity"', [
      [isNumber, positive],
      [isInfinity, v.literal('Infinity')],
    ]),
  ),
]);

const kind = choice(H_KINDS);
const kindForms = [
  [isString, kind],
  [Array.isArray, listOf(kind)],
] satisfies [Branch, ...Branch[]];

const matrixEntries = { n: wholeNumber(1), columns: indices, values: listOf(finite) };
const matrix = oneOf('{ n, rows, columns, values }, { n, rowStart, columns, values } or an array of rows', [
  [isString, fileName],
  [Array.isArray, listOf(listOf(finite))],
  [has('rowStart'), fields({ ...matrixEntries, rowStart: indices })],
  [isObject, fields({ ...matrixEntries, rows: indices })],
]);

const isFiniteList = (input: unknown): boolean =>
  Array.isArray(input) && input.length > 0 && input.every(Number.isFinite);
const filledList = <Item>(item: Schema<Item>): Schema<Item[]> =>
  v.pipe(v.array(item, 'an array'), v.minLength(1, 'an array with at least one entry'));
const datumForms = oneOf('a number, an array of numbers or an array of rows', [
  [isNumber, finite],
  [isString, fileName],
  [(input) => Array.isArray(input) && Array.isArray(input[0]), filledList(filledList(finite))],
  [Array.isArray, filledList(finite)],
]);
// Data can hold millions of numbers, and the schema is needed only to say what is wrong with them.
const datum = v.lazy((input) =>
  isFiniteList(input) || (Array.isArray(input) && input.length > 0 && input.every(isFiniteList))
    ? (v.unknown() as typeof datumForms)
    : datumForms,
);

const formulaPoint = oneOf('a number, an array of n numbers or an expression in i and n', [
  [isNumber, finite],
  [isString, v.string()],
  [Array.isArray, listOf(finite)],
]);

const bound = oneOf('a number, "Infinity", "-Infinity" or null', [
  [isNumber, numberIn('a number')],
  [(input) => input === 'Infinity' || input === '-Infinity', choice(['Infinity', '-Infinity'])],
  [(input) => input === null, v.null()],
]);
const boxSide = oneOf('a number, an array of n numbers or an expression in i and n', [
  [isNumber, numberIn('a number')],
  [isString, v.string()],
  [Array.isArray, filledList(bound)],
]);

const formulaName = v.pipe(
  v.string('"formula"'),
  v.regex(/^[Ff][Oo][Rr][Mm][Uu][Ll][Aa]$/, '"formula" or left out'),
) as Schema as Schema<'formula'>;

const formulaSchema = fields({
  name: v.optional(formulaName),
  formula: v.string('text'),
  label: v.optional(v.string('text')),
  data: v.optional(
    oneOf('an object', [
      [isObject, v.record(v.string(), datum)],
      [isString, fileName],
    ]),
  ),
  start: v.optional(formulaPoint),
  solution: v.optional(formulaPoint),
  guarantee: v.optional(choice(GUARANTEES)),
});

export const baseName = v.string('the name of a base');
/** For a branch that `isNamed` has picked. The types know each name in lower case only. */
const nameOf = <Name extends string>(): Schema<Name> => baseName as Schema as Schema<Name>;
const baseSchema = oneOf('the name of a base, { name, ...options }, { formula } or a base function', [
  [isString, baseName],
  [isFormulaBase, formulaSchema],
  [
    isNamed('quadratic'),
    fields({
      name: nameOf<'quadratic'>(),
      condition: v.optional(numberIn('a finite number, 1 or more', 1)),
      spectrum: v.optional(
        oneOf(`${SPECTRA.join(', ')} or an array of n eigenvalues`, [
          [isString, choice(SPECTRA)],
          [Array.isArray, listOf(positive)],
        ]),
      ),
      structure: v.optional(choice(QUADRATIC_STRUCTURES)),
    }),
  ],
  [isNamed('matrix'), fields({ name: nameOf<'matrix'>(), matrix, definite: v.optional(flag) })],
  [
    isNamed('linear'),
    fields({
      name: nameOf<'linear'>(),
      rows: v.optional(wholeNumber(1)),
      // Beyond this, rounding would change the smallest singular value.
      condition: v.optional(numberIn('a number from 1 to 1e12', 1, 1e12)),
      rank: v.optional(wholeNumber(1)),
      residual: v.optional(numberIn('a number from 0 to 1e50', 0, 1e50)),
      structure: v.optional(choice(LINEAR_STRUCTURES)),
    }),
  ],
  [isObject, fields({ name: baseName })],
]);

// Ranges are left to constraints/toms774.ts, which reports them under the original's error numbers.
const whole = v.pipe(v.number('a whole number'), v.integer('a whole number'));
export const toms774Fields = {
  bnd: whole,
  lowbnd: whole,
  actbnd: whole,
  pair: v.union([whole, flag], '0, 1, true or false'),
  deg: whole,
  lowm1: finite,
  uppm1: finite,
  lowm2: finite,
  uppm2: finite,
  width1: finite,
  width2: finite,
  hif: whole,
  iseed: whole,
  asPublished: v.optional(flag),
};

export const optionalSpecFields = {
  $schema: v.string('the address of a JSON Schema'),
  version: v.literal(1, '1'),
  label: v.string('text'),
  n: whole,
  seed: wholeNumber(0),
  box: optionalFields({ lower: boxSide, upper: boxSide }),
  partition: optionalFields({ lower: amount, upper: amount, placement: choice(PLACEMENTS) }),
  bounds: optionalFields({
    lower: amount,
    upper: amount,
    paired: flag,
    gap,
    lowerGap: gap,
    upperGap: gap,
    fixed: amount,
  }),
  multipliers: optionalFields({
    values: values(nonNegative),
    degenerate: amount,
    degenerateValues: values(nonNegative),
    relative: flag,
  }),
  h: oneOf('a kind, { kind, alpha } or { value, derivative, secondDerivative }', [
    ...kindForms,
    [
      isObject,
      optionalFields({ kind: oneOf('a kind or an array of n kinds', kindForms), alpha: values(nonNegative) }),
    ],
  ]),
  start: oneOf(`${STARTS.join(', ')}, { onBounds }, an array of n numbers or { unprojected: [...] }`, [
    [isString, choice(STARTS)],
    [Array.isArray, listOf(finite)],
    [has('onBounds'), fields({ onBounds: amount })],
    [isObject, fields({ unprojected: listOf(finite) })],
  ]),
  solution: values(finite),
  transform: optionalFields({ shift: values(finite), scale: values(finite), factor, warp }),
  evaluation: optionalFields({
    outside: choice(OUTSIDE_BEHAVIOURS),
    noise: optionalFields({ value: nonNegative, gradient: nonNegative, relative: flag }),
  }),
  toms774: fields(toms774Fields),
};

export const specSchema = fields({ base: baseSchema, ...allOptional(optionalSpecFields) });

// Valibot schemas whose messages say what would do, and a parser that adds the field and what was given.
import * as v from 'valibot';
import { BoxgenError, fieldError, type ErrorCode } from './errors.js';
import { nearest, show } from './wording.js';

/** `Valid` is what it lets through. */
export type Schema<Valid = unknown> = v.GenericSchema<unknown, Valid>;
/** One form of a value, and how to tell that an input is meant to have it. */
export type Branch<Valid = unknown> = [looksLike: (input: unknown) => boolean, schema: Schema<Valid>];

type Entries = Record<string, Schema>;
type Optional<Given extends Entries> = { [Key in keyof Given]: v.OptionalSchema<Given[Key], undefined> };
type ObjectOf<Given extends Entries> = v.InferOutput<v.StrictObjectSchema<Given, undefined>>;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);

/** An object with no keys but these. */
export function fields<Given extends Entries>(entries: Given): Schema<ObjectOf<Given>> {
  const keys = Object.keys(entries).filter((key) => !key.startsWith('$'));
  const expected = `an object with ${keys.join(', ')}`;
  const object = v.strictObject(entries, (issue) =>
    issue.expected === 'never'
      ? `Did you mean "${nearest(String(issue.input), keys)}"? The keys are ${keys.join(', ')}.`
      : expected,
  );
  return oneOf(expected, [[isObject, object]]);
}

export function allOptional<Given extends Entries>(entries: Given): Optional<Given> {
  const optional = Object.entries(entries).map(([key, schema]) => [key, v.optional(schema)]);
  return Object.fromEntries(optional) as Optional<Given>;
}

export function optionalFields<Given extends Entries>(entries: Given): Schema<ObjectOf<Optional<Given>>> {
  return fields(allOptional(entries));
}

/** Picks the branch from the look of the input, so that an error speaks of that branch alone. */
export function oneOf<Branches extends Branch[]>(
  expected: string,
  branches: [...Branches],
): Schema<v.InferOutput<Branches[number][1]>> {
  // The JSON Schema converter asks without an input, and gets all the branches.
  const all =
    branches.length === 1
      ? branches[0][1]
      : v.union(
          branches.map(([, schema]) => schema),
          expected,
        );
  return v.lazy((input) =>
    input === undefined ? all : (branches.find(([looksLike]) => looksLike(input))?.[1] ?? v.never(expected)),
  );
}

export function numberIn(
  expected: string,
  min: number = -Number.MAX_VALUE,
  max: number = Number.MAX_VALUE,
): Schema<number> {
  return v.pipe(v.number(expected), v.minValue(min, expected), v.maxValue(max, expected));
}

export function wholeNumber(min: number, max: number = Number.MAX_SAFE_INTEGER): Schema<number> {
  const expected =
    max === Number.MAX_SAFE_INTEGER
      ? `a whole number, ${min} or more`
      : `a whole number from ${min} to ${max}`;
  return v.pipe(
    v.number(expected),
    v.integer(expected),
    v.minValue(min, expected),
    v.maxValue(max, expected),
  );
}

export function choice<const Option extends string>(options: readonly Option[]): Schema<Option> {
  return v.picklist(options, `one of ${options.map(show).join(', ')}`);
}

export const flag: Schema<boolean> = v.boolean('true or false');
export const callback: Schema = v.function('a function');

/** Checks `input`. Fields are named from `root`, which a spec leaves empty. */
export function validate<Valid>(schema: Schema, input: unknown, root: string, code: ErrorCode): Valid {
  const { issues, output } = v.safeParse(schema, input, { abortEarly: true });
  if (!issues) return output as Valid;

  const [{ path, input: given, expected, message, type }] = issues;
  const steps = (path ?? []).map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  const field = (root + steps.join('')).replace(/^\./, '') || 'the spec';
  if (type === 'strict_object' && expected === 'never')
    throw new BoxgenError('unknown-key', `Unknown key ${show(field)}. ${message}`, { field });
  if (path?.at(-1)?.origin === 'key') throw fieldError(field, 'is missing.', code);
  throw fieldError(field, `must be ${message}, but is ${show(given)}.`, code);
}

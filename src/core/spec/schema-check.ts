// Makes `tsc` fail where schema.ts and types.ts describe different specs. Nothing here runs.
// Each side is written out as lines such as "spec.bounds?.paired? = true", and the error shows a line that one lacks.
// Comparing the types themselves would overlook optional keys, and whatever lies more than three levels deep.
import type * as v from 'valibot';
import type { specSchema } from './schema.js';
import type { HFunction, OwnBase, ResidualBase, Spec } from './types.js';

type Plain = string | number | boolean;

/** Any text, any number, or one particular value. */
type Described<Value extends Plain> = string extends Value ? 'text' : number extends Value ? 'number' : Value;

/** Keeps the options of one kind of base apart from those of another. */
type Kind<Type> = Type extends { name: infer Name extends string } ? `(${Described<Name>})` : '';

/** Where any text will do, the names that editors offer add nothing. */
type WithoutSuggestions<Value> = string extends Value ? Exclude<Value, string> | string : Value;

type Mark<Value> = undefined extends Value ? '?' : '';

type LinesOfObject<Type, Path extends string> = {
  [Key in keyof Type & string]: Lines<
    WithoutSuggestions<NonNullable<Type[Key]>>,
    `${Path}${Kind<Type>}.${Key}${Mark<Type[Key]>}`
  >;
}[keyof Type & string];

/** The schema meets no functions and no typed arrays: parse.ts sets the former aside, and makes the latter plain. */
type Lines<Type, Path extends string> = Type extends OwnBase | ResidualBase | HFunction
  ? never
  : Type extends Plain
    ? `${Path} = ${Described<Type>}`
    : Type extends ArrayLike<infer Item>
      ? Lines<Item, `${Path}[${Described<Type['length']>}]`>
      : LinesOfObject<Type, Path>;

/** `$schema` is for editors, and is dropped. */
type OfSchema = Lines<Omit<v.InferOutput<typeof specSchema>, '$schema'>, 'spec'>;
type OfTypes = Lines<Spec, 'spec'>;

type None<Line extends never> = Line;

export type OnlyInSchema = None<Exclude<OfSchema, OfTypes>>;
export type OnlyInTypes = None<Exclude<OfTypes, OfSchema>>;

export const enum Op { Value, Gradient, Product, Diagonal, Hessian, Pattern, ClearEntries }

// The same operations as types. A kernel generic in one of them is compiled for that operation alone.
export class Value {}
export class Gradient {}
export class Product {}
export class Diagonal {}
export class Hessian {}
/** The Hessian, stored row by row and not term by term. */
export class Rows {}
export class Pattern {}

@inline export function is<O, Wanted>(): bool { return idof<O>() == idof<Wanted>(); }
@inline export function givesValue<O>(): bool { return is<O, Value>() || is<O, Gradient>(); }
@inline export function givesVector<O>(): bool { return is<O, Gradient>() || is<O, Product>() || is<O, Diagonal>(); }

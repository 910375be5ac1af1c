// What each operation gives for plain numbers. Comparisons give 1 or 0.
import { pow } from '../../wasm/maths.js';
import { fromFunctions } from '../functions/functions.js';
import type { Operation } from './node.js';

export const EVALUATE: Record<Operation, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  pow,
  min: Math.min,
  max: Math.max,
  less: (a, b) => Number(a < b),
  atMost: (a, b) => Number(a <= b),
  ...fromFunctions(({ evaluate }) => evaluate),
  held: (a) => a,
  over: (a, b) => a / b,
};

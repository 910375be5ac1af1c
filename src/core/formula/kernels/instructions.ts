// The code for each operation on two lanes.
import type { Node } from '../expression/node.js';
import { call, TYPE, v128, type Code, type Signature } from './wasm-code.js';

const vectorFunction = (...more: number[]): Signature => ({
  parameters: [TYPE.v128, ...more],
  result: TYPE.v128,
});

/** From assembly/programs/maths.ts. */
export const IMPORTS = {
  vectorExp: vectorFunction(),
  vectorLog: vectorFunction(),
  vectorSin: vectorFunction(TYPE.i32),
  vectorAtan: vectorFunction(),
  vectorTanh: vectorFunction(),
  vectorPow: vectorFunction(TYPE.v128),
};

export const imported =
  (name: keyof typeof IMPORTS) =>
  (...args: Code[]): Code =>
    call(Object.keys(IMPORTS).indexOf(name), ...args);

const { add, sub, mul, div, neg, min, max, less, atMost, sqrt, abs, floor } = v128;
export const INSTRUCTIONS: Partial<Record<Node['op'], (...args: Code[]) => Code>> = {
  ...{ add, sub, mul, div, neg, min, max, less, atMost, sqrt, abs, floor },
  exp: imported('vectorExp'),
  log: imported('vectorLog'),
  atan: imported('vectorAtan'),
  tanh: imported('vectorTanh'),
  pow: imported('vectorPow'),
};

/** Whole powers up to this one are multiplied out. */
const HIGHEST_MULTIPLIED = 32;

export const isMultipliedOut = ({ op, args: [, exponent] }: Node): boolean =>
  op === 'pow' &&
  exponent.op === 'constant' &&
  Number.isInteger(exponent.value) &&
  Math.abs(exponent.value) <= HIGHEST_MULTIPLIED;

/** Whether it takes a call. */
export const isCostly = (node: Node): boolean =>
  ['exp', 'log', 'sin', 'cos', 'atan', 'tanh', 'pow'].includes(node.op) && !isMultipliedOut(node);

// erf and tanh rise from -1 to 1. People write their distance from either end in many ways, such as erfc(-z)/2 and
// 1 - (1 + erf(z))/2, which are all a constant plus a multiple of the function.
import type { Node } from './node.js';

/** offset + weight * sigmoid(argument) */
export interface Form {
  sigmoid: 'erf' | 'tanh';
  offset: number;
  weight: number;
  argument: Node;
}

const mapped = (form: Form | undefined, factor: number, addend: number = 0): Form | undefined =>
  form && { ...form, offset: factor * form.offset + addend, weight: factor * form.weight };

function formOf({ op, args: [a, b] }: Node): Form | undefined {
  if (op === 'erf' || op === 'tanh') return { sigmoid: op, offset: 0, weight: 1, argument: a };
  if (op === 'erfc') return { sigmoid: 'erf', offset: 1, weight: -1, argument: a };
  if (op === 'neg') return mapped(formOf(a), -1);
  if (op === 'sub' && b.op === 'constant') return mapped(formOf(a), 1, -b.value);
  if (a?.op !== 'constant') return undefined;
  if (op === 'mul') return mapped(formOf(b), a.value);
  return op === 'add' || op === 'sub' ? mapped(formOf(b), op === 'add' ? 1 : -1, a.value) : undefined;
}

/** The form of a node that tends to 0 at one end: a multiple of 1 + sigmoid or of 1 - sigmoid. */
export function tailOf(node: Node): Form | undefined {
  const form = formOf(node);
  const isTail = form && Number.isFinite(form.offset) && Math.abs(form.offset) === Math.abs(form.weight);
  return isTail ? form : undefined;
}

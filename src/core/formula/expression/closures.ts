// An operation as a function that calls those of its arguments. A call costs more than the arithmetic, so the common
// operations are spelled out, and some take in their constants or their neighbours. None of that changes a bit.
import { isConstant, type Node, type Operation } from './node.js';
import { EVALUATE } from './operations.js';

/** Gives the value for the indices as they are now. */
export type Getter = () => number;

type GetterOf = (node: Node) => Getter;

/** For mod(a, m) with a constant m, which is written a - m*floor(a/m). */
function remainderOf({ op, args: [a, multiple] }: Node, getterOf: GetterOf): Getter | undefined {
  if (op !== 'sub' || a.op === 'constant' || multiple.op !== 'mul') return undefined;
  const constant = multiple.args.find((arg) => arg.op === 'constant');
  const quotient = multiple.args.find((arg) => arg.op === 'floor')?.args[0];
  if (!constant || !quotient?.args.includes(a)) return undefined;
  const { value: m } = constant;
  const isDivided = quotient.op === 'div' && quotient.args[0] === a && quotient.args[1] === constant;
  const isScaled = quotient.op === 'mul' && quotient.args.some((arg) => isConstant(arg, 1 / m));
  if (!isDivided && !isScaled) return undefined;
  const get = getterOf(a);
  return () => {
    const value = get();
    return value - m * Math.floor(isDivided ? value / m : value * (1 / m));
  };
}

/** For a == b, which is written a <= b and b <= a. */
function equalityOf({ op, args: [test, yes, no] }: Node, getterOf: GetterOf): Getter | undefined {
  const isAnd = op === 'select' && no.op === 'truth' && no.value === 0;
  if (!isAnd || test.op !== 'atMost' || yes.op !== 'atMost') return undefined;
  if (test.args[0] !== yes.args[1] || test.args[1] !== yes.args[0]) return undefined;
  const [a, b] = test.args.map(getterOf);
  return () => (a() === b() ? 1 : 0);
}

function withConstant({ op, args }: Node, getterOf: GetterOf): Getter | undefined {
  const place = args.findIndex((arg) => arg.op === 'constant');
  if (place < 0 || args.length !== 2) return undefined;
  const { value } = args[place];
  const get = getterOf(args[1 - place]);
  if (op === 'add') return () => get() + value;
  if (op === 'mul') return () => get() * value;
  if (op === 'sub') return place ? () => get() - value : () => value - get();
  if (op === 'less') return place ? () => (get() < value ? 1 : 0) : () => (value < get() ? 1 : 0);
  return undefined;
}

export function closureOf(node: Node, getterOf: GetterOf): Getter {
  const short = remainderOf(node, getterOf) ?? equalityOf(node, getterOf) ?? withConstant(node, getterOf);
  if (short) return short;
  const { op } = node;
  const [a, b, c] = node.args.map(getterOf);
  if (op === 'add') return () => a() + b();
  if (op === 'sub') return () => a() - b();
  if (op === 'mul') return () => a() * b();
  if (op === 'div') return () => a() / b();
  if (op === 'floor') return () => Math.floor(a());
  if (op === 'less') return () => (a() < b() ? 1 : 0);
  if (op === 'atMost') return () => (a() <= b() ? 1 : 0);
  if (op === 'select') return () => (a() ? b() : c());
  const evaluate = EVALUATE[op as Operation];
  return b ? () => evaluate(a(), b()) : () => evaluate(a(), 0);
}

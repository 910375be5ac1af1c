// The interval rule of each operation.
import type { Internal, Node, Operation } from '../expression/node.js';
import { fromFunctions } from '../functions/functions.js';
import {
  between,
  inverse,
  negated,
  positivePower,
  power,
  product,
  truth,
  type Interval,
} from '../functions/interval.js';

type Rule = (a: Interval, b: Interval) => Interval;

const RULES: Record<Exclude<Operation, Internal>, Rule> = {
  add: (a, b) => between(a.low + b.low, a.high + b.high),
  sub: (a, b) => between(a.low - b.high, a.high - b.low),
  mul: product,
  div: (a, b) => product(a, inverse(b)),
  neg: negated,
  pow: power,
  min: (a, b) => between(Math.min(a.low, b.low), Math.min(a.high, b.high)),
  max: (a, b) => between(Math.max(a.low, b.low), Math.max(a.high, b.high)),
  less: (a, b) => truth(a.high < b.low, a.low >= b.high),
  atMost: (a, b) => truth(a.high <= b.low, a.low > b.high),
  ...fromFunctions(({ range }) => range),
};

export const isSquare = ({ op, args }: Node): boolean => op === 'mul' && args[0] === args[1];

/** For a node that is an operation. */
export const ruleOf = (node: Node): Rule =>
  isSquare(node) ? (a) => positivePower(a, 2) : RULES[node.op as keyof typeof RULES];

// A part of a formula in words, for a message. Definitions stand written out, and what lies deep is left out.
import { brief } from '../../support/wording.js';
import type { Node } from './node.js';

const NAMES_OF_REDUCTIONS: Record<string, string> = { total: 'sum', product: 'prod' };

const DEEPEST = 5;
const LONGEST = 80;

/** With how tightly each binds. */
const OPERATORS: Partial<Record<Node['op'], [symbol: string, binding: number]>> = {
  less: [' < ', 0],
  atMost: [' <= ', 0],
  add: [' + ', 1],
  sub: [' - ', 1],
  mul: ['*', 2],
  div: ['/', 2],
  pow: ['^', 3],
};
const TIGHTEST = 4;

function bindingOf({ op, value }: Node): number {
  if (op === 'select') return 0;
  if (op === 'neg' || (op === 'constant' && value < 0)) return 1;
  return OPERATORS[op]?.[1] ?? TIGHTEST;
}

function textAt(node: Node, indexNames: readonly string[], depth: number): string {
  const { op, args, value } = node;
  if (op === 'constant') return brief(value, 6);
  if (op === 'index') return indexNames[value];
  if (depth > DEEPEST) return '...';

  const part = (k: number, leastBinding: number = 0, names: readonly string[] = indexNames): string => {
    const text = textAt(args[k], names, depth + 1);
    return bindingOf(args[k]) < leastBinding && text !== '...' ? `(${text})` : text;
  };
  const all = (): string => args.map((_, k) => part(k)).join(', ');
  if (op === 'variable' || op === 'data') return `${node.table?.name ?? 'x'}[${all()}]`;
  if (op === 'neg') return `-${part(0, 2)}`;
  if (op === 'select') return `if ... then ${part(1)} else ${part(2)}`;
  if (op === 'sum') {
    const names = Object.assign([...indexNames], { [value]: node.origin!.indexName });
    const name = NAMES_OF_REDUCTIONS[node.reduction!] ?? node.reduction;
    return `${name}(${names[value]}=${part(0)}..${part(1)}){ ${part(2, 0, names)} }`;
  }
  if (!OPERATORS[op]) return `${op}(${all()})`;
  const [symbol, binding] = OPERATORS[op];
  // The graph puts constants first.
  if (op === 'add' && args[0].op === 'constant') return `${part(1, 1)} + ${part(0, 2)}`;
  const regroups = op === 'add' || op === 'mul';
  return part(0, op === 'pow' ? TIGHTEST : binding) + symbol + part(1, regroups ? binding : binding + 1);
}

/** @param loops the sums around it, which name its indices */
export function textOf(node: Node, loops: readonly Node[]): string {
  const indexNames: string[] = [];
  for (const { value, origin } of loops) indexNames[value] = origin!.indexName!;
  const text = textAt(node, indexNames, 0);
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}...` : text;
}

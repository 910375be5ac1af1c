// An expression as a constant plus whole multiples of other parts. That shows which subscripts are affine.
import { dependsOn, type Node } from './node.js';

export interface Linear {
  constant: number;
  multiples: ReadonlyMap<Node, number>;
}

const NOTHING: Linear = { constant: 0, multiples: new Map() };
const known = new WeakMap<Node, Linear>();

/** a + factor b */
export function combined(a: Linear, factor: number, b: Linear): Linear {
  const multiples = new Map(a.multiples);
  for (const [part, multiple] of b.multiples) {
    const total = (multiples.get(part) ?? 0) + factor * multiple;
    if (total === 0) multiples.delete(part);
    else multiples.set(part, total);
  }
  return { constant: a.constant + factor * b.constant, multiples };
}

export const isWhole = (node: Node): boolean => node.op === 'constant' && Number.isSafeInteger(node.value);

function analyse(node: Node): Linear {
  const [a, b] = node.args;
  if (isWhole(node)) return { ...NOTHING, constant: node.value };
  if (node.op === 'add') return combined(linearOf(a), 1, linearOf(b));
  if (node.op === 'sub') return combined(linearOf(a), -1, linearOf(b));
  if (node.op === 'neg') return combined(NOTHING, -1, linearOf(a));
  if (node.op === 'mul' && isWhole(a)) return combined(NOTHING, a.value, linearOf(b));
  if (node.op === 'mul' && isWhole(b)) return combined(NOTHING, b.value, linearOf(a));
  return { constant: 0, multiples: new Map([[node, 1]]) };
}

export function linearOf(node: Node): Linear {
  if (!known.has(node)) known.set(node, analyse(node));
  return known.get(node)!;
}

/** The change for each step of an index, if that is a fixed whole number. */
export function slopeOf(node: Node, level: number): number | undefined {
  let slope = 0;
  for (const [part, multiple] of linearOf(node).multiples) {
    if (!dependsOn(part, level)) continue;
    if (part.op !== 'index') return undefined;
    slope = multiple;
  }
  return slope;
}

/** The same text for expressions that differ by a whole constant. */
export function familyOf(node: Node): string {
  const parts = [...linearOf(node).multiples].map(([part, multiple]) => `${multiple}*${part.id}`);
  return parts.sort().join('+');
}

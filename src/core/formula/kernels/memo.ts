// Where many terms take the same costly function of one variable, such as sin(x[j]), it is computed once for each
// variable. The memo holds those values, side by side for each variable, and terms read them as they read x.
import { Access } from '../../wasm/boundary.js';
import { reachable, type Node } from '../expression/node.js';
import { isCostly } from './instructions.js';
import { nodesOf, type Derivatives } from './outputs.js';
import type { TermShape } from './shape.js';

export interface Memo {
  /** One node for each value that a variable has. It stands for the same function of any slot. */
  entries: Node[];
  /** The nodes that are read from the memo. */
  readers: Map<Node, { slot: number; entry: number }>;
}

export const NO_MEMO: Memo = { entries: [], readers: new Map() };

/** Stands for the slot of a node that depends on none. */
const NO_SLOT = -1;

/** A function of one slot. Two nodes have the same form if they differ only in that slot. */
interface Unary {
  slot: number;
  form: number;
}

function unariesOf(nodes: readonly Node[], { inputs }: Derivatives, shape: TermShape): Map<Node, Unary> {
  const unaries = new Map<Node, Unary>();
  const forms = new Map<string, number>();
  function add(node: Node, slot: number, key: string): void {
    if (!forms.has(key)) forms.set(key, forms.size);
    unaries.set(node, { slot, form: forms.get(key)! });
  }

  function addInput(node: Node): void {
    const { kind, number } = inputs[node.value];
    if (kind === 'parameter') add(node, NO_SLOT, `parameter ${number}`);
    if (kind !== 'slot') return;
    const { access, inSums } = shape.slots[number];
    if (!inSums && (access === Access.Stream || access === Access.Listed)) add(node, number, 'x');
  }

  function addOperation(node: Node): void {
    if (!node.args.every((arg) => unaries.has(arg))) return;
    const args = node.args.map((arg) => unaries.get(arg)!);
    const slots = new Set(args.map(({ slot }) => slot).filter((slot) => slot !== NO_SLOT));
    const [slot = NO_SLOT] = slots;
    if (slots.size <= 1) add(node, slot, [node.op, node.value, ...args.map(({ form }) => form)].join());
  }

  for (const node of nodes) {
    if (node.op === 'input') addInput(node);
    else addOperation(node);
  }
  return unaries;
}

export function memoOf(derivatives: Derivatives, shape: TermShape): Memo {
  const roots = Object.values(derivatives.kernels).flatMap(nodesOf);
  const unaries = unariesOf(reachable(roots), derivatives, shape);
  const isWorthKeeping = (node: Node): boolean =>
    isCostly(node) && (unaries.get(node)?.slot ?? NO_SLOT) !== NO_SLOT;

  const memo: Memo = { entries: [], readers: new Map() };
  const entriesOfForms = new Map<number, number>();
  for (const node of reachable(roots, isWorthKeeping).filter(isWorthKeeping)) {
    const { slot, form } = unaries.get(node)!;
    if (!entriesOfForms.has(form)) entriesOfForms.set(form, memo.entries.push(node) - 1);
    memo.readers.set(node, { slot, entry: entriesOfForms.get(form)! });
  }
  return memo;
}

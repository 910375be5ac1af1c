// Parts a term into the instructions that a kernel computes and the leaves that it is given.
import { either, guardsOf, outcomeWithoutX } from '../expression/guards.js';
import { familyOf, linearOf } from '../expression/linear.js';
import { dependsOn, reachable, type Node } from '../expression/node.js';
import type { Instruction } from '../kernels/shape.js';
import type { Context } from './context.js';

/** A variable or an inner sum, and the condition on the indices under which the term needs it. */
export interface Read {
  node: Node;
  guard: Node;
}

export interface Leaves {
  instructions: Instruction[];
  slots: Read[];
  columns: Node[];
  parameters: Node[];
  runParameters: Node[];
}

/** Other numbers are parameters, so that they do not make a new kernel. */
const LITERALS = [0, 1, -1];

/** The same for two ways of writing one subscript. */
function slotKey(node: Node): string {
  if (node.op === 'sum') return `sum ${node.id}`;
  return `${familyOf(node.args[0])} ${linearOf(node.args[0]).constant}`;
}

/** @param level of the innermost index */
export function leavesOf({ graph, precomputed }: Context, term: Node, level: number): Leaves {
  const leaves: Leaves = { instructions: [], slots: [], columns: [], parameters: [], runParameters: [] };
  const isRead = ({ op }: Node): boolean => op === 'variable' || op === 'sum' || op === 'data';
  const isLeaf = (node: Node): boolean =>
    isRead(node) || precomputed.has(node) || !(node.varies || dependsOn(node, level));
  const guards = guardsOf(graph, term, outcomeWithoutX(graph), isLeaf);
  const slotNumbers = new Map<string, number>();
  const numbers = new Map<Node, number>();
  const addInstruction = (...instruction: Instruction): number => leaves.instructions.push(instruction) - 1;

  function addSlot(node: Node): number {
    const key = slotKey(node);
    if (!slotNumbers.has(key)) slotNumbers.set(key, leaves.slots.push({ node, guard: graph.false }) - 1);
    const slot = leaves.slots[slotNumbers.get(key)!];
    slot.guard = either(graph, slot.guard, guards.get(node)!);
    return addInstruction('slot', slotNumbers.get(key)!);
  }

  function addCoefficient(node: Node): number {
    const number = node.isCondition ? graph.select(node, graph.one, graph.zero) : node;
    const canFail = node.hasData || node.hasSum;
    const safe = canFail ? graph.select(guards.get(node)!, number, graph.zero) : number;
    let instruction: number;
    if (dependsOn(safe, level)) instruction = addInstruction('column', leaves.columns.push(safe) - 1);
    else if (safe.free !== 0)
      instruction = addInstruction('runParameter', leaves.runParameters.push(safe) - 1);
    else instruction = addInstruction('parameter', leaves.parameters.push(safe) - 1);
    return node.isCondition
      ? addInstruction('less', addInstruction('constant', 0), instruction)
      : instruction;
  }

  function add(node: Node): number {
    const { op, args, value } = node;
    if (op === 'truth' || (op === 'constant' && LITERALS.includes(value))) return addInstruction(op, value);
    if (isLeaf(node)) return node.varies ? addSlot(node) : addCoefficient(node);
    if (op === 'index') return addInstruction('index', 0);
    const operands = args.map((arg) => numbers.get(arg)!);
    // The exponent decides how a power is computed.
    if (op === 'pow' && args[1].op === 'constant' && Number.isFinite(args[1].value))
      operands[1] = addInstruction('constant', args[1].value);
    return addInstruction(op as Instruction[0], ...operands);
  }

  for (const node of reachable([term], isLeaf)) numbers.set(node, add(node));
  return leaves;
}

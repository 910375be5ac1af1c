// Parts a term into the steps that a kernel computes and the leaves that it is given.
import type { Graph } from '../expression/graph.js';
import { either, guardsOf, outcomeWithoutX } from '../expression/guards.js';
import { familyOf, linearOf } from '../expression/linear.js';
import { dependsOn, reachable, type Node } from '../expression/node.js';
import type { Step } from '../kernels/shape.js';

/** A variable or an inner sum, and the condition on the indices under which the term needs it. */
export interface Read {
  node: Node;
  guard: Node;
}

export interface Leaves {
  steps: Step[];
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
export function leavesOf(graph: Graph, term: Node, level: number): Leaves {
  const leaves: Leaves = { steps: [], slots: [], columns: [], parameters: [], runParameters: [] };
  const isRead = ({ op }: Node): boolean => op === 'variable' || op === 'sum' || op === 'data';
  const isLeaf = (node: Node): boolean => isRead(node) || !(node.varies || dependsOn(node, level));
  const guards = guardsOf(graph, term, outcomeWithoutX(graph), isLeaf);
  const slotNumbers = new Map<string, number>();
  const stepNumbers = new Map<Node, number>();
  const addStep = (...step: Step): number => leaves.steps.push(step) - 1;

  function addSlot(node: Node): number {
    const key = slotKey(node);
    if (!slotNumbers.has(key)) slotNumbers.set(key, leaves.slots.push({ node, guard: graph.false }) - 1);
    const slot = leaves.slots[slotNumbers.get(key)!];
    slot.guard = either(graph, slot.guard, guards.get(node)!);
    return addStep('slot', slotNumbers.get(key)!);
  }

  function addCoefficient(node: Node): number {
    const number = node.isCondition ? graph.select(node, graph.one, graph.zero) : node;
    const canFail = node.hasData || node.hasSum;
    const safe = canFail ? graph.select(guards.get(node)!, number, graph.zero) : number;
    let step: number;
    if (dependsOn(safe, level)) step = addStep('column', leaves.columns.push(safe) - 1);
    else if (safe.free !== 0) step = addStep('runParameter', leaves.runParameters.push(safe) - 1);
    else step = addStep('parameter', leaves.parameters.push(safe) - 1);
    return node.isCondition ? addStep('less', addStep('constant', 0), step) : step;
  }

  function add(node: Node): number {
    const { op, args, value } = node;
    if (op === 'truth' || (op === 'constant' && LITERALS.includes(value))) return addStep(op, value);
    if (isLeaf(node)) return node.varies ? addSlot(node) : addCoefficient(node);
    if (op === 'index') return addStep('index', 0);
    const operands = args.map((arg) => stepNumbers.get(arg)!);
    // The exponent decides how a power is computed.
    if (op === 'pow' && args[1].op === 'constant' && Number.isFinite(args[1].value))
      operands[1] = addStep('constant', args[1].value);
    return addStep(op as Step[0], ...operands);
  }

  for (const node of reachable([term], isLeaf)) stepNumbers.set(node, add(node));
  return leaves;
}

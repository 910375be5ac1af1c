// When each part of an expression is needed. A branch that is not taken must not be read, nor spoil a derivative.
import type { Graph } from './graph.js';
import { reachable, type Node } from './node.js';

/** The condition under which a test can come out a given way. */
export type Outcome = (test: Node, result: boolean) => Node;

export const exactOutcome =
  (graph: Graph): Outcome =>
  (test, result) =>
    result ? test : graph.not(test);

/** As far as can be told without x. */
export function outcomeWithoutX(graph: Graph): Outcome {
  const known = new Map<string, Node>();
  function possible(test: Node, result: boolean): Node {
    if (!test.varies) return result ? test : graph.not(test);
    if (test.op !== 'select') return graph.true;
    const key = `${test.id} ${result}`;
    const [first, yes, no] = test.args;
    const through = (way: boolean): Node => graph.and(possible(first, way), possible(way ? yes : no, result));
    if (!known.has(key)) known.set(key, either(graph, through(true), through(false)));
    return known.get(key)!;
  }
  return possible;
}

/** a or b, seeing through what both branches of one test need. */
export function either(graph: Graph, a: Node, b: Node): Node {
  if (a === b || a === graph.not(b) || b === graph.not(a)) return a === b ? a : graph.true;
  const isAnd = (node: Node): boolean => node.op === 'select' && node.args[2] === graph.false;
  if (isAnd(a) && isAnd(b) && a.args[0] === b.args[0]) {
    return graph.and(a.args[0], either(graph, a.args[1], b.args[1]));
  }
  return graph.or(a, b);
}

/** When a node that is needed under `guard` needs its k-th argument. */
export function guardOfArgument(graph: Graph, node: Node, k: number, guard: Node, outcome: Outcome): Node {
  return node.op === 'select' && k > 0 ? graph.and(guard, outcome(node.args[0], k === 1)) : guard;
}

export function guardsOf(
  graph: Graph,
  root: Node,
  outcome: Outcome,
  isLeaf: (node: Node) => boolean = () => false,
): Map<Node, Node> {
  const guards = new Map([[root, graph.true]]);
  for (const node of reachable([root], isLeaf).reverse()) {
    if (isLeaf(node)) continue;
    node.args.forEach((arg, k) => {
      const earlier = guards.get(arg);
      if (earlier === graph.true) return;
      const guard = guardOfArgument(graph, node, k, guards.get(node)!, outcome);
      guards.set(arg, earlier ? either(graph, earlier, guard) : guard);
    });
  }
  return guards;
}

// Differences from 1 that cancel in a function's tail are written in forms that do not.
import { slopeOfTanh } from '../functions/elementary.js';
import type { Graph } from './graph.js';
import { isConstant, type Node } from './node.js';
import { tailOf, type Form } from './sigmoids.js';

/** 1 - a/(a + b) as b/(a + b), or undefined. The first cancels where the logistic function is near 1. */
function complementOf(graph: Graph, { op, args: [part, whole] }: Node): Node | undefined {
  if (op !== 'div' || whole.op !== 'add' || !whole.args.includes(part)) return undefined;
  if (!whole.args.some((arg) => arg.op === 'exp')) return undefined;
  return graph.apply('div', whole.args[1 - whole.args.indexOf(part)], whole);
}

/** 1 - tanh(u)^2, given that square, or undefined. */
function complementOfSquare(graph: Graph, { op, args: [a, b] }: Node): Node | undefined {
  const isSquare = (op === 'pow' && isConstant(b, 2)) || (op === 'mul' && a === b);
  return isSquare && a.op === 'tanh' ? slopeOfTanh(graph, a.args[0], a) : undefined;
}

/** 1 - erf(u) is erfc(u), and 1 - tanh(u) is exp(-2u) (1 + tanh(u)). */
function exactTail(graph: Graph, { sigmoid, offset, weight }: Form, argument: Node): Node {
  const scaled = (node: Node): Node => graph.apply('mul', graph.constant(offset), node);
  const u = offset === weight ? graph.apply('neg', argument) : argument;
  if (sigmoid === 'erf') return scaled(graph.apply('erfc', u));
  const ofArgument = graph.apply('tanh', argument);
  const tanh = offset === weight ? graph.apply('neg', ofArgument) : ofArgument;
  const decay = graph.apply('exp', graph.apply('mul', graph.constant(-2), u));
  const far = graph.apply('mul', decay, graph.apply('add', graph.one, tanh));
  const near = graph.apply('sub', graph.one, tanh);
  return scaled(graph.select(graph.apply('less', graph.one, u), far, near));
}

export function withExactComplements(graph: Graph, root: Node): Node {
  const copies = new Map<Node, Node>();
  function exact(node: Node, [a, b]: readonly Node[]): Node | undefined {
    if (node.op !== 'add' && node.op !== 'sub') return undefined;
    const mayGrow = node.varies && !graph.isSparing;
    const tail = mayGrow ? tailOf(node) : undefined;
    if (tail) return exactTail(graph, tail, copies.get(tail.argument)!);
    if (node.op !== 'sub' || !isConstant(a, 1)) return undefined;
    return complementOf(graph, b) ?? (mayGrow ? complementOfSquare(graph, b) : undefined);
  }
  function copy(node: Node, args: readonly Node[]): Node {
    copies.set(node, exact(node, args) ?? graph.withArgs(node, args));
    return copies.get(node)!;
  }
  return graph.rewrite(root, (node) => !node.varies, copy);
}

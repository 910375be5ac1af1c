// What the .nl format lacks. Some of it can be written with what the format has, and the rest is refused.
import type { Graph } from '../../../core/formula/expression/graph.js';
import { reachable, type Node } from '../../../core/formula/expression/node.js';
import { functionOf } from '../../../core/formula/functions/functions.js';

/** The logarithm of the rounded sum, corrected for what the rounding lost. */
function log1p(graph: Graph, a: Node): Node {
  const sum = graph.apply('add', graph.one, a);
  const lost = graph.apply('sub', a, graph.apply('sub', sum, graph.one));
  return graph.apply('add', graph.apply('log', sum), graph.apply('div', lost, sum));
}

/** Near 0 it is 2 exp(a/2) sinh(a/2), which does not cancel. */
function expm1(graph: Graph, a: Node): Node {
  const half = graph.apply('mul', graph.constant(0.5), a);
  const product = graph.apply('mul', graph.apply('exp', half), graph.apply('sinh', half));
  const isSmall = graph.apply('less', graph.apply('abs', a), graph.one);
  const difference = graph.apply('sub', graph.apply('exp', a), graph.one);
  return graph.select(isSmall, graph.apply('mul', graph.constant(2), product), difference);
}

/** max(a, 0) + log1p(exp(-|a|)). Both parts turn on one test, so that the derivatives are right at 0 too. */
function softplus(graph: Graph, a: Node): Node {
  const isNegative = graph.apply('less', a, graph.zero);
  const positivePart = graph.apply('mul', graph.select(isNegative, graph.zero, graph.one), a);
  const exponent = graph.apply('mul', graph.select(isNegative, graph.one, graph.constant(-1)), a);
  return graph.apply('add', positivePart, log1p(graph, graph.apply('exp', exponent)));
}

/** Shifted by its largest term, so that it cannot overflow. */
function logsumexp(graph: Graph, sum: Node): Node {
  const term = sum.args[2];
  const largest = graph.reduce('maximum', sum, term);
  const total = graph.reduce('total', sum, graph.apply('exp', graph.apply('sub', term, largest)));
  return graph.apply('add', largest, graph.apply('log', total));
}

const SPELLINGS: Partial<Record<Node['op'], typeof log1p>> = { log1p, expm1, softplus };

export function inTermsOfNl(graph: Graph, root: Node): Node {
  return graph.rewrite(
    root,
    (node) => !node.varies,
    (node, args) => {
      if (!node.varies) return node;
      if (node.reduction === 'logsumexp') return logsumexp(graph, graph.withArgs(node, args));
      return SPELLINGS[node.op]?.(graph, args[0]);
    },
  );
}

/** The name of a function of x that cannot be written. */
export const lackingFunctionIn = (root: Node): string | undefined =>
  reachable([root]).find(({ op, varies }) => varies && functionOf(op)?.nlOpcode === null)?.op;

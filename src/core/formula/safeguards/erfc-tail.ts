// erfc(u) underflows from u = 26.5 on, long before its logarithm is large. There it is written as
//   exp(-u²) (1 - 1/(2u²) + 1·3/(2u²)² - 1·3·5/(2u²)³ + ...)/(u √π),
// which is formula 7.1.23 of Abramowitz and Stegun.
import type { Graph } from '../expression/graph.js';
import type { Node } from '../expression/node.js';

/** Up to here, erfc and its derivatives are far enough from underflow. */
const START_OF_TAIL = 25;
/** From there on, the next term is below 3e-17. */
const TERMS = 6;

/** erfc(u) = factor * exp(exponent). Before the tail, the exponent is 0. */
export function tailOfErfc(graph: Graph, u: Node): { factor: Node; exponent: Node } {
  const times = (number: number, node: Node): Node => graph.apply('mul', graph.constant(number), node);
  const isInTail = graph.apply('less', graph.constant(START_OF_TAIL), u);
  const inverse = graph.apply('div', graph.one, u);
  const step = times(0.5, graph.apply('mul', inverse, inverse));
  let series = graph.one;
  for (let k = TERMS; k >= 1; k--)
    series = graph.apply('sub', graph.one, times(2 * k - 1, graph.apply('mul', step, series)));
  const scaled = times(1 / Math.sqrt(Math.PI), graph.apply('mul', inverse, series));
  return {
    factor: graph.select(isInTail, scaled, graph.apply('erfc', u)),
    exponent: graph.select(isInTail, times(-1, graph.apply('mul', u, u)), graph.zero),
  };
}

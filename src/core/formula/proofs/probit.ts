// The normal distribution function has a concave logarithm.
import type { Node } from '../expression/node.js';
import { tailOf } from '../expression/sigmoids.js';

/** u, if the node is a positive multiple of 1 + erf(u) or of 1 - erf(u). */
export function deviateOfProbability(node: Node): Node | undefined {
  const tail = tailOf(node);
  return tail?.sigmoid === 'erf' && tail.offset > 0 ? tail.argument : undefined;
}

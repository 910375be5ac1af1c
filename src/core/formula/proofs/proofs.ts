// What a formula's graph shows of the function, without evaluating it at sample points.
import type { Box } from '../../constraints/types.js';
import { degreeOf } from '../expression/degree.js';
import { Graph } from '../expression/graph.js';
import type { Node } from '../expression/node.js';
import type { Formula } from '../language/formula.js';
import { withExactComplements } from '../safeguards/exponentials.js';
import { isConvexByRules } from './convexity.js';
import { Smoothness } from './smoothness.js';

export class Proofs {
  readonly smoothness: Smoothness;
  /** Whether the Hessian is the same everywhere. */
  readonly isQuadratic: boolean;
  readonly isConvexEverywhere: boolean;
  private readonly root: Node;
  private readonly n: number;

  constructor(formula: Formula, n: number) {
    const graph = new Graph();
    this.root = withExactComplements(graph, formula.objective(graph, n));
    this.n = n;
    this.smoothness = new Smoothness(this.root, n);
    this.isQuadratic = degreeOf(this.root) <= 2;
    this.isConvexEverywhere = !this.smoothness.mayHave('edge') && isConvexByRules(this.root, n);
  }

  /** The box must lie within the domain. */
  isConvexOn(box: Box): boolean {
    return this.isConvexEverywhere || isConvexByRules(this.root, this.n, box);
  }
}

// Shows where a formula is smooth. An overview clears most operations at once, and the rest are looked at term by term.
import { boxSpannedBy } from '../../constraints/spanned.js';
import type { Box } from '../../constraints/types.js';
import { degreeOf } from '../expression/degree.js';
import { Interpreter } from '../expression/interpreter.js';
import { reachable, type Node } from '../expression/node.js';
import { Bisection } from './bisection.js';
import { Enclosure, type Assumption } from './enclosure.js';
import type { Hazard } from '../functions/functions.js';
import { describe, mayBePole } from './hazards.js';
import { Overview } from './overview.js';

/** An edge of the domain that a box meets, or could not be shown to avoid. */
export interface Edge {
  isCertain: boolean;
  /** Completes "where ...". */
  cause: string;
  /** One of those that it depends on. */
  variable: number;
}

/** Returns true to end the survey. */
type Visit = (node: Node, assumptions: readonly Assumption[]) => boolean;

/** A step is cut into pieces up to this many times, since the box around a slanted step holds much more than the step. */
const MOST_HALVINGS = 5;
/** To find a pole, it is cut up to this many times, into at most this many pieces. */
const HALVINGS_TO_FIND = 36;
const MOST_PIECES = 300;

class Ended extends Error {}
const ENDED = new Ended();

export class Smoothness {
  private readonly root: Node;
  private readonly n: number;
  private readonly interpreter: Interpreter;
  /** The operations that may have each hazard for some x. */
  private readonly suspects: Record<Hazard, Set<Node>>;
  private readonly poles: Set<Node>;

  constructor(root: Node, n: number) {
    const everywhere = new Overview(n);
    this.root = root;
    this.n = n;
    this.interpreter = new Interpreter(n);
    this.suspects = {
      edge: everywhere.suspects(root, 'edge'),
      seam: everywhere.suspects(root, 'seam'),
      saturation: everywhere.suspects(root, 'saturation'),
    };
    // What is affine and positive at both ends of a step is so all along it.
    const needsWatching = (node: Node): boolean => node.op !== 'log' || degreeOf(node.args[0]) > 1;
    this.poles = new Set([...this.suspects.edge].filter((node) => mayBePole(node) && needsWatching(node)));
  }

  /** Whether there may be such a hazard for any x at all. */
  mayHave(hazard: Hazard): boolean {
    return this.suspects[hazard].size > 0;
  }

  /** What the first such hazard that the box may meet is, to complete "where ...". */
  hazardIn(box: Box, hazard: Hazard): string | undefined {
    let cause: string | undefined;
    this.survey(box, hazard, (node) => Boolean((cause = describe(node))));
    return cause;
  }

  /** Whether a condition on x may change within the box, so that f may jump. */
  mayJumpIn(box: Box): boolean {
    return this.survey(box, 'seam', ({ op }) => op === 'select');
  }

  /** Unlike `hazardIn`, this looks into each alarm. */
  edgeIn(box: Box): Edge | undefined {
    let bisection: Bisection | undefined;
    let edge: Edge | undefined;
    this.survey(box, 'edge', (node, assumptions) => {
      const alarm = (bisection ??= new Bisection(this.interpreter, box)).examine(node, assumptions);
      if (alarm === 'false' || (alarm === 'undecided' && edge)) return false;
      let variable = -1;
      const tracer = new Enclosure(this.interpreter, box, { onVariable: (i) => (variable = i) });
      tracer.rangeOf(blamedPart(node));
      edge = { isCertain: alarm === 'true', cause: describe(node), variable };
      return edge.isCertain;
    });
    return edge;
  }

  /** 1 for each variable that a hazard within the box depends on. */
  variablesAt(box: Box, hazard: Hazard): Uint8Array {
    const marks = new Uint8Array(this.n);
    const tracer = new Enclosure(this.interpreter, box, { onVariable: (i) => (marks[i] = 1) });
    this.survey(box, hazard, (node) => {
      tracer.rangeOf(blamedPart(node));
      return false;
    });
    return marks;
  }

  /**
   * False only if the straight step between two points is shown to pass no pole.
   * @param isPoleAt if given, each alarm is narrowed down to a point, and counts only if this says so
   */
  mayCrossPole(from: Float64Array, to: Float64Array, isPoleAt?: (x: Float64Array) => boolean): boolean {
    let pieces = 0;
    const mayHoldPole = (a: Float64Array, b: Float64Array, halvings: number): boolean => {
      if (++pieces > MOST_PIECES) return true;
      if (!this.survey(boxSpannedBy(a, b), 'edge', () => true, this.poles)) return false;
      const middle = a.map((entry, i) => entry / 2 + b[i] / 2);
      if (halvings === 0) return isPoleAt?.(middle) ?? true;
      return mayHoldPole(middle, b, halvings - 1) || mayHoldPole(a, middle, halvings - 1);
    };
    return this.poles.size > 0 && mayHoldPole(from, to, isPoleAt ? HALVINGS_TO_FIND : MOST_HALVINGS);
  }

  /** Visits each term that may have the hazard within the box, and says whether a visit ended that. */
  private survey(box: Box, hazard: Hazard, visit: Visit, among: Set<Node> = this.suspects[hazard]): boolean {
    if (among.size === 0) return false;
    const inBox = new Overview(this.n, box).suspects(this.root, hazard);
    const suspects = new Set([...among].filter((node) => inBox.has(node)));
    if (suspects.size === 0) return false;
    const needed = partsNeededFor(this.root, suspects);
    const enclosure = new Enclosure(this.interpreter, box, {
      needs: (node) => needed.has(node),
      onHazard(found, node, assumptions) {
        if (found === hazard && suspects.has(node) && visit(node, assumptions)) throw ENDED;
      },
    });
    try {
      enclosure.rangeOf(this.root);
      return false;
    } catch (error) {
      if (error !== ENDED) throw error;
      return true;
    }
  }
}

/** The argument whose variables bring an operation to its hazard. */
function blamedPart(node: Node): Node {
  const [a, b] = node.args;
  if (node.op === 'div' && b.varies) return b;
  return b?.varies && node.op !== 'select' ? node : a;
}

/** The suspects, all that they read, and the way to them from the root with the tests on it. */
function partsNeededFor(root: Node, suspects: Set<Node>): Set<Node> {
  const above = new Set(suspects);
  const read = [...suspects].flatMap((node) => (node.op === 'select' ? [node.args[0]] : node.args));
  for (const node of reachable([root])) {
    if (!node.args.some((arg) => above.has(arg))) continue;
    above.add(node);
    if (node.op === 'select') read.push(node.args[0]);
  }
  return new Set([...above, ...reachable(read)]);
}

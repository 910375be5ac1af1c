// Takes f, or an inner sum, apart into terms within loops. A sum that is only scaled and added needs no value of its
// own: its terms go straight into the total.
import type { Graph } from '../expression/graph.js';
import { slopeOf } from '../expression/linear.js';
import { dependsOn, isSum, reachable, type Node } from '../expression/node.js';

export interface Nest {
  /** The sums whose indices loop around the term, from the outside in. */
  loops: Node[];
  term: Node;
  /** Where the terms are not added up, but each is a row: gives the first of so many rows. */
  takeRows?(count: number): number;
}

/** Shared parts are taken apart each time that they are used, so there has to be an end to it. */
const MOST_STEPS = 2000;
/** A long formula without sums is compiled in pieces of about this size. */
const PIECE_SIZE = 300;
/** An innermost loop that is shorter than this spends its time starting and stopping. */
const SHORT_LOOP = 8;

type Scale = (part: Node) => Node;

/** The parts that a node only scales and adds, each with what it does to that part. */
function linearParts(graph: Graph, node: Node): [Node, Scale][] | undefined {
  const [a, b] = node.args;
  const same: Scale = (part) => part;
  const negated: Scale = (part) => graph.apply('neg', part);
  if (node.op === 'add' || node.op === 'sub')
    return [
      [a, same],
      [b, node.op === 'add' ? same : negated],
    ];
  if (node.op === 'neg') return [[a, negated]];
  if (node.op === 'mul' && !a.varies) return [[b, (part) => graph.apply('mul', a, part)]];
  if (node.op === 'div' && !b.varies)
    return [[a, (part) => graph.apply('mul', graph.apply('div', graph.one, b), part)]];
  return undefined;
}

/** How well x and the data stream past if this loop is the innermost. */
function meritOf(loop: Node, term: Node): number {
  const [from, to] = loop.args;
  if (from.op === 'constant' && to.op === 'constant' && to.value - from.value < SHORT_LOOP) return -1;
  let merit = 0;
  for (const { op, args } of reachable([term], isSum)) {
    if (op !== 'variable' && op !== 'data') continue;
    const slope = slopeOf(args.at(-1)!, loop.value);
    const staysInRow = args.length === 1 || !dependsOn(args[0], loop.value);
    if (staysInRow && (slope === 0 || slope === 1)) merit += 1 + slope;
  }
  return merit;
}

function withBestLoopInnermost({ loops, term }: Nest): Nest {
  const isMovable = (loop: Node): boolean =>
    !loops.some(({ args: [from, to] }) => dependsOn(from, loop.value) || dependsOn(to, loop.value));
  if (loops.length < 2) return { loops, term };
  const best = loops.filter(isMovable).reduce((a, b) => (meritOf(b, term) >= meritOf(a, term) ? b : a));
  return { loops: [...loops.filter((loop) => loop !== best), best], term };
}

export function nestsOf(graph: Graph, root: Node): Nest[] {
  const nests: Nest[] = [];
  let steps = 0;

  /** @param indices the levels that change around `whole` */
  function addNests(whole: Node, outerScale: Scale, loops: Node[], indices: number): void {
    const isTop = loops.length === 0;
    // A sum that does not use all the indices around it is computed once, as an inner sum.
    const joinsLoops = (node: Node): boolean => isSum(node) && node.varies && node.free === indices;
    const holdsLoops = (node: Node): boolean => node.varies && node.hasSum;
    let term = graph.zero;

    function add(node: Node, scale: Scale): void {
      const goesOn = steps++ < MOST_STEPS;
      if (goesOn && joinsLoops(node)) {
        addNests(node.args[2], scale, [...loops, node], indices | (1 << node.value));
        return;
      }
      const parts =
        goesOn && (holdsLoops(node) || (isTop && node.size > PIECE_SIZE)) && linearParts(graph, node);
      if (parts) {
        for (const [part, own] of parts) add(part, (inner) => scale(own(inner)));
        return;
      }
      if (isTop && term.size + node.size > PIECE_SIZE && term !== graph.zero) {
        nests.push({ loops, term });
        term = graph.zero;
      }
      term = graph.apply('add', term, scale(node));
    }

    add(whole, outerScale);
    if (term !== graph.zero) nests.push({ loops, term });
  }

  addNests(root, (part) => part, [], root.free);
  return nests.map(withBestLoopInnermost);
}

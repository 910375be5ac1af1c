// A short sum within a term is written out, so that the term stays one piece of straight code.
import type { Graph } from '../expression/graph.js';
import { combined, linearOf } from '../expression/linear.js';
import { dependsOn, type Node } from '../expression/node.js';
import { ordered } from './built-ins.js';

const MOST_TERMS = 12;
/** For the terms together. */
const LARGEST_SIZE = 1500;
const LARGEST_END = 100;

/** The expressions of which an end of a range is the least or the greatest. */
const candidates = (end: Node, op: 'min' | 'max'): Node[] =>
  end.op === op ? end.args.flatMap((arg) => candidates(arg, op)) : [end];

const isWhole = (end: Node): boolean => [...linearOf(end).multiples.keys()].every(({ op }) => op === 'index');

/** A start, and a count of indices from there that is sure to cover the range. */
function cover(from: Node, to: Node): { start: Node; count: number } | undefined {
  if (from.size + to.size > LARGEST_END) return undefined;
  const starts = candidates(from, 'max');
  const ends = candidates(to, 'min');
  if (![...starts, ...ends].every(isWhole)) return undefined;
  let best: ReturnType<typeof cover>;
  for (const start of starts) {
    for (const end of ends) {
      const { constant, multiples } = combined(linearOf(end), -1, linearOf(start));
      if (multiples.size === 0 && constant + 1 < (best?.count ?? Infinity))
        best = { start, count: constant + 1 };
    }
  }
  return best;
}

/** The sum written out, or the sum itself if it is long or is no part of another's term. */
export function unrolled(graph: Graph, sum: Node): Node {
  if (sum.op !== 'sum' || sum.free === 0) return sum;
  const level = sum.value;
  const [from, to, term] = sum.args;
  const covered = cover(from, to);
  if (!covered || covered.count > MOST_TERMS || covered.count * term.size > LARGEST_SIZE) return sum;

  const ownIndex = graph.index(level);
  const isExact = from.op !== 'max' && to.op !== 'min';
  let total = graph.zero;
  for (let k = 0; k < covered.count; k++) {
    const index = graph.apply('add', covered.start, graph.constant(k));
    const isUntouched = (node: Node): boolean => !dependsOn(node, level);
    const value = graph.rewrite(term, isUntouched, (node) => (node === ownIndex ? index : undefined));
    const inRange = isExact
      ? graph.true
      : graph.and(ordered(graph, 'atMost', from, index), ordered(graph, 'atMost', index, to));
    total = graph.apply('add', total, graph.select(inRange, value, graph.zero));
  }
  return total;
}

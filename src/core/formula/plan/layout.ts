// The walk through all ranges of a formula, which the planner and its census share.
import type { Node } from '../expression/node.js';
import type { Context } from './context.js';
import type { InnerSum } from './inner-sum.js';
import type { Nest } from './nests.js';
import { Splitter, type Visit } from './split.js';
import { UNUSED_LEVEL, type Sweep } from './sweep.js';

/** `value` is the one of the inner sum that the terms add to. */
type VisitRange = (from: number, to: number, value: number) => void;

export const innermostLevel = ({ loops }: Nest): number => loops.at(-1)?.value ?? UNUSED_LEVEL;

/** Visits each range of the innermost index that is not empty, with the outer indices set. */
export function eachRange(
  context: Context,
  { loops }: Nest,
  target: InnerSum | undefined,
  visit: VisitRange,
): void {
  const { interpreter } = context;
  const ranges = loops.map((loop) => interpreter.range(loop));

  function enter(depth: number, value: number): void {
    const from = loops.length > 0 ? ranges[depth][0]() : 0;
    const to = loops.length > 0 ? ranges[depth][1]() : 0;
    context.patience?.step();
    if (from > to) return;
    if (depth >= loops.length - 1) {
      context.terms.spend(to - from + 1);
      visit(from, to, value);
      return;
    }
    context.ranges.spend(to - from + 1);
    const level = loops[depth].value;
    for (let index = from; index <= to; index++) {
      interpreter.indices[level] = index;
      enter(depth + 1, value);
    }
  }

  for (const loop of loops) interpreter.indexNames[loop.value] = loop.origin!.indexName!;
  target?.restoreNames();
  if (target) target.eachValue((value) => enter(0, value), interpreter.indices);
  else enter(0, 0);
}

/** @param Kind the class of the sweeps */
export function sweepsOf<Made extends Sweep>(
  context: Context,
  nest: Nest,
  target: InnerSum | undefined,
  Kind: new (...parts: ConstructorParameters<typeof Sweep>) => Made,
): Made[] {
  const { graph, interpreter } = context;
  const level = innermostLevel(nest);
  const splitter = new Splitter(graph, interpreter, nest.term, level);
  const sweeps = new Map<Node, Made>();
  let value = 0;

  const addRun: Visit = (variant, from, to) => {
    if (variant === graph.zero && !nest.takeRows) return;
    let sweep = sweeps.get(variant);
    if (!sweep) {
      sweep = new Kind(context, variant, level, target);
      sweeps.set(variant, sweep);
    }
    sweep.addRun(from, to, nest.takeRows?.(to - from + 1) ?? value);
    context.patience?.step(sweep.runLength);
  };

  eachRange(context, nest, target, (from, to, number) => {
    value = number;
    splitter.split(from, to, addRun);
  });
  return [...sweeps.values()];
}

/** Each inner sum after all that read it, since only then is it known which of its values are wanted. */
export function* outermostFirst({ innerSums }: Context): Generator<InnerSum> {
  const done = new Set<InnerSum>();
  while (done.size < innerSums.size) {
    const waiting = [...innerSums.values()].filter((sum) => !done.has(sum));
    const outermost = waiting.reduce((a, b) => (a.node.id > b.node.id ? a : b));
    yield outermost;
    done.add(outermost);
  }
}

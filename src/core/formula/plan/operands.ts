// Where the terms of a run find a slot or a column: by a fixed stride if they can, and otherwise in a list.
import type { Getter } from '../expression/interpreter.js';
import { slopeOf } from '../expression/linear.js';
import { dependsOn, type Node, type Table } from '../expression/node.js';
import type { Context } from './context.js';
import type { InnerSum } from './inner-sum.js';
import type { Read } from './leaves.js';
import { NumberList } from './number-list.js';

export class Operand {
  /** Undefined where there is a list. */
  stride: number | undefined;
  /** The positions of a slot, or the values of a column. */
  readonly list = new NumberList();
  /** What the positions refer to, unless that is x. */
  readonly source: InnerSum | Table | undefined;

  private readonly context: Context;
  private readonly level: number;
  private readonly get: Getter;

  constructor(
    context: Context,
    level: number,
    get: Getter,
    stride: number | undefined,
    source?: InnerSum | Table,
  ) {
    this.context = context;
    this.level = level;
    this.get = get;
    this.stride = stride;
    this.source = source;
  }

  /** The offset for a run: the first term's position, or its place in the list. */
  locate(from: number, to: number): number {
    if (this.stride !== undefined) {
      const first = this.at(from);
      // With both ends in range, all terms are.
      if (this.stride !== 0) this.at(to);
      return first;
    }
    const offset = this.list.length;
    this.context.stored.spend(to - from + 1);
    for (let index = from; index <= to; index++) this.list.push(this.at(index));
    return offset;
  }

  private at(index: number): number {
    this.context.interpreter.indices[this.level] = index;
    return this.get();
  }
}

/** A term that does not need the slot has the position -1. */
export function slotOperand(context: Context, level: number, { node, guard }: Read): Operand {
  const { graph, interpreter } = context;
  const sum = node.op === 'sum' ? context.innerSum(node) : undefined;
  const position = sum ? () => sum.request() : interpreter.position(node);
  if (guard !== graph.true) {
    const isNeeded = interpreter.getter(guard);
    return new Operand(context, level, () => (isNeeded() ? position() : -1), undefined, sum);
  }
  if (sum) return new Operand(context, level, position, dependsOn(node, level) ? undefined : 0, sum);
  return new Operand(context, level, position, slopeOf(node.args[0], level));
}

/** Data that the terms read in order is read where it lies. */
export function columnOperand(context: Context, level: number, node: Node): Operand {
  const { interpreter } = context;
  const { table, args } = node;
  const isInOrder = table && args.every((arg, k) => slopeOf(arg, level) === (k === args.length - 1 ? 1 : 0));
  return isInOrder
    ? new Operand(context, level, interpreter.position(node), 1, table)
    : new Operand(context, level, interpreter.getter(node), undefined);
}

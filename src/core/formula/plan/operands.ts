// Where the terms of a run find a slot or a column: by a fixed stride if they can, and otherwise in a list.
import type { Graph } from '../expression/graph.js';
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
    for (let index = from; index <= to; index++) {
      this.list.push(this.at(index));
      this.context.patience.step();
    }
    return offset;
  }

  private at(index: number): number {
    this.context.interpreter.indices[this.level] = index;
    return this.get();
  }
}

/** Undefined where the positions have to be listed. */
export function slotStride(graph: Graph, level: number, { node, guard }: Read): number | undefined {
  if (guard !== graph.true) return undefined;
  if (node.op === 'sum') return dependsOn(node, level) ? undefined : 0;
  return slopeOf(node.args[0], level);
}

/** Data that the terms read in order is read where it lies. Undefined where the values have to be listed. */
export function columnStride(level: number, { table, args }: Node): number | undefined {
  const isInOrder = table && args.every((arg, k) => slopeOf(arg, level) === (k === args.length - 1 ? 1 : 0));
  return isInOrder ? 1 : undefined;
}

/** A term that does not need the slot has the position -1. */
export function slotOperand(context: Context, level: number, read: Read): Operand {
  const { graph, interpreter } = context;
  const { node, guard } = read;
  const sum = node.op === 'sum' ? context.innerSum(node) : undefined;
  const position = sum ? () => sum.request() : interpreter.position(node);
  const stride = slotStride(graph, level, read);
  if (guard === graph.true) return new Operand(context, level, position, stride, sum);
  const isNeeded = interpreter.getter(guard);
  return new Operand(context, level, () => (isNeeded() ? position() : -1), stride, sum);
}

export function columnOperand(context: Context, level: number, node: Node): Operand {
  const { interpreter } = context;
  const stride = columnStride(level, node);
  return stride === undefined
    ? new Operand(context, level, interpreter.getter(node), undefined)
    : new Operand(context, level, interpreter.position(node), stride, node.table);
}

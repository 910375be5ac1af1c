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

  /** Whether it reads a sum, with or without x. A census passes over the others. */
  readonly hasSum: boolean;

  private readonly context: Context;
  private readonly level: number;
  private readonly get: Getter;

  constructor(
    context: Context,
    level: number,
    get: Getter,
    hasSum: boolean,
    stride: number | undefined,
    source?: InnerSum | Table,
  ) {
    this.context = context;
    this.level = level;
    this.get = get;
    this.hasSum = hasSum;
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
      this.context.patience?.step();
    }
    return offset;
  }

  /** Of a term, in the run with this offset. It is -1 where the term does not read the slot. */
  position(offset: number, term: number): number {
    return this.stride === undefined ? this.list.at(offset + term) : offset + term * this.stride;
  }

  /** Evaluates what `locate` does, and stores nothing. */
  visit(from: number, to: number): void {
    if (this.stride !== undefined) this.locate(from, to);
    else for (let index = from; index <= to; index++) this.at(index);
  }

  private at(index: number): number {
    this.context.interpreter.indices[this.level] = index;
    return this.get();
  }
}

/** Undefined where the positions have to be listed. */
function slotStride(graph: Graph, level: number, { node, guard }: Read): number | undefined {
  if (guard !== graph.true) return undefined;
  if (node.op === 'sum') return dependsOn(node, level) ? undefined : 0;
  return slopeOf(node.args[0], level);
}

/** Data that the terms read in order is read where it lies. Undefined where the values have to be listed. */
function columnStride(level: number, { table, args }: Node): number | undefined {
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
  if (guard === graph.true) return new Operand(context, level, position, node.hasSum, stride, sum);
  // A census needs the guard's value only if that decides whether a sum is read.
  const isNeeded = node.hasSum ? interpreter.decider(guard) : interpreter.getter(guard);
  const get: Getter = () => (isNeeded() ? position() : -1);
  return new Operand(context, level, get, node.hasSum || guard.hasSum, stride, sum);
}

export function columnOperand(context: Context, level: number, node: Node): Operand {
  const { interpreter } = context;
  const stride = columnStride(level, node);
  return stride === undefined
    ? new Operand(context, level, interpreter.getter(node), node.hasSum, undefined)
    : new Operand(context, level, interpreter.position(node), node.hasSum, stride, node.table);
}

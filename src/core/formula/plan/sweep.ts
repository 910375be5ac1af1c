// One term and all the runs of its innermost index.
import { Access, HUBS } from '../../wasm/boundary.js';
import type { Getter } from '../expression/interpreter.js';
import { familyOf, linearOf } from '../expression/linear.js';
import type { Node } from '../expression/node.js';
import { LONGEST_SHIFT, LONGEST_STRIDE, type SlotShape, type TermShape } from '../kernels/shape.js';
import type { Context } from './context.js';
import type { InnerSum } from './inner-sum.js';
import { leavesOf, type Leaves } from './leaves.js';
import { NumberList } from './number-list.js';
import { columnOperand, slotOperand, type Operand } from './operands.js';

/** A run is its first index, its count, its offsets for the slots, the target and the columns, and its parameters. */
export const IN_RUN = { firstIndex: 0, count: 1, offsets: 2 } as const;

const runLengthOf = ({ slots, columns, runParameters }: Leaves): number =>
  IN_RUN.offsets + slots.length + 1 + columns.length + runParameters.length;

/** A term outside all sums runs once, over an index that nothing uses. */
export const UNUSED_LEVEL = 30;

function accessOf({ stride }: Operand): Access {
  if (stride === undefined) return Access.Listed;
  if (stride === 0) return Access.Fixed;
  return stride > 0 && stride <= LONGEST_STRIDE ? Access.Stream : Access.Strided;
}

export class Sweep {
  /** What the terms add to, unless that is f. */
  readonly target: InnerSum | undefined;
  readonly slots: Operand[];
  readonly columns: Operand[];
  readonly parameters: number[];
  /** Numbers in each run. */
  readonly runLength: number;
  termCount = 0;

  protected readonly context: Context;
  protected readonly leaves: Leaves;
  protected readonly runParameters: Getter[];
  private readonly isInLoop: boolean;
  private readonly runList = new NumberList();

  /** @param level of the innermost index */
  constructor(context: Context, term: Node, level: number, target: InnerSum | undefined) {
    const { interpreter } = context;
    const leaves = leavesOf(context, term, level);
    this.context = context;
    this.isInLoop = level !== UNUSED_LEVEL;
    this.leaves = leaves;
    this.target = target;
    this.slots = leaves.slots.map((read) => slotOperand(context, level, read));
    this.columns = leaves.columns.map((column) => columnOperand(context, level, column));
    this.parameters = leaves.parameters.map((parameter) => interpreter.getter(parameter)());
    this.runParameters = leaves.runParameters.map((parameter) => interpreter.getter(parameter));
    this.runLength = runLengthOf(leaves);
  }

  /** The numbers of all runs. */
  get runs(): Float64Array {
    return this.runList.values;
  }

  get runCount(): number {
    return this.runList.length / this.runLength;
  }

  /** The outer indices must be set. `value` is the one of the target that the terms add to, or the first term's row. */
  addRun(from: number, to: number, value: number): void {
    const runs = this.runList;
    this.context.stored.spend(this.runLength);
    this.termCount += to - from + 1;
    runs.push(from);
    runs.push(to - from + 1);
    for (const slot of this.slots) runs.push(slot.locate(from, to));
    runs.push(value);
    for (const column of this.columns) runs.push(column.locate(from, to));
    for (const parameter of this.runParameters) runs.push(parameter());
  }

  /** Visits each run, as the place where it starts among the numbers of all. */
  eachRun(visit: (runs: Float64Array, at: number) => void): void {
    const { runs } = this;
    for (let at = 0; at < runs.length; at += this.runLength) visit(runs, at);
  }

  /** Whether two slots are known never to hold the same variable. */
  areApart(p: number, q: number): boolean {
    const [first, second] = [p, q].map((slot) => this.leaves.slots[slot].node);
    return first.op === 'sum' || second.op === 'sum' || familyOf(first.args[0]) === familyOf(second.args[0]);
  }

  /**
   * Call once, after the last run.
   * @param hubs what all terms of a sweep read, for the sweeps of the same sum; this one's are added while there is room
   */
  finish(hubs: Node[]): TermShape {
    this.slots.forEach(
      (slot, p) => slot.source && slot.stride === undefined && this.streamIfInOrder(slot, p),
    );
    return this.shapeOf(hubs);
  }

  protected shapeOf(hubs: Node[]): TermShape {
    const slots = this.slots.map((slot, p): SlotShape => {
      const access = accessOf(slot);
      const stride = access === Access.Stream ? slot.stride! : 0;
      return {
        inSums: slot.source !== undefined,
        access,
        stride,
        leader: p,
        shift: 0,
        hub: this.hubOf(p, hubs),
      };
    });
    this.joinNeighbours(slots);
    return {
      instructions: this.leaves.instructions,
      slots,
      columnCount: this.columns.length,
      isInner: this.target !== undefined,
      isMaximum: this.target?.node.reduction === 'maximum',
      isSparing: this.context.graph.isSparing,
    };
  }

  private hubOf(p: number, hubs: Node[]): number {
    const { node } = this.leaves.slots[p];
    const isConstant = node.op === 'sum' ? node.free === 0 : node.args[0].op === 'constant';
    if (!isConstant || this.slots[p].stride !== 0 || !this.isInLoop) return -1;
    if (!hubs.includes(node) && hubs.length < HUBS) hubs.push(node);
    return hubs.indexOf(node);
  }

  /** The values of an inner sum are numbered as they are requested, which usually puts them in order. */
  private streamIfInOrder(slot: Operand, p: number): void {
    const positions = slot.list.values;
    let inOrder = !positions.includes(-1);
    this.eachRun((runs, at) => {
      const first = runs[at + IN_RUN.offsets + p];
      for (let t = 1; t < runs[at + IN_RUN.count]; t++)
        inOrder &&= positions[first + t] === positions[first] + t;
    });
    if (!inOrder) return;
    this.eachRun((runs, at) => (runs[at + IN_RUN.offsets + p] = positions[runs[at + IN_RUN.offsets + p]]));
    slot.stride = 1;
  }

  private joinNeighbours(slots: SlotShape[]): void {
    const streams = slots
      .filter(({ access, inSums }) => access === Access.Stream && !inSums)
      .map((slot) => {
        const [subscript] = this.leaves.slots[slot.leader].node.args;
        return { slot, family: familyOf(subscript), offset: linearOf(subscript).constant };
      })
      .sort((a, b) => a.offset - b.offset);
    const leaders = new Map<string, (typeof streams)[number]>();
    for (const stream of streams) {
      const leader = leaders.get(stream.family);
      if (leader && stream.offset - leader.offset <= LONGEST_SHIFT) {
        stream.slot.leader = leader.slot.leader;
        stream.slot.shift = stream.offset - leader.offset;
      } else {
        leaders.set(stream.family, stream);
      }
    }
  }
}

// How a kernel reads its inputs: x and the inner sums, data, parameters and the memo.
import { Access, Frame, Slot, Sweep } from '../../wasm/boundary.js';
import { runParametersAt, slotRow } from './frame.js';
import { PARAMETERS, vectorOf, type KernelWriter } from './kernel-writer.js';
import type { Input } from './outputs.js';
import { rowStream } from './rows.js';
import type { TermShape } from './shape.js';
import { get, i32, TYPE, v128, type Code } from './wasm-code.js';

const ofSweep = (field: keyof typeof Sweep.at): Code => i32.load(get(PARAMETERS.sweep), Sweep.at[field]);

export const loadParameter = (number: number): Code => v128.loadSplat(ofSweep('constants'), 8 * number);

/** The address of a variable's entries in a memo of the given width. */
export const memoAddress = (position: Code, width: number): Code =>
  i32.add(ofSweep('memo'), i32.mul(position, i32.constant(8 * width)));

/** One lane from each of two addresses. */
const gather = ([first, second]: Code[], offset: number): Code =>
  v128.loadSecondLane(second, offset, v128.loadFirstLane(first, offset));

/** Two numbers that lie `apart` doubles from each other. */
function loadApart(address: Code, offset: number, apart: number): Code {
  if (apart === 1) return v128.load(address, offset);
  return v128.loadSecondLane(address, offset + 8 * apart, v128.loadFirstLane(address, offset));
}

export class Loads {
  private readonly kernel: KernelWriter;
  private readonly shape: TermShape;

  constructor(kernel: KernelWriter, shape: TermShape) {
    this.kernel = kernel;
    this.shape = shape;
  }

  input({ kind, number }: Input): Code {
    const { kernel, shape } = this;
    switch (kind) {
      case 'slot':
        return this.slot(number, 'value');
      case 'tangent':
        return this.slot(number, 'tangent');
      case 'column':
        return v128.load(kernel.stream('tables', shape.slots.length + 1 + number, 1), 0);
      case 'parameter':
        return loadParameter(number);
      case 'runParameter':
        return v128.loadSplat(get(PARAMETERS.run), runParametersAt(shape) + 8 * number);
      case 'index':
        return kernel.index();
      case 'rowWeight':
        return v128.load(rowStream(kernel, shape), 0);
      default:
        return v128.loadSplat(get(PARAMETERS.frame), Frame.at[kind]);
    }
  }

  memo(p: number, entry: number, width: number): Code {
    const { kernel } = this;
    const { access, stride, leader, shift } = this.shape.slots[p];
    if (access === Access.Listed)
      return gather(this.listed(p, 'memo', ofSweep('memo'), 8 * width), 8 * entry);
    const start = memoAddress(kernel.position(leader, stride), width);
    const stream = kernel.pointer(`memo ${leader}`, start, 8 * width * stride);
    return loadApart(stream, 8 * (width * shift + entry), width * stride);
  }

  private slot(p: number, row: 'value' | 'tangent'): Code {
    const { kernel } = this;
    const slot = this.shape.slots[p];
    const { access, stride, leader, shift } = slot;
    const vector = vectorOf(slot, row);
    switch (access) {
      case Access.Fixed:
        return v128.loadSplat(kernel.address(vector, p), 0);
      case Access.Stream:
        return loadApart(kernel.stream(vector, leader, stride), 8 * shift, stride);
      case Access.Listed:
        return gather(this.listed(p, vector, i32.load(get(PARAMETERS.frame), Frame.at[vector]), 8), 0);
      case Access.Strided:
        return v128.load(...kernel.row(slotRow(p, row)));
    }
  }

  /** The addresses, within an array, of what the two current terms have in a listed slot. */
  private listed(p: number, name: string, start: Code, entryBytes: number): Code[] {
    const { kernel } = this;
    const array = kernel.once(`start of ${name}`, kernel.prologue, start, TYPE.i32);
    const list = i32.load(ofSweep('slots'), Slot.bytes * p + Slot.at.list);
    const first = i32.add(list, i32.mul(kernel.position(p, 1), i32.constant(4)));
    const places = kernel.pointer(`list ${p}`, first, 4);
    return [0, 1].map((lane) => {
      const position = kernel.once(
        `position ${p} ${lane}`,
        kernel.body,
        i32.load(places, 4 * lane),
        TYPE.i32,
      );
      const address = i32.add(array, i32.mul(position, i32.constant(entryBytes)));
      return kernel.once(`address in ${name} ${p} ${lane}`, kernel.body, address, TYPE.i32);
    });
  }
}

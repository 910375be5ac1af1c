// The skeleton of a kernel: its locals, its pointers and its loop, which takes two terms at a time.
import { Frame, Run } from '../../wasm/boundary.js';
import { checkLimit } from '../expression/limits.js';
import { ROW_BYTES, runOffsetAt, type SlotRow } from './frame.js';
import type { SlotShape } from './shape.js';
import { f64, get, i32, loop, set, TYPE, v128, type Code, type FunctionCode } from './wasm-code.js';

/** As assembly/programs/terms.ts passes them. */
export const PARAMETERS = { frame: 0, run: 1, sweep: 2, from: 3, count: 4 } as const;
const PARAMETER_COUNT = Object.keys(PARAMETERS).length;

export type FrameVector = keyof typeof Frame.at;

/** The vector that a slot's row stands for. */
export function vectorOf({ inSums, hub }: SlotShape, row: SlotRow): FrameVector {
  const ofHub = { value: 'wholeX', tangent: 'wholeV', share: 'out', adjoint: 'adjoints' } as const;
  const ofX = { value: 'x', tangent: 'v', share: 'out', adjoint: 'adjoints' } as const;
  const ofSums = { value: 'sums', tangent: 'sumTangents', share: 'sumShares', adjoint: 'adjoints' } as const;
  if (inSums) return ofSums[row];
  return (hub >= 0 ? ofHub : ofX)[row];
}

/** Drops the lane that holds no term, where there is one. */
export type Mask = (value: Code) => Code;

export const sumOfLanes = (value: Code): Code => f64.add(v128.firstLane(value), v128.secondLane(value));

export const addToMemory = (address: Code, offset: number, amount: Code): Code =>
  f64.store(address, offset, f64.add(f64.load(address, offset), amount));

export class KernelWriter {
  /** Before the loop, in it, and after it. */
  readonly prologue: Code[] = [];
  readonly body: Code[] = [];
  readonly epilogue: Code[] = [];
  /** These follow the body. Each is asked for its code twice: for the loop, and with a mask for the last terms. */
  readonly stores: ((mask: Mask, isLast: boolean) => Code)[] = [];

  private readonly advances: Code[] = [];
  private readonly locals: number[] = [];
  private readonly named = new Map<string, Code>();

  /** It starts as 0. */
  local(type: number = TYPE.v128): number {
    checkLimit('operations in one term, with its derivatives', this.locals.length);
    return PARAMETER_COUNT + this.locals.push(type) - 1;
  }

  /** Computes a vector once, at the end of `part`. */
  keep(part: Code[], value: Code, type?: number): Code {
    const local = this.local(type);
    part.push(set(local, value));
    return get(local);
  }

  /** The same, unless something of that name has been kept already. */
  once(name: string, part: Code[], value: Code, type: number): Code {
    if (!this.named.has(name)) this.named.set(name, this.keep(part, value, type));
    return this.named.get(name)!;
  }

  /** The sum of a value over the terms, for after the loop. */
  total(value: Code): Code {
    const sum = this.local();
    this.stores.push((mask) => set(sum, v128.add(get(sum), mask(value))));
    return sumOfLanes(get(sum));
  }

  /** The largest of a value over the terms, for after the loop. */
  largest(value: Code): Code {
    const none = this.keep(this.prologue, v128.constant(-Infinity));
    const largest = this.local();
    this.prologue.push(set(largest, none));
    this.stores.push((mask) => {
      const ofTerms = v128.select(value, none, mask(v128.allOnes));
      return set(largest, v128.max(get(largest), ofTerms));
    });
    return f64.max(v128.firstLane(get(largest)), v128.secondLane(get(largest)));
  }

  /** Where the first term of this call lies, by one of the run's offsets. */
  position(offset: number, stride: number): Code {
    const further = i32.mul(get(PARAMETERS.from), i32.constant(stride));
    return i32.add(i32.load(get(PARAMETERS.run), runOffsetAt(offset)), further);
  }

  /** The address of that position in a vector. */
  address(vector: FrameVector, offset: number, stride: number = 0): Code {
    const position = this.position(offset, stride);
    return i32.add(i32.load(get(PARAMETERS.frame), Frame.at[vector]), i32.mul(position, i32.constant(8)));
  }

  /** The same, but moving on with the terms. */
  stream(vector: FrameVector, offset: number, stride: number): Code {
    return this.pointer(`${vector} ${offset}`, this.address(vector, offset, stride), 8 * stride);
  }

  /** The address of the current terms in a row of the buffer, as a pointer and an offset. */
  row(number: number): [Code, number] {
    return [this.pointer('buffer', i32.load(get(PARAMETERS.frame), Frame.at.buffer), 8), number * ROW_BYTES];
  }

  /** The index of the current terms. */
  index(): Code {
    const local = this.local();
    const first = f64.add(
      f64.load(get(PARAMETERS.run), Run.at.firstIndex),
      f64.fromI32(get(PARAMETERS.from)),
    );
    const two = this.keep(this.prologue, v128.splat(f64.fromI32(i32.constant(2))));
    this.prologue.push(set(local, v128.add(v128.splat(first), v128.constant(0, 1))));
    this.advances.push(set(local, v128.add(get(local), two)));
    return get(local);
  }

  finish(result: Code): FunctionCode {
    const { count } = PARAMETERS;
    const lastMask: Code[] = [];
    const hasTerm = this.keep(lastMask, v128.less(v128.constant(0, 1), v128.splat(f64.fromI32(get(count)))));
    const stores = this.stores.map((store) => store((value) => value, false));
    const lastStores = this.stores.map((store) => store((value) => v128.and(hasTerm, value), true));
    const next = [stores, this.advances, set(count, i32.add(get(count), i32.constant(-2)))];
    const terms = loop(this.body, i32.atMost(get(count), i32.constant(2)), next);
    return {
      parameters: Array<number>(PARAMETER_COUNT).fill(TYPE.i32),
      result: TYPE.f64,
      locals: this.locals,
      body: [this.prologue, terms, lastMask, lastStores, this.epilogue, result],
    };
  }

  /** An address that moves on by so many bytes with each term. */
  pointer(key: string, start: Code, bytes: number): Code {
    if (!this.named.has(key)) {
      const local = this.local(TYPE.i32);
      this.prologue.push(set(local, start));
      this.advances.push(set(local, i32.add(get(local), i32.constant(2 * bytes))));
      this.named.set(key, get(local));
    }
    return this.named.get(key)!;
  }
}

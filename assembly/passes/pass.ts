// Passes are loops over a few arrays that belong to no base. src/core/wasm/pass.ts hands them their arrays in pieces.
// A kernel sees whole pairs only, and adds its findings to `results` lane by lane.
import { Vector } from "../simd/arrays";
import { firstLane, lanes, secondLane } from "../simd/lanes";
import { Measured } from "./results";

/** The most entries that a kernel gets at once. */
export const PIECE = 2048;
export const MOST_OPERANDS = 10;
export const MOST_NUMBERS = 8;
export const MOST_RESULTS = Measured.FallTowardsXbar + 1;

/** Where the arrays of a pass start, in bytes. */
export const enum PassPart {
  Numbers,
  /** A pair for each, whose sum is the result. */
  Results = Numbers + 8 * MOST_NUMBERS,
  /** Of the inputs, and then the outputs. */
  Addresses = Results + 16 * MOST_RESULTS,
  EntrySizes = Addresses + 4 * MOST_OPERANDS,
  /** What runOnLastEntry needs. */
  LastEntries = EntrySizes + 4 * MOST_OPERANDS,
  End = LastEntries + 24 * MOST_OPERANDS + 8 * MOST_RESULTS,
}

@final @unmanaged
export class Pass {
  /** For the kernel's formula. */
  @inline get numbers(): Vector { return changetype<Vector>(this); }
  @inline get results(): Vector { return changetype<Vector>(changetype<usize>(this) + PassPart.Results); }
  @inline private get addresses(): usize { return changetype<usize>(this) + PassPart.Addresses; }
  @inline private get entrySizes(): usize { return changetype<usize>(this) + PassPart.EntrySizes; }
  @inline get lastEntries(): Vector { return changetype<Vector>(changetype<usize>(this) + PassPart.LastEntries); }

  @inline address(operand: i32): usize { return load<usize>(this.addresses + 4 * operand); }
  @inline setAddress(operand: i32, address: usize): void { store<usize>(this.addresses + 4 * operand, address); }
  @inline entryBytes(operand: i32): usize { return load<usize>(this.entrySizes + 4 * operand); }

  @inline number(which: i32): v128 { return f64x2.splat(this.numbers[which]); }
  @inline vector(operand: i32): Vector { return changetype<Vector>(this.address(operand)); }
  @inline flags(operand: i32): Flags { return changetype<Flags>(this.address(operand)); }

  @inline add(result: i32, value: v128): void { this.results.addPair(2 * result, value); }
  /** For a count that was taken by subtracting masks. */
  @inline addCount(result: i32, count: v128): void {
    this.add(result, lanes(<f64>i64x2.extract_lane(count, 0), <f64>i64x2.extract_lane(count, 1)));
  }
  /** For the largest of numbers that are not negative. The second of its pair stays 0. */
  @inline raise(result: i32, value: v128): void {
    this.results[2 * result] = max(this.results[2 * result], max(firstLane(value), secondLane(value)));
  }
}

/** Bytes, each of which fills its lane. So -1 is a mask. */
@final @unmanaged
export class Flags {
  @inline pair(i: i32): v128 {
    const both = v128.load_splat<u16>(changetype<usize>(this) + <usize>i);
    return i8x16.shuffle(both, both, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  }

  @inline @operator("[]") get(i: i32): i32 { return load<i8>(changetype<usize>(this) + <usize>i); }
  @inline @operator("[]=") set(i: i32, value: i32): void { store<i8>(changetype<usize>(this) + <usize>i, value); }

  /** Entries from i on, a byte each. */
  @inline sixteen(i: i32): v128 { return v128.load(changetype<usize>(this) + <usize>i); }
  @inline setFour(i: i32, bytes: v128): void { v128.store_lane<u32>(changetype<usize>(this) + <usize>i, bytes, 0); }

  @inline setPair(i: i32, mask: v128): void {
    v128.store_lane<u8>(changetype<usize>(this) + <usize>i, mask, 0);
    v128.store_lane<u8>(changetype<usize>(this) + <usize>i, mask, 8, 1);
  }
}

/** The last entry of an odd count is made a pair with itself, and counts in the first lane alone. */
function runOnLastEntry(pass: Pass, kernel: u32, last: i32, inputs: i32, operands: i32): void {
  const originals = pass.lastEntries.from(2 * MOST_OPERANDS);
  const earlier = originals.from(MOST_OPERANDS);
  for (let operand = 0; operand < operands; operand++) {
    const bytes = pass.entryBytes(operand);
    const entry = pass.address(operand) + bytes * last;
    pass.lastEntries.setPair(2 * operand, bytes == 1 ? v128.load_splat<u8>(entry) : v128.load_splat<f64>(entry));
    pass.setAddress(operand, pass.lastEntries.address(2 * operand));
    store<usize>(originals.address(operand), entry);
  }
  for (let result = 0; result < MOST_RESULTS; result++) earlier[result] = pass.results[2 * result + 1];
  call_indirect<void>(kernel, pass, 2);
  for (let result = 0; result < MOST_RESULTS; result++) pass.results[2 * result + 1] = earlier[result];
  for (let operand = inputs; operand < operands; operand++) {
    memory.copy(load<usize>(originals.address(operand)), pass.address(operand), pass.entryBytes(operand));
  }
}

/** @param kernel the table index of a function of a pass and an even count */
export function runPass(pass: Pass, kernel: u32, count: i32, inputs: i32, operands: i32): void {
  call_indirect<void>(kernel, pass, count & ~1);
  if (count & 1) runOnLastEntry(pass, kernel, count - 1, inputs, operands);
}

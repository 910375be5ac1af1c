// Runs a loop of assembly/passes over arrays. Those in the kernels' memory are used in place, and all others are
// copied in pieces that stay in the cache. The pieces are the same either way, and so are the results.
import type { ReadonlyVector, Vector } from '../support/vectors.js';
import { anyArena, arenaOf, PASS_ROOM, type Arena } from './arena.js';
import type { CoreExports, PassName } from './exports.js';

/** A number stands for an array that holds it throughout. */
export type Input = ReadonlyVector | Int8Array | number;
export type Output = Vector | Int8Array;

/** Copying an array of this length is quicker than finding out where it lies. */
const SHORT = 200;
// As in assembly/passes/pass.ts.
const PIECE = 2048;
const MOST_OPERANDS = 10;
const MOST_NUMBERS = 8;
const RESULTS = 11;
const PASS_BYTES = 1024;

/** What a pass has found, until the next one runs. */
export interface Results {
  sum(result: number): number;
  largest(result: number): number;
}

const after = ({ byteOffset, byteLength }: ArrayBufferView): number => byteOffset + byteLength;

/** Staggered, since pieces a power of two apart would compete for the same places in the cache. */
const pieceAddress = (operand: number): number => PASS_ROOM + PASS_BYTES + operand * (8 * PIECE + 320);

class Room implements Results {
  readonly buffer: ArrayBuffer;
  readonly addresses: Uint32Array;
  readonly entryBytes: Uint32Array;
  /** For each operand, room for a piece. */
  private readonly doubles: Float64Array[] = [];
  private readonly bytes: Int8Array[] = [];
  private readonly numbers: Float64Array;
  private readonly results: Float64Array;
  private readonly exports: CoreExports;
  private readonly kernels = new Map<PassName, number>();

  constructor({ buffer, exports }: Arena) {
    this.buffer = buffer;
    this.exports = exports;
    this.numbers = new Float64Array(buffer, PASS_ROOM, MOST_NUMBERS);
    this.results = new Float64Array(buffer, after(this.numbers), 2 * RESULTS);
    this.addresses = new Uint32Array(buffer, after(this.results), MOST_OPERANDS);
    this.entryBytes = new Uint32Array(buffer, after(this.addresses), MOST_OPERANDS);
    for (let operand = 0; operand < MOST_OPERANDS; operand++) {
      this.doubles.push(new Float64Array(buffer, pieceAddress(operand), PIECE));
      this.bytes.push(new Int8Array(buffer, pieceAddress(operand), PIECE));
    }
  }

  sum(result: number): number {
    return this.results[2 * result] + this.results[2 * result + 1];
  }

  largest(result: number): number {
    return Math.max(this.results[2 * result], this.results[2 * result + 1]);
  }

  start(numbers: readonly number[]): void {
    for (let k = 0; k < numbers.length; k++) this.numbers[k] = numbers[k];
    for (let k = 0; k < 2 * RESULTS; k++) this.results[k] = 0;
  }

  /** Points an operand at its piece, which a number fills once and for all. */
  open(operand: number, given: Input, count: number): void {
    this.entryBytes[operand] = given instanceof Int8Array ? 1 : 8;
    this.addresses[operand] = pieceAddress(operand);
    if (typeof given === 'number') this.doubles[operand].fill(given, 0, count);
  }

  run(name: PassName, count: number, inputs: number, operands: number): void {
    let kernel = this.kernels.get(name);
    if (kernel === undefined) this.kernels.set(name, (kernel = this.exports[name]()));
    this.exports.runPass(PASS_ROOM, kernel, count, inputs, operands);
  }

  copyIn(operand: number, array: Input, from: number, to: number): void {
    if (typeof array === 'number') return;
    const piece = (this.entryBytes[operand] === 1 ? this.bytes : this.doubles)[operand];
    if (to - from === array.length) piece.set(array);
    else if (ArrayBuffer.isView(array)) piece.set(array.subarray(from, to));
    else for (let i = from; i < to; i++) piece[i - from] = array[i];
  }

  copyOut(operand: number, array: Output, from: number, to: number): void {
    const piece = (this.entryBytes[operand] === 1 ? this.bytes : this.doubles)[operand];
    if (to - from > 64 && ArrayBuffer.isView(array)) array.set(piece.subarray(0, to - from), from);
    else for (let i = from; i < to; i++) array[i] = piece[i - from];
  }
}

const rooms = new WeakMap<Arena, Room>();

function roomOf(arena: Arena): Room {
  let room = rooms.get(arena);
  if (!room) rooms.set(arena, (room = new Room(arena)));
  return room;
}

function arenaFor(operands: readonly Input[]): Arena {
  for (const operand of operands) {
    const arena = ArrayBuffer.isView(operand) ? arenaOf(operand) : undefined;
    if (arena) return arena;
  }
  return anyArena();
}

function runInPieces(
  room: Room,
  name: PassName,
  inputs: readonly Input[],
  outputs: readonly Output[],
  n: number,
): void {
  const operands = [...inputs, ...outputs];
  // The address of each array that is used in place, and otherwise 0.
  const starts = operands.map((operand) =>
    ArrayBuffer.isView(operand) && operand.buffer === room.buffer ? operand.byteOffset : 0,
  );
  for (let k = 0; k < operands.length; k++) room.open(k, operands[k], PIECE);

  for (let from = 0; from < n; from += PIECE) {
    const to = Math.min(from + PIECE, n);
    for (let k = 0; k < operands.length; k++) {
      if (starts[k]) room.addresses[k] = starts[k] + room.entryBytes[k] * from;
      else if (k < inputs.length) room.copyIn(k, inputs[k], from, to);
    }
    room.run(name, to - from, inputs.length, operands.length);
    for (let k = inputs.length; k < operands.length; k++)
      if (!starts[k]) room.copyOut(k, outputs[k - inputs.length], from, to);
  }
}

function runCopied(
  room: Room,
  name: PassName,
  inputs: readonly Input[],
  outputs: readonly Output[],
  n: number,
): void {
  for (let k = 0; k < inputs.length; k++) {
    room.open(k, inputs[k], n);
    room.copyIn(k, inputs[k], 0, n);
  }
  for (let k = 0; k < outputs.length; k++) room.open(inputs.length + k, outputs[k], n);
  room.run(name, n, inputs.length, inputs.length + outputs.length);
  for (let k = 0; k < outputs.length; k++) room.copyOut(inputs.length + k, outputs[k], 0, n);
}

/**
 * @param inputs an array that is changed is both an input and an output. The first operand must not be a number.
 * @param numbers for the kernel's formula
 */
export function runPass(
  name: PassName,
  inputs: readonly Input[],
  outputs: readonly Output[] = [],
  numbers: readonly number[] = [],
): Results {
  const n = ((inputs[0] ?? outputs[0]) as ReadonlyVector).length;
  const room = roomOf(n <= SHORT ? anyArena() : arenaFor([...inputs, ...outputs]));
  room.start(numbers);
  if (n <= SHORT) runCopied(room, name, inputs, outputs, n);
  else runInPieces(room, name, inputs, outputs, n);
  return room;
}

// Runs a loop of assembly/passes over arrays. Those in the kernels' memory are used in place, and all others are
// copied in pieces that stay in the cache. The pieces are the same either way, and so are the results.
import type { ReadonlyVector, Vector } from '../support/vectors.js';
import { anyArena, arenaOf, PASS_ROOM, type Arena } from './arena.js';
import {
  Compared,
  Digested,
  Extreme,
  Located,
  Losses,
  Measured,
  Missed,
  Placed,
  Reviewed,
  Surveyed,
  Tally,
  MOST_NUMBERS,
  MOST_OPERANDS,
  MOST_RESULTS,
  PassPart,
  PIECE,
} from './boundary.js';
import type { CoreExports } from './exports.js';

/** A number stands for an array that holds it throughout. */
export type Input = ReadonlyVector | Int8Array | number;
export type Output = Vector | Int8Array;

/** Copying an array of this length is quicker than finding out where it lies. */
const SHORT = 200;
const PASS_BYTES = 1024 * Math.ceil(PassPart.End / 1024);

type PassName = Exclude<Extract<keyof CoreExports, `${string}Pass`>, 'runPass'>;

const MEASURES = { ...Located, ...Measured };
/** The places of each pass's results, from assembly/passes/results.ts. */
const RESULTS = {
  drawPass: {},
  disturbPass: {},
  samplePass: {},
  maxNormPass: Extreme,
  placeBoundsPass: Tally,
  projectPass: {},
  countInsidePass: Tally,
  countInfeasiblePass: Tally,
  locatePass: Located,
  measurePass: MEASURES,
  measureFinitePass: MEASURES,
  comparePass: Compared,
  digestPass: Digested,
  placeProbePass: {},
  raiseByChangePass: {},
  stepFromXbarPass: Tally,
  projectedGradientNormPass: Reviewed,
  normAndSecantPass: Reviewed,
  placeTrialPass: Placed,
  splitVariablesPass: Tally,
  freeDotPass: Tally,
  addToFreePass: Tally,
  advancePass: {},
  alongPass: {},
  timesPass: {},
  overPass: {},
  rootPass: {},
  largerSizePass: {},
  dotPass: Tally,
  weightedSquarePass: Tally,
  largestRatioPass: Extreme,
  scatterPass: {},
  unheldPass: {},
  addShiftPass: {},
  inverseDiagonalPass: {},
  addBarrierPass: {},
  stepBarrierPass: Losses,
  leaveBarriersPass: Tally,
  landPass: {},
  overrunPass: Extreme,
  unpressPass: {},
  holdPass: Tally,
  pinPass: Tally,
  snapPass: Tally,
  stopAtZeroPass: Tally,
  usableLevelsPass: {},
  raiseLevelsPass: {},
  standstillReachPass: {},
  followHessianPass: Tally,
  surveyPass: Surveyed,
  downhillPass: {},
  shiftPass: {},
  cutPass: {},
  missesPass: Missed,
  adaptRadiiPass: {},
  limitRadiiPass: {},
  shrinkRadiiPass: {},
} satisfies Record<PassName, Record<string, number>>;

/** What a pass has found, until the next one runs. */
export type Results<Name extends PassName> = {
  readonly [Key in keyof (typeof RESULTS)[Name] & string as Uncapitalize<Key>]: number;
};

/** Getters, so that running a pass makes no garbage. */
function viewOf(name: PassName, pairs: Float64Array): object {
  const view = {};
  for (const [key, place] of Object.entries<number>(RESULTS[name])) {
    const get = (): number => pairs[2 * place] + pairs[2 * place + 1];
    Object.defineProperty(view, key[0].toLowerCase() + key.slice(1), { get });
  }
  return view;
}

/** Staggered, since pieces a power of two apart would compete for the same places in the cache. */
const pieceAddress = (operand: number): number => PASS_ROOM + PASS_BYTES + operand * (8 * PIECE + 320);

class Room {
  readonly buffer: ArrayBuffer;
  readonly addresses: Uint32Array;
  readonly entryBytes: Uint32Array;
  /** For each operand, room for a piece. */
  private readonly doubles: Float64Array[] = [];
  private readonly bytes: Int8Array[] = [];
  private readonly numbers: Float64Array;
  private readonly results: Float64Array;
  private readonly exports: CoreExports;
  private readonly passes = new Map<PassName, { kernel: number; results: object }>();

  constructor({ buffer, exports }: Arena) {
    this.buffer = buffer;
    this.exports = exports;
    this.numbers = new Float64Array(buffer, PASS_ROOM + PassPart.Numbers, MOST_NUMBERS);
    this.results = new Float64Array(buffer, PASS_ROOM + PassPart.Results, 2 * MOST_RESULTS);
    this.addresses = new Uint32Array(buffer, PASS_ROOM + PassPart.Addresses, MOST_OPERANDS);
    this.entryBytes = new Uint32Array(buffer, PASS_ROOM + PassPart.EntrySizes, MOST_OPERANDS);
    for (let operand = 0; operand < MOST_OPERANDS; operand++) {
      this.doubles.push(new Float64Array(buffer, pieceAddress(operand), PIECE));
      this.bytes.push(new Int8Array(buffer, pieceAddress(operand), PIECE));
    }
  }

  passOf(name: PassName): { kernel: number; results: object } {
    let pass = this.passes.get(name);
    if (!pass)
      this.passes.set(name, (pass = { kernel: this.exports[name](), results: viewOf(name, this.results) }));
    return pass;
  }

  start(numbers: readonly number[]): void {
    for (let k = 0; k < numbers.length; k++) this.numbers[k] = numbers[k];
    for (let k = 0; k < 2 * MOST_RESULTS; k++) this.results[k] = 0;
  }

  /** Points an operand at its piece, which a number fills once and for all. */
  open(operand: number, given: Input, count: number): void {
    this.entryBytes[operand] = given instanceof Int8Array ? 1 : 8;
    this.addresses[operand] = pieceAddress(operand);
    if (typeof given === 'number') this.doubles[operand].fill(given, 0, count);
  }

  run(kernel: number, count: number, inputs: number, operands: number): void {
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
  kernel: number,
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
    room.run(kernel, to - from, inputs.length, operands.length);
    for (let k = inputs.length; k < operands.length; k++)
      if (!starts[k]) room.copyOut(k, outputs[k - inputs.length], from, to);
  }
}

function runCopied(
  room: Room,
  kernel: number,
  inputs: readonly Input[],
  outputs: readonly Output[],
  n: number,
): void {
  for (let k = 0; k < inputs.length; k++) {
    room.open(k, inputs[k], n);
    room.copyIn(k, inputs[k], 0, n);
  }
  for (let k = 0; k < outputs.length; k++) room.open(inputs.length + k, outputs[k], n);
  room.run(kernel, n, inputs.length, inputs.length + outputs.length);
  for (let k = 0; k < outputs.length; k++) room.copyOut(inputs.length + k, outputs[k], 0, n);
}

/**
 * @param inputs an array that is changed is both an input and an output. The first operand must not be a number.
 * @param numbers for the kernel's formula
 */
export function runPass<Name extends PassName>(
  name: Name,
  inputs: readonly Input[],
  outputs: readonly Output[] = [],
  numbers: readonly number[] = [],
): Results<Name> {
  const n = ((inputs[0] ?? outputs[0]) as ReadonlyVector).length;
  const room = roomOf(n <= SHORT ? anyArena() : arenaFor([...inputs, ...outputs]));
  const { kernel, results } = room.passOf(name);
  room.start(numbers);
  if (n <= SHORT) runCopied(room, kernel, inputs, outputs, n);
  else runInPieces(room, kernel, inputs, outputs, n);
  return results as Results<Name>;
}

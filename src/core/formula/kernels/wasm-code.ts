// Just enough of WebAssembly's binary format for a kernel. Code is a nested list of bytes, operands first.

export type Code = number | readonly Code[];

function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

const instruction =
  (opcode: Code) =>
  (...operands: Code[]): Code => [operands, opcode];

export const simdInstruction = (opcode: number): ((...operands: Code[]) => Code) => instruction(simd(opcode));

/** The 0 is a hint at the alignment. */
const access =
  (opcode: Code, ...lane: number[]) =>
  (address: Code, offset: number, ...value: Code[]): Code => [
    address,
    value,
    opcode,
    0,
    unsigned(offset),
    lane,
  ];

/** Takes two lanes out of two vectors, whose lanes are numbered 0 to 3. */
const shuffle = (...lanes: [number, number]): ((...operands: Code[]) => Code) =>
  instruction([simd(13), lanes.map((lane) => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte))]);

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const call = (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)];

/** Repeats `before` and `after`, and leaves between the two once `isDone`. */
export function loop(before: Code, isDone: Code, after: Code): Code {
  const [BLOCK, LOOP, NO_RESULT, BRANCH, BRANCH_IF, END] = [0x02, 0x03, 0x40, 0x0c, 0x0d, 0x0b];
  return [BLOCK, NO_RESULT, LOOP, NO_RESULT, before, isDone, BRANCH_IF, 1, after, BRANCH, 0, END, END];
}

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  load: access(0x28),
  add: instruction(0x6a),
  mul: instruction(0x6c),
  atMost: instruction(0x4c),
};

export const f64 = {
  load: access(0x2b),
  store: access(0x39),
  add: instruction(0xa0),
  max: instruction(0xa5),
  fromI32: instruction(0xb7),
};

export const v128 = {
  constant: (first: number, second: number = first): Code => [
    simd(12),
    [...new Uint8Array(Float64Array.of(first, second).buffer)],
  ],
  allOnes: [simd(12), Array<number>(16).fill(0xff)] as Code,
  splat: instruction(simd(20)),
  firstLane: instruction([simd(33), 0]),
  secondLane: instruction([simd(33), 1]),
  firstLanes: shuffle(0, 2),
  secondLanes: shuffle(1, 3),
  outerLanes: shuffle(0, 3),
  /** The second lane of one vector and the first of the next. */
  straddle: shuffle(1, 2),

  load: access(simd(0)),
  loadSplat: access(simd(10)),
  loadFirstLane: access(simd(93)),
  loadSecondLane: access(simd(87), 1),
  store: access(simd(11)),

  and: instruction(simd(78)),
  andNot: instruction(simd(79)),
  or: instruction(simd(80)),
  /** Takes the two choices, then the mask. */
  select: instruction(simd(82)),
  unequal: instruction(simd(72)),
  less: instruction(simd(73)),
  atMost: instruction(simd(75)),
  neg: instruction(simd(237)),
  add: instruction(simd(240)),
  sub: instruction(simd(241)),
  mul: instruction(simd(242)),
  div: instruction(simd(243)),
  min: instruction(simd(244)),
  max: instruction(simd(245)),
};

export interface Signature {
  parameters: readonly number[];
  result: number;
}

export interface FunctionCode extends Signature {
  /** The types of the locals after the parameters. */
  locals: readonly number[];
  body: Code;
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

export function lengthOf(code: Code): number {
  if (typeof code === 'number') return 1;
  let length = 0;
  for (const part of code) length += lengthOf(part);
  return length;
}

/** The length of `v128.store`, without making its code. */
export function lengthOfStore(address: Code, offset: number, value: Code): number {
  const OPCODE_AND_HINT = 3;
  const ofOffset = Math.ceil((32 - Math.clz32(offset | 1)) / 7);
  return lengthOf(address) + lengthOf(value) + OPCODE_AND_HINT + ofOffset;
}

export function codeOfFunction({ locals, body }: FunctionCode): Code {
  const END = 0x0b;
  return [list(locals.map((type) => [1, type])), body, END];
}

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((character) => character.charCodeAt(0)));

/** A module that imports `env.memory` and functions of `core`, and exports its own functions as "0", "1", ... */
export function encodeModule(
  imports: Record<string, Signature>,
  functions: readonly FunctionCode[],
): Uint8Array<ArrayBuffer> {
  const [TYPES, IMPORTS, FUNCTIONS, EXPORTS, BODIES] = [1, 2, 3, 7, 10];
  const [FUNCTION, MEMORY, FUNCTION_TYPE] = [0, 2, 0x60];
  const [WITH_MAXIMUM, MOST_PAGES] = [1, 65536];
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  // Each function has a type of its own, so one number serves as the index of both.
  const signatures = [...Object.values(imports), ...functions];
  const indexOf = (k: number): Code => unsigned(signatures.length - functions.length + k);
  const module = [
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(
      TYPES,
      signatures.map(({ parameters, result }) => [FUNCTION_TYPE, list(parameters), list([result])]),
    ),
    section(IMPORTS, [
      [name('env'), name('memory'), MEMORY, WITH_MAXIMUM, 0, unsigned(MOST_PAGES)],
      ...Object.keys(imports).map((imported, k) => [name('core'), name(imported), FUNCTION, k]),
    ]),
    section(
      FUNCTIONS,
      functions.map((_, k) => indexOf(k)),
    ),
    section(
      EXPORTS,
      functions.map((_, k) => [name(String(k)), FUNCTION, indexOf(k)]),
    ),
    section(
      BODIES,
      functions.map((each) => sized(codeOfFunction(each))),
    ),
  ];
  return Uint8Array.from(flatten(module));
}

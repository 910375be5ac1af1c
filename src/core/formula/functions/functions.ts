// All that the compiler knows of each function of one argument. A new one needs its name and its entry here, and
// nothing else on the host's side. docs/compiler.md has an example.
import { anyExports } from '../../wasm/arena.js';
import type { CoreFunctions, VectorFunction } from '../../wasm/boundary.js';
import { absolute, exponential, holdsZero, logarithm, rising, wave, type Interval } from './interval.js';

export type FunctionName = 'exp' | 'log' | 'sqrt' | 'sin' | 'cos' | 'atan' | 'tanh' | 'abs' | 'floor';

/** What a derivative is written with. */
export interface Algebra<T> {
  zero: T;
  one: T;
  constant(value: number): T;
  apply(op: FunctionName | 'add' | 'sub' | 'mul' | 'neg' | 'pow' | 'less', ...args: T[]): T;
  select(condition: T, yes: T, no: T): T;
}

/** A quotient is kept in two parts, so that the chain rule can divide last. */
export interface Slope<T> {
  factor: T;
  divisor?: T;
}

/**
 * At an `edge` the domain ends. At a `seam`, f is defined but may have a kink. A `saturation` is a function that has
 * become flat in doubles.
 */
export type Hazard = 'edge' | 'seam' | 'saturation';

export interface FunctionEntry {
  evaluate: (a: number) => number;
  /** For two lanes: WebAssembly's own opcode, a function of assembly/programs/maths.ts, or part of what vectorSin gives. */
  instruction: { simd: number } | { call: VectorFunction } | { ofAngle: 'sin' | 'cos' };
  /** The first derivative, from the argument and the result. The second follows from it. Null for a function of data only. */
  slope: (<T>(m: Algebra<T>, a: T, result: T) => Slope<T>) | null;
  /** A range that holds all results. */
  range: (a: Interval) => Interval;
  /** What can go wrong. `where` completes "where ...". */
  hazard: { kind: Hazard; isIn: (a: Interval) => boolean; where: string; isPole?: boolean } | null;
  /** Whether it is finite at an infinite argument. Its derivative there is then taken for 0. */
  levelsOff: boolean;
  /** From Gay, "Writing .nl Files", 2005. */
  nlOpcode: number;
}

type ScalarFunction = Exclude<Extract<keyof CoreFunctions, `scalar${string}`>, 'scalarPow'>;

/** The host's own Math differs between engines in the last bits. */
const inCore =
  (name: ScalarFunction) =>
  (a: number): number =>
    anyExports()[name](a);

const square = <T>(m: Algebra<T>, a: T): T => m.apply('pow', a, m.constant(2));

const saturatesBeyond = (size: number): FunctionEntry['hazard'] => ({
  kind: 'saturation',
  isIn: ({ low, high }) => high < -size || low > size,
  where: 'a function has saturated',
});

export const FUNCTIONS: Record<FunctionName, FunctionEntry> = {
  exp: {
    evaluate: inCore('scalarExp'),
    instruction: { call: 'vectorExp' },
    slope: (_m, _a, result) => ({ factor: result }),
    range: exponential,
    hazard: saturatesBeyond(700),
    levelsOff: true,
    nlOpcode: 44,
  },
  log: {
    evaluate: inCore('scalarLog'),
    instruction: { call: 'vectorLog' },
    slope: (m, a) => ({ factor: m.one, divisor: a }),
    range: logarithm,
    hazard: {
      kind: 'edge',
      isIn: ({ low }) => low <= 0,
      where: 'the argument of a logarithm is not positive',
      isPole: true,
    },
    levelsOff: false,
    nlOpcode: 43,
  },
  sqrt: {
    evaluate: Math.sqrt,
    instruction: { simd: 239 },
    slope: (m, _a, result) => ({ factor: m.constant(0.5), divisor: result }),
    range: rising((a) => Math.sqrt(Math.max(a, 0))),
    hazard: { kind: 'edge', isIn: ({ low }) => low <= 0, where: 'the argument of a root is not positive' },
    levelsOff: false,
    nlOpcode: 39,
  },
  sin: {
    evaluate: inCore('scalarSin'),
    instruction: { ofAngle: 'sin' },
    slope: (m, a) => ({ factor: m.apply('cos', a) }),
    range: wave(inCore('scalarSin'), Math.PI / 2),
    hazard: null,
    levelsOff: false,
    nlOpcode: 41,
  },
  cos: {
    evaluate: inCore('scalarCos'),
    instruction: { ofAngle: 'cos' },
    slope: (m, a) => ({ factor: m.apply('neg', m.apply('sin', a)) }),
    range: wave(inCore('scalarCos'), 0),
    hazard: null,
    levelsOff: false,
    nlOpcode: 46,
  },
  atan: {
    evaluate: inCore('scalarAtan'),
    instruction: { call: 'vectorAtan' },
    slope: (m, a) => ({ factor: m.one, divisor: m.apply('add', m.one, square(m, a)) }),
    range: rising(inCore('scalarAtan')),
    hazard: null,
    levelsOff: true,
    nlOpcode: 49,
  },
  tanh: {
    evaluate: inCore('scalarTanh'),
    instruction: { call: 'vectorTanh' },
    slope: (m, _a, result) => ({ factor: m.apply('sub', m.one, square(m, result)) }),
    range: rising(inCore('scalarTanh')),
    hazard: saturatesBeyond(18),
    levelsOff: true,
    nlOpcode: 37,
  },
  abs: {
    evaluate: Math.abs,
    instruction: { simd: 236 },
    // One-sided at 0, which gives abs(x)^2 its right curvature there.
    slope: (m, a) => ({ factor: m.select(m.apply('less', a, m.zero), m.apply('neg', m.one), m.one) }),
    range: absolute,
    hazard: { kind: 'seam', isIn: holdsZero, where: 'the argument of abs is 0' },
    levelsOff: false,
    nlOpcode: 15,
  },
  floor: {
    evaluate: Math.floor,
    instruction: { simd: 117 },
    slope: null,
    range: rising(Math.floor),
    hazard: null,
    levelsOff: false,
    nlOpcode: 13,
  },
};

/** Undefined for any other operation. */
export const functionOf = (op: string): FunctionEntry | undefined =>
  Object.hasOwn(FUNCTIONS, op) ? FUNCTIONS[op as FunctionName] : undefined;

/** A table of its own for one stage of the compiler. */
export function fromFunctions<T>(
  make: (entry: FunctionEntry, name: FunctionName) => T,
): Record<FunctionName, T> {
  const names = Object.keys(FUNCTIONS) as FunctionName[];
  return Object.fromEntries(names.map((name) => [name, make(FUNCTIONS[name], name)])) as Record<
    FunctionName,
    T
  >;
}

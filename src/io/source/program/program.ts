// The loop-level program that stands between a problem and its source file. It knows no language.
import type { FunctionName } from '../../../core/formula/functions/functions.js';

export type Operator = 'add' | 'sub' | 'mul' | 'div' | 'neg' | 'less' | 'atMost' | 'equal';
export type Logic = 'true' | 'false' | 'and' | 'or' | 'not' | 'select';
/** `over` is a quotient within a derivative, which is NaN where it has underflowed. */
export type Callable = FunctionName | 'pow' | 'atan2' | 'min' | 'max' | 'cbrt' | 'over';
/** `earlier` and `later` choose one of two positions. */
export type Operation = Operator | Logic | Callable | 'square' | 'earlier' | 'later';

export interface Literal {
  kind: 'literal';
  value: number;
  /** Whether it counts or locates entries. */
  isWhole: boolean;
}

/** A field belongs to the problem. Any other vector is an argument of the routine, or its working space. */
export interface Vector {
  name: string;
  isField: boolean;
}

/** Where the terms of a loop find their entries of a vector. The terms are numbered by t, from 0. */
export type Place =
  | { kind: 'fixed'; at: Expression }
  /** t, in a vector that has one entry for each term */
  | { kind: 'every' }
  /** first + stride t */
  | { kind: 'strided'; first: Expression; stride: Expression }
  /** list[first + t] */
  | { kind: 'listed'; list: Vector; first: Expression };

export interface Entry {
  kind: 'entry';
  vector: Vector;
  place: Place;
}

export interface Local {
  kind: 'local';
  name: string;
}

export type Expression =
  | Literal
  | Entry
  | Local
  | { kind: 'field'; name: string }
  /** The entry of a field that belongs to the current run. */
  | { kind: 'ofRun'; name: string }
  /** first + step r, where r numbers the runs from 0 */
  | { kind: 'byRun'; first: Expression; step: Expression }
  /** first + t, as a real number */
  | { kind: 'index'; first: Expression }
  | { kind: 'position'; place: Place }
  | { kind: 'apply'; op: Operation; args: Expression[] };

export interface Let {
  kind: 'let';
  name: string;
  value: Expression;
  isCondition: boolean;
}

/** `define` sets every entry of a working vector, which has no values before. `raise` keeps the larger number. */
export interface Store {
  kind: 'store';
  target: Entry | Local;
  how: 'set' | 'add' | 'raise' | 'define';
  value: Expression;
}

/** A loop's terms are independent of each other, but for what they add up. */
export type Extent =
  | { kind: 'once' }
  | { kind: 'range'; count: Expression }
  /** Several ranges of one length, which are called runs. */
  | { kind: 'grid'; runs: Expression; count: Expression }
  /** Runs whose lengths are a field. */
  | { kind: 'runs'; runs: Expression; counts: string };

export interface Loop {
  kind: 'loop';
  extent: Extent;
  body: (Let | Store)[];
}

/** Runs a routine of the problem's base. Its result is added to the local `f`, if it is wanted. */
export interface Call {
  kind: 'call';
  routine: RoutineName;
  args: string[];
  keepsResult: boolean;
}

export type Statement = Loop | Call;

export interface Room {
  name: string;
  length: Expression;
  isWhole: boolean;
  /** What it holds at first. */
  start: 'zeros' | 'anything' | 'defined';
}

export interface Routine {
  inputs: string[];
  /** The caller provides these. A base adds to them, and so takes them as they are. */
  outputs: Room[];
  work: Room[];
  /** Whether it returns the local `f`, which starts at 0. */
  returnsValue: boolean;
  body: Statement[];
}

export type ResidualRoutines = Record<'residuals' | 'jacobian_vector' | 'jacobian_transpose_vector', Routine>;

/**
 * `gradient` gives the value too. `pattern` and `entries` list the Hessian's lower triangle: the n entries of the
 * diagonal, and then further ones, which add up where they repeat.
 */
export interface Routines extends Partial<ResidualRoutines> {
  gradient: Routine;
  product: Routine;
  pattern?: Routine;
  entries?: Routine;
}

export type RoutineName = keyof Routines;

export const routinesIn = (routines: Routines): [RoutineName, Routine][] =>
  Object.entries(routines).filter(([, routine]) => routine) as [RoutineName, Routine][];

/** The value of a field. A `Literal` is one number. */
export type Datum = Literal | Float64Array | Int32Array;
export type Fields = Map<string, Datum>;

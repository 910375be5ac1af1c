// The host's side of assembly/core/watch.ts, which finds where a point lies while an evaluation reads it.
import { Watch as Record } from './boundary.js';

/** An array, or one number for all variables. */
type Operand = Float64Array | number;

export interface Watched {
  lower: Float64Array;
  upper: Float64Array;
  roles: Int8Array;
  margins: Operand;
  slacks: Operand;
}

const INFEASIBLE = Record.at.infeasible / 4;
const MISIDENTIFIED = Record.at.misidentified / 4;
const MISSES_DEGENERATE = Record.at.missesDegenerate / 4;
const IS_ON = Record.at.isOn / 4;

const addressOf = (operand: Operand | Int8Array): number =>
  typeof operand === 'number' ? 0 : operand.byteOffset;

export class Watch {
  private readonly words: Int32Array;
  /** What the record describes now. Several runs may take turns on one problem. */
  private loaded: Watched | undefined = undefined;

  constructor(buffer: ArrayBuffer, address: number) {
    this.words = new Int32Array(buffer, address, Record.bytes / 4);
  }

  /** Whether the arrays lie where the kernels can read them. */
  reaches(watched: Watched): boolean {
    const isInPlace = (operand: Operand | Int8Array): boolean =>
      typeof operand === 'number' || operand.buffer === this.words.buffer;
    return Object.values(watched).every(isInPlace);
  }

  /** For the next evaluation. */
  open(watched: Watched): void {
    if (watched !== this.loaded) this.load(watched);
    this.words[INFEASIBLE] = 0;
    this.words[MISIDENTIFIED] = 0;
    this.words[MISSES_DEGENERATE] = 0;
    this.words[IS_ON] = 1;
  }

  close(): void {
    this.words[IS_ON] = 0;
  }

  get isFeasible(): boolean {
    return this.words[INFEASIBLE] === 0;
  }

  get misidentified(): number {
    return this.words[MISIDENTIFIED];
  }

  get holdsDegenerate(): boolean {
    return this.words[MISSES_DEGENERATE] === 0;
  }

  private load(watched: Watched): void {
    const { margins, slacks } = watched;
    const view = new DataView(this.words.buffer, this.words.byteOffset, Record.bytes);
    for (const name of ['lower', 'upper', 'roles', 'margins', 'slacks'] as const)
      view.setUint32(Record.at[name], addressOf(watched[name]), true);
    view.setUint32(Record.at.original, this.words.byteOffset, true);
    if (typeof margins === 'number') view.setFloat64(Record.at.margin, margins, true);
    if (typeof slacks === 'number') view.setFloat64(Record.at.slack, slacks, true);
    this.loaded = watched;
  }
}

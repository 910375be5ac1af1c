import type { CoreFunctions, Op } from './boundary.js';

export interface CoreExports extends CoreFunctions {
  /** Holds the kernels that jobs refer to by index. */
  table: WebAssembly.Table;
  /** From assembly/bases/minpack2/minimal-surface.ts. */
  enneper(across: number, along: number): number;
}

/** Evaluates a user's base for the kernels. The arguments are addresses, negative from 2 GiB on. */
export type HostCall = (op: Op, x: number, v: number, out: number) => number;

/** What the kernels import. */
export interface Host {
  evaluate: HostCall;
  openRound(kind: number, chunks: number): boolean;
  shareOut(job: number, from: number, to: number): void;
  closeRound(kind: number, chunks: number, wasShared: 0 | 1): number;
}

/** Installs a base in an open job. */
export type Installer = (job: number) => void;

import type { CoreFunctions } from './boundary.js';

export interface CoreExports extends CoreFunctions {
  /** Holds the kernels that jobs refer to by index. */
  table: WebAssembly.Table;
  /** From assembly/bases/minpack2/minimal-surface.ts. */
  enneper(across: number, along: number): number;
}

/** Installs a base in an open job. */
export type Installer = (job: number) => void;

import type { Domain } from '../constraints/types.js';
import type { BaseSpec, Guarantee } from '../spec/types.js';
import type { PerVariable } from '../support/vectors.js';
import type { Evaluator } from '../wasm/evaluator.js';
import type { Kernel } from '../wasm/layout.js';

/** A base function at one size, wherever it came from. */
export interface Base {
  /** For messages. */
  name: string;
  /** As the complete spec holds it. */
  spec: BaseSpec;
  kernel: Kernel;
  /** Gives the kernel its data. */
  load?(evaluator: Evaluator): void;
  start: PerVariable;
  /** Called on the bare base. A search also says what it has shown, which then stands in place of `guarantee`. */
  minimiser(
    evaluator: Evaluator,
    progress: (fraction: number) => void,
  ): { x: Float64Array; guarantee?: Guarantee };

  guarantee: Guarantee;
  convex: boolean;
  /** How a base that is not known to be convex could come to be. */
  convexityAdvice?: string;
  /** True unless the Hessian is known to be positive definite at the minimiser. */
  maybeSingular: boolean;
  domain?: Domain;
  /** Whether the base is strictly convex within its domain. */
  convexWithinDomain?: boolean;
  warnings: string[];
}

import type { SparsePattern } from '../linear-algebra/sparse.js';
import type { HKind } from '../spec/types.js';
import type { PerVariable } from '../support/vectors.js';

/** Which bound is active at xbar. The number is also the sign of the variable's h-term. */
export const LOWER = 1;
export const FREE = 0;
export const UPPER = -1;

export interface Box {
  lower: Float64Array;
  upper: Float64Array;
}

/** A solution, with room for what is chosen around it. */
export interface Site extends Box {
  xbar: Float64Array;
  side: Int8Array;
}

/** It joins two variables where the Hessian's pattern has an entry. */
export interface Graph {
  /** 1 for a hub. A region that grew through one would scatter over all its neighbours. */
  isHub: Uint8Array;
  /** Both triangles. It is not called where all variables are hubs. */
  neighbours(): SparsePattern;
}

/** What some choices need to know of the base. Each is worked out when it is first asked for. */
export interface BaseTraits {
  graph(): Graph;
  /** What relative multipliers are multiples of, before the spec's factor. */
  scale(): PerVariable;
}

export interface Constraints extends Box {
  /** LOWER, FREE or UPPER for each variable. */
  side: Int8Array;
  /** The multiplier of an active variable. */
  beta: PerVariable;
  /** Absent where h or the box is the user's own. */
  h?: BuiltInH;
}

export interface BuiltInH {
  kind: HKind | readonly HKind[];
  alpha: PerVariable;
}

export const kindAt = ({ kind }: Pick<BuiltInH, 'kind'>, i: number): HKind =>
  typeof kind === 'string' ? kind : kind[i];

/** The region around xbar in which a base is smooth and finite. */
export interface Domain {
  lower: PerVariable;
  upper: PerVariable;
  /** Whether the limits themselves lie outside. */
  open: boolean;
  /** What happens beyond, to complete "where ...". */
  beyond: string;
}

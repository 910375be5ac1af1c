// A suite as users describe it. docs/suites.md is the manual.
import type { BaseFilter } from '../../core/bases/catalogue/catalogue.js';
import type { Tolerances } from '../../core/judge/index.js';
import type { BaseSpec, ChosenStart, CompleteSpec, HKind, Spec, Suggested } from '../../core/spec/types.js';
import type { Budget } from '../run/types.js';

/** Every combination of the lists is a problem. A list left out leaves that field of the spec at its default. */
export interface Suite {
  version?: 1;
  /** Bases and names of CUTEst's problems, or a filter on the catalogue. */
  bases?: readonly BaseSpec[] | BaseFilter;
  /** Each snaps to the base's nearest valid n. Default 100, and for a problem of CUTEst its usual size. */
  sizes?: readonly number[];
  /** Fractions of the variables, half of each on lower bounds and half on upper ones. */
  active?: readonly number[];
  /** Fractions of the active bounds. */
  degenerate?: readonly number[];
  h?: readonly HKind[];
  starts?: readonly ChosenStart[];
  seeds?: readonly number[];
  /** Lists for any other fields of a spec, by their paths, such as `{ 'transform.warp': [0, 0.8] }`. */
  vary?: Readonly<Record<string, readonly unknown[]>>;
  /** Further fields for every combination. */
  spec?: Omit<Spec, 'base' | 'n'>;
  /** Problems to add as they are. */
  specs?: readonly Spec[];
  budget?: Partial<Budget>;
  tolerances?: Tolerances;
}

type AtEdition<Name extends string, Edition extends number> = Name | `${Name}@${Edition}`;
export type SuiteName =
  | AtEdition<'quick' | 'edge' | 'unique' | 'cutest' | 'cutest-small', 1>
  | AtEdition<'smoke' | 'standard' | 'degeneracy' | 'qp' | 'large', 2>
  | AtEdition<'hard', 1>
  | AtEdition<'large', 3>;

/** A suite, the name of a built-in one or of a problem of CUTEst, or just specs. */
export type SuiteInput = Suite | Suggested<SuiteName> | readonly Spec[] | Spec;

export interface ExpandedSuite {
  specs: CompleteSpec[];
  /** Where a base does not allow a size that was asked for. */
  snapped: { base: string; requested: number; n: number }[];
  budget: Partial<Budget>;
  tolerances: Tolerances;
}

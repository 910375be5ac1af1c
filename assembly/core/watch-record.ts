import { Vector } from "../simd/arrays";

/** What a benchmark wants to know of each point that a solver evaluates. The host fills it in; see watch.ts. */
@final @unmanaged
export class Watch {
  /** Variables that are outside by more than their slack, and bounds that are missed or spurious. */
  infeasible: i32;
  misidentified: i32;
  isOn: i32;
  /** 1 if the point is off a degenerate bound. Threads work on copies of this record, and set it in the `original`. */
  missesDegenerate: i32;
  original: Watch;

  lower: Vector;
  upper: Vector;
  roles: usize;
  /** For each variable, or null where all have the number below. */
  margins: Vector | null;
  slacks: Vector | null;
  margin: f64;
  slack: f64;
}

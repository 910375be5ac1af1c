// The outer products of a fit to a data matrix, whose rows of J all have the same unbroken columns. Four rows go
// through the Hessian together, which reads and writes it a quarter as often. Each entry still gets them in order.
import { Triangle } from "../hessian/triangle";
import { Vector } from "../simd/arrays";
import { firstLane, k } from "../simd/lanes";
import { Room } from "./records";

export const DENSE_ROWS = 4;

/** Whether row a of W has its diagonal entry alone, and that is not 0. */
@inline function standsAlone(room: Room, a: i32): bool {
  const at = room.termRowStart[a];
  return room.termRowStart[a + 1] == at + 1 && room.termValues[at] != 0;
}

/** Whether `addDenseRows` can take the rows from a on. */
export function areDenseRows(room: Room, a: i32): bool {
  const rowStart = room.jacobianRowStart;
  const columns = room.jacobianColumns;
  const length = rowStart[a + 1] - rowStart[a];
  const first = columns[rowStart[a]];
  for (let row = a; row < a + DENSE_ROWS; row++) {
    const start = rowStart[row];
    if (length == 0 || rowStart[row + 1] - start != length || !standsAlone(room, row)) return false;
    if (columns[start] != first || columns[start + length - 1] != first + length - 1) return false;
  }
  return true;
}

@inline function added(sum: v128, f0: v128, f1: v128, f2: v128, f3: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return sum + f0 * a + f1 * b + f2 * c + f3 * d;
}

export function addDenseRows(room: Room, a: i32, hessian: Triangle, values: Vector): void {
  const start = room.jacobianRowStart[a];
  const length = room.jacobianRowStart[a + 1] - start;
  const weights = room.termValues.from(room.termRowStart[a]);
  const r0 = room.jacobianValues.from(start);
  const r1 = r0.from(length);
  const r2 = r1.from(length);
  const r3 = r2.from(length);
  const rowEnds = hessian.rowStart.from(room.jacobianColumns[start] + 1);

  // Two rows of the Hessian at a time. Each ends with the columns of J, as far as its diagonal.
  for (let i = 0; i < length; i += 2) {
    const f0 = k(weights[0] * r0[i]);
    const f1 = k(weights[1] * r1[i]);
    const f2 = k(weights[2] * r2[i]);
    const f3 = k(weights[3] * r3[i]);
    const upper = values.from(rowEnds[i] - (i + 1));
    if (i + 1 == length) {
      for (let j = 0; j < i; j += 2) {
        upper.setPair(j, added(upper.pair(j), f0, f1, f2, f3, r0.pair(j), r1.pair(j), r2.pair(j), r3.pair(j)));
      }
    } else {
      const g0 = k(weights[0] * r0[i + 1]);
      const g1 = k(weights[1] * r1[i + 1]);
      const g2 = k(weights[2] * r2[i + 1]);
      const g3 = k(weights[3] * r3[i + 1]);
      const lower = values.from(rowEnds[i + 1] - (i + 2));
      for (let j = 0; j < i; j += 2) {
        const p0 = r0.pair(j);
        const p1 = r1.pair(j);
        const p2 = r2.pair(j);
        const p3 = r3.pair(j);
        upper.setPair(j, added(upper.pair(j), f0, f1, f2, f3, p0, p1, p2, p3));
        lower.setPair(j, added(lower.pair(j), g0, g1, g2, g3, p0, p1, p2, p3));
      }
      lower.setPair(i, added(lower.pair(i), g0, g1, g2, g3, r0.pair(i), r1.pair(i), r2.pair(i), r3.pair(i)));
    }
    upper[i] = firstLane(added(k(upper[i]), f0, f1, f2, f3, k(r0[i]), k(r1[i]), k(r2[i]), k(r3[i])));
  }
}

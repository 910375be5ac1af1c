// Minimises |A d + r| on a box, by Lawson and Hanson's active sets and Householder's reflections.
// AᵀA is never formed, so this resolves a condition of A up to about 1e14, where Newton's method stops at 1e7.
import { addScaled, dot } from './dense.js';

export interface LinearSystem {
  columns: Float64Array[];
  /** r, the residuals where d is 0. */
  residuals: Float64Array;
}

/** A column counts as a mixture of others once less than this share of it is left. */
const DEPENDENT = 32 * Number.EPSILON;
/** Multiplications: a few seconds. */
const MOST_WORK = 4e9;
const MOST_CHANGES_PER_VARIABLE = 20;

const normOf = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

/** Reflects the rows from `row` on, so that the pivot has zeros below that row. The vectors include the pivot. */
function reflect(pivot: Float64Array, row: number, vectors: Float64Array[]): void {
  const normal = pivot.slice(row);
  normal[0] += (normal[0] < 0 ? -1 : 1) * normOf(normal);
  const square = dot(normal, normal);
  if (square === 0) return;
  for (const vector of vectors) {
    const tail = vector.subarray(row);
    addScaled(tail, (-2 * dot(normal, tail)) / square, normal);
  }
  pivot.fill(0, row + 1);
}

/** The same problem in at most n rows. It overwrites the system. */
function shortened({ columns, residuals }: LinearSystem): LinearSystem {
  const rows = Math.min(columns.length, residuals.length);
  for (let k = 0; k < rows; k++) reflect(columns[k], k, [...columns.slice(k), residuals]);
  return { columns: columns.map((column) => column.slice(0, rows)), residuals: residuals.slice(0, rows) };
}

/** The system at a point, reflected until the columns of the free variables form a triangle. */
class Triangle {
  private readonly columns: Float64Array[];
  private readonly residuals: Float64Array;
  private readonly norms: number[];
  /** The free variables whose columns are independent. The others stay where they are. */
  private readonly pivots: number[] = [];

  constructor({ columns, residuals }: LinearSystem, d: Float64Array, free: number[]) {
    this.columns = columns.map((column) => column.slice());
    this.residuals = residuals.slice();
    this.norms = columns.map(normOf);
    columns.forEach((column, j) => addScaled(this.residuals, d[j], column));
    for (const j of free) {
      if (this.newPartOf(j) === undefined) continue;
      reflect(this.columns[j], this.pivots.length, [...this.columns, this.residuals]);
      this.pivots.push(j);
    }
  }

  /** What the pivots' columns lack of this one. */
  private newPartOf(j: number): Float64Array | undefined {
    const part = this.columns[j].subarray(this.pivots.length);
    return normOf(part) > DEPENDENT * this.norms[j] ? part : undefined;
  }

  /** To the least residuals that the free variables can reach, without regard to their bounds. */
  step(): Float64Array {
    const { columns, pivots } = this;
    const step = new Float64Array(columns.length);
    const left = this.residuals.slice();
    for (let row = pivots.length - 1; row >= 0; row--) {
      const j = pivots[row];
      step[j] = -left[row] / columns[j][row];
      addScaled(left, step[j], columns[j]);
    }
    return step;
  }

  /** After that step, f falls by the square of this if variable j is freed. Its sign is the way that j then moves. */
  gainOf(j: number): number {
    const part = this.newPartOf(j);
    return part ? -dot(part, this.residuals.subarray(this.pivots.length)) / normOf(part) : 0;
  }
}

/** The bounds must allow d = 0. If the work runs out, the result is only no worse than that. It overwrites the system. */
export function boundedLeastSquares(
  given: LinearSystem,
  lower: Float64Array,
  upper: Float64Array,
): Float64Array {
  const leastGain = DEPENDENT * normOf(given.residuals);
  const system = shortened(given);
  const n = lower.length;
  const d = new Float64Array(n);
  let free = [...d.keys()].filter((j) => lower[j] < 0 && upper[j] > 0);

  /** Returns the variable whose bound is in the way, if one is. */
  function moveBy(step: Float64Array): number | undefined {
    const endOf = (j: number): number => (step[j] < 0 ? lower[j] : upper[j]);
    let share = 1;
    let blocked: number | undefined;
    for (const j of free) {
      const room = step[j] === 0 ? Infinity : (endOf(j) - d[j]) / step[j];
      if (room < share) [share, blocked] = [room, j];
    }
    for (const j of free) d[j] = Math.min(Math.max(d[j] + share * step[j], lower[j]), upper[j]);
    if (blocked !== undefined) d[blocked] = endOf(blocked);
    return blocked;
  }

  function bestToFree(triangle: Triangle): number | undefined {
    let best: number | undefined;
    let most = leastGain;
    for (let j = 0; j < n; j++) {
      const gain = free.includes(j) ? 0 : triangle.gainOf(j);
      const hasRoom = gain > 0 ? d[j] < upper[j] : d[j] > lower[j];
      if (hasRoom && Math.abs(gain) > most) [most, best] = [Math.abs(gain), j];
    }
    return best;
  }

  const mostChanges = Math.min(MOST_CHANGES_PER_VARIABLE * n, MOST_WORK / (n * n * n));
  for (let changes = 0; changes < mostChanges; changes++) {
    const triangle = new Triangle(system, d, free);
    const blocked = moveBy(triangle.step());
    if (blocked !== undefined) {
      free = free.filter((j) => j !== blocked);
      continue;
    }
    const freed = bestToFree(triangle);
    if (freed === undefined) break;
    free.push(freed);
  }
  return d;
}

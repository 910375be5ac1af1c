// Which variables each residual depends on, directly or through inner sums.
import type { RowPattern } from '../../linear-algebra/sparse.js';
import { reachOf } from '../load/second-order.js';
import type { InnerSum } from '../plan/inner-sum.js';
import type { CompiledSweep, Group } from '../plan/plan.js';
import { IN_RUN } from '../plan/sweep.js';
import type { ResidualPlan } from './plan.js';

/** Upper bounds on the entries of the Jacobian, and on those of the inner sums' derivatives. */
export function entryBoundsOf({ n, sumCount, groups }: ResidualPlan): { entries: number; ofSums: number } {
  const lengths = new Float64Array(sumCount);
  let entries = 0;
  for (const compiled of groups.flatMap(({ sweeps }) => sweeps)) {
    const { sweep, pairs } = compiled;
    sweep.eachRun((runs, at) => {
      const offsets = at + IN_RUN.offsets;
      const count = runs[at + IN_RUN.count];
      const reaches = pairs.map(([, p]) => reachOf(compiled, p, runs[offsets + p], lengths));
      const ofTerm = (term: number): number => {
        let length = 0;
        for (const reach of reaches) length += typeof reach === 'number' ? reach : reach(term);
        return Math.min(length, n);
      };
      const areAlike = reaches.every((reach) => typeof reach === 'number');
      let ofRun = areAlike ? count * ofTerm(0) : 0;
      for (let term = 0; term < count && !areAlike; term++) ofRun += ofTerm(term);

      if (sweep.target) {
        const sum = sweep.target.origin + runs[offsets + sweep.slots.length];
        lengths[sum] = Math.min(lengths[sum] + ofRun, n);
      } else {
        entries += ofRun;
      }
    });
  }
  return { entries, ofSums: lengths.reduce((a, b) => a + b, 0) };
}

/** Takes the columns of one row after the other, in any order and with repeats. */
class RowWriter {
  private readonly pattern: RowPattern;
  /** For each column, the last row that had it. */
  private readonly marks: Int32Array;
  private row = 0;
  private end = 0;
  private isInOrder = true;

  constructor(pattern: RowPattern, n: number) {
    this.pattern = pattern;
    this.marks = new Int32Array(n).fill(-1);
  }

  /** Finishes the rows before this one. */
  moveTo(row: number): void {
    const { rowStart, columns } = this.pattern;
    if (row === this.row) return;
    if (!this.isInOrder) columns.subarray(rowStart[this.row], this.end).sort();
    this.isInOrder = true;
    while (this.row < row) rowStart[++this.row] = this.end;
  }

  add(column: number): void {
    const { rowStart, columns } = this.pattern;
    if (this.marks[column] === this.row) return;
    this.marks[column] = this.row;
    if (this.end > rowStart[this.row] && column < columns[this.end - 1]) this.isInOrder = false;
    columns[this.end++] = column;
  }
}

/** Visits the runs of a group by their first rows. Those of each sweep are in that order already. */
function eachRunInOrder(
  { sweeps }: Group,
  visit: (sweep: CompiledSweep, at: number, row: number) => void,
): void {
  const cursors = sweeps.map(({ sweep }) => ({ runs: sweep.runs, at: 0 }));
  const nextRowOf = (s: number): number =>
    cursors[s].runs[cursors[s].at + IN_RUN.offsets + sweeps[s].sweep.slots.length] ?? Infinity;
  const nextRows = sweeps.map((_, s) => nextRowOf(s));
  for (;;) {
    const s = nextRows.reduce((first, row, other) => (row < nextRows[first] ? other : first), 0);
    if (!(nextRows[s] < Infinity)) return;
    visit(sweeps[s], cursors[s].at, nextRows[s]);
    cursors[s].at += sweeps[s].sweep.runLength;
    nextRows[s] = nextRowOf(s);
  }
}

function writeGroup(group: Group, writer: RowWriter, ofSums: RowPattern): void {
  eachRunInOrder(group, ({ sweep, pairs }, at, firstRow) => {
    const { runs, slots, target } = sweep;
    for (let term = 0; term < runs[at + IN_RUN.count]; term++) {
      writer.moveTo(target ? target.origin + firstRow : firstRow + term);
      for (let k = 0; k < pairs.length; k++) {
        const p = pairs[k][1];
        const position = slots[p].position(runs[at + IN_RUN.offsets + p], term);
        if (position < 0) continue;
        const source = slots[p].source as InnerSum | undefined;
        if (!source) {
          writer.add(position);
          continue;
        }
        const sum = source.origin + position;
        for (let e = ofSums.rowStart[sum]; e < ofSums.rowStart[sum + 1]; e++) writer.add(ofSums.columns[e]);
      }
    }
  });
}

/** Into arrays of zeros that are as long as `entryBoundsOf` says. */
export function writePatterns(plan: ResidualPlan, ofRows: RowPattern, ofSums: RowPattern): void {
  const { n, groups, sumCount, rowCount } = plan;
  const sums = new RowWriter(ofSums, n);
  for (const group of groups.slice(0, -1)) writeGroup(group, sums, ofSums);
  sums.moveTo(sumCount);

  const rows = new RowWriter(ofRows, n);
  writeGroup(groups.at(-1)!, rows, ofSums);
  rows.moveTo(rowCount);
}

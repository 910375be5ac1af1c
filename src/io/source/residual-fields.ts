// The data of a problem's residuals, besides those of its base. A file gets the Jacobian from products.
import type { RowPattern } from '../../core/linear-algebra/sparse.js';
import { keeping } from '../../core/analysis/uncounted.js';
import type { KnownProblem } from '../../core/problem/methods/known.js';
import type { LeastSquares } from '../../core/problem/methods/types.js';
import { hRowsOf } from '../../core/problem/objective/residuals.js';
import { rowPattern, rowsOf } from '../../core/linear-algebra/sparse.js';
import { whole } from './program/build.js';
import type { Datum, Fields } from './program/program.js';

/** Colouring visits each pair of entries in a row. With more pairs, rows are so long that it would gain little. */
const MOST_PAIRS = 1e8;

/** Columns of one colour have no row in common, so one product gives them all. Curtis, Powell and Reid, 1974. */
function coloursOf({ rowStart, columns }: RowPattern, n: number): Int32Array {
  const m = rowStart.length - 1;
  const colours = new Int32Array(n).map((_, column) => column);
  let pairs = 0;
  for (let row = 0; row < m; row++) pairs += (rowStart[row + 1] - rowStart[row]) ** 2;
  if (pairs > MOST_PAIRS) return colours;

  const byColumn = rowPattern(n, m, columns, rowsOf({ n: m, rowStart }));
  const takenFor = new Int32Array(n).fill(-1);
  for (let column = 0; column < n; column++) {
    for (const row of byColumn.columns.subarray(byColumn.rowStart[column], byColumn.rowStart[column + 1]))
      for (let at = rowStart[row]; columns[at] < column; at++) takenFor[colours[columns[at]]] = column;
    colours[column] = takenFor.findIndex((taker) => taker !== column);
  }
  return colours;
}

export function residualFieldsOf(known: KnownProblem, fit: LeastSquares): Fields {
  const { xbar } = known;
  const { active, slopes, offsets } = hRowsOf(known, xbar);
  const pattern = keeping(fit.counters, () => fit.jacobian(xbar));
  const colours = coloursOf(pattern, xbar.length);
  return new Map<string, Datum>([
    ['m', whole(fit.m)],
    ['is_linear', whole(Number(fit.isLinear))],
    ['base_rows', whole(fit.m - active.length)],
    ['h_count', whole(active.length)],
    ['h_places', active],
    ['h_slopes', slopes],
    ['h_offsets', offsets],
    ['jacobian_row_start', pattern.rowStart],
    ['jacobian_columns', pattern.columns],
    ['colours', colours],
    ['colour_count', whole(1 + colours.reduce((a, b) => Math.max(a, b)))],
  ]);
}

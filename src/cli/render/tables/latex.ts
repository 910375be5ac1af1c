// The summary table for a paper. It needs the package booktabs.
import { latexText } from './latex-text.js';
import type { Cell, Table } from './tables.js';

const formatCell = (cell: Cell): string => latexText(String(cell ?? '--'));

const formatRow = (cells: string[]): string => `  ${cells.join(' & ')} \\\\`;

/** A word to a line keeps nine columns within a page. */
const stacked = (title: string): string =>
  `\\shortstack[r]{${title.split(' ').map(formatCell).join('\\\\')}}`;

/**
 * @param comments lines to go above the table, where they are not printed
 * @param warning to be printed below the table
 */
export function latexTable({ head, rows }: Table, comments: string[], warning?: string): string {
  return [
    ...['Needs \\usepackage{booktabs}.', ...comments].map(
      (line) => `% ${line.replace(/\p{Cc}|\^(?=\^)/gu, ' ')}`,
    ),
    `\\begin{tabular}{l${'r'.repeat(head.length - 1)}}`,
    '  \\toprule',
    formatRow(head.map(stacked)),
    '  \\midrule',
    ...rows.map((row) => formatRow(row.map(formatCell))),
    '  \\bottomrule',
    ...(warning
      ? [
          formatRow([
            `\\multicolumn{${head.length}}{p{0.9\\linewidth}}{\\footnotesize ${formatCell(warning)}}`,
          ]),
        ]
      : []),
    '\\end{tabular}',
    '',
  ].join('\n');
}

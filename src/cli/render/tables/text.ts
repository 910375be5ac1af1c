// Tables and facts as aligned text, for a terminal.
import type { Cell, Table } from './tables.js';

export function formatTable({ head, rows }: Table): string {
  const text = (cell: Cell): string => {
    if (typeof cell === 'boolean') return cell ? 'yes' : '';
    return String(cell ?? '-').replaceAll('\n', ' ');
  };
  const widths = head.map((name, k) =>
    rows.reduce((width, row) => Math.max(width, text(row[k]).length), name.length),
  );
  const numeric = head.map(
    (_, k) =>
      rows.some((row) => typeof row[k] === 'number') &&
      rows.every((row) => typeof row[k] !== 'string' || row[k] === 'never'),
  );
  return [head, ...rows]
    .map((row) =>
      row
        .map((cell, k) => text(cell)[numeric[k] ? 'padStart' : 'padEnd'](widths[k]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function formatFacts(facts: [name: string, value: string | number][]): string {
  const width = Math.max(...facts.map(([name]) => name.length));
  return facts.map(([name, value]) => `${name.padEnd(width)}  ${value}`).join('\n');
}

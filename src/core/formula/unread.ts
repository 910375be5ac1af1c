// Data that a formula never reads is usually a slip, such as sum(i=1..n) over rows of which there are more than n.
import type { Extent, Table } from './expression/node.js';

type Noun = [one: string, several: string];

function partRead({ first, last }: Extent, count: number, [one, several]: Noun): string | undefined {
  if (first === 1 && last === count) return undefined;
  return first === last ? `${one} ${first} of ${count}` : `${several} ${first} to ${last} of ${count}`;
}

/** A sum over the pairs i < j reads a square matrix from corner to corner, but for one row and one column. */
function isTriangle({ shape: [rows, columns], read }: Table): boolean {
  const [early, late] = [...read].sort((a, b) => a.first - b.first);
  return (
    rows === columns && early.first === 1 && early.last === rows - 1 && late.first === 2 && late.last === rows
  );
}

function warningOf(table: Table, n: number): string | undefined {
  const { name, shape, read } = table;
  if (read[0].last === 0) return `The formula reads nothing of ${name}.`;
  const nouns: Noun[] =
    shape.length === 1
      ? [['entry', 'entries']]
      : [
          ['row', 'rows'],
          ['column', 'columns'],
        ];
  const parts = shape.flatMap((count, k) => partRead(read[k], count, nouns[k]) ?? []);
  if (parts.length === 0 || isTriangle(table)) return undefined;
  const stopsAtN = shape.some((count, k) => read[k].last === n && count > n);
  const advice = stopsAtN ? ' Check its ranges: n is the number of variables.' : '';
  return `Of ${name}, the formula reads only ${parts.join(', and ')}.${advice}`;
}

/** Call it once the formula has been planned. */
export const unreadWarnings = (tables: readonly Table[], n: number): string[] =>
  tables.flatMap((table) => warningOf(table, n) ?? []);

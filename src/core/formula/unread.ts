// Data that a formula never reads is usually a slip, such as sum(i=1..n) over rows of which there are more than n.
import type { Extent, Table } from './expression/node.js';

function partRead({ first, last }: Extent, count: number, noun: string): string | undefined {
  if (first === 1 && last === count) return undefined;
  const part = first === last ? `${first}` : `${first} to ${last}`;
  return `${noun} ${part} of ${count}`;
}

function warningOf({ name, shape, read }: Table): string | undefined {
  const nouns = shape.length === 1 ? ['entries'] : ['rows', 'columns'];
  if (read[0].last === 0) return `The formula reads nothing of ${name}.`;
  const parts = shape.flatMap((count, k) => partRead(read[k], count, nouns[k]) ?? []);
  if (parts.length === 0) return undefined;
  return `Of ${name}, the formula reads only ${parts.join(', and ')}. Check its ranges: n is the number of variables.`;
}

/** Call it once the formula has been planned. */
export const unreadWarnings = (tables: Iterable<Table>): string[] =>
  [...tables].flatMap((table) => warningOf(table) ?? []);

// Which runs the table shows, and in what order.
import type { RunRow } from '../page-data/packed-runs.js';
import type { ColumnHead } from '../page-data/run-columns.js';

export interface Order {
  column: number;
  isDescending: boolean;
}

type Test = (row: RunRow) => boolean;

/** A measure that was never reached is above all others. An empty cell is NaN. */
const numberIn = (cell: string): number => (cell === 'never' ? Infinity : Number(cell || NaN));

const RELATIONS: Record<string, (cell: number, given: number) => boolean> = {
  '=': (cell, given) => cell === given,
  '<': (cell, given) => cell < given,
  '>': (cell, given) => cell > given,
  '<=': (cell, given) => cell <= given,
  '>=': (cell, given) => cell >= given,
};

/** A word such as n=400 speaks of a column. Any other must be somewhere in the row. */
function testFor(word: string, columns: ColumnHead[]): Test {
  const [, key, relation, value] = /^([^<>=]+)([<>]=?|=)(.+)$/.exec(word) ?? [];
  const k = columns.findIndex((column) => column.key.toLowerCase() === key);
  if (k < 0)
    return ({ cells, remarks }) => [...cells, ...remarks].some((text) => text.toLowerCase().includes(word));
  const given = numberIn(value.replaceAll(',', ''));
  if (Number.isNaN(given)) return ({ cells }) => relation === '=' && cells[k].toLowerCase() === value;
  return ({ cells }) => RELATIONS[relation](numberIn(cells[k]), given);
}

export function filterFor(text: string, columns: ColumnHead[]): Test {
  const tidied = text.toLowerCase().replace(/\s*([<>]=?|=)\s*/g, '$1');
  // A solver's message or name may hold this word too, which says nothing of the run.
  const tests = (tidied.match(/false claim|\S+/g) ?? []).map((word): Test =>
    word === 'failed' ? ({ failed }) => failed : testFor(word, columns),
  );
  return (row) => tests.every((test) => test(row));
}

/** Each different text is compared a few times only, which is what makes 50,000 rows quick. */
function ranksOf(cells: string[]): number[] {
  const texts = [...new Set(cells)].sort(new Intl.Collator('en', { numeric: true }).compare);
  const ranks = new Map(texts.map((text, rank) => [text, text === '' ? NaN : rank]));
  return cells.map((cell) => ranks.get(cell)!);
}

/** Empty cells come last either way, and equal ones keep their order. */
export function sorted<Row extends RunRow>(
  rows: Row[],
  { column, isDescending }: Order,
  columns: ColumnHead[],
): Row[] {
  const cells = rows.map((row) => row.cells[column]);
  const keys = columns[column].isNumber ? cells.map(numberIn) : ranksOf(cells);
  const sign = isDescending ? -1 : 1;
  const places = [...keys.keys()];
  const filled = places.filter((k) => !Number.isNaN(keys[k])).sort((a, b) => sign * (keys[a] - keys[b]) || 0);
  return [...filled, ...places.filter((k) => Number.isNaN(keys[k]))].map((k) => rows[k]);
}

// Refuses rows that summarise the others. The less a row's label shows, the more its numbers must.
import { fileError } from '../../files/access.js';
import {
  ALL_STATISTICS,
  chanceOf,
  COMPUTED,
  LIKELY_A_STATISTIC,
  ONLY_A_STATISTIC,
  statisticNamedBy,
  type Statistic,
} from './statistics.js';

/** How unlikely it must be that data agree with a statistic, by what the label shows. */
const CHANCE = { named: 0.05, odd: 0.1, unlabelled: 1e-4 };
/** A spreadsheet adds up more digits than it shows. */
const SLACK_OF_TOTAL = 1e-3;
/** Without a label, a summary is looked for at either end, and as a first subtotal. */
const ROWS = { first: 200, last: 8, fewestAbove: 3 };
/** The names of rows, and of their groups, stand in the first columns. */
const LEADING = 2;

const MOST_MARKS = 1000;
const MOST_TESTED = 20;
const LONGEST_LABEL = 60;

const CAUSE =
  'This row summarises other rows, as a total or a mean does. Remove it, and any like it. If it is data, label it like the others, and move it in among them.';

/** The statistic that a label names. An odd label is of another kind than the first row's, such as a word among dates. */
type Label = Statistic | 'odd';
/** Picks the rows that a summary may be of. */
type Group = (column: Float64Array) => Float64Array;

interface Columns {
  count: number;
  get(k: number): Float64Array;
}

function kindOf(label: string): string {
  if (label === '') return 'empty';
  return /\d/.test(label) ? 'number' : 'word';
}

/** The run of unmarked rows that comes last before a row, as a subtotal has it. */
function groupAbove(row: number, marked: Set<number>): Group {
  let end = row;
  while (marked.has(end - 1)) end--;
  let start = end;
  while (start > 0 && !marked.has(start - 1)) start--;
  return (column) => column.subarray(start, end);
}

/** That all columns of a row hold the statistic by chance. Infinity if one does not hold it. */
function jointChance(columns: Columns, row: number, statistic: Statistic, group: Group): number {
  let product = 1;
  for (let k = 0; k < columns.count; k++) {
    const chance = chanceOf(columns.get(k)[row], statistic, group(columns.get(k)));
    if (chance === Infinity) return Infinity;
    product *= chance;
  }
  return product;
}

function holdsNamed(
  columns: Columns,
  row: number,
  statistic: Statistic,
  group: Group,
  limit: number,
): boolean {
  if (jointChance(columns, row, statistic, group) < limit) return true;
  if (statistic !== 'total' && statistic !== 'mean') return false;
  // A row of totals may hold something else where a total makes no sense.
  const slack = statistic === 'total' ? SLACK_OF_TOTAL : 0;
  for (let k = 0; k < columns.count; k++)
    if (chanceOf(columns.get(k)[row], statistic, group(columns.get(k)), slack) < CHANCE.named) return true;
  return false;
}

/** A label counts only if all rows that have it are summaries. Otherwise it is a name, or a category. */
function areSummaries(columns: Columns, label: Label, rows: number[], marked: Set<number>): boolean {
  const own = new Set(rows);
  const others: Group = (column) => column.filter((_, row) => !own.has(row));
  // A label that stands once amid the data is likelier a name, so its numbers must tell more.
  const isAmid =
    rows.length === 1 && !marked.has(columns.get(0).length - 1) && !(label === 'total' && rows[0] === 0);
  const limit = isAmid ? CHANCE.named : Infinity;
  // The chances, as multiples of what is allowed.
  let chance = 1;
  for (const row of rows.slice(0, MOST_TESTED)) {
    const groups = [groupAbove(row, marked), others];
    if (label === 'odd') {
      const chances = ALL_STATISTICS.flatMap((statistic) =>
        groups.map((group) => jointChance(columns, row, statistic, group)),
      );
      chance *= Math.min(...chances) / CHANCE.odd;
    } else {
      chance = groups.some((group) => holdsNamed(columns, row, label, group, limit)) ? 0 : Infinity;
    }
    if (!Number.isFinite(chance)) return false;
  }
  return chance < 1;
}

/** Follows the labels of a table while it is read, and then looks at its numbers. */
export class Summaries {
  private rows = 0;
  /** The lines of the rows that may be refused. */
  private readonly lines = new Map<number, number>();
  private readonly lastLines: number[] = [];
  /** The kind of label that each leading column has in the first row. */
  private readonly kinds: string[] = [];
  private readonly labelled = new Map<Label, number[]>();
  /** The rows whose whole label is a statistic's name. */
  private readonly titled: { row: number; text: string; isCertain: boolean }[] = [];

  /** @param isLeading whether it stands before the numbers, where the rows have their names */
  addLabel(text: string, column: number, isLeading: boolean, line: number): void {
    if (isLeading && column < LEADING && kindOf(text) !== (this.kinds[column] ??= kindOf(text)))
      this.mark('odd', line);
    // Numbers and dates sort between a bracket and all letters.
    if ((text >= ')' && text < 'A') || text.length > LONGEST_LABEL) return;
    const statistic = statisticNamedBy(text);
    if (statistic) this.mark(statistic, line);
    if (this.titled.length >= MOST_MARKS || !LIKELY_A_STATISTIC.test(text)) return;
    this.titled.push({ row: this.rows, text, isCertain: column === 0 && ONLY_A_STATISTIC.test(text) });
    this.lines.set(this.rows, line);
  }

  endRow(line: number): void {
    if (this.rows < ROWS.first) this.lines.set(this.rows, line);
    this.lastLines[this.rows++ % ROWS.last] = line;
  }

  check(path: string, count: number, columnOf: (k: number) => Float64Array): void {
    const made: Float64Array[] = [];
    const columns: Columns = { count, get: (k) => (made[k] ??= columnOf(k)) };
    const labelled = Math.min(this.firstTitled(), this.firstLabelled(columns));
    const row = labelled < Infinity ? labelled : this.firstUnlabelled(columns);
    if (row !== undefined)
      throw fileError(path, this.lines.get(row) ?? this.lastLines[row % ROWS.last], CAUSE);
  }

  private mark(label: Label, line: number): void {
    const rows = this.labelled.get(label) ?? [];
    if (rows.length >= MOST_MARKS || rows.at(-1) === this.rows) return;
    rows.push(this.rows);
    this.labelled.set(label, rows);
    this.lines.set(this.rows, line);
  }

  /** The first row that its label alone shows to be a summary, or Infinity. */
  private firstTitled(): number {
    const { titled } = this;
    const named = [...this.labelled].flatMap(([label, rows]) => (label === 'odd' ? [] : rows));
    const marked = new Set([...named, ...titled.map(({ row }) => row)]);
    // Where every row is a statistic, such as a mean, those are the data.
    if (marked.size === this.rows || titled.length === MOST_MARKS) return Infinity;
    let end = this.rows;
    while (marked.has(end - 1)) end--;
    // Any other such label counts below the data, unless it recurs, as a category does.
    const isSingle = (text: string): boolean => titled.filter((other) => other.text === text).length === 1;
    return (
      titled.find(({ row, text, isCertain }) => isCertain || (row >= end && isSingle(text)))?.row ?? Infinity
    );
  }

  private firstLabelled(columns: Columns): number {
    const marked = new Set([...this.labelled.values()].flat());
    const found: number[] = [];
    for (const [label, rows] of this.labelled) {
      const others = this.rows - rows.length;
      const hasEnough = others >= (label === 'odd' ? ROWS.fewestAbove : 2);
      if (this.endsNumberedRows(label, rows[0]) || (hasEnough && areSummaries(columns, label, rows, marked)))
        found.push(rows[0]);
    }
    return Math.min(...found);
  }

  /** "Mean" below rows that are all numbered or dated is a summary, even if it is weighted or out of date. */
  private endsNumberedRows(label: Label, row: number): boolean {
    const odd = this.labelled.get('odd') ?? [];
    const isAtEnd = odd.includes(row) && odd[0] + odd.length === this.rows;
    return (label === 'total' || label === 'mean') && this.kinds[0] === 'number' && isAtEnd;
  }

  private firstUnlabelled(columns: Columns): number | undefined {
    const below: Group = (column) => column.subarray(1);
    const standsFirst = (statistic: Statistic): boolean =>
      jointChance(columns, 0, statistic, below) < CHANCE.unlabelled;
    if (this.rows > ROWS.fewestAbove && COMPUTED.some(standsFirst)) return 0;
    for (let row = ROWS.fewestAbove; row < this.rows; row++) {
      if (row === ROWS.first) row = Math.max(row, this.rows - ROWS.last);
      const above: Group = (column) => column.subarray(0, row);
      for (const statistic of COMPUTED) {
        // Among many rows some agree by chance, so further from the end it takes more, or a total in several columns.
        const tries = statistic === 'total' && columns.count > 1 ? 1 : (this.rows - row) ** 2;
        if (tries * jointChance(columns, row, statistic, above) < CHANCE.unlabelled) return row;
      }
    }
    return undefined;
  }
}

// Lists of numbers as people type them, on a command line or in a form.

const INFINITE = /^([+-]?)(np\.|math\.)?inf(inity)?$/i;
const ABSENT = /^(none|null)$/i;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Undefined if the text is no number. */
function entryOf(text: string): number | null | undefined {
  const item = text.trim().replace('\u2212', '-');
  if (ABSENT.test(item)) return null;
  const sign = INFINITE.exec(item)?.[1];
  if (sign !== undefined) return sign === '-' ? -Infinity : Infinity;
  return DECIMAL.test(item) ? Number(item) : undefined;
}

/** Numbers between commas, with or without brackets. Undefined for other text, such as a lone number or `min(i, 3)`. */
export function typedList(text: string): (number | null)[] | undefined {
  const inBrackets = /^\s*(?:\[(.*)\]|\((.*,.*)\))\s*$/s.exec(text);
  const inside = inBrackets ? (inBrackets[1] ?? inBrackets[2]) : text;
  if (!inBrackets && !inside.includes(',')) return undefined;
  // Within brackets, NumPy, Matlab and Julia part their numbers by blanks or semicolons.
  const items = inside.includes(',') ? inside.replace(/,\s*$/, '').split(',') : inside.trim().split(/[\s;]+/);
  const entries = items.map(entryOf);
  return entries.includes(undefined) ? undefined : (entries as (number | null)[]);
}

/** A list, a number, or else the text, which is then an expression. */
export function typedSide(text: string): (number | null)[] | number | string {
  return typedList(text) ?? entryOf(text) ?? text;
}

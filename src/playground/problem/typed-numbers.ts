// Between the text of a control and the numbers of a spec.
import { brief, counted } from '../../core/support/wording.js';
import { typedNumbers, TypingFault } from '../../io/text/typed-numbers.js';

/** Links and downloads are JSON, which has no infinities. */
const storable = (entry: unknown): unknown =>
  entry === Infinity || entry === -Infinity ? String(entry) : entry;

/** As a spec holds them. Undefined for empty text. */
export function numbersFrom(text: string): unknown {
  if (text.trim() === '') return undefined;
  const read = typedNumbers(text);
  return Array.isArray(read) ? read.map(storable) : storable(read);
}

export const textOfNumbers = (value: unknown = ''): string =>
  Array.isArray(value) ? value.map(String).join(', ') : String(value);

const MOST_SHOWN = 5;

function briefList(entries: unknown[]): string {
  const shown = entries
    .slice(0, MOST_SHOWN)
    .map((entry) => (typeof entry === 'number' ? brief(entry, 6) : String(entry ?? 'none')));
  return shown.join(', ') + (entries.length > MOST_SHOWN ? ', …' : '.');
}

/** Says how the text was taken, so that a wrong reading shows. */
export function readingOf(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (Array.isArray(value))
    return `Read as a list of ${counted(value.length, 'number')}: ${briefList(value)}`;
  const isNumber = typeof value === 'number' || /^-?Infinity$/.test(String(value));
  return `Read as one ${isNumber ? 'number' : 'expression'} for all variables.`;
}

export function numberFrom(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new TypingFault('Type a number.');
  return Number(text);
}

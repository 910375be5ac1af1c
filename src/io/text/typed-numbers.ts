// A number, a list or an expression, as it is typed for a bound or a start. Text that could be read in two ways is refused.
import { Graph } from '../../core/formula/expression/graph.js';
import { Formula } from '../../core/formula/language/formula.js';
import { typedList, typedSide } from './typed-list.js';
import { BoxgenError } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';

/** What is wrong with typed text, in words that need no context. */
export class TypingFault extends Error {}

type Entry = number | null;

const COMMA = /[,;]/g;
/** Blanks between the end of one value and the start of another: those of `-2 -1`, but not those of `-2 - 1`. */
const BLANKS = /(?<=[\p{L}\d.)\]}])\s+(?=[-+\u2212]?[\p{L}\d.(])/gu;
const ADVICE = 'Put commas between the entries of a list, and blanks on both sides of a sign that subtracts.';

/** The pieces between the separators that stand outside all brackets. */
function split(text: string, separator: RegExp): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const { index, 0: found } of text.matchAll(separator)) {
    const piece = text.slice(from, index);
    if (piece.split(/[([{]/).length !== piece.split(/[)\]}]/).length) continue;
    pieces.push(piece);
    from = index + found.length;
  }
  return [...pieces, text.slice(from)];
}

const splitAtBlanks = (text: string): string[] => (/\bif\b/.test(text) ? [text] : split(text.trim(), BLANKS));

/** Undefined if the text is no list. */
function itemsOf(text: string): string[] | undefined {
  const inSquare = /^\[(.*)\]$/s.exec(text)?.[1];
  const inside = inSquare ?? /^\((.*)\)$/s.exec(text)?.[1] ?? text;
  // The brackets of (a) + (b) are no pair.
  const isPair = !/^[^(]*\)/.test(inside) && split(`${inside},`, COMMA).at(-1) === '';
  const list = isPair ? inside : text;

  const byCommas = split(list.replace(/[,;]\s*$/, ''), COMMA);
  if (byCommas.length > 1) return byCommas;
  const byBlanks = splitAtBlanks(byCommas[0]);
  return byBlanks.length > 1 || inSquare !== undefined ? byBlanks : undefined;
}

function entryOf(item: string, k: number): Entry {
  const fault = (what: string): Error => new TypingFault(`Entry ${k + 1}, ${show(item.trim())}, ${what}`);
  if (splitAtBlanks(item).length > 1) throw fault(`could be one number or several. ${ADVICE}`);
  if (/\b[in]\b/.test(item)) throw fault(`cannot use i or n, since it stands in a list. ${ADVICE}`);
  const plain = typedList(`[${item}]`);
  if (plain?.length === 1) return plain[0];
  try {
    return new Formula('x[1]').point('entry', item, new Graph(), 1, true).values()[0];
  } catch (error) {
    if (error instanceof BoxgenError) throw fault('is not a number.');
    throw error;
  }
}

/** A list, whose entries may be expressions; a number; or else the text, which is then one expression. */
export function typedNumbers(text: string): Entry[] | number | string {
  const plain = typedSide(text);
  return typeof plain === 'string' ? (itemsOf(text.trim())?.map(entryOf) ?? text) : plain;
}

// The comment with which each file starts. Users' text in it stays text in any language.
import { VERSION } from '../../../core/support/version.js';
import { grouped } from '../../../core/support/wording.js';
import { stringify } from '../../formats/stringify.js';
import type { Feature } from '../lower/objective.js';
import type { SourceFile } from '../source-file.js';

/** Of the longer lists in a spec, the comment has only the length. */
const LONGEST_LIST = 10_000;

const escaped = (text: string): string =>
  text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** With JSON's escapes for what is invisible or ends a line, and for what opens or closes a comment or is a trigraph in C. */
const harmless = (line: string): string =>
  line.replace(/[\p{C}\p{Zl}\p{Zp}]|(?<=\*)\/|(?<=\/)\*|(?<=\?)\?/gu, escaped);

const isList = (item: unknown): item is ArrayLike<unknown> => Array.isArray(item) || ArrayBuffer.isView(item);

const sizeOf = (list: ArrayLike<unknown>): number => list.length * (isList(list[0]) ? list[0].length : 1);

function abridged(item: unknown): unknown {
  if (isList(item))
    return sizeOf(item) > LONGEST_LIST ? `(${grouped(sizeOf(item))} entries)` : Array.from(item, abridged);
  if (typeof item !== 'object' || item === null) return item;
  return Object.fromEntries(Object.entries(item).map(([key, member]) => [key, abridged(member)]));
}

function formulaLines(text: string): string[] {
  const lines = text
    .trim()
    .split(/\r\n?|\n/)
    .map((line) => line.replaceAll('\t', ' ').trimEnd());
  return lines.length === 1
    ? [`Base, with x from x[1]: ${lines[0]}`]
    : ['Base, with x from x[1]:', ...lines.map((line) => `  ${line}`)];
}

function summaryOf({ problems, features }: SourceFile): string {
  const hasAny = (...names: Feature[]): boolean => names.some((name) => features.has(name));
  const parts = ['f is the base'];
  if (hasAny('shift', 'scale', 'warp', 'factor', 'tilt')) parts.push('transformed as the spec says');
  if (hasAny('beta', 'alpha', 'root_alpha'))
    parts.push('plus a term for each bound that is active at the solution');
  return `Minimise f on a box${problems.length > 1 ? `, in ${problems.length} problems` : ''}. ${parts.join(', ')}.`;
}

/** Python takes a "coding:" in the first two lines for the file's encoding, so users' text starts on the third. */
export function headingOf(file: SourceFile): string[] {
  const specsByBase = new Map<string, string[]>();
  file.problems.forEach(({ text, spec }, k) => {
    if (!specsByBase.has(text)) specsByBase.set(text, []);
    specsByBase
      .get(text)!
      .push(`Spec${file.problems.length > 1 ? ` ${k}` : ''}: ${stringify(abridged(spec))}`);
  });
  const lines = [
    summaryOf(file),
    `Written by boxgen ${VERSION}. This file may be used, copied and changed freely, without any condition.`,
    ...[...specsByBase].flatMap(([text, specs]) => [...formulaLines(text), ...specs]),
  ];
  return lines.map(harmless);
}

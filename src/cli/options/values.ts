// Parsers of options' values, and what several commands' options share.
import { InvalidArgumentError } from 'commander';
import { fieldError } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';
import { extensionOf } from '../../io/files/access.js';
import { parseNumber } from '../../io/text/text.js';

export const JSON_OPTION = ['--json', 'print JSON instead of text'] as const;

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

/** An option's number. 1e6 and 1_000_000 will do. */
export function toNumber(text: string): number {
  const value = parseNumber(text.trim().replaceAll('_', ''));
  if (Number.isNaN(value)) throw new InvalidArgumentError('It must be a number.');
  return value;
}

export function toThreads(text: string): number | 'auto' {
  if (text === 'auto') return text;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more, or auto.');
}

export function toCount(text: string): number {
  const value = toNumber(text);
  if (!Number.isInteger(value) || value < 1)
    throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return value;
}

/** For an option that may be given several times. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** This also keeps a slip of the hand from overwriting a result file. */
export function checkExtension(option: string, path: string | undefined, allowed: string[]): void {
  if (path === undefined || allowed.includes(extensionOf(path))) return;
  const kinds = allowed.filter((extension) => extension !== 'htm').map((extension) => `.${extension}`);
  throw fieldError(
    option,
    `must name a ${kinds.join(' or ')} file, but is ${show(path)}.`,
    'invalid-argument',
  );
}

// JSON as people write it: with comments, trailing commas, Python's Infinity and Fortran's exponents.
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { BoxgenError } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';
import { fileError } from '../files/access.js';
import { decode } from '../text/text.js';
import { jsonExcess } from './json-size.js';

/** A syntax tree costs some 50 times its text, so longer files must be strict JSON. */
const LONGEST_LENIENT = 20_000_000;

/** Strings and comments are matched only so that they are passed over. */
const FOREIGN_NUMBER =
  /"[^"\\\n]*(?:\\.[^"\\\n]*){0,10000}"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|(-?\bInfinity\b|\bNaN\b)|(\d)[dD](?=[+-]?\d)|(\u00a0)/g;

export interface JsonFile {
  value: unknown;
  /** Runs `work`, and gives any BoxgenError the file and the line of its field. */
  blame<Result>(work: () => Result): Result;
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++)
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) line++;
  return line;
}

function repeatedKey(node: Node): Node | undefined {
  const seen = new Set<string>();
  for (const child of node.children ?? []) {
    const key = node.type === 'object' ? child.children![0] : undefined;
    const name = key && (key.value as string).toLowerCase();
    const repeated = name !== undefined && seen.has(name) ? key : repeatedKey(child);
    if (repeated) return repeated;
    if (name !== undefined) seen.add(name);
  }
  return undefined;
}

function leniently(path: string, text: string): Node {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    // Brackets that do not match can lead the parser deeper than they measure.
    throw fileError(path, undefined, 'The JSON is nested too deeply.');
  }
  if (!tree && text.trim() === '') throw fileError(path, 1, 'The file is empty.');
  if (errors.length > 0) {
    const [{ error, offset }] = errors;
    const what = printParseErrorCode(error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    const place =
      offset < text.length ? show(text.slice(offset, offset + 20).split(/[\r\n]/)[0]) : 'the end of the file';
    throw fileError(path, lineAt(text, offset), `This is not valid JSON: ${what} at ${place}.`);
  }
  const repeated = repeatedKey(tree!);
  if (repeated)
    throw fileError(path, lineAt(text, repeated.offset), `The key ${show(repeated.value)} is given twice.`);
  return tree!;
}

/** The deepest node on the way to a field such as `bounds.gap[3]`. */
function nodeOf(tree: Node, field: string): Node | undefined {
  let found: Node | undefined;
  for (const step of field
    .replace(/^suite\b/, '')
    .split(/[.[\]]/)
    .filter(Boolean)) {
    const parent = found ?? tree;
    const property = parent.children?.find(
      (child) => String(child.children?.[0]?.value).toLowerCase() === step.toLowerCase(),
    );
    found =
      (parent.type === 'object' ? property?.children?.[1] : findNodeAtLocation(parent, [Number(step)])) ??
      found;
  }
  return found;
}

export function parseJson(path: string, bytes: Uint8Array, mostValues?: number): JsonFile {
  let text = decode(path, bytes);
  const excess = jsonExcess(text, mostValues);
  if (excess) throw fileError(path, undefined, excess);

  let tree: Node | undefined;
  let value: unknown;
  if (text.length <= LONGEST_LENIENT) {
    text = text.replace(FOREIGN_NUMBER, (match, word?: string, digit?: string, space?: string) => {
      if (word) return `"${word}"`;
      if (digit) return `${digit}e`;
      return space ? ' ' : match;
    });
    tree = leniently(path, text);
    value = getNodeValue(tree);
  } else {
    try {
      value = JSON.parse(text);
    } catch (error) {
      const { message } = error as Error;
      const offset = /position (\d+)/.exec(message)?.[1];
      throw fileError(
        path,
        offset ? lineAt(text, Number(offset)) : undefined,
        `A file above 20 MB must be strict JSON: ${message}.`,
      );
    }
  }
  return {
    value,
    blame<Result>(work: () => Result): Result {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof BoxgenError) || error.code === 'invalid-file' || error.code === 'file-access')
          throw error;
        const node = tree && error.field ? nodeOf(tree, error.field) : undefined;
        error.message = fileError(path, node && lineAt(text, node.offset), error.message).message;
        throw error;
      }
    },
  };
}

export { stringify } from './stringify.js';

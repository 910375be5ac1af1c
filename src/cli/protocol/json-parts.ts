// JSON as several buffers. A spec with a large matrix is longer than the longest string that Node can hold.
import { isObject } from '../../core/support/validate.js';
import { stringify } from '../../io/formats/json.js';

const ITEMS_AT_ONCE = 1 << 14;
const PART_LENGTH = 1 << 20;

type List = unknown[] | Int32Array | Float64Array;

const isList = (value: unknown): value is List => Array.isArray(value) || ArrayBuffer.isView(value);

function* piecesOfList(list: List): Generator<string> {
  const isNested = list.some((item) => typeof item === 'object');
  const step = isNested ? 1 : ITEMS_AT_ONCE;
  yield '[';
  for (let at = 0; at < list.length; at += step) {
    if (at > 0) yield ',';
    if (isNested) yield* piecesOf(list[at]);
    else yield stringify(Array.from(list.slice(at, at + step))).slice(1, -1);
  }
  yield ']';
}

function* piecesOfObject(object: object): Generator<string> {
  const entries = Object.entries(object).filter(([, item]) => item !== undefined);
  yield '{';
  for (const [k, [key, item]] of entries.entries()) {
    if (k > 0) yield ',';
    yield `${stringify(key)}:`;
    yield* piecesOf(item);
  }
  yield '}';
}

function* piecesOf(value: unknown): Generator<string> {
  if (isList(value)) yield* piecesOfList(value);
  else if (isObject(value)) yield* piecesOfObject(value);
  else yield stringify(value) ?? 'null';
}

/** Joined, the parts are the text of `stringify`, except that typed arrays become plain ones. */
export function jsonParts(value: unknown): Buffer[] {
  const parts: Buffer[] = [];
  let text = '';
  for (const piece of piecesOf(value)) {
    text += piece;
    if (text.length < PART_LENGTH) continue;
    parts.push(Buffer.from(text));
    text = '';
  }
  return [...parts, Buffer.from(text)];
}

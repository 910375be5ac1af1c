// Parsing JSON that is too large or too deep exhausts the heap or the stack, so the text is measured first.
import { grouped } from '../../core/support/wording.js';
import { MAX_JSON_CONTAINERS, MAX_JSON_DEPTH, MAX_JSON_VALUES } from '../files/limits.js';

const LINE_END = /[\r\n]|$/g;

/** Where the string or comment that opens at `start` has its last character. */
function endOfSkipped(text: string, start: number): number {
  if (text[start] === '"') {
    let at = start + 1;
    while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
    return at;
  }
  if (text[start + 1] === '*') {
    const closing = text.indexOf('*/', start + 2);
    return closing < 0 ? text.length : closing + 1;
  }
  LINE_END.lastIndex = start;
  return LINE_END.exec(text)!.index;
}

/** Why the text must not be parsed, if there is a reason. */
export function jsonExcess(text: string, expectedAtMost: number = Infinity): string | undefined {
  const mostValues = Math.min(expectedAtMost, MAX_JSON_VALUES);
  let depth = 0;
  let containers = 0;
  let commas = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === ',') {
      if (++commas > mostValues) return `The JSON holds more than ${grouped(mostValues)} values.`;
    } else if (character === '[' || character === '{') {
      if (++depth > MAX_JSON_DEPTH)
        return `The JSON is nested too deeply: the limit is ${MAX_JSON_DEPTH} levels.`;
      if (++containers > MAX_JSON_CONTAINERS)
        return `The JSON holds more than ${grouped(MAX_JSON_CONTAINERS)} arrays and objects.`;
    } else if (character === ']' || character === '}') {
      depth = Math.max(0, depth - 1);
    } else if (character === '"' || character === '/') {
      at = endOfSkipped(text, at);
    }
  }
  return undefined;
}

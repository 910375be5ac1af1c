// The solution files of HiGHS, in its raw, sparse and pretty styles.
import { show } from '../../../core/support/wording.js';
import { headOf, Lines, wordsOf } from '../../text/text.js';
import { NamedValues } from './named-values.js';

const RAW = /^model status\s[^#]*# primal solution values/i;
const PRETTY = /^columns\s+index +status +lower +upper +primal +dual/i;
const NO_VALUES = 'HiGHS wrote no values of the variables: it found no solution.';

export const isHighs = (head: string): boolean => RAW.test(head.trim()) || PRETTY.test(head.trim());

/** The values stand under the first "# Columns". Later ones head the duals and the basis. */
function parseRaw(lines: Lines, bytes: Uint8Array, values: NamedValues): void {
  const n = values.point.length;
  let announced: number | undefined;
  lines.each(bytes, (line) => {
    if (announced === undefined) {
      if (/^\s*# (dual|basis)/i.test(line)) throw lines.complain(NO_VALUES);
      const count = /^\s*# columns +(-?\d+)$/i.exec(line)?.[1];
      if (count === undefined) return;
      // The sparse style lists only the values that are not 0, and negates their count.
      if (Number(count) > 0 && Number(count) !== n)
        throw lines.complain(`The file has ${count} variables, but the problem has ${n}.`);
      announced = Math.abs(Number(count));
    } else if (values.count < announced) {
      const [name, value = ''] = wordsOf(line);
      values.add(name, value);
    }
  });
  if (announced === undefined) throw lines.complain(NO_VALUES);
  if (values.count < announced)
    throw lines.complain(`The file ends after ${values.count} of its ${announced} values.`);
}

function parsePretty(lines: Lines, bytes: Uint8Array, values: NamedValues): void {
  let ended = false;
  lines.each(bytes, (line) => {
    ended ||= /^\s*rows$/i.test(line);
    if (ended || /^\s*(columns|index)/i.test(line)) return;
    // The status is blank without a basis.
    const words = wordsOf(line.replace(/^(\s*\d+) +[a-z]{2} /i, '$1 '));
    if (words.length !== 6)
      throw lines.complain(
        `Expected the bounds, value, dual and name of a variable, but found ${show(line.trim())}.`,
      );
    values.add(words[5], words[3]);
  });
  values.checkComplete();
}

export function parseHighs(path: string, bytes: Uint8Array, n: number): Float64Array {
  const lines = new Lines(path);
  const values = new NamedValues(n, lines.complain);
  const parse = PRETTY.test(headOf(path, bytes).trim()) ? parsePretty : parseRaw;
  parse(lines, bytes, values);
  return values.point;
}

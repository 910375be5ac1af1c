// What Clp's `-solution` writes: a status line, then an index, a name, a value and a reduced cost for each variable.
import { show } from '../../../core/support/wording.js';
import { Lines, wordsOf } from '../../text/text.js';
import { NamedValues } from './named-values.js';

/** From this many variables on, Clp leaves out those within 1e-8 of 0. */
const SPARSE_FROM = 50;

export const isClp = (head: string): boolean =>
  /^[a-z][a-z ,()-]* - objective value +\S+\s*(?:$|(?:\*\* *)?\d+ +[a-z])/i.test(head.trim());

export function parseClp(path: string, bytes: Uint8Array, n: number, notes: string[]): Float64Array {
  const lines = new Lines(path);
  const values = new NamedValues(n, lines.complain);
  let afterStatus = false;
  lines.each(bytes, (line) => {
    if (afterStatus) {
      // Two stars mark a value outside its bounds.
      const words = wordsOf(line.replace(/^\s*\*\*/, ''));
      const [index, name, value] = words;
      if (words.length !== 4)
        throw lines.complain(
          `Expected Clp's index, name, value and reduced cost, but found ${show(line.trim())}.`,
        );
      if (Number(name.slice(1)) !== Number(index))
        throw lines.complain(
          `Variable ${show(index)} is named ${show(name)}, so the model is not boxgen's export.`,
        );
      values.add(name, value);
    }
    afterStatus = true;
  });

  if (n < SPARSE_FROM) values.checkComplete();
  if (values.count < n)
    notes.push(
      `The file lists ${values.count} of the ${n} variables. The rest were read as 0, since Clp leaves out those within 1e-8 of it. Its "-printingOptions all" lists them all.`,
    );
  return values.point;
}

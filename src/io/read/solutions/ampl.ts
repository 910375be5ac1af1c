// AMPL's text .sol file: a message, "Options", some counts, the duals and the variables, one to a line.
import { show } from '../../../core/support/wording.js';
import type { Complain } from '../../files/access.js';
import { finiteNumber, Lines } from '../../text/text.js';

/** With this second option, the count of options is 2 too high, and a tolerance follows the sizes. */
const WITH_TOLERANCE = 3;

export const isAmpl = (head: string): boolean => /^Options(?:[ \t]*[\r\n]\s*\d+(?!\S)){5}/im.test(head);

export const amplMessage = (head: string): string => head.slice(0, head.search(/^Options\s/im)).trim();

/** Takes the lines after "Options" one by one, and fills the point. */
function* reading(point: Float64Array, complain: Complain): Generator<void, void, string> {
  const count = (text: string): number => {
    if (/^\d+$/.test(text)) return Number(text);
    throw complain(`Expected one of the counts of a .sol file, but found ${show(text)}.`);
  };

  let optionCount = count(yield);
  let hasTolerance = false;
  for (let k = 0; k < optionCount; k++) {
    const option = finiteNumber(yield, complain);
    if (k !== 1 || option !== WITH_TOLERANCE) continue;
    hasTolerance = true;
    optionCount -= 2;
  }

  count(yield); // The constraints.
  const duals = count(yield);
  const variables = count(yield);
  if (variables !== point.length)
    throw complain(`The file has ${variables} variables, but the problem has ${point.length}.`);
  const given = count(yield);
  if (given !== variables)
    throw complain(`The solver gave values for ${given} of the ${variables} variables.`);

  if (hasTolerance) yield;
  for (let k = 0; k < duals; k++) yield;
  for (let i = 0; i < variables; i++) point[i] = finiteNumber(yield, complain);
}

export function parseAmpl(path: string, bytes: Uint8Array, n: number): Float64Array {
  const lines = new Lines(path);
  const point = new Float64Array(n);
  const reader = reading(point, lines.complain);
  let stage = 'message' as 'message' | 'numbers' | 'end' | 'suffixes';
  lines.each(bytes, (given) => {
    const line = given.trim();
    if (stage === 'message' && !/^options$/i.test(line)) return;
    if (stage === 'message' || stage === 'numbers') {
      stage = reader.next(line).done ? 'end' : 'numbers';
    } else if (stage === 'end') {
      if (!/^(objno|suffix)\b/i.test(line))
        throw lines.complain(`Expected "objno" after the ${n} values, but found ${show(line)}.`);
      stage = 'suffixes';
    }
  });
  if (stage === 'message' || stage === 'numbers')
    throw lines.complain(`The file ends before the last of its ${n} values.`);
  return point;
}

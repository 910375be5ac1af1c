// Variables by name. Programs that sort their output put X10 before X2, so a numbered name outranks its place.
import { show } from '../../core/support/wording.js';
import type { Complain } from '../files/access.js';

/** X3, x_3, x[3] or var(3). */
const NUMBERED = /^([a-z_.]{1,40}[[(]?)(\d{1,9})[\])]?[:=]?$/i;

/** Gathers those names of a row or a column that are numbered like the first such. */
export class NumberedNames {
  private stem: string | undefined;
  private readonly numbers: number[] = [];
  private stranger = '';

  add(name: string): void {
    const match = NUMBERED.exec(name);
    this.stem ??= match?.[1];
    if (match && match[1].toLowerCase() === this.stem!.toLowerCase()) this.numbers.push(Number(match[2]));
    else this.stranger ||= name;
  }

  /** For each of n values, its place in the point. Undefined if the names say nothing about that. */
  places(n: number, complain: Complain): number[] | undefined {
    const { stem = '', numbers } = this;
    const namesVariables = /^x[_.[(]?$/i.test(stem);
    if (numbers.length !== n) {
      if (!namesVariables || numbers.length <= n / 2 || numbers.length < 2) return undefined;
      throw complain(`${show(this.stranger)} stands among the names of variables. Keep only the variables.`);
    }

    const first = numbers.includes(0) ? 0 : 1;
    const seen = new Uint8Array(n);
    for (const number of numbers) seen[number - first] = 1;
    const missing = seen.indexOf(0);
    if (missing < 0) return numbers.map((number) => number - first);

    // Other labels, such as run7 or x0 in every row, do not number the variables.
    if (!namesVariables || numbers.every((number) => number === numbers[0])) return undefined;
    throw complain(
      `The names must count the ${n} variables from 0 or 1, each once, but none has the number ${missing + first}.`,
    );
  }
}

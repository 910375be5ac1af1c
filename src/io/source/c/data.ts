// The data of a header's problems. One struct has the fields of them all, and equal arrays are written once.
import { CHECK_NUMBERS, CHECK_VECTORS, hasInset } from '../check.js';
import type { ExportedProblem } from '../exported-problem.js';
import { mapped, wrapped } from '../print/infix.js';
import { realText } from '../print/numbers.js';
import { real, whole } from '../program/build.js';
import type { Datum, Fields } from '../program/program.js';
import { createDigest } from './digest.js';
import { OUTSIDE_CODES } from './fixed-parts.js';
import { INDENT } from './statements.js';

export function fieldsOf(problem: ExportedProblem): Fields {
  const { n, lower, upper, xbar, value, outside, hessian, limits } = problem;
  return new Map<string, Datum>([
    ['n', whole(n)],
    ['entries', whole(hessian.entries)],
    ['band', whole(hessian.kind === 'band' ? hessian.band : -1)],
    ['outside', whole(OUTSIDE_CODES[outside])],
    ...Object.entries({ lower, upper, xbar, value: real(value) }),
    ['has_inset', whole(+hasInset(limits))],
    ...CHECK_VECTORS.map((name): [string, Datum] => [name, limits[name]]),
    ...CHECK_NUMBERS.map((name): [string, Datum] => [name, real(limits[name])]),
    ...problem.fields,
  ]);
}

/** Ready to be followed by a name. */
export function typeOf(datum: Datum): string {
  if ('kind' in datum) return datum.isWhole ? 'int ' : 'double ';
  return datum instanceof Int32Array ? 'const int *' : 'const double *';
}

/** In an initialiser, a short whole number converts exactly. */
export const initial = (value: number): string =>
  Number.isInteger(value) && Math.abs(value) < 1e9 && !Object.is(value, -0)
    ? String(value)
    : realText(value, { nan: 'BOXGEN_NAN', infinity: 'BOXGEN_INF' });

export class Arrays {
  private readonly names = new Map<string, string>();
  private readonly write: (line: string) => void;

  constructor(write: (line: string) => void) {
    this.write = write;
  }

  /** What an initialiser has for a datum. An array that is new is written first. */
  textOf(datum: Datum | undefined): string {
    if (datum === undefined) return '0';
    if ('kind' in datum) return initial(datum.value);
    if (datum.length === 0) return '0';

    const type = datum instanceof Int32Array ? 'int' : 'double';
    const digest = createDigest();
    digest.add(datum);
    const key = type + digest.hex();
    if (this.names.has(key)) return this.names.get(key)!;
    const name = `@array${this.names.size + 1}`;
    this.names.set(key, name);
    this.write(`static const ${type} ${name}[${datum.length}] = {`);
    for (const line of wrapped(mapped(datum, initial), ', ')) this.write(INDENT + line);
    this.write('};');
    return name;
  }
}

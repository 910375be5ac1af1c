// Errors that point into the text of a formula.
import { BoxgenError, type ErrorCode } from '../../support/errors.js';

export interface Source {
  /** The spec's field, such as `base.formula`. */
  field: string;
  text: string;
}

export interface Place extends Source {
  offset: number;
}

/** Characters shown on each side of the fault. */
const CONTEXT = 36;

export function errorAt(place: Place, cause: string, code: ErrorCode = 'invalid-formula'): BoxgenError {
  const { field, text, offset } = place;
  const linesSoFar = text.slice(0, offset).split(/\r\n?|\n/);
  const before = linesSoFar.at(-1)!;
  const after = text.slice(offset, offset + CONTEXT).split(/[\r\n]/)[0];
  const line = linesSoFar.length;
  const column = before.length + 1;
  const lead = before.slice(-CONTEXT);
  const excerpt = `  ${(lead + after).replaceAll('\t', ' ')}\n  ${' '.repeat(lead.length)}^`;
  const message = `${field}, line ${line}, column ${column}: ${cause}\n${excerpt}`;
  return new BoxgenError(code, message, { field, line, column });
}

/** Codes are stable; later versions may add more. */
export type ErrorCode =
  | 'invalid-spec'
  | 'unknown-key'
  | 'unknown-base'
  | 'invalid-size'
  | 'too-large'
  | 'invalid-vector'
  | 'invalid-argument'
  | 'invalid-base'
  | 'invalid-formula'
  | 'not-stationary'
  | 'not-convex'
  | 'not-converged'
  | 'unbounded'
  | 'not-solved'
  | 'toms774'
  | 'unsupported'
  | 'unsupported-version'
  | 'out-of-memory'
  | 'no-webassembly'
  | 'thread-failed'
  | 'invalid-file'
  | 'file-access';

export interface ErrorDetails {
  field?: string;
  infrm?: number;
  line?: number;
  column?: number;
  cause?: unknown;
}

export class BoxgenError extends Error {
  override readonly name = 'BoxgenError';
  readonly code: ErrorCode;
  /** The spec field or argument at fault, such as `bounds.gap`. */
  declare readonly field?: string;
  /** The error number of Algorithm 774, where the code is `toms774`. */
  declare readonly infrm?: number;
  /** The place of the fault within a formula, counting from 1. */
  declare readonly line?: number;
  declare readonly column?: number;

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
  }
}

// Consoles print the class's name, which minifiers change.
Object.defineProperty(BoxgenError, 'name', { value: 'BoxgenError' });

/** An error whose message starts with the field at fault. */
export function fieldError(field: string, complaint: string, code: ErrorCode = 'invalid-spec'): BoxgenError {
  return new BoxgenError(code, `${field} ${complaint}`, { field });
}

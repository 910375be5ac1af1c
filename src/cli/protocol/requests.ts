// The codes of docs/protocol.md, and what its requests have in common.
import { BoxgenError } from '../../core/support/errors.js';

export const PROTOCOL = 1;

export const Request = {
  Hello: 0,
  Describe: 1,
  Value: 2,
  Gradient: 3,
  ValueAndGradient: 4,
  HessianVector: 5,
  HessianDiagonal: 6,
  Hessian: 7,
  Verify: 8,
  Solution: 9,
  Finish: 10,
  JsonErrors: 11,
  Partition: 12,
  Bases: 13,
  Suite: 14,
  Open: 15,
  Asked: 16,
  Expect: 17,
  Share: 18,
  Confirm: 19,
  Multipliers: 20,
  Tell: 21,
  LeastSquares: 22,
  Residuals: 23,
  Jacobian: 24,
  JacobianVector: 25,
  JacobianTransposeVector: 26,
} as const;

export const evaluatesResiduals = (code: number): boolean =>
  code >= Request.Residuals && code <= Request.JacobianTransposeVector;

/** Added to the code of a request whose vectors are in the shared file. */
export const SHARED = 128;

export const Status = { Ok: 0, Error: 1, BudgetExhausted: 2 } as const;

export const refusal = (message: string): BoxgenError => new BoxgenError('invalid-argument', message);

export function parseNote(bytes: Buffer): object | undefined {
  try {
    return bytes.length === 0 ? undefined : (JSON.parse(bytes.toString()) as object);
  } catch {
    throw refusal('What follows the numbers of this request must be JSON, or nothing.');
  }
}

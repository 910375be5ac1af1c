// Answers the requests about a problem's residuals.
import type { Jacobian, LeastSquares } from '../../core/problem/methods/types.js';
import { Request } from './requests.js';

/** Fills the vectors from a request. */
export type ReadVectors = (...vectors: Float64Array[]) => void;

export class ResidualSession {
  private readonly fit: LeastSquares;
  private readonly x: Float64Array;
  /** v, or the result of a transposed product. */
  private readonly ofVariables: Float64Array;
  /** u, or the result of the other calls. */
  private readonly ofRows: Float64Array;
  private jacobian: Jacobian | undefined;

  constructor(fit: LeastSquares) {
    this.fit = fit;
    this.x = fit.createVector();
    this.ofVariables = fit.createVector();
    this.ofRows = fit.createResiduals();
  }

  /** The arrays of the reply, which the next one overwrites. */
  answer(code: number, read: ReadVectors): ArrayBufferView[] {
    const { fit, x, ofVariables, ofRows } = this;
    switch (code) {
      case Request.Residuals:
        read(x);
        return [fit.residuals(x, ofRows)];
      case Request.JacobianVector:
        read(x, ofVariables);
        return [fit.jacobianVector(x, ofVariables, ofRows)];
      case Request.JacobianTransposeVector:
        read(x, ofRows);
        return [fit.jacobianTransposeVector(x, ofRows, ofVariables)];
      default:
        read(x);
        this.jacobian = fit.jacobian(x, this.jacobian);
        return [this.jacobian.values, this.jacobian.columns, this.jacobian.rowStart];
    }
  }
}

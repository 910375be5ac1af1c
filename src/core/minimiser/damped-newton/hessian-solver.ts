// Solves with the Hessian: by a Cholesky factor where that is cheap, and otherwise by conjugate gradients.
// ../linear-systems.ts does the same better, but picks other preconditioners, which would change the last bits.
import { cholesky, choleskyCost } from '../../linear-algebra/cholesky.js';
import {
  conjugateGradients,
  type Operator,
  type Solution,
} from '../../linear-algebra/conjugate-gradients.js';
import { multigrid } from '../../linear-algebra/multigrid.js';
import type { CsrMatrix } from '../../linear-algebra/sparse.js';
import { tabulate } from '../../support/vectors.js';
import { columnOf, isOnGrid, type Landscape } from '../landscape.js';

export interface LocalHessian {
  /** The size of each diagonal entry, or of all of them together where they are not known. */
  sizes: Float64Array;
  /** With H + diag(shift). `reduction` is for conjugate gradients. */
  solve(shift: Float64Array, rightSide: Float64Array, reduction?: number): Solution;
}

const USUAL_REDUCTION = 1e-12;
const MOST_ITERATIONS = 20_000;
/** On a grid, multigrid takes over if the diagonal has not done the job in this many. */
const ITERATIONS_BEFORE_MULTIGRID = 100;
/** What one product and its vector operations cost for each variable, in multiplications of a factor. */
const PRODUCT_WORK = 10;

export class HessianSolver {
  /** Roughly the multiplications so far. */
  work = 0;
  private readonly f: Landscape;
  private gridPreconditioner: Operator | undefined;

  constructor(f: Landscape) {
    this.f = f;
  }

  at(x: Float64Array): LocalHessian {
    this.work += 10 * PRODUCT_WORK * this.f.n;
    return this.f.hessian ? this.direct(this.f.hessian(x)) : this.iterative(x);
  }

  private direct(hessian: CsrMatrix): LocalHessian {
    const { n, rowStart, values } = hessian;
    const { work } = choleskyCost(hessian);
    return {
      sizes: tabulate(n, (row) => Math.abs(values[rowStart[row + 1] - 1])),
      solve: (shift, rightSide) => {
        const factor = cholesky(hessian, (row) => shift[row]);
        const x = rightSide.slice();
        this.work += work + PRODUCT_WORK * n;
        factor?.solve(x);
        return { x, outcome: factor ? 'converged' : 'not-definite' };
      },
    };
  }

  private iterative(x: Float64Array): LocalHessian {
    const { n } = this.f;
    const sizes = this.f.diagonal?.(x).map(Math.abs) ?? new Float64Array(n).fill(this.typicalSize(x));
    const iterations = Math.min(10 * n + 100, MOST_ITERATIONS);
    return {
      sizes,
      solve: (shift, rightSide, reduction = USUAL_REDUCTION) => {
        const multiply: Operator = (vector, out) => {
          this.work += PRODUCT_WORK * n;
          this.f.product(x, vector, out);
          for (let i = 0; i < n; i++) out[i] += shift[i] * vector[i];
        };
        const byDiagonal: Operator = (vector, out) => {
          for (let i = 0; i < n; i++) out[i] = vector[i] / (sizes[i] + Math.abs(shift[i]) || 1);
        };
        if (!this.gridPreconditioner && isOnGrid(this.f, x)) {
          const attempt = conjugateGradients(multiply, byDiagonal, rightSide, {
            reduction,
            iterations: ITERATIONS_BEFORE_MULTIGRID,
          });
          if (attempt.outcome !== 'unfinished') return attempt;
          this.gridPreconditioner = multigrid(Math.sqrt(n));
        }
        return conjugateGradients(multiply, this.gridPreconditioner ?? byDiagonal, rightSide, {
          reduction,
          iterations,
        });
      },
    };
  }

  private typicalSize(x: Float64Array): number {
    const middle = this.f.n >> 1;
    return Math.abs(columnOf(this.f, x, middle)[middle]);
  }
}

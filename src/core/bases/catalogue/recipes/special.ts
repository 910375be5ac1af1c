// Minimisers that need a method of their own.
import { lowerPattern } from '../../../linear-algebra/sparse.js';
import { tabulate } from '../../../support/vectors.js';
import { Op } from '../../../wasm/boundary.js';
import type { ByIndex, Recipe, Solved } from '../entry.js';
import { iterate, newton, type Smooth } from './newton.js';

/** sinquad's minimiser is (a, b, ..., b, c), which leaves three unknowns. */
export const sinquadMinimiser: Recipe = {
  solve({ base }): Solved {
    const { n } = base;
    const point = new Float64Array(n);
    const direction = new Float64Array(n);
    const product = new Float64Array(n);
    const spread = ([a, b, c]: Iterable<number>, target: Float64Array): Float64Array =>
      target
        .fill(b)
        .fill(a, 0, 1)
        .fill(c, n - 1);
    const collect = (full: Float64Array): Float64Array =>
      Float64Array.of(full[0], (n - 2) * full[1], full[n - 1]);
    const pattern = lowerPattern(3, [1, 2, 2], [0, 0, 1]);
    const reduced: Smooth = {
      value: (x) => base.value(spread(x, point)),
      gradient: (x) => collect(base.borrowGradient(spread(x, point)).gradient),
      hessian(x: Float64Array) {
        const rows = [0, 1, 2].flatMap((row) => {
          base.derivative(
            Op.Product,
            spread(x, point),
            spread([+(row === 0), +(row === 1), +(row === 2)], direction),
            product,
          );
          return [...collect(product).subarray(0, row + 1)];
        });
        return { ...pattern, values: Float64Array.from(rows) };
      },
    };
    const end = 1.5 + Math.sqrt((n - 2) / 2);
    const { x, lastStep } = newton(reduced, Float64Array.of(end, 0, end), true);
    return { x: spread(x, point), lastStep };
  },
};

/** All entries equal the positive root of 4 n t^3 + (2a - 1) t - 2a. From 1/sqrt(n), Newton's method falls to it. */
export const penalty1Minimiser: Recipe = {
  solve({ base: { n } }): Solved {
    const a = 1e-5;
    const next = (t: number): number =>
      t - (4 * n * t * t * t + (2 * a - 1) * t - 2 * a) / (12 * n * t * t + 2 * a - 1);
    let t = 1 / Math.sqrt(n);
    while (next(t) < t) t = next(t);
    return { x: new Float64Array(n).fill(t), lastStep: next(t) - t };
  },
};

export const parabola: ByIndex = (i, n) => (i / (n + 1)) * (i / (n + 1) - 1);

/** Newton's method on the residuals of the boundary value problem. The Hessian, with condition n^4, would be useless. */
export const boundaryValueMinimiser: Recipe = {
  solve({ base: { n } }): Solved {
    const h = 1 / (n + 1);
    const x = tabulate(n, (i) => parabola(i + 1, n));
    const step = new Float64Array(n);
    const inverse = new Float64Array(n);
    return iterate(x, 50, () => {
      // Elimination on tridiag(-1, 2 + 3 (h u)^2 / 2, -1). Each pivot is kept as its excess over 1, which would round away.
      for (let i = 0, share = 1; i < n; i++) {
        const u = x[i] + (i + 1) * h + 1;
        const excess = share + 1.5 * h * h * u * u;
        const residual =
          x[i] - (i > 0 ? x[i - 1] : 0) + (x[i] - (i < n - 1 ? x[i + 1] : 0)) + 0.5 * h * h * u * u * u;
        inverse[i] = 1 / (1 + excess);
        share = excess * inverse[i];
        step[i] = ((i > 0 ? step[i - 1] : 0) - residual) * inverse[i];
      }
      for (let i = n - 2; i >= 0; i--) step[i] += inverse[i] * step[i + 1];
      return { step, length: 1 };
    });
  },
};

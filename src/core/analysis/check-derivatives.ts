import { expectFilled, OwnHessian } from '../bases/own-hessian.js';
import { checkOwnBase } from '../bases/own.js';
import { isProblem } from '../problem/is-problem.js';
import type { Problem } from '../problem/types.js';
import { isBaseFunction } from '../spec/parse.js';
import type { BaseFunction } from '../spec/types.js';
import { BoxgenError, fieldError } from '../support/errors.js';
import { stream } from '../support/random.js';
import { mirrored, type CsrMatrix } from '../linear-algebra/sparse.js';
import { maxNorm } from '../linear-algebra/dense.js';
import { checkInput, tabulate, type ReadonlyVector } from '../support/vectors.js';
import { show } from '../support/wording.js';
import { differentiate } from './differences.js';
import { uncounted } from './uncounted.js';

export interface Discrepancy {
  /** The relative difference beyond what the finite difference's own error explains. */
  error: number;
  analytic: number;
  finiteDifference: number;
}

export interface DerivativeCheck {
  /** Whether no error is above 1e-6. */
  ok: boolean;
  /** A sentence that names the worst component. */
  message: string;
  /** How many variables were varied: all up to n = 3,000, and beyond that a sample that includes both ends. */
  checked: number;
  gradient: Discrepancy & { index: number };
  /** Absent for a base without second derivatives. */
  hessian?: Discrepancy & { row: number; column: number; method: 'hessianVector' | 'hessian' };
}

const TOLERANCE = 1e-6;
/** Variables checked times n. */
const BUDGET = 9e6;
const FEWEST_CHECKED = 16;
/** Entries smaller than this share of their vector are compared at that size, since they may be all rounding. */
const SMALL_SHARE = 1e-4;

interface Subject {
  valueAndGradient(x: Float64Array, out: Float64Array): number;
  product?(x: Float64Array, v: Float64Array, out: Float64Array): void;
  /** Both triangles. */
  matrix?(x: Float64Array): CsrMatrix | undefined;
}

function baseSubject(base: BaseFunction): Subject {
  const hessian = new OwnHessian(base);
  return {
    valueAndGradient(x: Float64Array, out: Float64Array): number {
      expectFilled('base.gradient', base.gradient(x.slice(), out), out);
      return base.value(x.slice());
    },
    product: base.hessianVector && ((x, v, out) => hessian.product(x.slice(), v, out)),
    matrix: base.hessian && ((x) => mirrored({ ...hessian.pattern(), values: hessian.values(x.slice()) })),
  };
}

function problemSubject(problem: Problem): Subject {
  const own = isBaseFunction(problem.spec.base) ? problem.spec.base : undefined;
  const matrix = (x: Float64Array): CsrMatrix | undefined => {
    try {
      return problem.hessian(x).toFullCsr();
    } catch (error) {
      if ((error as BoxgenError).code === 'too-large') return undefined;
      throw error;
    }
  };
  return {
    valueAndGradient: problem.valueAndGradient,
    product: !own || own.hessianVector ? problem.hessianVector : undefined,
    matrix: !own || own.hessian ? matrix : undefined,
  };
}

/** Near the solution but off it and off any symmetry, since many mistakes vanish there. */
function genericPoint(solution: ReadonlyVector, box?: Pick<Problem, 'lower' | 'upper'>): Float64Array {
  const draw = stream(0, 'check');
  return tabulate(solution.length, (i) => {
    const above = Math.min((box?.upper[i] ?? Infinity) - solution[i], 1);
    const below = Math.min(solution[i] - (box?.lower[i] ?? -Infinity), 1);
    const share = 2 * draw(i) - 1;
    const room = below === 0 || (share > 0 && above > 0) ? above : -below;
    return solution[i] + room * (0.1 + 0.3 * Math.abs(share));
  });
}

function variablesToCheck(n: number): number[] {
  const count = Math.min(n, Math.max(Math.floor(BUDGET / n), FEWEST_CHECKED));
  const end = Math.floor(count / 4);
  const draw = stream(0, 'sample');
  if (count === n) return Array.from({ length: n }, (_, i) => i);
  const sampled = (k: number): number => {
    if (k < end) return k;
    return k < 2 * end ? n - 1 - (k - end) : Math.floor(draw(k) * n);
  };
  return [...new Set(Array.from({ length: count }, (_, k) => sampled(k)))];
}

function compare(analytic: number, finiteDifference: number, uncertainty: number, norm: number): Discrepancy {
  const excess = Math.max(Math.abs(analytic - finiteDifference) - 4 * uncertainty, 0);
  const error =
    excess === 0
      ? 0
      : excess / Math.max(Math.abs(analytic), Math.abs(finiteDifference), SMALL_SHARE * norm || 0);
  return { error: Number.isNaN(error) ? Infinity : error, analytic, finiteDifference };
}

function describe({
  gradient,
  hessian,
}: Pick<DerivativeCheck, 'gradient' | 'hessian'>): Pick<DerivativeCheck, 'ok' | 'message'> {
  // A wrong gradient makes a right Hessian look wrong, so it is named first.
  const blameHessian = hessian !== undefined && gradient.error <= TOLERANCE && hessian.error > gradient.error;
  const { error, analytic, finiteDifference } = blameHessian ? hessian : gradient;
  const ok = error <= TOLERANCE;
  const place = blameHessian
    ? `Entry (${hessian.row}, ${hessian.column}) from ${hessian.method}`
    : `Component ${gradient.index} of the gradient`;
  const message = ok
    ? `The derivatives agree with finite differences; the largest relative error is ${error.toPrecision(2)}.`
    : `${place} is ${analytic}, but finite differences give ${finiteDifference}.`;
  return { ok, message };
}

function check(subject: Subject, x: Float64Array): DerivativeCheck {
  const n = x.length;
  const variables = variablesToCheck(n);
  const matrix = subject.matrix?.(x);
  // The gradient, followed by the value.
  const evaluate = (point: Float64Array): Float64Array => {
    const out = new Float64Array(n + 1);
    out[n] = subject.valueAndGradient(point, out.subarray(0, n));
    return out;
  };
  const exact = evaluate(x);
  const gradientNorm = maxNorm(exact.subarray(0, n));
  if (!Number.isFinite(exact[n]))
    throw new BoxgenError(
      'invalid-argument',
      `The value at x is ${exact[n]}. Give a point where it is finite.`,
      { field: 'x' },
    );

  let gradient: DerivativeCheck['gradient'] | undefined;
  let hessian: DerivativeCheck['hessian'];
  for (const column of variables) {
    const { values, errors } = differentiate(evaluate, x, column);
    const found = compare(exact[column], values[n], errors[n], gradientNorm);
    if (!gradient || found.error > gradient.error) gradient = { ...found, index: column };

    const compareColumn = (
      method: 'hessianVector' | 'hessian',
      fill: (entries: Float64Array) => void,
    ): void => {
      const entries = new Float64Array(n);
      const norm = maxNorm(values.subarray(0, n));
      fill(entries);
      for (let row = 0; row < n; row++) {
        if (hessian && entries[row] === values[row]) continue;
        const entry = compare(entries[row], values[row], errors[row], norm);
        if (!hessian || entry.error > hessian.error) hessian = { ...entry, row, column, method };
      }
    };
    if (subject.product)
      compareColumn('hessianVector', (entries) =>
        subject.product!(x, new Float64Array(n).fill(1, column, column + 1), entries),
      );
    if (matrix) {
      compareColumn('hessian', (entries) => {
        for (let at = matrix.rowStart[column]; at < matrix.rowStart[column + 1]; at++)
          entries[matrix.columns[at]] = matrix.values[at];
      });
    }
  }
  const worst = { gradient: gradient!, ...(hessian && { hessian }) };
  return { ...describe(worst), checked: variables.length, ...worst };
}

/** Compares the gradient and the Hessian with finite differences, by default at a point near the solution. */
export function checkDerivatives(subject: Problem | BaseFunction, x?: ReadonlyVector): DerivativeCheck {
  if (!isProblem(subject)) {
    if (!isBaseFunction(subject))
      throw fieldError(
        'subject',
        `must be a problem or a base function, but is ${show(subject)}.`,
        'invalid-argument',
      );
    checkOwnBase(subject);
  }
  if (x !== undefined) checkInput('x', x, subject.n);
  const given = x && Float64Array.from(x);
  if (isProblem(subject))
    return uncounted(subject, () =>
      check(problemSubject(subject), given ?? genericPoint(subject.solution.x, subject)),
    );
  return check(baseSubject(subject), given ?? genericPoint(subject.solution));
}

import { expectFilled, OwnHessian } from '../bases/own-hessian.js';
import { OwnResiduals } from '../bases/own-residuals.js';
import { checkedOwnBase } from '../bases/own.js';
import { baseUnitsOf } from '../judge/survey/units.js';
import { mirrored, type CsrMatrix } from '../linear-algebra/sparse.js';
import { exactOf } from '../problem/methods/evaluation.js';
import { isProblem } from '../problem/methods/is-problem.js';
import type { LeastSquares, Problem } from '../problem/methods/types.js';
import { originalOf } from '../spec/copy.js';
import { isBaseFunction, isResidualBase } from '../spec/parse.js';
import type { OwnBase, ResidualBase } from '../spec/types.js';
import { BoxgenError, fieldError } from '../support/errors.js';
import { stream } from '../support/random.js';
import { checkInput, tabulate, type ReadonlyVector } from '../support/vectors.js';
import { show } from '../support/wording.js';
import {
  compareColumn,
  TOLERANCE,
  type Column,
  type Findings,
  type GradientDiscrepancy,
  type HessianDiscrepancy,
} from './compare-column.js';
import {
  compareJacobian,
  type JacobianDiscrepancy,
  type JacobianFindings,
  type Residuals,
} from './compare-jacobian.js';
import { differentiate, differentiateCarefully } from './differences.js';
import { keeping, uncounted } from './uncounted.js';

export interface DerivativeCheck {
  /** Whether no error is above 1e-6. */
  ok: boolean;
  /** False where no error was found, but differences are too coarse to judge some entry. */
  conclusive: boolean;
  /** A sentence that names the worst component. */
  message: string;
  /** How many variables were varied: all up to n = 3,000, and beyond that a sample that includes both ends. */
  checked: number;
  gradient: GradientDiscrepancy;
  /** Absent for a base without second derivatives. */
  hessian?: HessianDiscrepancy;
  /** Present where there are residuals. */
  jacobian?: JacobianDiscrepancy;
}

/** Variables checked times n. */
const BUDGET = 9e6;
/** Up to so many cost little beside the rest. */
const RESIDUALS_PER_VARIABLE = 8;
const FEWEST_CHECKED = 16;

interface Subject {
  /** The size of an ordinary step in each variable. */
  units: Float64Array;
  valueAndGradient(x: Float64Array, out: Float64Array): number;
  product?(x: Float64Array, v: Float64Array, out: Float64Array): void;
  /** Both triangles. */
  matrix?(x: Float64Array): CsrMatrix | undefined;
  residuals?: Residuals;
}

function unlessTooLarge<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if ((error as BoxgenError).code === 'too-large') return undefined;
    throw error;
  }
}

function residualsOfBase(base: ResidualBase): Residuals {
  const own = new OwnResiduals(base);
  return {
    m: base.m,
    residuals: (x) => own.residuals(x, new Float64Array(base.m)),
    jacobian: (x) => ({ ...own.pattern, values: own.jacobian(x) }),
  };
}

const residualsOfProblem = (fit: LeastSquares): Residuals => ({
  ...fit,
  jacobian: (x) => unlessTooLarge(() => fit.jacobian(x)),
});

function baseSubject(given: OwnBase | ResidualBase): Subject {
  const base = checkedOwnBase(given);
  const hessian = new OwnHessian(base);
  return {
    // A small start shows a small variable, which a step of 1 would throw far off.
    units: tabulate(base.n, (i) => Math.min(Math.abs(base.start?.[i] ?? 1) || 1, 1)),
    valueAndGradient(x: Float64Array, out: Float64Array): number {
      expectFilled('base.gradient', base.gradient(x.slice(), out), out);
      return base.value(x.slice());
    },
    product: base.hessianVector && ((x, v, out) => hessian.product(x.slice(), v, out)),
    matrix: base.hessian && ((x) => mirrored({ ...hessian.pattern(), values: hessian.values(x.slice()) })),
    residuals: isResidualBase(given) ? residualsOfBase(given) : undefined,
  };
}

function problemSubject(problem: Problem): Subject {
  const spec = originalOf(problem.spec);
  const own = isBaseFunction(spec.base) ? spec.base : undefined;
  const matrix = (x: Float64Array): CsrMatrix | undefined =>
    unlessTooLarge(() => problem.hessian(x).toFullCsr());
  return {
    units: baseUnitsOf(spec).toArray(),
    valueAndGradient: problem.valueAndGradient,
    product: !own || own.hessianVector ? problem.hessianVector : undefined,
    matrix: !own || own.hessian ? matrix : undefined,
    residuals: problem.leastSquares && residualsOfProblem(problem.leastSquares),
  };
}

/** Near the solution but off it and off any symmetry, since many mistakes vanish there. */
function genericPoint(
  solution: ReadonlyVector,
  { units }: Subject,
  box?: Pick<Problem, 'lower' | 'upper'>,
): Float64Array {
  const draw = stream(0, 'check');
  return tabulate(solution.length, (i) => {
    const above = Math.min((box?.upper[i] ?? Infinity) - solution[i], units[i]);
    const below = Math.min(solution[i] - (box?.lower[i] ?? -Infinity), units[i]);
    const share = 2 * draw(i) - 1;
    const room = below === 0 || (share > 0 && above > 0) ? above : -below;
    return solution[i] + room * (0.1 + 0.3 * Math.abs(share));
  });
}

/** @param m the number of residuals, or 0 */
function variablesToCheck(n: number, m: number): number[] {
  const count = Math.min(
    n,
    Math.max(Math.floor(BUDGET / Math.max(n, m / RESIDUALS_PER_VARIABLE)), FEWEST_CHECKED),
  );
  const end = Math.floor(count / 4);
  const draw = stream(0, 'sample');
  if (count === n) return Array.from({ length: n }, (_, i) => i);
  const sampled = (k: number): number => {
    if (k < end) return k;
    return k < 2 * end ? n - 1 - (k - end) : Math.floor(draw(k) * n);
  };
  return [...new Set(Array.from({ length: count }, (_, k) => sampled(k)))];
}

function placeOf(entry: GradientDiscrepancy | HessianDiscrepancy | JacobianDiscrepancy): string {
  if ('index' in entry) return `Component ${entry.index} of the gradient`;
  if (entry.row === undefined) return `Component ${entry.column} from ${entry.method}`;
  return `Entry (${entry.row}, ${entry.column}) from ${entry.method}`;
}

function describe(
  findings: Findings,
  ofJacobian?: JacobianFindings,
): Pick<DerivativeCheck, 'ok' | 'conclusive' | 'message'> {
  // A wrong Jacobian makes the gradient wrong, and a wrong gradient makes a right Hessian look wrong.
  const inOrder = [ofJacobian?.worst, findings.gradient, findings.hessian].filter(
    (entry) => entry !== undefined,
  );
  const worst =
    inOrder.find(({ error }) => error > TOLERANCE) ?? inOrder.reduce((a, b) => (b.error > a.error ? b : a));
  const undecided = ofJacobian?.undecided ?? findings.undecided;
  if (worst.error > TOLERANCE) {
    const message = `${placeOf(worst)} is ${worst.analytic}, but finite differences give ${worst.finiteDifference}.`;
    return { ok: false, conclusive: true, message };
  }
  if (undecided) {
    const message =
      `The check is inconclusive. ${placeOf(undecided)} is ${undecided.analytic}, and finite differences are too ` +
      'inaccurate at this point to tell whether that is right. Try a point where f is smaller or better scaled.';
    return { ok: true, conclusive: false, message };
  }
  const message = `The derivatives agree with finite differences; the largest relative error is ${worst.error.toPrecision(2)}.`;
  return { ok: true, conclusive: true, message };
}

function hessianColumns(
  subject: Subject,
  x: Float64Array,
  matrix: CsrMatrix | undefined,
  index: number,
): Column['hessian'] {
  const columns: Column['hessian'] = [];
  if (subject.product) {
    const entries = new Float64Array(x.length);
    subject.product(x, new Float64Array(x.length).fill(1, index, index + 1), entries);
    columns.push({ method: 'hessianVector', entries });
  }
  if (matrix) {
    const entries = new Float64Array(x.length);
    for (let at = matrix.rowStart[index]; at < matrix.rowStart[index + 1]; at++)
      entries[matrix.columns[at]] = matrix.values[at];
    columns.push({ method: 'hessian', entries });
  }
  return columns;
}

function worseOf(earlier: Findings, later: Findings): Findings {
  const hessianIsWorse = (later.hessian?.error ?? 0) > (earlier.hessian?.error ?? 0);
  return {
    gradient: later.gradient.error > earlier.gradient.error ? later.gradient : earlier.gradient,
    hessian: hessianIsWorse ? later.hessian : earlier.hessian,
    undecided: earlier.undecided ?? later.undecided,
  };
}

function check(subject: Subject, x: Float64Array): DerivativeCheck {
  const n = x.length;
  const variables = variablesToCheck(n, subject.residuals?.m ?? 0);
  const matrix = subject.matrix?.(x);
  // The gradient, followed by the value.
  const evaluate = (point: Float64Array): Float64Array => {
    const out = new Float64Array(n + 1);
    out[n] = subject.valueAndGradient(point, out.subarray(0, n));
    return out;
  };
  const exact = evaluate(x);
  if (!Number.isFinite(exact[n]))
    throw new BoxgenError(
      'invalid-argument',
      `The value at x is ${exact[n]}. Give a point where it is finite.`,
      { field: 'x' },
    );
  const lengths = x.map((entry, i) => Math.max(subject.units[i], Math.abs(entry)));

  const findingsFor = (index: number): Findings => {
    const column = { index, gradient: exact[index], hessian: hessianColumns(subject, x, matrix, index) };
    const quick = compareColumn(column, differentiate(evaluate, x, index, lengths[index]), lengths);
    if (describe(quick).ok) return quick;
    return compareColumn(column, differentiateCarefully(evaluate, x, index, lengths[index]), lengths);
  };
  const findings = variables.map(findingsFor).reduce(worseOf);
  const { gradient, hessian } = findings;
  const ofJacobian = subject.residuals && compareJacobian(subject.residuals, x, variables, lengths);
  return {
    ...describe(findings, ofJacobian),
    checked: variables.length,
    gradient,
    ...(hessian && { hessian }),
    ...(ofJacobian && { jacobian: ofJacobian.worst }),
  };
}

/** Compares the gradient, the Hessian and any Jacobian with finite differences, by default near the solution, or else the start. */
export function checkDerivatives(
  given: Problem | OwnBase | ResidualBase,
  x?: ReadonlyVector,
): DerivativeCheck {
  if (isProblem(given)) {
    if (x !== undefined) checkInput('x', x, given.n);
    const subject = problemSubject(exactOf(given));
    const point = x ? Float64Array.from(x) : genericPoint(given.solution.x, subject, given);
    return uncounted(given, () => keeping(given.leastSquares?.counters ?? {}, () => check(subject, point)));
  }

  if (!isBaseFunction(given))
    throw fieldError(
      'subject',
      `must be a problem or a base function, but is ${show(given)}.`,
      'invalid-argument',
    );
  const subject = baseSubject(given);
  if (x !== undefined) checkInput('x', x, given.n);
  return check(
    subject,
    x
      ? Float64Array.from(x)
      : genericPoint(given.solution ?? given.start ?? new Float64Array(given.n), subject),
  );
}

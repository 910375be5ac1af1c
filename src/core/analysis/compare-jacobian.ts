// Holds a Jacobian and its products against finite differences of the residuals.
import { dot, maxNorm } from '../linear-algebra/dense.js';
import type { RowPattern } from '../linear-algebra/sparse.js';
import { stream } from '../support/random.js';
import { tabulate } from '../support/vectors.js';
import {
  canTell,
  FORMULA_ROUNDING,
  relativeError,
  SAFETY,
  SHARE_OF_COLUMN,
  TOLERANCE,
  type Discrepancy,
} from './compare-column.js';
import { differentiate, differentiateCarefully, type Estimates, type Evaluate } from './differences.js';

type Matrix = RowPattern & { values: Float64Array };

export interface Residuals {
  m: number;
  residuals: Evaluate;
  /** Undefined where it is too large. */
  jacobian(x: Float64Array): Matrix | undefined;
  jacobianVector?(x: Float64Array, v: Float64Array): Float64Array;
  jacobianTransposeVector?(x: Float64Array, u: Float64Array): Float64Array;
}

export type JacobianDiscrepancy = Discrepancy & {
  /** Absent for the transposed product, which is tried on a mixture of all rows. */
  row?: number;
  column: number;
  method: 'jacobian' | 'jacobianVector' | 'jacobianTransposeVector';
};

export interface JacobianFindings {
  worst: JacobianDiscrepancy;
  /** The first entry that the differences are too coarse to judge. */
  undecided?: JacobianDiscrepancy;
}

const worseOf = (earlier: JacobianFindings, later: JacobianFindings): JacobianFindings => ({
  worst: later.worst.error > earlier.worst.error ? later.worst : earlier.worst,
  undecided: earlier.undecided ?? later.undecided,
});

function columnOf({ rowStart, columns, values }: Matrix, column: number): Float64Array {
  return tabulate(rowStart.length - 1, (row) => {
    let at = rowStart[row];
    while (at < rowStart[row + 1] && columns[at] < column) at++;
    return at < rowStart[row + 1] && columns[at] === column ? values[at] : 0;
  });
}

/** How much each residual changes as all variables move by their lengths. Its rounding is a share of that. */
function changesOf({ rowStart, columns, values }: Matrix, lengths: Float64Array): Float64Array {
  return tabulate(rowStart.length - 1, (row) => {
    let change = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
      change += Math.abs(values[at]) * lengths[columns[at]] || 0;
    return change;
  });
}

function compareEntries(
  { method, column }: Pick<JacobianDiscrepancy, 'method' | 'column'>,
  entries: Float64Array,
  values: Float64Array,
  doubts: Float64Array,
): JacobianFindings {
  const entryAt = (row: number): JacobianDiscrepancy => ({
    error: relativeError(entries[row], values[row], doubts[row]),
    analytic: entries[row],
    finiteDifference: values[row],
    row,
    column,
    method,
  });
  const leastSize = SHARE_OF_COLUMN * maxNorm(values);
  const findings: JacobianFindings = { worst: entryAt(0) };
  for (let row = 0; row < entries.length; row++) {
    if (entries[row] === values[row]) continue;
    const entry = entryAt(row);
    if (entry.error > findings.worst.error) findings.worst = entry;
    if (!canTell(entries[row], values[row], doubts[row], leastSize)) findings.undecided ??= entry;
  }
  return findings;
}

export function compareJacobian(
  subject: Residuals,
  x: Float64Array,
  variables: number[],
  lengths: Float64Array,
): JacobianFindings {
  const matrix = subject.jacobian(x);
  const changes = matrix && changesOf(matrix, lengths);
  const draw = stream(0, 'mixture');
  const mixture = tabulate(subject.m, (row) => 0.5 + draw(row));
  const transposed = subject.jacobianTransposeVector?.(x, mixture);

  function compareWith({ values, errors }: Estimates, column: number): JacobianFindings {
    const doubts = errors.map(
      (error, row) => SAFETY * error + (FORMULA_ROUNDING * (changes?.[row] ?? 0)) / lengths[column],
    );
    const product = subject.jacobianVector?.(x, new Float64Array(x.length).fill(1, column, column + 1));
    const findings: JacobianFindings[] = [];
    if (matrix)
      findings.push(compareEntries({ method: 'jacobian', column }, columnOf(matrix, column), values, doubts));
    if (product) findings.push(compareEntries({ method: 'jacobianVector', column }, product, values, doubts));
    if (transposed) {
      const analytic = transposed[column];
      const finiteDifference = dot(mixture, values);
      const error = relativeError(analytic, finiteDifference, dot(mixture, doubts));
      findings.push({
        worst: { error, analytic, finiteDifference, column, method: 'jacobianTransposeVector' },
      });
    }
    return findings.reduce(worseOf);
  }

  function findingsFor(column: number): JacobianFindings {
    const quick = compareWith(differentiate(subject.residuals, x, column, lengths[column]), column);
    if (quick.worst.error <= TOLERANCE) return quick;
    return compareWith(differentiateCarefully(subject.residuals, x, column, lengths[column]), column);
  }
  return variables.map(findingsFor).reduce(worseOf);
}

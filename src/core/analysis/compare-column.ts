// Holds the derivatives by one variable against finite differences, each on its own scale.
import { maxNorm } from '../linear-algebra/dense.js';
import type { Estimates } from './differences.js';

export const TOLERANCE = 1e-6;

/** The differences' own error is an estimate, so it is allowed several times. */
export const SAFETY = 4;
/** Differences can tell if an error of this share of the entry would show. */
const RESOLUTION = 0.01;
/** A formula loses about this share of the terms that it adds up. */
export const FORMULA_ROUNDING = 64 * Number.EPSILON;
/** A gradient's component that is 0 has no size of its own, and takes its change over this share of a length. */
const SHORT_WAY = 1e-4;
/** Likewise an entry of a matrix takes this share of its column. */
export const SHARE_OF_COLUMN = 1e-3;

export type HessianMethod = 'hessianVector' | 'hessian';

export interface Discrepancy {
  /** The relative difference beyond what the finite difference's own error explains. */
  error: number;
  analytic: number;
  finiteDifference: number;
}

export type GradientDiscrepancy = Discrepancy & { index: number };
export type HessianDiscrepancy = Discrepancy & { row: number; column: number; method: HessianMethod };

/** What the subject says of the derivatives by one variable. */
export interface Column {
  index: number;
  gradient: number;
  hessian: { method: HessianMethod; entries: Float64Array }[];
}

export interface Findings {
  gradient: GradientDiscrepancy;
  hessian?: HessianDiscrepancy;
  /** The first entry that the differences are too coarse to judge. */
  undecided?: GradientDiscrepancy | HessianDiscrepancy;
}

export function relativeError(analytic: number, finiteDifference: number, uncertainty: number): number {
  if (!Number.isFinite(analytic)) return Infinity;
  const excess = Math.abs(analytic - finiteDifference) - uncertainty;
  return excess > 0 ? excess / Math.max(Math.abs(analytic), Math.abs(finiteDifference)) : 0;
}

export function canTell(
  analytic: number,
  finiteDifference: number,
  uncertainty: number,
  leastSize: number,
): boolean {
  return uncertainty <= RESOLUTION * Math.max(Math.abs(analytic), Math.abs(finiteDifference), leastSize || 0);
}

/** @param estimates the column of the Hessian, followed by the component of the gradient */
export function compareColumn(column: Column, estimates: Estimates, lengths: Float64Array): Findings {
  const { index, gradient: analytic } = column;
  const { values, errors } = estimates;
  const n = lengths.length;
  // How much this component of the gradient changes as each variable moves by its length.
  const changes = lengths.map((length, row) => Math.abs(values[row]) * length || 0);
  const largestChange = maxNorm(changes);
  const rounding = FORMULA_ROUNDING * changes.reduce((sum, change) => sum + change, 0);

  const uncertainty = SAFETY * errors[n] + rounding;
  const error = relativeError(analytic, values[n], uncertainty);
  const findings: Findings = { gradient: { error, analytic, finiteDifference: values[n], index } };
  const unused = analytic === 0 && values[n] === 0 && largestChange === 0;
  if (!unused && !canTell(analytic, values[n], uncertainty, SHORT_WAY * changes[index]))
    findings.undecided = findings.gradient;

  for (const { method, entries } of column.hessian) {
    for (let row = 0; row < n; row++) {
      if (findings.hessian && entries[row] === 0 && values[row] === 0) continue;
      const columnSize = largestChange / lengths[row];
      const doubt = SAFETY * errors[row] + FORMULA_ROUNDING * columnSize;
      const entry = {
        error: relativeError(entries[row], values[row], doubt),
        analytic: entries[row],
        finiteDifference: values[row],
        row,
        column: index,
        method,
      };
      if (!findings.hessian || entry.error > findings.hessian.error) findings.hessian = entry;
      if (
        entries[row] !== values[row] &&
        !canTell(entries[row], values[row], doubt, SHARE_OF_COLUMN * columnSize)
      )
        findings.undecided ??= entry;
    }
  }
  return findings;
}

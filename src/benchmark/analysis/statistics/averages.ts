import { studentQuantile } from './distributions.js';

export function median(values: number[]): number | null {
  // A typed array sorts by value, with no call for each comparison.
  const sorted = new Float64Array(values).sort();
  const middle = (sorted.length - 1) / 2;
  return sorted.length === 0 ? null : (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

const CONFIDENCE = 0.95;

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

export function geometricMean(values: number[]): number | null {
  return values.length === 0 ? null : Math.exp(sumOf(values.map(Math.log)) / values.length);
}

/** The 95% confidence interval of the geometric mean: Student's t interval for the mean of the logarithms. */
export function geometricMeanInterval(values: number[]): [low: number, high: number] | null {
  const count = values.length;
  if (count < 2) return null;
  const logs = values.map(Math.log);
  const mean = sumOf(logs) / count;
  const variance = sumOf(logs.map((log) => (log - mean) ** 2)) / (count - 1);
  const reach = studentQuantile(CONFIDENCE, count - 1) * Math.sqrt(variance / count);
  return [Math.exp(mean - reach), Math.exp(mean + reach)];
}

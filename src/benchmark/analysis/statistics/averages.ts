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

/**
 * The 95% confidence interval of the geometric mean: Student's t interval for the mean of the logarithms. Values of one
 * cluster need not be independent. The variance is Liang and Zeger's sandwich, times G / (G - 1) for G clusters, and t has
 * G - 1 degrees of freedom. With one value to a cluster, that is the usual interval.
 */
export function geometricMeanInterval(clusters: number[][]): [low: number, high: number] | null {
  const count = clusters.length;
  if (count < 2) return null;
  const logs = clusters.map((values) => values.map(Math.log));
  const size = sumOf(logs.map(({ length }) => length));
  const mean = sumOf(logs.map(sumOf)) / size;
  const squares = sumOf(logs.map((own) => sumOf(own.map((log) => log - mean)) ** 2));
  const reach = (studentQuantile(CONFIDENCE, count - 1) * Math.sqrt((squares * count) / (count - 1))) / size;
  return [Math.exp(mean - reach), Math.exp(mean + reach)];
}

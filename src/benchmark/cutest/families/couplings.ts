// A steep linear slope, against which the first m pairs of neighbours push back.
import type { Entry, Statement } from '../entry.js';
import { from } from '../sizes.js';

const SHARED = { source: 'Toint, for CUTEst (1992)', sizes: from(12), usual: 1200, small: 120 };

/** CUTEst's m is 6, 10 and 100 at n = 12, 120 and 1,200. */
const usualPairs = (n: number): number => Math.max(Math.floor(n / 12), 6);

const ARROWHEAD = 'sum(i=m+1..n-1){ 4*x[i]^2 + x[i]*x[n] + 2*x[n]^2 }';

/** @param others further parts of f */
const coupled = (m: number, pair: string, ...others: string[]): Statement => ({
  formula: [`sum(i=1..m){ ${pair} }`, ...others].join(' + ') + ' - sum(i=1..n){ 10*i*x[i] }',
  data: { m },
  start: 0,
  lower: 0,
  upper: 10,
});

const GRADED_EXPONENTIAL = 'exp(0.1*i/m*x[i]*x[i+1])';

export const COUPLINGS: Entry[] = [
  { name: 'EXPLIN', ...SHARED, at: (n) => coupled(usualPairs(n), 'exp(0.1*x[i]*x[i+1])') },
  { name: 'EXPLIN2', ...SHARED, at: (n) => coupled(usualPairs(n), GRADED_EXPONENTIAL) },
  {
    name: 'EXPQUAD',
    ...SHARED,
    at: (n) => ({
      ...coupled(usualPairs(n), GRADED_EXPONENTIAL, ARROWHEAD),
      lower: 'if i > m then -inf else 0',
      upper: 'if i > m then inf else 10',
    }),
  },
  {
    name: 'QRTQUAD',
    ...SHARED,
    usual: 5000,
    // At n = 5,000 CUTEst's m is 1,100.
    at: (n) =>
      coupled(n < 5000 ? usualPairs(n) : Math.floor((11 * n) / 50), 'i/m*(x[i]*x[i+1])^4', ARROWHEAD),
    remark: "All variables have bounds, as in CUTEst's file, whose comment says that only m do.",
  },
  {
    name: 'QUDLIN',
    ...SHARED,
    source: 'CUTEst, which names no author',
    usual: 5000,
    at: (n) => coupled(Math.floor(n / 2), 'x[i]*x[i+1]'),
  },
];

// Least squares in the entries of a matrix, and functions of sums over all variables.
import { findEntry } from '../../../core/bases/catalogue/catalogue.js';
import { formulaOf } from '../../../core/bases/catalogue/entry.js';
import type { Entry } from '../entry.js';
import { from, multiplesOf, sequence, squares } from '../sizes.js';

const IDENTITY = 'identity(a, b) = if a == b then 1 else 0';

/** Seeks orthogonal columns of 1 and -1. The first column is fixed. */
const HADAMALS: Entry = {
  name: 'HADAMALS',
  source: 'Edelman, for CUTEst (1993)',
  sizes: squares(2, 1024),
  usual: 400,
  small: 100,
  at: () => ({
    formula: [
      'order = sqrt(n)',
      'Q(r, c) = x[r + (c - 1)*order]',
      'half(i) = if mod(i - 1, order) < floor(order/2) then 1 else -1',
      IDENTITY,
      'QtQ(a, b) = sum(r=1..order){ Q(r, a)*Q(r, b) }',
      'skewness = sum(b=1..order, a=1..b){ (QtQ(a, b) - order*identity(a, b))^2 }',
      'f = skewness + sum(c=1..order, r=2..order){ (Q(r, c)^2 - 1)^2 }',
    ],
    start: '0.9*half(i)',
    lower: 'if i > order then -1 else half(i)',
    upper: 'if i > order then 1 else half(i)',
  }),
};

/** Seeks the factors Q and R of a tridiagonal A. x holds the rows of Q, and then those of R from the diagonal on. */
const QR3DLS: Entry = {
  name: 'QR3DLS',
  source: 'Toint, for CUTEst (1994)',
  sizes: sequence((k) => ((k + 3) * (3 * k + 10)) / 2, 950, 'm(3m + 1)/2'),
  usual: 610,
  small: 40,
  at: () => ({
    formula: [
      'm = (sqrt(24*n + 1) - 1)/6',
      'pivot(r) = m^2 + (r - 1)*(2*m + 2 - r)/2 + 1',
      'Q(r, c) = x[(r - 1)*m + c]',
      'R(r, c) = x[pivot(r) + c - r]',
      'A(r, c) = if r == m and c == m then 2*m else if r == c then 2*r/m else if abs(r - c) == 1 then (1 - r)/m else 0',
      IDENTITY,
      '# The row and column of R that variable i holds',
      'row(i) = sum(r=1..m){ if pivot(r) <= i then 1 else 0 }',
      'column(i) = row(i) + i - pivot(row(i))',
      'skewness = sum(a=1..m, b=a..m){ (sum(k=1..m){ Q(a, k)*Q(b, k) } - identity(a, b))^2 }',
      'f = skewness + sum(r=1..m, c=1..m){ (sum(k=1..c){ Q(r, k)*R(k, c) } - A(r, c))^2 }',
    ],
    start: 'if i > m^2 then A(row(i), column(i)) else identity(mod(i - 1, m + 1), 0)',
    lower: 'if i > m^2 and row(i) == column(i) then 0 else -inf',
  }),
};

const S368: Entry = {
  name: 'S368',
  source: 'Wolfe, Math. Programming 2 (1972)',
  sizes: from(2, 2000),
  usual: 100,
  small: 8,
  at: () => ({
    formula: 'sum(i=1..n){ x[i]^3 }^2 - sum(i=1..n){ x[i]^2 }*sum(i=1..n){ x[i]^4 }',
    start: 'i/(n + 1)',
    lower: 0,
    upper: 1,
    best: 'if i <= n/2 then 0.5 else 1',
  }),
};

const CHEBYQAD: Entry = {
  name: 'CHEBYQAD',
  source: 'Moré, Garbow and Hillstrom, ACM TOMS 7 (1981), problem 35',
  sizes: from(1, 100),
  usual: 100,
  small: 10,
  at: () => ({ formula: formulaOf(findEntry('chebyquad'))!, start: 'i/(n + 1)', lower: 0, upper: 1 }),
};

/** The height, centre and width of each peak. */
const PEAKS = {
  truth: [19, 4.2, 1.2, 8, 2.5, 4.6, 10, 2, 2.6],
  start: [25, 5.2, 3.2, 7, 4.1, 3.6, 11.6, 1.9, 2.2],
  lower: [15, 3.5, 0.3, 5, 2.2, 2.6, 5, 1.2, 1.3],
  upper: [31, 6.3, 3.7, 15, 5.3, 6.2, 14, 3.3, 2.8],
};

/** Fits up to three Gaussian peaks, each to 5,000 exact values of its own. */
const SPECAN: Entry = {
  name: 'SPECAN',
  source: 'Eriksson and Lindström, Umeå',
  sizes: multiplesOf(3, 3, 9),
  usual: 9,
  small: 9,
  at: (n) => ({
    formula: [
      'peak(t, height, centre, width) = height*exp(-((t - centre)/width)^2)',
      'misfit(t, k) = peak(t, x[k-2], x[k-1], x[k]) - peak(t, truth[k-2], truth[k-1], truth[k])',
      'f = sum(p=1..n/3, i=1..5000){ misfit(1 + i/200, 3*p)^2 }/2',
    ],
    data: { truth: PEAKS.truth.slice(0, n) },
    start: PEAKS.start.slice(0, n),
    lower: PEAKS.lower.slice(0, n),
    upper: PEAKS.upper.slice(0, n),
  }),
};

export const DENSE: Entry[] = [HADAMALS, QR3DLS, S368, CHEBYQAD, SPECAN];

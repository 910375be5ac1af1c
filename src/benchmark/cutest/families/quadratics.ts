// Scalable quadratic programmes, other than those on a grid.
import type { Entry } from '../entry.js';
import { from } from '../sizes.js';

const BIGGSB1: Entry = {
  name: 'BIGGSB1',
  source: 'Bartholomew-Biggs and Hernandez, Hatfield (1992)',
  sizes: from(2),
  usual: 5000,
  small: 100,
  at: () => ({
    formula: '(x[1] - 1)^2 + sum(i=2..n){ (x[i] - x[i-1])^2 } + (x[n] - 1)^2',
    start: 0,
    lower: 'if i == n then -inf else 0',
    upper: 'if i == n then inf else 0.9',
  }),
};

/** A beam whose load is made for the solution `shape`. It has `free` ones, and then `degenerate` zeros without a multiplier. */
const CHENHARK: Entry = {
  name: 'CHENHARK',
  source: 'Chen and Harker, SIAM J. Matrix Anal. Appl. 14 (1993)',
  sizes: from(4),
  usual: 5000,
  small: 100,
  at: (n) => ({
    formula: [
      'u(i) = if i >= 1 and i <= n then x[i] else 0',
      'shape(i) = if i >= 1 and i <= free then 1 else 0',
      'bend(i) = shape(i - 1) - 2*shape(i) + shape(i + 1)',
      'multiplier(i) = if i > free + degenerate then 1 else 0',
      'load(i) = multiplier(i) - (bend(i - 1) - 2*bend(i) + bend(i + 1))',
      'f = sum(i=0..n+1){ (u(i - 1) - 2*u(i) + u(i + 1))^2 }/2 + sum(i=1..n){ load(i)*x[i] }',
    ],
    data: { free: Math.floor(n / 2), degenerate: Math.floor(n / (n < 5000 ? 5 : 10)) },
    start: 0.5,
    solution: 'shape(i)',
    lower: 0,
  }),
  misrecorded: '-0.5',
};

const PENTDI: Entry = {
  name: 'PENTDI',
  source: 'after Lin and Pang, SIAM J. Control Optim. 25 (1987)',
  sizes: from(8),
  usual: 5000,
  small: 100,
  at: () => ({
    formula: [
      'half = floor(n/2)',
      'quadratic = sum(i=1..n){ 6*x[i]^2 } + sum(i=1..n-2){ x[i]*(x[i+2] - 4*x[i+1]) }',
      'linear = x[2] - 3*x[1] + x[half-1] - 3*x[half] + 4*x[half+1] + sum(i=half+3..n){ x[i] }',
      'f = quadratic + linear',
    ],
    start: 0,
    lower: 0,
  }),
};

/** CUTEst sums the squares of x's tails. Multiplied out, the Hessian takes n^2 operations and not n^3. */
const HARKERP2: Entry = {
  name: 'HARKERP2',
  source: 'Harker and Pang, Lectures in Applied Mathematics 26',
  sizes: from(2, 1000),
  usual: 1000,
  small: 100,
  at: () => ({
    formula: 'sum(i=1..n){ (2*i - 1.5)*x[i]^2 - x[i] } + sum(i=1..n, j=i+1..n){ (4*i - 2)*x[i]*x[j] }',
    start: 'i',
    lower: 0,
  }),
  misrecorded: '1',
};

const DEGENERATE = { source: 'Gould, for CUTEst (2011)', sizes: from(3), usual: 100_001, small: 101 };

const DEGDIAG: Entry = {
  name: 'DEGDIAG',
  ...DEGENERATE,
  at: () => ({ formula: 'sum(i=1..n){ x[i]^2/2 }', start: 2, lower: '(i - 1)/n' }),
};

/** The gradient is 0 at (0, 1, ..., 1), so every bound that is active there is degenerate. */
const degenerateTridiagonal = (name: string, lower: string | number): Entry => ({
  name,
  ...DEGENERATE,
  at: () => ({
    formula: [
      'load(i) = if i == 1 then 0.5 else if i == 2 or i == n then 1.5 else 2',
      'f = sum(i=1..n){ x[i]^2/2 - load(i)*x[i] } + sum(i=2..n){ x[i-1]*x[i]/2 }',
    ],
    start: 2,
    solution: 'min(i - 1, 1)',
    lower,
  }),
});

/** Squares of scattered triples. The first `convex` are added, and the rest subtracted. */
const triples = (name: string, convex: string): Entry => ({
  name,
  source: 'Gould, for CUTEst (1995)',
  sizes: from(4),
  usual: 10_000,
  small: 100,
  at: () => ({
    formula: [
      `convex = ${convex}`,
      'weight(i) = if i <= convex then i else -i',
      'wrapped(i) = x[mod(i - 1, n) + 1]',
      'f = sum(i=1..n){ weight(i)/2*(x[i] + wrapped(2*i) + wrapped(3*i))^2 }',
    ],
    start: 0.5,
    lower: 0.1,
    upper: 10,
  }),
});

/** The names say whether the eigenvalues are positive, indefinite or negative, and then whether they crowd at the bottom, lie evenly or crowd at the top. */
const EIGENVALUES = {
  DIAGPQB: 'i^2/n',
  DIAGPQE: 'i',
  DIAGPQT: 'n + 1/n - i^2/n',
  DIAGIQB: 'i^2/n + 1/n - n/2',
  DIAGIQE: 'i - n/2',
  DIAGIQT: 'n/2 + 1/n - i^2/n',
  DIAGNQB: 'i^2/n - n - 1/n',
  DIAGNQE: 'i - n - 1',
  DIAGNQT: '-i^2/n',
};

const diagonal = ([name, eigenvalue]: [string, string]): Entry => ({
  name,
  source: 'Gould, a test for GALAHAD (2019)',
  sizes: from(1),
  usual: 1000,
  small: 100,
  at: () => ({
    formula: [`eigenvalue(i) = ${eigenvalue}`, 'f = sum(i=1..n){ eigenvalue(i)/2*x[i]^2 + x[i] }'],
    start: 1,
    lower: -1e5,
    upper: 1e6,
    // Each variable is a problem of its own. One that curves down is lowest at one of its ends.
    best: 'if eigenvalue(i) > 0 then -1/eigenvalue(i) else if eigenvalue(i)*(1e6 - 1e5) < -2 then 1e6 else -1e5',
  }),
  misrecorded: '0',
});

export const QUADRATICS: Entry[] = [
  BIGGSB1,
  CHENHARK,
  PENTDI,
  HARKERP2,
  DEGDIAG,
  degenerateTridiagonal('DEGTRID', 0),
  degenerateTridiagonal('DEGTRID2', 'min(i - 1, 1)'),
  triples('CVXBQP1', 'n'),
  triples('NCVXBQP1', 'floor(n/4)'),
  triples('NCVXBQP2', 'floor(n/2)'),
  triples('NCVXBQP3', '3*floor(n/4)'),
  ...Object.entries(EIGENVALUES).map(diagonal),
];

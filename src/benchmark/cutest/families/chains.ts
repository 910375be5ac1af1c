// Nonlinear problems in which each variable meets only its neighbours.
import type { Entry } from '../entry.js';
import { from, odd } from '../sizes.js';

const MCCORMCK: Entry = {
  name: 'MCCORMCK',
  source: 'Toint, Namur report 83/4 (1983), problem 29',
  sizes: from(2),
  usual: 5000,
  small: 100,
  at: () => ({
    formula: [
      'link(a, b) = sin(a + b) + (a - b)^2 - 1.5*a + 2.5*b + 1',
      'f = sum(i=2..n){ link(x[i-1], x[i]) }',
    ],
    start: 0,
    lower: -1.5,
    upper: 3,
  }),
};

const NONSCOMP: Entry = {
  name: 'NONSCOMP',
  source: 'Lescrenier, thesis, Namur (1989)',
  sizes: from(2),
  usual: 5000,
  small: 100,
  at: () => ({
    formula: '(x[1] - 1)^2 + sum(i=2..n){ 4*(x[i] - x[i-1]^2)^2 }',
    start: 3,
    solution: 1,
    lower: 'if mod(i, 2) == 0 then -100 else 1',
    upper: 100,
  }),
};

const GENROSEB: Entry = {
  name: 'GENROSEB',
  source: 'Nash, SIAM J. Numer. Anal. 21 (1984)',
  sizes: from(2),
  usual: 500,
  small: 100,
  at: () => ({
    formula: '1 + sum(i=2..n){ 100*(x[i] - x[i-1]^2)^2 + (x[i] - 1)^2 }',
    start: 'i/(n + 1)',
    lower: 0.2,
    upper: 0.5,
  }),
  misrecorded: '1',
};

const BDEXP: Entry = {
  name: 'BDEXP',
  source: 'Conn, Gould, Lescrenier and Toint, Namur report 88/4 (1988), problem 56',
  sizes: from(3),
  usual: 5000,
  small: 100,
  at: () => ({
    formula: ['pair(i) = x[i] + x[i+1]', 'f = sum(i=1..n-2){ pair(i)*exp(-pair(i)*x[i+2]) }'],
    start: 1,
    solution: 0,
    lower: 0,
  }),
  remark:
    'Descent from the start runs off to infinity, where f tends to 0 too. No minimiser lies on that slope, so a solver that stops there fails, even within its tolerance.',
};

/** CUTEst's value of pi. */
const SHORT_PI = 3.1415926535;
/** From here on, the upper bounds of SINEALI are all the same double. */
const DISTINCT_BOUNDS = 32;

function sinealiUpperBounds(n: number): number[] {
  const bounds = [SHORT_PI / 2];
  while (bounds.length < Math.min(n, DISTINCT_BOUNDS)) bounds.push(Math.sqrt(bounds.at(-1)! + SHORT_PI / 2));
  return bounds;
}

/** Every sine is -1 there. */
function sinealiMinimiser(n: number): number[] {
  const x = [1 - Math.PI / 2];
  while (x.length < n) x.push(x.at(-1)! * x.at(-1)! - Math.PI / 2);
  return x;
}

const SINEALI: Entry = {
  name: 'SINEALI',
  source: 'Bouaricha, for CUTEst',
  sizes: from(2),
  usual: 1000,
  small: 100,
  at: (n) => ({
    formula: 'sin(x[1] - 1) + sum(i=2..n){ 100*sin(x[i] - x[i-1]^2) }',
    data: { tops: sinealiUpperBounds(n) },
    start: 0,
    lower: `tops[min(i, length(tops))] - 2*${SHORT_PI}`,
    upper: 'tops[min(i, length(tops))]',
    best: sinealiMinimiser(n),
  }),
};

/** Seeks a bidiagonal L, with the diagonal a and the subdiagonal b, for which L T L' is near the identity. */
const LINVERSE: Entry = {
  name: 'LINVERSE',
  source: 'Toint, for CUTEst (1991)',
  sizes: odd(5),
  usual: 1999,
  small: 99,
  at: () => ({
    formula: [
      'order = (n + 1)/2',
      'a(i) = x[2*i - 1]',
      'b(i) = if i >= 1 then x[2*i] else 0',
      'T(i, j) = sin(i)*cos(j)',
      'LT(i, j) = a(i)*T(i, j) + b(i - 1)*T(i - 1, j)',
      'diagonal(i) = a(i)^2*T(i, i) + 2*a(i)*b(i - 1)*T(i, i - 1) + b(i - 1)^2*T(i - 1, i - 1)',
      'first(i) = LT(i, i - 1)*a(i - 1) + LT(i, i - 2)*b(i - 2)',
      'second(i) = LT(i, i - 2)*a(i - 2)',
      'f = sum(i=1..order){ (diagonal(i) - 1)^2 } + sum(i=2..order){ 2*first(i)^2 } + sum(i=3..order){ 2*second(i)^2 }',
    ],
    start: -1,
    lower: 'if mod(i, 2) == 0 then -inf else 1e-8',
  }),
};

/** The potential across a semiconductor, whose doping changes sign at nine tenths of its length. */
const SCOND1LS: Entry = {
  name: 'SCOND1LS',
  source: 'Moré, "A collection of nonlinear model problems" (1989), problem 10',
  sizes: from(12),
  usual: 5002,
  small: 102,
  at: () => ({
    formula: [
      'h = 1e-4/(n - 1)',
      'doping(i) = if 10*(i - 1) <= 9*(n - 2) then 1e12 else -1e13',
      'charge(i) = 1e12*exp(-40*x[i]) - 1e13*exp(40*(x[i] - 700)) - doping(i)',
      'f = sum(i=2..n-1){ (x[i-1] - 2*x[i] + x[i+1] + h^2*charge(i))^2 }',
    ],
    start: 'if i < n then 0 else 700',
    lower: 'if i == 1 then 0 else if i < n then -5 else 700',
    upper: 'if i == 1 then 0 else if i < n then 705 else 700',
  }),
};

export const CHAINS: Entry[] = [MCCORMCK, NONSCOMP, GENROSEB, BDEXP, SINEALI, LINVERSE, SCOND1LS];

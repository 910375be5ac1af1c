// The other problems of one size, most of them from the manuals of solvers.
import { listOf, ofOneSize, type Entry } from '../entry.js';

const OPTIMA = 'the OPTIMA user manual, Hatfield (1989)';

const CHAIN_OF_ROOTS = {
  source: OPTIMA,
  formula: '(x[1] - 1)^2 + sum(i=2..4){ (x[i-1] - sqrt(x[i]))^2 }',
  start: [0.1, 0.1, 0.1, 0.1],
  lower: 1e-7,
};

const SIMPLE_QUADRATIC = {
  source: 'Gould, for CUTEst (1992)',
  formula: 'x[2] + (x[1] - x[2])^2 + (2*x[1] + x[2])^2',
  start: [10, 1],
};

/** Fits a model with a pole to a value and two derivatives. */
const poleFit = (name: string, target: number[]): Entry =>
  ofOneSize({
    name,
    source: 'Toint, for CUTEst (1994)',
    formula: [
      'a = x[1]; r = x[2]; h = x[3]',
      'rise(k) = 1 - (1 + h)^(-a - k)',
      'linear = a*r*h',
      'quadratic = a*(a + 1)*r*h^2',
      'value = linear - quadratic/2 - r*rise(0)',
      'slope = linear*rise(1) - quadratic',
      'curvature = -quadratic*rise(2)',
      'f = (value - target[1])^2 + (slope - target[2])^2 + (curvature - target[3])^2',
    ],
    data: { target },
    start: [1, 0, 1],
    lower: [null, null, -0.5],
  });

export const SMALL: Entry[] = [
  ofOneSize({
    name: 'ALLINIT',
    source: 'Gould, a test for LANCELOT (1990)',
    formula: [
      'a = x[1]; b = x[2]; c = x[3]; d = x[4]',
      'plain = a^2 + b^2 + (a*b)^2 + (c + d)^2 + 2*sin(c)^2 + c + d - 4',
      'squares = (d - 1)^2 + b^4 + (c^2 + (a + d)^2)^2 + (a - 4 + sin(d)^2 + (b*c)^2)^2 + sin(d)^4',
      'f = plain + squares',
    ],
    start: [0, 0, 0, 0],
    lower: [null, 1, -1e10, 2],
    upper: [null, null, 1, 2],
  }),
  ofOneSize({
    name: 'BQP1VAR',
    source: SIMPLE_QUADRATIC.source,
    formula: 'x[1]^2 + x[1]',
    start: [0.25],
    lower: 0,
    upper: 0.5,
  }),
  ofOneSize({ name: 'SIMBQP', ...SIMPLE_QUADRATIC, lower: [null, 0], upper: [null, 0.5] }),
  ofOneSize({ name: 'SIM2BQP', ...SIMPLE_QUADRATIC, lower: 0, upper: [0, 0.5] }),
  ofOneSize({
    name: 'OSLBQP',
    source: 'the manual of OSL',
    formula: 'sum(i=1..8){ x[i]^2/2 } + x[1] + 2*x[5] - x[8]',
    start: listOf(8, () => 0.5),
    lower: [2.5, 0, 0, 0, 0.5, 0, 0, 0],
    upper: [null, 4.1, null, null, 4, null, null, 4.3],
  }),
  ofOneSize({
    name: 'EG1',
    source: 'Conn, Gould and Toint, "LANCELOT" (1992), section 1.2.3',
    formula: 'x[1]*(x[1] + x[3]) + (x[2]*x[3])^4 + x[2]*(1 + sin(x[1] + x[3]))',
    start: [0, 0, 0],
    lower: [null, -1, 1],
    upper: [null, 1, 2],
  }),
  ofOneSize({ name: 'HATFLDA', ...CHAIN_OF_ROOTS }),
  ofOneSize({ name: 'HATFLDB', ...CHAIN_OF_ROOTS, upper: [null, 0.8, null, null] }),
  ofOneSize({
    name: 'HATFLDC',
    source: OPTIMA,
    formula: '(x[1] - 1)^2 + sum(i=3..n){ (x[i] - x[i-1]^2)^2 } + (x[n] - 1)^2',
    start: listOf(25, () => 0.9),
    lower: 'if i == n then -inf else 0',
    upper: 'if i == n then inf else 10',
  }),
  ofOneSize({
    name: 'HIMMELP1',
    source: 'Himmelblau, by way of Pshenichnyj, "The Linearization Method" (1994)',
    formula: [
      'a = x[1]; b = x[2]',
      '# The coefficient of each power of b',
      'p0 = -75.1963666677 + 3.8112755343*a - 0.1269366345*a^2 + 2.0567665e-3*a^3 - 1.0345e-5*a^4',
      'p1 = 6.8306567613 - 0.0302344793*a + 1.2813448e-3*a^2 - 3.52599e-5*a^3 + 2.266e-7*a^4',
      'p2 = -0.2564581253 - 3.405462e-4*a + 5.2375e-6*a^2 + 6.3e-9*a^3',
      'p3 = 3.460403e-3 + 1.6638e-6*a - 7e-10*a^3',
      'p4 = -1.35139e-5',
      'f = p0 + p1*b + p2*b^2 + p3*b^3 + p4*b^4 + 28.1064434908/(1 + b) + 2.8673112392*exp(a*b/2000)',
    ],
    start: [95, 10],
    lower: 0,
    upper: [95, 75],
  }),
  ofOneSize({
    name: 'LOGROS',
    source: 'Toint, for CUTEst (1991)',
    formula: 'log(1 + 1e4*(x[2] - x[1]^2)^2 + (1 - x[1])^2)',
    start: [-1.2, 1],
    lower: 0,
  }),
  ofOneSize({
    name: 'MDHOLE',
    source: 'Toint, for CUTEst (1991)',
    formula: 'x[1] + 100*(x[2] - sin(x[1]))^2',
    start: [10, 1],
    lower: [0, null],
  }),
  poleFit('PFIT1LS', [-8, -18.66666666, -23.11111111]),
  poleFit('PFIT2LS', [-26.66666666, -60.44444444, -71.11111111]),
  poleFit('PFIT3LS', [-56.88888888, -126.2222222, -143.4074074]),
  poleFit('PFIT4LS', [-98.96296296, -216.0987654, -239.6707818]),
  ofOneSize({
    name: 'PSPDOC',
    source: 'Toint, Namur report 83/4 (1983), problem 47',
    formula: 'sum(i=1..2){ sqrt(1 + x[i]^2 + (x[i+1] - x[i+2])^2) }',
    start: [3, 3, 3, 3],
    upper: [-1, null, null, null],
  }),
];

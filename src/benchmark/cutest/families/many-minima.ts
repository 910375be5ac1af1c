// Tests for global optimisation. From the standard start, a local method often ends above the lowest value.
import { ofOneSize, type Entry } from '../entry.js';
import { from } from '../sizes.js';

const SCIPY = "SciPy's benchmarks for global optimisation";
const DIXON_SZEGO = 'Dixon and Szegö, "Towards Global Optimization" (1975)';

/** @param y the variable in which f has a well at each whole number */
const levyMontalvo = (name: string, n: number, y: string): Entry => ({
  name,
  source: 'Levy and Montalvo, SIAM J. Sci. Stat. Comput. 6 (1985)',
  sizes: from(2),
  usual: n,
  small: n,
  at: () => ({
    formula: [
      `y(i) = ${y}`,
      'ripple(i) = 10*sin(pi*y(i))^2',
      'f = pi/n*(ripple(1) + sum(i=2..n){ (y(i - 1) - 1)^2*ripple(i) } + sum(i=1..n){ (y(i) - 1)^2 })',
    ],
    start: 'if i > 1 then 8 else -8',
    lower: -10,
    upper: 10,
    best: 1,
  }),
});

const STRETCHED = '(x[i] + 3)/4';

const SCALABLE: Entry[] = [
  levyMontalvo('LEVYMONT', 100, 'x[i]'),
  levyMontalvo('LEVYMONT5', 2, STRETCHED),
  levyMontalvo('LEVYMONT6', 3, STRETCHED),
  levyMontalvo('LEVYMONT7', 4, STRETCHED),
  levyMontalvo('LEVYMONT8', 5, 'x[i]'),
  levyMontalvo('LEVYMONT9', 8, 'x[i]'),
  levyMontalvo('LEVYMONT10', 10, 'x[i]'),
  {
    name: 'POWERSUMB',
    source: SCIPY,
    sizes: from(4, 20),
    usual: 4,
    small: 4,
    at: () => ({
      formula: [
        'target(k) = 1 + 2^k + 2^k + 3^k',
        'f = sum(k=1..n){ (sum(i=1..n){ x[i]^k } - target(k))^2 }',
      ],
      start: 2,
      solution: 'if i > 4 then 0 else if i == 4 then 2 else i',
      lower: 0,
      upper: 4,
    }),
  },
  {
    name: 'QINGB',
    source: SCIPY,
    sizes: from(1),
    usual: 1000,
    small: 100,
    at: () => ({ formula: 'sum(i=1..n){ (x[i]^2 - i)^2 }', start: 1, lower: -500, upper: 500 }),
  },
  {
    name: 'TRIGON1B',
    source: SCIPY,
    sizes: from(1, 2000),
    usual: 1000,
    small: 100,
    at: () => ({
      formula: [
        'cosines = sum(i=1..n){ cos(x[i]) }',
        'f = sum(i=1..n){ (cosines - n + i*(cos(x[i]) + sin(x[i]) - 1))^2 }',
      ],
      start: 0.1,
      lower: 0,
      upper: 3.141592653,
      best: 0,
    }),
  },
  {
    name: 'TRIGON2B',
    source: SCIPY,
    sizes: from(1),
    usual: 1000,
    small: 100,
    at: () => ({
      formula: [
        'well(z) = z + (sqrt(8)*sin(7*z) + sqrt(6)*sin(14*z))^2',
        'f = 1 + sum(i=1..n){ well((x[i] - 0.9)^2) }',
      ],
      start: 'i/n',
      lower: -500,
      upper: 500,
      best: 0.9,
    }),
    misrecorded: '0',
  },
];

const OF_ONE_SIZE: Entry[] = [
  ofOneSize({
    name: 'BRANIN',
    source: DIXON_SZEGO,
    formula: '(x[2] - 5.1*(x[1]/(2*pi))^2 + 5*x[1]/pi - 6)^2 + 10*(1 - 1/(8*pi))*cos(x[1]) + 10',
    start: [5, 10],
    lower: [-5, 0],
    upper: [10, 15],
    misrecorded: "CAMEL6's value",
  }),
  ofOneSize({
    name: 'CAMEL6',
    source: DIXON_SZEGO,
    formula: '(4 - 2.1*x[1]^2 + 0.3333333333*x[1]^4)*x[1]^2 + x[1]*x[2] + 4*(x[2]^2 - 1)*x[2]^2',
    start: [1.1, 1.1],
    lower: [-3, -1.5],
    upper: [3, 1.5],
  }),
  ofOneSize({
    name: 'HART6',
    source: DIXON_SZEGO,
    formula: '-sum(k=1..4){ depth[k]*exp(-sum(i=1..6){ steepness[k,i]*(x[i] - centre[k,i])^2 }) }',
    data: {
      depth: [1, 1.2, 3, 3.2],
      steepness: [
        [10, 0.05, 17, 3.5, 1.7, 8],
        [0.05, 10, 17, 0.1, 8, 14],
        [3, 3.5, 1.7, 10, 17, 8],
        [17, 8, 0.05, 10, 0.1, 14],
      ],
      centre: [
        [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886],
        [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991],
        [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.665],
        [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381],
      ],
    },
    start: [0.2, 0.2, 0.2, 0.2, 0.2, 0.2],
    lower: 0,
    upper: 1,
  }),
  ofOneSize({
    name: 'DGOSPEC',
    source: "the manual of GALAHAD's DGO",
    formula: '1000*cos(10*x[1]) + (x[1] + x[3] + 4)^2 + (x[2] + x[3])^2 + sum(i=1..3){ x[i] }',
    start: [0, 0, 0],
    lower: -1,
    upper: 0.5,
    misrecorded: '0',
  }),
  ofOneSize({
    name: 'DEVGLA2B',
    source: SCIPY,
    formula: [
      'model(t, a, b, c, d, e) = a*b^t*tanh(c*t + sin(d*t))*cos(exp(e)*t)',
      'misfit(t) = model(t, x[1], x[2], x[3], x[4], x[5]) - model(t, 53.81, 1.27, 3.012, 2.13, 0.507)',
      'f = sum(k=0..15){ misfit(k/10)^2 }',
    ],
    start: [20, 2, 2, 2, 0.2],
    lower: 1,
    upper: 60,
    // The true x[5] lies outside the box. This one gives the same cosines at the tenths.
    best: [53.81, 1.27, 3.012, 2.13, Math.log(20 * Math.PI - Math.exp(0.507))],
  }),
  ofOneSize({
    name: 'EGGCRATEB',
    source: SCIPY,
    formula: 'sum(i=1..2){ x[i]^2 + 25*sin(x[i])^2 }',
    start: [1, 2],
    lower: -5,
    upper: 5,
    best: 0,
  }),
  ofOneSize({
    name: 'ELATVIDUB',
    source: SCIPY,
    formula: '(x[1]^2 + x[2] - 10)^2 + (x[1] + x[2]^2 - 7)^2 + (x[1]^2 + x[2]^3 - 1)^2',
    start: [1, 5],
    lower: -100,
    upper: 100,
    misrecorded: '0',
  }),
  ofOneSize({
    name: 'EXP2B',
    source: SCIPY,
    formula: [
      'model(t, a, b) = exp(-a*t) - 5*exp(-b*t)',
      'f = sum(k=0..9){ (model(k/10, x[1], x[2]) - model(k/10, 1, 10))^2 }',
    ],
    start: [1, 5],
    lower: 0,
    upper: 20,
  }),
  ofOneSize({
    name: 'PRICE3B',
    source: SCIPY,
    formula: '100*(x[2] - x[1]^2)^2 + (6.4*(x[2] - 0.5)^2 - x[1] - 0.6)^2',
    start: [1, 5],
    lower: -50,
    upper: 50,
  }),
  ofOneSize({
    name: 'PRICE4B',
    source: SCIPY,
    formula: '(2*x[1]^3*x[2] - x[2]^3)^2 + (6*x[1] - x[2]^2 + x[2])^2',
    start: [1, 5],
    lower: -50,
    upper: 50,
  }),
  ofOneSize({
    name: 'WAYSEA1B',
    source: SCIPY,
    formula: '(x[1]^6 + x[2]^4 - 17)^2 + (2*x[1] + x[2] - 4)^2',
    start: [1, 5],
    lower: -5,
    upper: 5,
  }),
  ofOneSize({
    name: 'WAYSEA2B',
    source: SCIPY,
    formula: '(1.613 - 4*(x[1] - 0.3125)^2 - 4*(x[2] - 1.625)^2)^2 + (x[2] - 1)^2',
    start: [1, 5],
    lower: -500,
    upper: 500,
  }),
];

export const MANY_MINIMA: Entry[] = [...SCALABLE, ...OF_ONE_SIZE];

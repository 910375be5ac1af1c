// The problems of Hock and Schittkowski that have bounds alone.
import { ofOneSize, type Entry } from '../entry.js';

const source = 'Hock and Schittkowski, "Test examples for nonlinear programming codes" (1981)';

const ROSENBROCK = { source, formula: '100*(x[2] - x[1]^2)^2 + (1 - x[1])^2', start: [-2, 1] };

const trough = (name: string, steepness: number): Entry =>
  ofOneSize({
    name,
    source,
    formula: `x[2] + ${steepness}*(x[2] - x[1])^2`,
    start: [10, 1],
    lower: [null, 0],
  });

export const HOCK_SCHITTKOWSKI: Entry[] = [
  ofOneSize({ name: 'HS1', ...ROSENBROCK, lower: [null, -1.5] }),
  ofOneSize({ name: 'HS2', ...ROSENBROCK, lower: [null, 1.5] }),
  trough('HS3', 1e-5),
  trough('HS3MOD', 1),
  ofOneSize({ name: 'HS4', source, formula: '(x[1] + 1)^3/3 + x[2]', start: [1.125, 0.125], lower: [1, 0] }),
  ofOneSize({
    name: 'HS5',
    source,
    formula: 'sin(x[1] + x[2]) + (x[1] - x[2])^2 - 1.5*x[1] + 2.5*x[2] + 1',
    start: [0, 0],
    lower: [-1.5, -3],
    upper: [4, 3],
  }),
  ofOneSize({
    name: 'HS25',
    source,
    formula: [
      'u(t) = 25 + (-50*log(t))^0.6666666666',
      'f = sum(k=1..99){ (exp(-(u(k/100) - x[2])^x[3]/x[1]) - k/100)^2 }',
    ],
    start: [100, 12.5, 3],
    lower: [0.1, 0, 0],
    upper: [100, 25.6, 5],
  }),
  ofOneSize({
    name: 'HS38',
    source,
    formula: [
      'valley(a, b, steepness) = steepness*(b - a^2)^2 + (1 - a)^2 + 10.1*(b - 1)^2',
      'f = valley(x[1], x[2], 100) + valley(x[3], x[4], 90) + 19.8*(x[2] - 1)*(x[4] - 1)',
    ],
    start: [-3, -1, -3, -1],
    lower: -10,
    upper: 10,
  }),
  ofOneSize({
    name: 'HS45',
    source,
    formula: '2 - x[1]*x[2]*x[3]*x[4]*x[5]/120',
    start: [2, 2, 2, 2, 2],
    lower: 0,
    upper: 'i',
  }),
];

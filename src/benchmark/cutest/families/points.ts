// Points in the plane or in space, whose coordinates follow each other in x.
import type { Entry } from '../entry.js';
import { multiplesOf } from '../sizes.js';
import { POWELLBC_SOLUTION } from './powellbc-solution.js';

const IN_PLANE = [
  'points = n/2',
  'squaredDistance(a, b) = (x[2*a - 1] - x[2*b - 1])^2 + (x[2*a] - x[2*b])^2',
];

const overPairs = (term: string): string => `f = sum(a=2..points, b=1..a-1){ ${term} }`;

/** Charges in a square, which start on a spiral. */
const charges = (name: string, energy: string): Entry => ({
  name,
  source: 'Felkel, for CUTEst (1999)',
  sizes: multiplesOf(2, 4, 1000),
  usual: 400,
  small: 100,
  at: () => ({
    formula: [
      ...IN_PLANE,
      'radius(i) = 5*(points - ceil(i/2))/(points - 1)',
      'angle(i) = 2*pi*ceil(i/2)/(points - 1)',
      overPairs(energy),
    ],
    start: 'radius(i)*(if mod(i, 2) == 0 then sin(angle(i)) else cos(angle(i)))',
    lower: -10,
    upper: 10,
  }),
});

const POWELLBC: Entry = {
  name: 'POWELLBC',
  source: 'Powell (2006)',
  sizes: multiplesOf(2, 4, 1000),
  usual: 1000,
  small: 20,
  at: (n) => ({
    formula: [...IN_PLANE, overPairs('1/sqrt(squaredDistance(a, b))')],
    start: '(i/n)^2',
    solution: n === POWELLBC_SOLUTION.length ? POWELLBC_SOLUTION : undefined,
    lower: 0,
    upper: 1,
  }),
};

/** A ring of atoms, with given distances to the next atom and the one after it. */
const CYCLOOCTLS: Entry = {
  name: 'CYCLOOCTLS',
  source: 'after Coutsias, Martin, Thompson and Watson, "Topology of cyclooctane energy landscape"',
  sizes: multiplesOf(3, 24),
  usual: 3000,
  small: 24,
  at: () => ({
    formula: [
      'atoms = n/3',
      'at(a, axis) = x[3*mod(a - 1, atoms) + axis]',
      'squaredDistance(a, b) = sum(axis=1..3){ (at(a, axis) - at(b, axis))^2 }',
      'f = sum(a=1..atoms){ (squaredDistance(a, a + 1) - 1)^2 + (squaredDistance(a, a + 2) - 2*atoms/(atoms - 2))^2 }',
    ],
    start: 'ceil(i/3)/atoms',
    lower: 'if i > 4 then -inf else 0',
    upper: 'if i > 4 then inf else 0',
  }),
};

export const POINTS: Entry[] = [
  {
    ...charges('CHARDIS0', '100*squaredDistance(a, b)'),
    sizes: multiplesOf(2, 4, 2000),
    usual: 2000,
    remark: 'Its charges attract, by a slip that CUTEst keeps. CHARDIS02 is the corrected problem.',
  },
  charges('CHARDIS02', '100/squaredDistance(a, b)'),
  POWELLBC,
  CYCLOOCTLS,
];

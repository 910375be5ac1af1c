// Scalable functions of CUTEst, as S2MPJ (Gratton and Toint) defines them with default parameters.
import { sin } from '../../wasm/maths.js';
import type { Entry, ByIndex, Recipe } from './entry.js';
import { byNewton, byStretching } from './recipes/newton.js';
import { sinquadMinimiser } from './recipes/special.js';
import { from, squaresFrom } from './sizes.js';

const ramp: ByIndex = (i, n) => i / (n + 1);

/** 2^(1 - i), down through the subnormals to 0. */
function halving(i: number): number {
  let value = i > 1075 ? 0 : 1;
  for (let k = 1; k < i && value > 0; k++) value /= 2;
  return value;
}

/** At its smallest size a function may have an exact minimiser that Newton's method finds badly. */
const exactOr = (exact: number[], recipe: Recipe): Recipe => ({
  solve: (context) =>
    context.base.n === exact.length ? { x: Float64Array.from(exact), lastStep: 0 } : recipe.solve(context),
});

/** A point with its own first and last entries, and a pattern that repeats between them. */
const withEnds =
  (first: number[], middle: number[], last: number[] = []): ByIndex =>
  (i, n) => {
    if (i <= first.length) return first[i - 1];
    if (i > n - last.length) return last[i - 1 - (n - last.length)];
    return middle[(i - 1) % middle.length];
  };

const nearCragglvyMinimiser = withEnds([-0.45, 0.4], [0.3, 0.6], [0.9, 1]);

/** Limits for each pair (c, d) after the first, which keep c - d within 1.55 of 0 and so short of the poles at pi/2. */
const cragglvyLimit =
  (way: number): ByIndex =>
  (i, n) =>
    i <= 2 ? way * Infinity : (i >= n - 1 ? 1 : 0.48) + way * 0.775;

function curly(reach: number): Entry {
  // The largest root of 4 q^3 - 40 q - 0.1, once in every window.
  const xbar: ByIndex = (i, n) => ((n - i) % (reach + 1) === 0 ? 3.163526919789791 : 0);
  return {
    name: `curly${reach}`,
    formula: [
      `q(i) = sum(j=i..min(i+${reach}, n)){ x[j] }`,
      'f = sum(i=1..n){ q(i)^4 - 20*q(i)^2 - 0.1*q(i) }',
    ],
    kernel: 'curly',
    parameters: [reach],
    sizes: from(reach + 1),
    structure: 'banded',
    minimiser: 'global',
    start: (i, n) => (0.0001 * i) / (n + 1),
    xbar,
  };
}

const DIXMAAN_WEIGHTS = [
  [0, 0.125],
  [0.0625, 0.0625],
  [0.125, 0.125],
  [0.26, 0.26],
];

function dixmaan(letter: string, k: number): Entry {
  const [beta, gamma] = DIXMAAN_WEIGHTS[k % 4];
  const exponent = Math.floor(k / 4);
  const name = `dixmaan${letter}`;
  return {
    ...(beta === 0 ? { name: `${name}1`, aliases: [name] } : { name }),
    formula: [
      `k = ${exponent}; beta = ${beta}; gamma = ${gamma}; m = n/3`,
      'A = sum(i=1..n){ (i/n)^k*x[i]^2 }',
      'B = sum(i=1..n-1){ x[i]^2*(x[i+1] + x[i+1]^2)^2 }',
      'C = sum(i=1..2*m){ x[i]^2*x[i+m]^4 }',
      'D = sum(i=1..m){ (i/n)^k*x[i]*x[i+2*m] }',
      'f = 1 + A + beta*B + gamma*(C + D)',
    ],
    kernel: 'dixmaan',
    parameters: [beta, gamma, exponent],
    sizes: from(3, 3),
    structure: 'strided',
    minimiser: 'global',
    start: 2,
    xbar: 0,
  };
}

/** A plane on the boundary of the grid, and 0 inside. */
function tiltedRim(k: number, n: number): number {
  const side = Math.sqrt(n);
  const i = (k - 1) % side;
  const j = Math.floor((k - 1) / side);
  return Math.min(i, j) === 0 || Math.max(i, j) === side - 1 ? 1 + (8 * i + 4 * j) / (side - 1) : 0;
}

const chain = { sizes: from(2), structure: 'tridiagonal' } as const;
const arrowhead = { sizes: from(2), structure: 'arrowhead' } as const;
const scattered = { sizes: from(2), structure: 'scattered' } as const;
// A third of the positive root of t = 2 sin t.
const noncvx = {
  ...scattered,
  minimiser: 'global',
  hessian: 'flat',
  start: (i: number) => i,
  xbar: 0.6318314223446603,
} as const;
const surface = {
  sizes: squaresFrom(4),
  minimiser: 'global',
  hessian: 'flat',
  convex: true,
  start: tiltedRim,
  xbar: 0,
} as const;

export const cutest: Entry[] = [
  {
    name: 'dqrtic',
    formula: 'sum(i=1..n){ (x[i] - i)^4 }',
    sizes: from(1),
    structure: 'diagonal',
    minimiser: 'unique',
    hessian: 'singular',
    start: 2,
    xbar: (i) => i,
    leastSquares: true,
  },
  {
    name: 'qing',
    formula: 'sum(i=1..n){ (x[i]^2 - i)^2 }',
    sizes: from(1),
    structure: 'diagonal',
    minimiser: 'global',
    start: 1,
    xbar: (i) => Math.sqrt(i),
    leastSquares: true,
  },
  {
    name: 'woods',
    formula: [
      'w(a,b,c,d) = 100*(b - a^2)^2 + (1 - a)^2 + 90*(d - c^2)^2 + (1 - c)^2 + 10*(b + d - 2)^2',
      '  + 0.1*(b - d)^2',
      'f = sum(j=1..n/4){ w(x[4*j-3], x[4*j-2], x[4*j-1], x[4*j]) }',
    ],
    sizes: from(4, 4),
    structure: 'block-diagonal',
    minimiser: 'global',
    start: [-3, -1],
    xbar: 1,
    leastSquares: true,
  },

  {
    name: 'cosine',
    formula: 'sum(i=1..n-1){ cos(x[i]^2 - x[i+1]/2) }',
    kernel: 'chainedCosine',
    ...chain,
    minimiser: 'global',
    hessian: 'flat',
    start: 1,
    xbar: (1 + Math.sqrt(1 + 16 * Math.PI)) / 4,
  },
  {
    name: 'cragglvy',
    formula: [
      'w(a,b,c,d) = (exp(a) - b)^4 + 100*(b - c)^6 + (tan(c - d) + c - d)^4 + a^8 + (d - 1)^2',
      'f = sum(j=1..n/2-1){ w(x[2*j-1], x[2*j], x[2*j+1], x[2*j+2]) }',
    ],
    sizes: from(4, 2),
    structure: 'tridiagonal',
    minimiser: 'local',
    globalAt: [4],
    hessian: 'singular',
    start: (i) => (i === 1 ? 1 : 2),
    xbar: exactOr([0, 1, 1, 1], byStretching(nearCragglvyMinimiser)),
    domain: { lower: cragglvyLimit(-1), upper: cragglvyLimit(1), beyond: 'f may have poles' },
    leastSquares: true,
  },
  {
    name: 'dixon3dq',
    formula: '(x[1] - 1)^2 + sum(i=2..n-1){ (x[i] - x[i+1])^2 } + (x[n] - 1)^2',
    ...chain,
    minimiser: 'unique',
    quadratic: true,
    start: -1,
    xbar: 1,
    leastSquares: true,
  },
  {
    name: 'edensch',
    formula: '16 + sum(i=1..n-1){ (x[i] - 2)^4 + (x[i]*x[i+1] - 2*x[i+1])^2 + (x[i+1] + 1)^2 }',
    ...chain,
    minimiser: 'local',
    start: 8,
    xbar: byStretching(withEnds([2], [1], [-0.5])),
    leastSquares: true,
  },
  {
    name: 'engval1',
    formula: 'sum(i=1..n-1){ (x[i]^2 + x[i+1]^2)^2 - 4*x[i] + 3 }',
    ...chain,
    minimiser: 'unique',
    start: 2,
    xbar: exactOr([1, 0], byStretching(0.63)),
  },
  {
    name: 'extrosnb',
    formula: '(x[1] - 1)^2 + sum(i=2..n){ 100*(x[i] - x[i-1]^2)^2 }',
    ...chain,
    minimiser: 'global',
    hessian: 'singular',
    start: -1,
    xbar: 1,
    leastSquares: true,
  },
  {
    name: 'fletcbv2',
    formula: [
      'h = 1/(n + 1)',
      'f = (x[1]^2 + sum(i=1..n-1){ (x[i] - x[i+1])^2 } + x[n]^2)/2 - x[n]',
      '  - h^2*sum(i=1..n){ 2*x[i] + cos(x[i]) }',
    ],
    ...chain,
    minimiser: 'unique',
    start: ramp,
    xbar: byNewton(ramp),
  },
  {
    name: 'fletchcr',
    formula: 'sum(i=1..n-1){ 100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2 }',
    ...chain,
    minimiser: 'global',
    start: 0,
    xbar: 1,
    leastSquares: true,
  },
  {
    name: 'freuroth',
    formula: [
      'r(a,b) = a - 13 + ((5 - b)*b - 2)*b',
      's(a,b) = a - 29 + ((1 + b)*b - 14)*b',
      'f = sum(i=1..n-1){ r(x[i], x[i+1])^2 + s(x[i], x[i+1])^2 }',
    ],
    ...chain,
    minimiser: 'local',
    start: withEnds([0.5, -2], [0]),
    xbar: byStretching(withEnds([12, -0.85], [-1.5])),
    leastSquares: true,
  },
  {
    name: 'genhumps',
    formula: 'sum(i=1..n-1){ (sin(20*x[i])*sin(20*x[i+1]))^2 + 0.05*(x[i]^2 + x[i+1]^2) }',
    ...chain,
    minimiser: 'global',
    start: (i) => (i === 1 ? -506 : -506.2),
    xbar: 0,
    leastSquares: true,
  },
  {
    name: 'genrose',
    formula: '1 + sum(i=2..n){ 100*(x[i] - x[i-1]^2)^2 + (x[i] - 1)^2 }',
    ...chain,
    minimiser: 'global',
    start: ramp,
    xbar: 1,
    leastSquares: true,
  },
  {
    name: 'modbeale',
    formula: [
      'w(a,b) = (a*(1 - b) - 1.5)^2 + (a*(1 - b^2) - 2.25)^2 + (a*(1 - b^3) - 2.625)^2',
      'f = sum(j=1..n/2){ w(x[2*j-1], x[2*j]) } + sum(j=1..n/2-1){ 50*(6*x[2*j] - x[2*j+1])^2 }',
    ],
    sizes: from(2, 2),
    structure: 'tridiagonal',
    minimiser: 'global',
    start: 1,
    xbar: [3, 0.5],
    leastSquares: true,
  },
  {
    name: 'tridia',
    formula: '(x[1] - 1)^2 + sum(i=2..n){ i*(2*x[i] - x[i-1])^2 }',
    ...chain,
    minimiser: 'unique',
    quadratic: true,
    start: 1,
    xbar: halving,
    leastSquares: true,
  },

  {
    name: 'schmvett',
    formula: [
      'k = 3.141593',
      'w(a,b,c) = -1/(1 + (a - b)^2) - sin((k*b + c)/2) - exp(-((a + c)/b - 2)^2)',
      'f = sum(i=1..n-2){ w(x[i], x[i+1], x[i+2]) }',
    ],
    sizes: from(3),
    structure: 'banded',
    minimiser: 'global',
    start: 0.5,
    xbar: Math.PI / 4.141593,
    domain: { lower: (i, n) => (i === 1 || i === n ? -Infinity : 0), open: true, beyond: 'f is undefined' },
  },
  // Flat only at n = 3.
  {
    name: 'tointgss',
    formula: [
      'w(a,b,c) = (10/(n - 2) + c^2)*(2 - exp(-(a - b)^2/(0.1 + c^2)))',
      'f = sum(i=1..n-2){ w(x[i], x[i+1], x[i+2]) }',
    ],
    sizes: from(3),
    structure: 'banded',
    minimiser: 'global',
    hessian: 'flat',
    start: 3,
    xbar: 0,
  },
  ...[10, 20, 30].map(curly),
  {
    name: 'spmsrtls',
    formula: [
      'm = (n + 2)/3',
      'X(i,j) = x[2*i + j - 2]',
      'B(i,j) = sin((2*i + j - 2)^2)',
      'r(i,j) = sum(k=max(1, i-1, j-1)..min(m, i+1, j+1)){ X(i,k)*X(k,j) - B(i,k)*B(k,j) }',
      'f = sum(i=1..m){ sum(j=max(1, i-2)..min(m, i+2)){ r(i,j)^2 } }',
    ],
    sizes: from(10, 3),
    structure: 'banded',
    minimiser: 'global',
    start: (i) => 0.2 * sin(i * i),
    xbar: (i) => sin(i * i),
    leastSquares: true,
  },

  {
    name: 'arwhead',
    formula: 'sum(i=1..n-1){ (x[i]^2 + x[n]^2)^2 - 4*x[i] + 3 }',
    ...arrowhead,
    minimiser: 'unique',
    start: 1,
    xbar: (i, n) => (i < n ? 1 : 0),
  },
  {
    name: 'liarwhd',
    formula: 'sum(i=1..n){ 4*(x[i]^2 - x[1])^2 + (x[i] - 1)^2 }',
    ...arrowhead,
    minimiser: 'global',
    start: 4,
    xbar: 1,
    leastSquares: true,
  },
  {
    name: 'nondia',
    formula: '(x[1] - 1)^2 + sum(i=1..n-1){ 100*(x[1] - x[i]^2)^2 }',
    ...arrowhead,
    minimiser: 'global',
    hessian: 'flat',
    start: -1,
    xbar: 1,
    leastSquares: true,
  },
  {
    name: 'tquartic',
    formula: '(x[1] - 1)^2 + sum(i=2..n){ (x[1]^2 - x[i]^2)^2 }',
    ...arrowhead,
    minimiser: 'global',
    start: 0.1,
    xbar: 1,
    leastSquares: true,
  },
  {
    name: 'eg2',
    formula: 'sum(i=1..n-1){ sin(x[1] + x[i]^2 - 1) } + sin(x[n]^2)/2',
    ...arrowhead,
    minimiser: 'global',
    start: 0,
    xbar: (i, n) => (i < n ? (Math.sqrt(5 + 6 * Math.PI) - 1) / 2 : Math.sqrt((3 * Math.PI) / 2)),
  },
  {
    name: 'sinquad',
    formula: '(x[1] - 1)^4 + sum(i=2..n-1){ x[i]^2 - x[1]^2 + sin(x[i] - x[n]) } + (x[n]^2 - x[1]^2)^2',
    ...arrowhead,
    sizes: from(3),
    minimiser: 'local',
    start: 0.1,
    xbar: sinquadMinimiser,
  },
  {
    name: 'sinquad2',
    formula: '(x[1] - 1)^4 + sum(i=2..n-1){ (x[i]^2 - x[1]^2 + sin(x[i] - x[n]))^2 } + (x[n]^2 - x[1]^2)^2',
    ...arrowhead,
    sizes: from(3),
    minimiser: 'global',
    hessian: 'singular',
    start: 0.1,
    xbar: 1,
    leastSquares: true,
  },
  {
    name: 'nondquar',
    formula: 'sum(i=1..n-2){ (x[i] + x[i+1] + x[n])^4 } + (x[1] - x[2])^2 + (x[n-1] - x[n])^2',
    ...arrowhead,
    sizes: from(4, 2),
    minimiser: 'unique',
    hessian: 'singular',
    start: [1, -1],
    xbar: 0,
    leastSquares: true,
  },
  {
    name: 'bdqrtic',
    formula: 'sum(i=1..n-4){ (3 - 4*x[i])^2 + (x[i]^2 + 2*x[i+1]^2 + 3*x[i+2]^2 + 4*x[i+3]^2 + 5*x[n]^2)^2 }',
    ...arrowhead,
    sizes: from(5),
    minimiser: 'unique',
    start: 1,
    xbar: byStretching(0.3),
    leastSquares: true,
  },

  ...[...'abcdefghijkl'].map(dixmaan),

  {
    name: 'noncvxun',
    formula: [
      's(i) = x[i] + x[mod(2*i - 1, n) + 1] + x[mod(3*i - 1, n) + 1]',
      'f = sum(i=1..n){ s(i)^2 + 4*cos(s(i)) }',
    ],
    ...noncvx,
  },
  {
    name: 'noncvxu2',
    formula: [
      's(i) = x[i] + x[mod(3*i - 2, n) + 1] + x[mod(7*i - 3, n) + 1]',
      'f = sum(i=1..n){ s(i)^2 + 4*cos(s(i)) }',
    ],
    ...noncvx,
  },
  {
    name: 'sparsine',
    formula: [
      'u(i,k) = sin(x[mod(k*i - 1, n) + 1])',
      's(i) = u(i,1) + u(i,2) + u(i,3) + u(i,5) + u(i,7) + u(i,11)',
      'f = sum(i=1..n){ i*s(i)^2/2 }',
    ],
    ...scattered,
    minimiser: 'global',
    hessian: 'flat',
    start: 0.5,
    xbar: 0,
    leastSquares: true,
  },
  {
    name: 'sparsqur',
    formula: [
      'u(i,k) = x[mod(k*i - 1, n) + 1]^2/2',
      's(i) = u(i,1) + u(i,2) + u(i,3) + u(i,5) + u(i,7) + u(i,11)',
      'f = sum(i=1..n){ i*s(i)^2/2 }',
    ],
    ...scattered,
    minimiser: 'unique',
    hessian: 'singular',
    start: 0.5,
    xbar: 0,
    leastSquares: true,
  },

  {
    name: 'fminsrf2',
    formula: [
      'p = sqrt(n)',
      'X(i,j) = x[i + (j - 1)*p]',
      'd(i,j) = (X(i,j) - X(i + 1,j + 1))^2 + (X(i + 1,j) - X(i,j + 1))^2',
      'S = sum(j=1..p-1){ sum(i=1..p-1){ sqrt(1 + (p - 1)^2*d(i,j)/2) } }/(p - 1)^2',
      'f = S + X(floor(p/2), floor(p/2))^2/n',
    ],
    structure: 'grid',
    ...surface,
  },
  {
    name: 'fminsurf',
    formula: [
      'p = sqrt(n)',
      'X(i,j) = x[i + (j - 1)*p]',
      'd(i,j) = (X(i,j) - X(i + 1,j + 1))^2 + (X(i + 1,j) - X(i,j + 1))^2',
      'S = sum(j=1..p-1){ sum(i=1..p-1){ sqrt(1 + (p - 1)^2*d(i,j)/2) } }/(p - 1)^2',
      'f = S + sum(i=1..n){ x[i] }^2/n^2',
    ],
    structure: 'dense',
    ...surface,
  },
  {
    name: 'power',
    formula: 'sum(i=1..n){ i*x[i]^2 }^2',
    sizes: from(1),
    structure: 'dense',
    minimiser: 'unique',
    hessian: 'singular',
    start: 1,
    xbar: 0,
    leastSquares: true,
  },
];

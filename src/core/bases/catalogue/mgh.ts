// Moré, Garbow and Hillstrom, "Testing unconstrained optimization software", ACM TOMS 7(1), 1981, in their order.
import { exp } from '../../wasm/maths.js';
import type { ByIndex, Entry, RecipeContext, Solved } from './entry.js';
import { byNewton, byStretching, shiftedNewton } from './recipes/newton.js';
import { boundaryValueMinimiser, parabola, penalty1Minimiser } from './recipes/special.js';
import { between, exactly, from } from './sizes.js';

const NONE = -Infinity;

/** A small dense base, whose start gives its one size. */
const fixedSize = (
  start: number[],
  xbar: number[],
): Pick<Entry, 'sizes' | 'structure' | 'start' | 'xbar'> => ({
  sizes: exactly(start.length),
  structure: 'dense',
  start,
  xbar,
});

const sumOfSquaresTo = (m: number): number => (m * (m + 1) * (2 * m + 1)) / 6;
// On the hyperplane of minimisers, the point of least norm.
const rank1Minimiser: ByIndex = (i, n) => (3 / (4 * n + 1)) * (i / sumOfSquaresTo(n));
const rank1ZeroMinimiser: ByIndex = (i, n) =>
  i === 1 || i === n ? 0 : (3 / (4 * n - 3)) * (i / (sumOfSquaresTo(n - 1) - 1));
const rank1 = {
  structure: 'dense',
  minimiser: 'global',
  hessian: 'flat',
  convex: true,
  quadratic: true,
  illScaledBeyond: 100,
  start: 1,
} as const;

/** The polynomials for degrees of so many binary digits, from those with one digit less. */
function chebyshevLevel(digits: number): string[] {
  const halves = `k, z, T${digits - 1}(floor(k/2), z), N${digits - 1}(floor(k/2), z)`;
  return [`T${digits}(k, z) = own(${halves})`, `N${digits}(k, z) = next(${halves})`];
}

/** The language has no recurrence, and cos(k*acos(z)) has neither a slope at z = 1 nor a value beyond. */
const CHEBYQUAD = [
  "# Chebyshev's polynomials of degrees k and k + 1, from those of floor(k/2) and the next, a and b.",
  'own(k, z, a, b) = if mod(k, 2) == 0 then 2*a^2 - 1 else 2*a*b - z',
  'next(k, z, a, b) = if k == 0 then z else if mod(k, 2) == 0 then 2*a*b - z else 2*b^2 - 1',
  '# Each level allows k one more binary digit. Past n = 127, the subscript of one is refused.',
  'one = [1]; T0(k, z) = one[k + 1]; N0(k, z) = z',
  ...[1, 2, 3, 4, 5, 6, 7].flatMap(chebyshevLevel),
  'integral(k) = if mod(k, 2) == 0 then 1/(1 - k^2) else 0',
  'f = sum(k=1..n){ (sum(j=1..n){ T7(k, 2*x[j] - 1) }/n - integral(k))^2 }',
];

export const mgh: Entry[] = [
  {
    name: 'rosenbrock',
    scalableAs: 'extended-rosenbrock',
    formula: '100*(x[2] - x[1]^2)^2 + (1 - x[1])^2',
    ...fixedSize([-1.2, 1], [1, 1]),
    minimiser: 'global',
    kernel: 'extendedRosenbrock',
  },
  {
    name: 'freudenstein-roth',
    scalableAs: 'freuroth',
    formula: '(x[1] - 13 - 2*x[2] + 5*x[2]^2 - x[2]^3)^2 + (x[1] - 29 - 14*x[2] + x[2]^2 + x[2]^3)^2',
    ...fixedSize([0.5, -2], [5, 4]),
    minimiser: 'global',
    kernel: 'freuroth',
  },
  {
    name: 'powell-badly-scaled',
    formula: '(1e4*x[1]*x[2] - 1)^2 + (exp(-x[1]) + exp(-x[2]) - 1.0001)^2',
    ...fixedSize([0, 1], [1.0981593296998175e-5, 9.106146739866524]),
    minimiser: 'global',
    hessian: 'singular',
  },
  {
    name: 'brown-badly-scaled',
    formula: '(x[1] - 1e6)^2 + (x[2] - 2e-6)^2 + (x[1]*x[2] - 2)^2',
    ...fixedSize([1, 1], [1e6, 2e-6]),
    minimiser: 'global',
  },
  {
    name: 'beale',
    scalableAs: 'modbeale',
    formula: ['y = [1.5, 2.25, 2.625]', 'f = sum(i=1..3){ (y[i] - x[1]*(1 - x[2]^i))^2 }'],
    ...fixedSize([1, 1], [3, 0.5]),
    minimiser: 'global',
    kernel: 'modbeale',
  },
  {
    name: 'jennrich-sampson',
    formula: 'sum(i=1..10){ (2 + 2*i - exp(i*x[1]) - exp(i*x[2]))^2 }',
    ...fixedSize([0.3, 0.4], [0.2578252136703641, 0.2578252136703641]),
    minimiser: 'local',
    domain: { upper: 34, beyond: 'f overflows' },
  },
  {
    name: 'helical-valley',
    formula: [
      'theta = atan(x[2]/x[1])/(2*pi) + (if x[1] < 0 then 0.5 else 0)',
      'f = 100*(x[3] - 10*theta)^2 + 100*(sqrt(x[1]^2 + x[2]^2) - 1)^2 + x[3]^2',
    ],
    ...fixedSize([-1, 0, 0], [1, 0, 0]),
    minimiser: 'global',
    domain: { lower: [0, NONE, NONE], open: true, beyond: 'f jumps and has no derivative' },
  },
  {
    name: 'bard',
    formula: [
      'y = [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39]',
      'f = sum(i=1..15){ (y[i] - x[1] - i/((16 - i)*x[2] + min(i,16 - i)*x[3]))^2 }',
    ],
    ...fixedSize([1, 1, 1], [0.08241055974978893, 1.1330360920297216, 2.343695178642537]),
    minimiser: 'local',
    domain: { lower: [NONE, 0, 0], open: true, beyond: 'f may have poles' },
  },
  {
    name: 'gaussian',
    formula: [
      'y = [0.0009, 0.0044, 0.0175, 0.0540, 0.1295, 0.2420, 0.3521, 0.3989, 0.3521, 0.2420, 0.1295,',
      '  0.0540, 0.0175, 0.0044, 0.0009]',
      'f = sum(i=1..15){ (x[1]*exp(-x[2]*((8 - i)/2 - x[3])^2/2) - y[i])^2 }',
    ],
    ...fixedSize([0.4, 1, 0], [0.39895613783875666, 1.0000190844878056, 0]),
    minimiser: 'local',
    domain: { lower: [NONE, 0, NONE], beyond: 'f soon overflows' },
  },
  {
    name: 'meyer',
    formula: [
      'y = [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820,',
      '  3307, 2872]',
      'f = sum(i=1..16){ (x[1]*exp(x[2]/(45 + 5*i + x[3])) - y[i])^2 }',
    ],
    ...fixedSize([0.02, 4000, 250], [0.005609636471028053, 6181.346346286372, 345.2236346241365]),
    minimiser: 'local',
    domain: {
      lower: [NONE, NONE, 0],
      upper: [Infinity, 15000, Infinity],
      beyond: 'f may overflow and has singularities',
    },
  },
  {
    name: 'gulf',
    formula: 'sum(i=1..99){ (exp(-abs(25 + (-50*log(i/100))^(2/3) - x[2])^x[3]/x[1]) - i/100)^2 }',
    ...fixedSize([5, 2.5, 0.15], [50, 25, 1.5]),
    minimiser: 'global',
    domain: {
      lower: [0, NONE, 0],
      upper: [Infinity, 25.632, Infinity],
      open: true,
      beyond: 'f may be undefined or not twice differentiable',
    },
  },
  {
    name: 'box-3d',
    formula: 'sum(i=1..10){ (exp(-i/10*x[1]) - exp(-i/10*x[2]) - x[3]*(exp(-i/10) - exp(-i)))^2 }',
    ...fixedSize([0, 10, 20], [1, 10, 1]),
    minimiser: 'global',
  },
  {
    name: 'powell-singular',
    scalableAs: 'extended-powell',
    formula: [
      'w(a,b,c,d) = (a + 10*b)^2 + 5*(c - d)^2 + (b - 2*c)^4 + 10*(a - d)^4',
      'f = w(x[1], x[2], x[3], x[4])',
    ],
    ...fixedSize([3, -1, 0, 1], [0, 0, 0, 0]),
    minimiser: 'unique',
    kernel: 'extendedPowell',
    hessian: 'singular',
  },
  {
    name: 'wood',
    scalableAs: 'woods',
    formula: [
      '100*(x[2] - x[1]^2)^2 + (1 - x[1])^2 + 90*(x[4] - x[3]^2)^2 + (1 - x[3])^2',
      '  + 10*(x[2] + x[4] - 2)^2 + (x[2] - x[4])^2/10',
    ],
    ...fixedSize([-3, -1, -3, -1], [1, 1, 1, 1]),
    minimiser: 'global',
    kernel: 'woods',
  },
  {
    name: 'kowalik-osborne',
    formula: [
      'y = [0.1957, 0.1947, 0.1735, 0.1600, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246]',
      'u = [4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625]',
      'f = sum(i=1..11){ (y[i] - x[1]*(u[i]^2 + u[i]*x[2])/(u[i]^2 + u[i]*x[3] + x[4]))^2 }',
    ],
    ...fixedSize(
      [0.25, 0.39, 0.415, 0.39],
      [0.19280693457903786, 0.19128232873436696, 0.12305650692632066, 0.13606233068379484],
    ),
    minimiser: 'local',
    domain: { lower: [NONE, NONE, 0, 0], beyond: 'f may have poles' },
  },
  {
    name: 'brown-dennis',
    formula: 'sum(i=1..20){ ((x[1] + i/5*x[2] - exp(i/5))^2 + (x[3] + x[4]*sin(i/5) - cos(i/5))^2)^2 }',
    ...fixedSize(
      [25, 5, -5, -1],
      [-11.594439904762165, 13.203630051207204, -0.4034394881768595, 0.2367787744557363],
    ),
    minimiser: 'unique',
  },
  {
    name: 'osborne-1',
    formula: [
      'y = [0.844, 0.908, 0.932, 0.936, 0.925, 0.908, 0.881, 0.850, 0.818, 0.784, 0.751, 0.718, 0.685,',
      '  0.658, 0.628, 0.603, 0.580, 0.558, 0.538, 0.522, 0.506, 0.490, 0.478, 0.467, 0.457, 0.448,',
      '  0.438, 0.431, 0.424, 0.420, 0.414, 0.411, 0.406]',
      'f = sum(i=1..33){ (y[i] - x[1] - x[2]*exp(-10*(i - 1)*x[4]) - x[3]*exp(-10*(i - 1)*x[5]))^2 }',
    ],
    ...fixedSize(
      [0.5, 1.5, -1, 0.01, 0.02],
      [
        0.37541005210695205, 1.9358469127123674, -1.464687136613423, 0.012867534640057288,
        0.02212269966167261,
      ],
    ),
    minimiser: 'local',
    domain: { lower: [NONE, NONE, NONE, 0, 0], beyond: 'f soon overflows' },
  },
  {
    name: 'biggs-exp6',
    formula: [
      'sum(i=1..13){ (x[3]*exp(-i/10*x[1]) - x[4]*exp(-i/10*x[2]) + x[6]*exp(-i/10*x[5])',
      '  - exp(-i/10) + 5*exp(-i) - 3*exp(-0.4*i))^2 }',
    ],
    ...fixedSize([1, 2, 1, 1, 1, 1], [1, 10, 1, 5, 4, 3]),
    minimiser: 'global',
  },
  {
    name: 'osborne-2',
    formula: [
      'y = [1.366, 1.191, 1.112, 1.013, 0.991, 0.885, 0.831, 0.847, 0.786, 0.725, 0.746, 0.679, 0.608,',
      '  0.655, 0.616, 0.606, 0.602, 0.626, 0.651, 0.724, 0.649, 0.649, 0.694, 0.644, 0.624, 0.661,',
      '  0.612, 0.558, 0.533, 0.495, 0.500, 0.423, 0.395, 0.375, 0.372, 0.391, 0.396, 0.405, 0.428,',
      '  0.429, 0.523, 0.562, 0.607, 0.653, 0.672, 0.708, 0.633, 0.668, 0.645, 0.632, 0.591, 0.559,',
      '  0.597, 0.625, 0.739, 0.710, 0.729, 0.720, 0.636, 0.581, 0.428, 0.292, 0.162, 0.098, 0.054]',
      'f = sum(i=1..65){ (y[i] - x[1]*exp(-(i - 1)/10*x[5])',
      '  - sum(k=2..4){ x[k]*exp(-x[k+4]*((i - 1)/10 - x[k+7])^2) })^2 }',
    ],
    ...fixedSize(
      [1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5],
      [
        1.3099771546273005, 0.4315537946029889, 0.633661698960724, 0.5994305347859163, 0.7541832263280113,
        0.9042885798596336, 1.3658118352370285, 4.823698817227156, 2.3986848661317546, 4.568874597667672,
        5.675341470580641,
      ],
    ),
    minimiser: 'local',
    domain: { lower: (i) => (i >= 5 && i <= 8 ? 0 : NONE), beyond: 'f soon overflows' },
  },

  {
    name: 'watson',
    formula: [
      'sum(i=1..29){ (sum(j=2..n){ (j - 1)*(i/29)^(j - 2)*x[j] }',
      '  - sum(j=1..n){ (i/29)^(j - 1)*x[j] }^2 - 1)^2 } + x[1]^2 + (x[2] - x[1]^2 - 1)^2',
    ],
    sizes: between(2, 12),
    structure: 'dense',
    minimiser: 'local',
    start: 0,
    xbar: byNewton(0),
    whyNoLarger:
      'beyond that its Hessian is singular in double precision, and the minimiser cannot be determined',
  },
  {
    name: 'extended-rosenbrock',
    formula: 'sum(k=1..n/2){ 100*(x[2*k] - x[2*k-1]^2)^2 + (1 - x[2*k-1])^2 }',
    sizes: from(2, 2),
    structure: 'block-diagonal',
    minimiser: 'global',
    start: [-1.2, 1],
    xbar: 1,
  },
  {
    name: 'extended-powell',
    formula: [
      'w(a,b,c,d) = (a + 10*b)^2 + 5*(c - d)^2 + (b - 2*c)^4 + 10*(a - d)^4',
      'f = sum(k=1..n/4){ w(x[4*k-3], x[4*k-2], x[4*k-1], x[4*k]) }',
    ],
    sizes: from(4, 4),
    structure: 'block-diagonal',
    minimiser: 'unique',
    hessian: 'singular',
    start: [3, -1, 0, 1],
    xbar: 0,
  },
  {
    name: 'penalty-1',
    formula: '1e-5*sum(j=1..n){ (x[j] - 1)^2 } + (sum(j=1..n){ x[j]^2 } - 1/4)^2',
    sizes: from(1),
    structure: 'dense',
    minimiser: 'global',
    start: (i) => i,
    xbar: penalty1Minimiser,
  },
  {
    name: 'penalty-2',
    formula: [
      'e(j) = exp(x[j]/10)',
      'f = (x[1] - 0.2)^2 + 1e-5*sum(i=2..n){ (e(i) + e(i - 1) - exp(i/10) - exp((i - 1)/10))^2',
      '  + (e(i) - exp(-1/10))^2 } + (sum(j=1..n){ (n - j + 1)*x[j]^2 } - 1)^2',
    ],
    sizes: between(1, 100),
    structure: 'dense',
    minimiser: 'local',
    start: 0.5,
    xbar: { solve: ({ base }) => shiftedNewton(base, 0.5, Infinity) },
    whyNoLarger: 'its minimum grows like exp(n/5), and rounding soon hides all changes of f',
  },
  {
    name: 'variably-dimensioned',
    formula: ['s = sum(j=1..n){ j*(x[j] - 1) }', 'f = sum(j=1..n){ (x[j] - 1)^2 } + s^2 + s^4'],
    sizes: from(1),
    structure: 'dense',
    minimiser: 'unique',
    illScaledBeyond: 1000,
    start: (i, n) => 1 - i / n,
    xbar: 1,
  },
  {
    name: 'trigonometric',
    formula: [
      'c(j) = 2*sin(x[j]/2)^2',
      's = sum(j=1..n){ c(j) }',
      'f = sum(i=1..n){ (s + i*c(i) - sin(x[i]))^2 }',
    ],
    sizes: from(1),
    structure: 'dense',
    minimiser: 'global',
    start: (_, n) => 1 / n,
    xbar: 0,
  },
  {
    name: 'brown-almost-linear',
    formula: [
      's = sum(j=1..n){ x[j] - 1 }',
      'f = sum(i=1..n-1){ (x[i] - 1 + s)^2 } + (prod(j=1..n){ x[j] } - 1)^2',
    ],
    sizes: between(1, 100),
    structure: 'dense',
    minimiser: 'global',
    start: 0.5,
    xbar: 1,
    domain: {
      lower: (_, n) => -exp(345 / n),
      upper: (_, n) => exp(345 / n),
      beyond: 'the product of the variables may overflow',
    },
    whyNoLarger:
      'f holds the squared product of all variables, which overflows unless the box shrinks like 1/n',
  },
  {
    name: 'discrete-boundary-value',
    formula: [
      'z(i) = if i < 1 or i > n then 0 else x[i]',
      'h = 1/(n + 1)',
      'f = sum(i=1..n){ (2*x[i] - z(i - 1) - z(i + 1) + h^2*(x[i] + i*h + 1)^3/2)^2 }',
    ],
    sizes: from(1),
    structure: 'banded',
    minimiser: 'global',
    hessian: 'singular',
    start: parabola,
    xbar: boundaryValueMinimiser,
  },
  {
    name: 'discrete-integral-equation',
    formula: [
      'h = 1/(n + 1)',
      'c(j) = (x[j] + j*h + 1)^3',
      'f = sum(i=1..n){ (x[i] + h/2*((1 - i*h)*sum(j=1..i){ j*h*c(j) }',
      '  + i*h*sum(j=i+1..n){ (1 - j*h)*c(j) }))^2 }',
    ],
    sizes: from(1),
    structure: 'dense',
    minimiser: 'global',
    start: parabola,
    xbar: boundaryValueMinimiser,
  },
  {
    name: 'broyden-tridiagonal',
    formula: [
      'z(i) = if i < 1 or i > n then 0 else x[i]',
      'f = sum(i=1..n){ ((3 - 2*x[i])*x[i] - z(i - 1) - 2*z(i + 1) + 1)^2 }',
    ],
    sizes: from(1),
    structure: 'banded',
    minimiser: 'global',
    start: -1,
    xbar: byStretching(-1),
  },
  {
    name: 'broyden-banded',
    formula: [
      'sum(i=1..n){ (x[i]*(2 + 5*x[i]^2) + 1',
      '  - sum(j=max(1, i-5)..min(n, i+1)){ if j != i then x[j]*(1 + x[j]) else 0 })^2 }',
    ],
    sizes: from(1),
    structure: 'banded',
    minimiser: 'global',
    start: -1,
    xbar: byStretching(-1),
  },
  {
    name: 'linear-full-rank',
    formula: 'n + sum(j=1..n){ (x[j] + 1)^2 }',
    sizes: from(1),
    structure: 'diagonal',
    minimiser: 'unique',
    quadratic: true,
    start: 1,
    xbar: -1,
  },
  {
    name: 'linear-rank-1',
    formula: ['s = sum(j=1..n){ j*x[j] }', 'f = sum(i=1..2*n){ (i*s - 1)^2 }'],
    sizes: from(1),
    ...rank1,
    xbar: rank1Minimiser,
  },
  {
    name: 'linear-rank-1-zero',
    formula: ['s = sum(j=2..n-1){ j*x[j] }', 'f = 2 + sum(i=2..2*n-1){ ((i - 1)*s - 1)^2 }'],
    sizes: from(3),
    ...rank1,
    xbar: rank1ZeroMinimiser,
  },
  {
    name: 'chebyquad',
    formula: CHEBYQUAD,
    sizes: between(1, 50),
    structure: 'dense',
    minimiser: 'local',
    globalAt: [1, 2, 3, 4, 5, 6, 7, 9],
    start: (i, n) => i / (n + 1),
    // The offset keeps rounding from choosing between mirror images.
    xbar: {
      solve({ base }: RecipeContext): Solved {
        const { x, lastStep } = shiftedNewton(base, (i, n) => (i + 0.01) / (n + 1), 0.1 / base.n);
        return { x: x.sort(), lastStep };
      },
    },
    domain: { lower: 0, upper: 1, beyond: 'f grows exponentially with n' },
    whyNoLarger: 'it has very many local minimisers, and the way to this one is established only so far',
  },
];

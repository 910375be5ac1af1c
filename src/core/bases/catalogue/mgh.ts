// Moré, Garbow and Hillstrom, "Testing unconstrained optimization software", ACM TOMS 7(1), 1981, in their order.
import { exp } from '../../wasm/maths.js';
import type { Entry, ByIndex } from './entry.js';
import { byNewton, byStretching, shiftedNewton } from './recipes/newton.js';
import { boundaryValueMinimiser, parabola, penalty1Minimiser } from './recipes/special.js';
import { between, exactly, from } from './sizes.js';

const NONE = -Infinity;

function fixed(
  name: string,
  minimiser: Entry['minimiser'],
  start: number[],
  xbar: number[],
  more: Partial<Entry> = {},
): Entry {
  return { name, sizes: exactly(start.length), structure: 'dense', minimiser, start, xbar, ...more };
}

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

export const mgh: Entry[] = [
  fixed('rosenbrock', 'global', [-1.2, 1], [1, 1], { kernel: 'extendedRosenbrock' }),
  fixed('freudenstein-roth', 'global', [0.5, -2], [5, 4], { kernel: 'freuroth' }),
  fixed('powell-badly-scaled', 'global', [0, 1], [1.0981593296998175e-5, 9.106146739866524], {
    hessian: 'singular',
  }),
  fixed('brown-badly-scaled', 'global', [1, 1], [1e6, 2e-6]),
  fixed('beale', 'global', [1, 1], [3, 0.5], { kernel: 'modbeale' }),
  fixed('jennrich-sampson', 'local', [0.3, 0.4], [0.2578252136703641, 0.2578252136703641], {
    domain: { upper: 34, beyond: 'f overflows' },
  }),
  fixed('helical-valley', 'global', [-1, 0, 0], [1, 0, 0], {
    domain: { lower: [0, NONE, NONE], open: true, beyond: 'f jumps and has no derivative' },
  }),
  fixed('bard', 'local', [1, 1, 1], [0.08241055974978893, 1.1330360920297216, 2.343695178642537], {
    domain: { lower: [NONE, 0, 0], open: true, beyond: 'f may have poles' },
  }),
  fixed('gaussian', 'local', [0.4, 1, 0], [0.39895613783875666, 1.0000190844878056, 0], {
    domain: { lower: [NONE, 0, NONE], beyond: 'f soon overflows' },
  }),
  fixed('meyer', 'local', [0.02, 4000, 250], [0.005609636471028053, 6181.346346286372, 345.2236346241365], {
    domain: {
      lower: [NONE, NONE, 0],
      upper: [Infinity, 15000, Infinity],
      beyond: 'f may overflow and has singularities',
    },
  }),
  fixed('gulf', 'global', [5, 2.5, 0.15], [50, 25, 1.5], {
    domain: {
      lower: [0, NONE, 0],
      upper: [Infinity, 25.632, Infinity],
      open: true,
      beyond: 'f may be undefined or not twice differentiable',
    },
  }),
  fixed('box-3d', 'global', [0, 10, 20], [1, 10, 1]),
  fixed('powell-singular', 'unique', [3, -1, 0, 1], [0, 0, 0, 0], {
    kernel: 'extendedPowell',
    hessian: 'singular',
  }),
  fixed('wood', 'global', [-3, -1, -3, -1], [1, 1, 1, 1], { kernel: 'woods' }),
  fixed(
    'kowalik-osborne',
    'local',
    [0.25, 0.39, 0.415, 0.39],
    [0.19280693457903786, 0.19128232873436696, 0.12305650692632066, 0.13606233068379484],
    {
      domain: { lower: [NONE, NONE, 0, 0], beyond: 'f may have poles' },
    },
  ),
  fixed(
    'brown-dennis',
    'unique',
    [25, 5, -5, -1],
    [-11.594439904762165, 13.203630051207204, -0.4034394881768595, 0.2367787744557363],
  ),
  fixed(
    'osborne-1',
    'local',
    [0.5, 1.5, -1, 0.01, 0.02],
    [0.37541005210695205, 1.9358469127123674, -1.464687136613423, 0.012867534640057288, 0.02212269966167261],
    { domain: { lower: [NONE, NONE, NONE, 0, 0], beyond: 'f soon overflows' } },
  ),
  fixed('biggs-exp6', 'global', [1, 2, 1, 1, 1, 1], [1, 10, 1, 5, 4, 3]),
  fixed(
    'osborne-2',
    'local',
    [1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5],
    [
      1.3099771546273005, 0.4315537946029889, 0.633661698960724, 0.5994305347859163, 0.7541832263280113,
      0.9042885798596336, 1.3658118352370285, 4.823698817227156, 2.3986848661317546, 4.568874597667672,
      5.675341470580641,
    ],
    { domain: { lower: (i) => (i >= 5 && i <= 8 ? 0 : NONE), beyond: 'f soon overflows' } },
  ),

  {
    name: 'watson',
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
    sizes: from(2, 2),
    structure: 'block-diagonal',
    minimiser: 'global',
    start: [-1.2, 1],
    xbar: 1,
  },
  {
    name: 'extended-powell',
    sizes: from(4, 4),
    structure: 'block-diagonal',
    minimiser: 'unique',
    hessian: 'singular',
    start: [3, -1, 0, 1],
    xbar: 0,
  },
  {
    name: 'penalty-1',
    sizes: from(1),
    structure: 'dense',
    minimiser: 'global',
    start: (i) => i,
    xbar: penalty1Minimiser,
  },
  {
    name: 'penalty-2',
    sizes: between(1, 100),
    structure: 'dense',
    minimiser: 'local',
    start: 0.5,
    xbar: { solve: ({ base }) => shiftedNewton(base, 0.5, Infinity) },
    whyNoLarger: 'its minimum grows like exp(n/5), and rounding soon hides all changes of f',
  },
  {
    name: 'variably-dimensioned',
    sizes: from(1),
    structure: 'dense',
    minimiser: 'unique',
    illScaledBeyond: 1000,
    start: (i, n) => 1 - i / n,
    xbar: 1,
  },
  {
    name: 'trigonometric',
    sizes: from(1),
    structure: 'dense',
    minimiser: 'global',
    start: (_, n) => 1 / n,
    xbar: 0,
  },
  {
    name: 'brown-almost-linear',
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
    sizes: from(1),
    structure: 'banded',
    minimiser: 'global',
    hessian: 'singular',
    start: parabola,
    xbar: boundaryValueMinimiser,
  },
  {
    name: 'discrete-integral-equation',
    sizes: from(1),
    structure: 'dense',
    minimiser: 'global',
    start: parabola,
    xbar: boundaryValueMinimiser,
  },
  {
    name: 'broyden-tridiagonal',
    sizes: from(1),
    structure: 'banded',
    minimiser: 'global',
    start: -1,
    xbar: byStretching(-1),
  },
  {
    name: 'broyden-banded',
    sizes: from(1),
    structure: 'banded',
    minimiser: 'global',
    start: -1,
    xbar: byStretching(-1),
  },
  {
    name: 'linear-full-rank',
    sizes: from(1),
    structure: 'diagonal',
    minimiser: 'unique',
    quadratic: true,
    start: 1,
    xbar: -1,
  },
  { name: 'linear-rank-1', sizes: from(1), ...rank1, xbar: rank1Minimiser },
  { name: 'linear-rank-1-zero', sizes: from(3), ...rank1, xbar: rank1ZeroMinimiser },
  {
    name: 'chebyquad',
    sizes: between(1, 50),
    structure: 'dense',
    minimiser: 'local',
    globalAt: [1, 2, 3, 4, 5, 6, 7, 9],
    start: (i, n) => i / (n + 1),
    // The offset keeps rounding from choosing between mirror images.
    xbar: { solve: ({ base }) => shiftedNewton(base, (i, n) => (i + 0.01) / (n + 1), 0.1 / base.n).sort() },
    domain: { lower: 0, upper: 1, beyond: 'f grows exponentially with n' },
    whyNoLarger: 'it has very many local minimisers, and the way to this one is established only so far',
  },
];

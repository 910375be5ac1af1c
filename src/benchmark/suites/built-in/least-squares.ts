// Sums of squares: linear and nonlinear fits, and the situations of `edge`.
import type { LinearBase, Spec } from '../../../core/spec/types.js';
import type { Suite } from '../types.js';
import { CONVEX_QUARTIC, situationsOf } from './edge.js';
import { SHIFTED } from './parts.js';

const linear = (options: Omit<LinearBase, 'name'>): LinearBase => ({ name: 'linear', ...options });

const FIT = { h: 'square', start: 'random', ...SHIFTED } as const;

/** The residual of a bound is half its multiplier. So an exact fit has only degenerate bounds. */
const RESIDUALS = [
  { words: 'a zero residual', residual: 0, degenerate: 1 },
  { words: 'a moderate residual', residual: 1, degenerate: 0 },
  { words: 'a large residual and degenerate bounds', residual: 100, degenerate: 0.5 },
];

const LINEAR: Spec[] = RESIDUALS.flatMap(({ words, residual, degenerate }) => {
  const fit = { ...FIT, n: 40, multipliers: { degenerate } };
  const shapes: [string, Spec['base'], Partial<Spec>?][] = [
    ['dense', linear({ structure: 'dense', residual })],
    ['dense and ill-conditioned', linear({ structure: 'dense', condition: 300, residual })],
    ['sparse', linear({ condition: 100, residual }), { n: 400 }],
    ['rank-deficient', linear({ structure: 'dense', rank: 30, residual })],
    ['with lower bounds only', linear({ residual }), { partition: { lower: 0.5 }, bounds: { upper: 0 } }],
  ];
  return shapes.map(([shape, base, more]) => ({
    ...fit,
    label: `a linear fit, ${shape}, with ${words}`,
    base,
    ...more,
  }));
});

/** Of the catalogue, by whether their own residuals vanish at the minimiser. */
const EXACT = {
  rosenbrock: 2,
  beale: 2,
  'helical-valley': 3,
  wood: 4,
  'extended-rosenbrock': 40,
  'broyden-tridiagonal': 40,
};
const INEXACT = {
  bard: 3,
  'kowalik-osborne': 4,
  'brown-dennis': 4,
  'penalty-1': 10,
  bdqrtic: 40,
  freuroth: 40,
};

function nonlinear(sizes: Record<string, number>, words: string, degenerate: number): Spec[] {
  return Object.entries(sizes).map(([base, n]) => ({
    ...FIT,
    label: `${base}, with ${words}`,
    base,
    n,
    start: 'projected',
    partition: { lower: { count: Math.ceil(n / 4) }, upper: { count: Math.floor(n / 4) } },
    multipliers: { degenerate },
  }));
}

/** Curves through 50 points. Each box holds one parameter short of its true value. */
const CURVES = [
  { name: 'a decay', curve: 'a*exp(-b*t) + c', truth: '5, 3, 1', upper: [10, 2.5, 10] },
  { name: 'a peak', curve: 'a*exp(-((t - b)/c)^2)', truth: '4, 0.6, 0.3', upper: [3.5, 1, 2] },
  { name: 'a saturation', curve: 'a*t/(b + t) + c*t', truth: '8, 0.2, 2', upper: [20, 5, 1.5] },
];

const DATA: Spec[] = CURVES.flatMap(({ name, curve, truth, upper }) =>
  [0, 0.5].map((scatter) => ({
    label: `${name} through ${scatter > 0 ? 'scattered' : 'exact'} data`,
    base: {
      formula: [
        `curve(t, a, b, c) = ${curve}`,
        `y(i) = curve(i/50, ${truth}) + ${scatter}*sin(i^2)`,
        'f = sum(i=1..50){ (curve(i/50, x[1], x[2], x[3]) - y(i))^2 }',
      ].join('\n'),
      label: name,
    },
    box: { lower: 0.05, upper },
    start: [1, 0.5, 1],
  })),
);

const FITS = [
  ...LINEAR,
  ...nonlinear(EXACT, 'a zero residual', 1),
  ...nonlinear(EXACT, 'a residual from its bounds', 0),
  ...nonlinear(INEXACT, 'a residual of its own', 0.5),
  ...DATA,
];

const ALL: Spec[] = [
  ...FITS.map((spec, k) => ({ ...spec, seed: k + 1 })),
  ...situationsOf([linear({ condition: 3, residual: 1 }), CONVEX_QUARTIC], 'square'),
];

export const LEAST_SQUARES: Suite = { specs: ALL, budget: { evaluations: 20_000, seconds: 60 } };

export const LEAST_SQUARES_LINEAR: Suite = {
  ...LEAST_SQUARES,
  specs: ALL.filter(({ base }) => (base as LinearBase).name === 'linear'),
};

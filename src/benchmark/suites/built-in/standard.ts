// Nearly the whole catalogue.
import type { Spec } from '../../../core/spec/types.js';
import type { Suite } from '../types.js';
import { SHIFTED } from './parts.js';

const STARTS = ['projected', 'far'] as const;

/** Listed by name, so that the suite stays as it is when the catalogue grows. Sizes snap to about 1000. */
// prettier-ignore
const SCALABLE_BASES = [
  'extended-rosenbrock', 'extended-powell', 'penalty-1', 'penalty-2', 'trigonometric', 'discrete-boundary-value',
  'discrete-integral-equation', 'broyden-tridiagonal', 'broyden-banded', 'linear-full-rank',
  'chebyquad', 'dqrtic', 'qing', 'woods', 'cosine', 'cragglvy', 'dixon3dq', 'edensch', 'engval1', 'extrosnb', 'fletcbv2',
  'fletchcr', 'freuroth', 'genhumps', 'genrose', 'modbeale', 'tridia', 'schmvett', 'tointgss', 'curly10', 'curly20',
  'curly30', 'spmsrtls', 'arwhead', 'liarwhd', 'nondia', 'tquartic', 'eg2', 'sinquad', 'sinquad2', 'nondquar', 'bdqrtic',
  'dixmaana1', 'dixmaanb', 'dixmaanc', 'dixmaand', 'dixmaane1', 'dixmaanf', 'dixmaang', 'dixmaanh', 'dixmaani1',
  'dixmaanj', 'dixmaank', 'dixmaanl', 'noncvxun', 'noncvxu2', 'sparsine', 'sparsqur', 'fminsrf2', 'fminsurf', 'power',
  'torsion', 'journal-bearing', 'minimal-surface', 'combustion',
];

/**
 * With their n. The last four are scalable, but at larger n rounding hides their gradients. It does so at any n for
 * meyer, brown-badly-scaled and powell-badly-scaled, which are left out.
 */
// prettier-ignore
const SMALL_BASES = {
  'rosenbrock': 2, 'freudenstein-roth': 2, 'beale': 2,
  'jennrich-sampson': 2, 'helical-valley': 3, 'bard': 3, 'gaussian': 3, 'gulf': 3, 'box-3d': 3,
  'powell-singular': 4, 'wood': 4, 'kowalik-osborne': 4, 'brown-dennis': 4, 'osborne-1': 5, 'biggs-exp6': 6,
  'osborne-2': 11, 'watson': 12, 'brown-almost-linear': 10, 'variably-dimensioned': 20,
  'linear-rank-1': 10, 'linear-rank-1-zero': 10,
};

/** With few variables, a projected start often lands on a stationary point or on the far start. These seeds avoid that. */
const seedOf = (base: string): number => (base === 'box-3d' ? 10 : 3);

/** Fractions of a small n round down to no bound at all, so these have counts, with at least one variable free. */
function smallProblems(base: string, n: number): Spec[] {
  const few = Math.max(Math.round(0.2 * n), 1);
  const many = Math.min(Math.round(0.8 * n), n - 1);
  // The odd bound goes to different sides, so that the two differ even at n = 2.
  const splits = [
    [Math.ceil(few / 2), Math.floor(few / 2)],
    [Math.floor(many / 2), Math.ceil(many / 2)],
  ];
  return splits.flatMap(([lower, upper]) =>
    [0, Math.ceil((lower + upper) / 2)].flatMap((degenerate) =>
      STARTS.map((start) => ({
        ...SHIFTED,
        base,
        n,
        seed: seedOf(base),
        partition: { lower: { count: lower }, upper: { count: upper } },
        multipliers: { degenerate: { count: degenerate } },
        start,
      })),
    ),
  );
}

export const STANDARD: Suite = {
  bases: SCALABLE_BASES,
  sizes: [1000],
  active: [0.2, 0.8],
  degenerate: [0, 0.5],
  starts: STARTS,
  spec: SHIFTED,
  specs: Object.entries(SMALL_BASES).flatMap(([base, n]) => smallProblems(base, n)),
  budget: { evaluations: 50_000, seconds: 30 },
};

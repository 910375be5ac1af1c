// The suites in which xbar is each problem's only stationary point.
import type { Spec } from '../../../core/spec/types.js';
import type { Suite } from '../types.js';
import { quadratic, SHIFTED } from './parts.js';

const WARPS = [0, 0.8];
const DEGENERACIES = [0, 0.5, 1];
const STARTS = ['far', 'random', { onBounds: 0.5 }] as const;

/** Listed by name, so that the suite stays as it is when the catalogue grows. */
// prettier-ignore
const SCALABLE_BASES = [
  'extended-powell', 'linear-full-rank', 'dqrtic', 'dixon3dq', 'engval1', 'fletcbv2', 'tridia', 'arwhead', 'nondquar',
  'bdqrtic', 'sparsqur', 'power', 'torsion', 'journal-bearing', 'minimal-surface', 'combustion',
  quadratic(1000), quadratic(1000, 'dense'),
];

/** With their n. The last is scalable, but at larger n rounding hides its gradient. */
const SMALL_BASES = { 'powell-singular': 4, 'brown-dennis': 4, 'variably-dimensioned': 20 };

function smallProblems(base: string, n: number): Spec[] {
  return DEGENERACIES.flatMap((degenerate) =>
    STARTS.flatMap((start) =>
      WARPS.map((warp) => ({
        base,
        n,
        multipliers: { degenerate },
        start,
        transform: { ...SHIFTED.transform, warp },
      })),
    ),
  );
}

export const QUICK: Suite = {
  bases: ['engval1', 'arwhead', 'bdqrtic', 'torsion', 'minimal-surface', quadratic(100)],
  sizes: [100],
  degenerate: [0, 0.5],
  starts: ['random'],
  vary: { 'transform.warp': WARPS },
  spec: SHIFTED,
  budget: { evaluations: 20_000, seconds: 5 },
};

export const UNIQUE: Suite = {
  bases: SCALABLE_BASES,
  sizes: [400],
  degenerate: DEGENERACIES,
  starts: STARTS,
  vary: { 'transform.warp': WARPS },
  spec: SHIFTED,
  specs: Object.entries(SMALL_BASES).flatMap(([base, n]) => smallProblems(base, n)),
  budget: { evaluations: 50_000, seconds: 30 },
};

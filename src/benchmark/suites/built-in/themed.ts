// The suites that each study one thing, on a few bases.
import type { Suite } from '../types.js';
import { LIKE_AN_OBSTACLE, quadratic, SHIFTED } from './parts.js';

export const SMOKE: Suite = {
  bases: ['extended-rosenbrock', 'genrose', 'liarwhd', 'bdqrtic', 'torsion', quadratic(1000)],
  sizes: [100],
  degenerate: [0, 0.5],
  starts: ['projected', 'far'],
  spec: SHIFTED,
  budget: { evaluations: 20_000, seconds: 5 },
};

export const LARGE_2: Suite = {
  bases: [
    'extended-rosenbrock',
    'woods',
    'genrose',
    'engval1',
    'arwhead',
    'bdqrtic',
    'dixmaanb',
    'schmvett',
    'broyden-banded',
    quadratic(1e4),
  ],
  sizes: [100_000, 1_000_000],
  starts: ['projected', 'far'],
  spec: SHIFTED,
  budget: { evaluations: 20_000, seconds: 300 },
};

/** It drops three bases that regions leave with a condition below 10. */
export const LARGE_3: Suite = {
  ...LARGE_2,
  bases: [
    'extended-rosenbrock',
    'woods',
    'genrose',
    'tridia',
    'arwhead',
    'bdqrtic',
    'schmvett',
    'torsion',
    'journal-bearing',
    quadratic(1e4),
  ],
  spec: LIKE_AN_OBSTACLE,
};

export const HARD: Suite = {
  bases: ['torsion', 'journal-bearing', 'minimal-surface'],
  sizes: [10_000],
  // About the shares of TORSION1 and JNLBRNG1, of OBSTCLAE, and of TORSION3.
  active: [0.3, 0.5, 0.65],
  seeds: [1, 2, 3],
  spec: LIKE_AN_OBSTACLE,
  budget: { evaluations: 50_000, seconds: 60 },
};

export const DEGENERACY: Suite = {
  bases: ['tridia', 'dixon3dq', 'engval1', 'bdqrtic', 'torsion', 'minimal-surface', quadratic(1e4)],
  sizes: [1024],
  degenerate: [0, 0.25, 0.5, 0.75, 1],
  starts: ['far'],
  seeds: [1, 2, 3],
  spec: SHIFTED,
  budget: { evaluations: 50_000, seconds: 30 },
};

export const QP: Suite = {
  bases: [
    quadratic(100),
    quadratic(1e4),
    quadratic(1e6),
    quadratic(1e4, 'dense'),
    'tridia',
    'dixon3dq',
    'torsion',
    'journal-bearing',
  ],
  sizes: [1024],
  active: [0.1, 0.5, 0.9],
  degenerate: [0, 0.5],
  h: ['linear'],
  starts: ['far'],
  seeds: [1, 2],
  spec: SHIFTED,
  budget: { evaluations: 50_000, seconds: 30 },
};

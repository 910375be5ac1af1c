// Results are compared by suite name, so nothing here may change.
import type { Suite } from './suite-types.js';

export const quadratic = (condition: number, structure: 'banded' | 'dense' = 'banded') =>
  ({ name: 'quadratic', condition, structure }) as const;

export const UNSHIFTED_SUITES: Record<string, Suite> = {
  smoke: {
    bases: ['extended-rosenbrock', 'genrose', 'liarwhd', 'bdqrtic', 'torsion', quadratic(1000)],
    sizes: [100],
    degenerate: [0, 0.5],
    starts: ['projected', 'far'],
    budget: { evaluations: 20_000, seconds: 5 },
  },
  standard: {
    bases: { source: ['mgh', 'cutest', 'minpack2'] },
    sizes: [1000],
    active: [0.2, 0.8],
    degenerate: [0, 0.5],
    starts: ['projected', 'far'],
    budget: { evaluations: 50_000, seconds: 30 },
  },
  large: {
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
    budget: { evaluations: 20_000, seconds: 300 },
  },
  degeneracy: {
    bases: ['tridia', 'dixon3dq', 'engval1', 'bdqrtic', 'torsion', 'minimal-surface', quadratic(1e4)],
    sizes: [1024],
    degenerate: [0, 0.25, 0.5, 0.75, 1],
    starts: ['far'],
    seeds: [1, 2, 3],
    budget: { evaluations: 50_000, seconds: 30 },
  },
  qp: {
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
    budget: { evaluations: 50_000, seconds: 30 },
  },
};

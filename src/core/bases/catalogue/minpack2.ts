// Four applications of the MINPACK-2 test problem collection (November 1993), without their bounds.
import { anyExports } from '../../wasm/arena.js';
import { sin } from '../../wasm/maths.js';
import type { Entry, ByIndex } from './entry.js';
import { byGridNewton } from './recipes/grid.js';
import { squaresFrom } from './sizes.js';

/** A formula in a node's place on the unit square. */
const byPlace =
  (formula: (across: number, along: number) => number): ByIndex =>
  (k, n) => {
    const side = Math.sqrt(n);
    return formula((((k - 1) % side) + 1) / (side + 1), Math.ceil(k / side) / (side + 1));
  };

const toBoundary = (across: number, along: number): number => Math.min(across, along, 1 - across, 1 - along);
const enneper = (across: number, along: number): number => anyExports().enneper(across - 0.5, along - 0.5);

const grid = { sizes: squaresFrom(1), structure: 'grid' } as const;

export const minpack2: Entry[] = [
  {
    name: 'torsion',
    ...grid,
    minimiser: 'unique',
    quadratic: true,
    start: byPlace(toBoundary),
    xbar: byGridNewton(0),
  },
  {
    name: 'journal-bearing',
    ...grid,
    minimiser: 'unique',
    quadratic: true,
    start: byPlace((across) => Math.max(sin(2 * Math.PI * across), 0)),
    xbar: byGridNewton(0),
  },
  {
    name: 'minimal-surface',
    ...grid,
    minimiser: 'unique',
    // The mean of two interpolations between opposite edges, which have equal heights.
    start: byPlace((across, along) => (enneper(across, 0) + enneper(0, along)) / 2),
    // Full steps from the standard start diverge on fine grids.
    xbar: byGridNewton(byPlace(enneper)),
  },
  {
    name: 'combustion',
    ...grid,
    minimiser: 'local',
    start: byPlace((across, along) => (5 / 6) * Math.sqrt(toBoundary(across, along))),
    xbar: byGridNewton(0),
    domain: { upper: 1.16, convexWithin: true, beyond: 'f is no longer convex, and falls without bound' },
  },
];

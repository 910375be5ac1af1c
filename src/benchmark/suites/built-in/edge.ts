// The situations that break bounded solvers.
import type { Spec } from '../../../core/spec/types.js';
import type { Suite } from '../types.js';
import { quadratic } from './parts.js';

type Fields = Omit<Spec, 'base' | 'label'>;

const N = 12;

/** Each entry starts 1 from xbar. */
export const CONVEX_QUARTIC: Spec['base'] = {
  formula: 'sum(i=1..n){ x[i]^2 + x[i]^4/20 } + sum(i=2..n){ (x[i] - x[i-1])^2 }',
  label: 'convex quartic',
  start: 'if mod(i, 2) == 0 then 1 else -1',
  solution: 0,
  guarantee: 'unique',
};

const ORDINARY: Fields = { n: N, start: 'random', transform: { shift: { uniform: [-5, 5] } } };

const ALL_ACTIVE = { lower: 0.5, upper: 0.5 };
const NONE_ACTIVE = { lower: 0, upper: 0 };

/** The list, repeated to length N. */
const cycled = (list: number[]): number[] => Array.from({ length: N }, (_, i) => list[i % list.length]);

/** Lower, upper, free, free, and so on, to go with lists of four that are cycled. */
const IN_TURN = { lower: [0, 4, 8], upper: [1, 5, 9] };

const POINT = cycled([0.3, -1.7, 4.1, -0.9, 2.6]);
const PAST_ACTIVE_BOUNDS = cycled([-0.125, 0.125, 0.0625, -0.0625]).map((step, i) => POINT[i] + step);
const SCALES = cycled([1e-3, 1, 1e3]);
const inOwnUnits = (numbers: number[]): number[] => numbers.map((number, i) => number / SCALES[i]);

const ZERO = { name: 'matrix', matrix: { n: N, rows: [], columns: [], values: [] } } as const;

/**
 * @param pair strictly convex and well conditioned, so that the situation is the only difficulty. The second allows n = 1
 * @param h with either kind, f is convex outside the box too, and lures no solver that steps there
 */
export function situationsOf(pair: Spec['base'][], h: 'linear' | 'square'): Spec[] {
  /** Each variant on each base, and each with a seed of its own. */
  function situation(label: string, variants: Fields[], bases: Spec['base'][] = pair): Spec[] {
    const specs = variants.flatMap((fields) =>
      bases.map((base) => ({ ...ORDINARY, h, ...fields, label, base })),
    );
    return specs.map((spec, k) => ({ ...spec, seed: k + 1 }));
  }
  const isLinear = h === 'linear';

  return [
    // A solver that fails here has a fault that none of the other labels explains.
    ...situation('an ordinary box', [{}]),

    ...situation('some variables fixed', [{ bounds: { fixed: 0.5 } }, { bounds: { fixed: 1 } }]),
    ...situation('all variables fixed', [{ partition: ALL_ACTIVE, bounds: { fixed: 1 } }]),
    ...situation(
      'a single variable',
      [NONE_ACTIVE, { lower: 1 }, { upper: 1 }].map((partition) => ({ n: 1, partition })),
      [pair[1]],
    ),

    ...situation('all variables on a bound', [{ partition: ALL_ACTIVE }]),
    ...situation('no variable on a bound', [{ partition: NONE_ACTIVE }]),
    ...situation('all variables on a bound with zero multipliers', [
      { partition: ALL_ACTIVE, multipliers: { degenerate: 1 } },
    ]),
    ...situation(
      'a linear objective',
      [{ partition: ALL_ACTIVE }, { partition: ALL_ACTIVE, start: 'far' }],
      isLinear ? [ZERO] : [],
    ),

    // The box is too small to hold any entry of the base's own start.
    ...situation('a start on a corner', [{ start: 'far', bounds: { gap: { uniform: [0.5, 0.9] } } }]),
    ...situation('a start outside the box', [
      { start: 'outside' },
      // A warm start after the bounds have moved. It is lower than any point of the box.
      { partition: IN_TURN, transform: { shift: POINT }, start: { unprojected: PAST_ACTIVE_BOUNDS } },
    ]),
    ...situation('a start at the solution', [{ transform: { shift: POINT }, start: POINT }]),

    ...situation('widths of 1e-12', [
      { partition: IN_TURN, bounds: { gap: cycled([1e-12, 1e-12, 3, 7]) } },
      // Only near 0 are there enough doubles within such a width to place a free variable.
      {
        partition: IN_TURN,
        bounds: {
          lowerGap: cycled([1e-12, 1e-12, 3e-13, 8e-13]),
          upperGap: cycled([1e-12, 1e-12, 7e-13, 2e-13]),
        },
        transform: { shift: { uniform: [-5e-12, 5e-12] } },
      },
    ]),
    ...situation('bounds of 1e20', [{ bounds: { gap: 1e20 }, start: 'interior' }]),
    ...situation('infinite bounds', [
      { partition: NONE_ACTIVE, bounds: { lower: 0, upper: 0 } },
      { bounds: { lower: 0.5, upper: 0.5 } },
    ]),
    ...situation('lower bounds only', [{ partition: { lower: 0.5 }, bounds: { upper: 0 } }]),
    ...situation('upper bounds only', [{ partition: { upper: 0.5 }, bounds: { lower: 0 } }]),

    ...situation('NaN outside the box', [
      { evaluation: { outside: 'nan' } },
      { evaluation: { outside: 'nan' }, start: 'far' },
    ]),
    ...situation('f times 1e-10', [{ transform: { ...ORDINARY.transform, factor: 1e-10 } }]),
    ...situation('f times 1e10', [{ transform: { ...ORDINARY.transform, factor: 1e10 } }]),
    // An ordinary problem, but for the units of its variables.
    ...situation('variables of very different scales', [
      {
        partition: IN_TURN,
        bounds: { lowerGap: inOwnUnits(cycled([3, 7])), upperGap: inOwnUnits(cycled([6, 2])) },
        multipliers: { values: SCALES },
        h: isLinear ? h : { kind: h, alpha: SCALES.map((scale) => scale * scale) },
        transform: { shift: inOwnUnits(POINT), scale: SCALES },
      },
    ]),
  ];
}

export const EDGE: Suite = {
  specs: situationsOf([quadratic(10), CONVEX_QUARTIC], 'linear'),
  budget: { evaluations: 20_000, seconds: 60 },
};

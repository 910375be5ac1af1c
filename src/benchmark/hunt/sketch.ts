// A small problem, stated variable by variable, so that a hunt can take one away and leave the others as they are.
import { generate } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/methods/types.js';
import type { BaseSpec, HKind, Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';

/** From the simplest on. Each has one stationary point in any box. */
export const BASES = {
  squares: { name: 'quadratic', condition: 1, structure: 'diagonal' },
  coupled: { name: 'quadratic', condition: 10, structure: 'dense' },
  banded: { name: 'quadratic', condition: 30 },
  tridia: 'tridia',
  dixon3dq: 'dixon3dq',
  stiff: { name: 'quadratic', condition: 1000, structure: 'dense' },
  quartic: {
    formula: 'sum(i=1..n){ x[i]^2 + x[i]^4/20 }',
    label: 'separable quartic',
    solution: 0,
    guarantee: 'unique',
  },
  engval1: 'engval1',
  arwhead: 'arwhead',
  dqrtic: 'dqrtic',
} as const satisfies Record<string, BaseSpec>;

export type BaseKey = keyof typeof BASES;

/** Lengths and multipliers are in the base's units, so that a change of `scale` changes nothing else. */
export interface Variable {
  /** Where it is at the solution. */
  place: 'free' | 'lower' | 'upper' | 'fixed';
  shift: number;
  scale: number;
  /** From the solution to an inactive bound. Infinity for an absent one. */
  lowerGap: number;
  upperGap: number;
  multiplier: number;
  h: HKind;
  start: 'inside' | 'solution' | 'lower' | 'upper' | 'below' | 'above';
  /** Of a start inside the box, from the solution. Of a start outside it, from the bound. */
  offset: number;
}

export interface Sketch {
  base: BaseKey;
  /** Decides the eigenvectors of a quadratic. */
  seed: number;
  factor: number;
  warp: number;
  isNanOutside: boolean;
  variables: Variable[];
}

export const PLAIN_VARIABLE: Variable = {
  place: 'free',
  shift: 0,
  scale: 1,
  lowerGap: 5,
  upperGap: 5,
  multiplier: 1,
  h: 'linear',
  start: 'inside',
  offset: 1,
};

export const PLAIN: Omit<Sketch, 'variables'> = {
  base: 'squares',
  seed: 1,
  factor: 1,
  warp: 0,
  isNanOutside: false,
};

/** No start is farther from the solution. From farther away, success is a matter of luck with rounding. */
export const FARTHEST_START = 1e4;
/** A start inside the box goes at most this share of the way to a bound. */
const DEEPEST_SHARE = 0.8;

export const withVariables = (sketch: Sketch, change: (variable: Variable) => Partial<Variable>): Sketch => ({
  ...sketch,
  variables: sketch.variables.map((variable) => ({ ...variable, ...change(variable) })),
});

const isOnLower = ({ place }: Variable): boolean => place === 'lower' || place === 'fixed';
const isOnUpper = ({ place }: Variable): boolean => place === 'upper' || place === 'fixed';
const roomBelow = (variable: Variable): number => (isOnLower(variable) ? 0 : variable.lowerGap);
const roomAbove = (variable: Variable): number => (isOnUpper(variable) ? 0 : variable.upperGap);

/** How far from the solution a start inside the box lies, with its sign. */
export function stepInside(variable: Variable): number {
  const goesUp = isOnLower(variable) || (!isOnUpper(variable) && variable.offset > 0);
  const room = goesUp ? roomAbove(variable) : roomBelow(variable);
  return (goesUp ? 1 : -1) * Math.min(Math.abs(variable.offset), DEEPEST_SHARE * room);
}

function possibleStart(variable: Variable): Variable['start'] {
  const { place, start } = variable;
  if (start === 'inside') return start;
  if (place === 'fixed' && start !== 'below' && start !== 'above') return 'inside';
  if (start === 'solution') return place === 'free' ? start : (place as 'lower' | 'upper');
  const room = start === 'lower' || start === 'below' ? roomBelow(variable) : roomAbove(variable);
  return room <= FARTHEST_START ? start : 'inside';
}

/** Resets whatever has no effect, so that a sketch has only the features that its problem has. */
export function tidied(sketch: Sketch): Sketch {
  const { lowerGap, upperGap, multiplier, h } = PLAIN_VARIABLE;
  return withVariables(sketch, (variable) => ({
    ...(isOnLower(variable) && { lowerGap }),
    ...(isOnUpper(variable) && { upperGap }),
    ...(variable.place === 'free' && { multiplier, h }),
    start: possibleStart(variable),
  }));
}

/** Without the digits that a change of units leaves behind. */
const neat = (number: number): number => Number(number.toPrecision(6));

const oneOrEach = <Item>(items: Item[]): Item | Item[] =>
  items.every((item) => item === items[0]) ? items[0] : items;

function boundsOf({ variables }: Sketch): Pick<Spec, 'partition' | 'bounds' | 'multipliers' | 'h'> {
  const where = (holds: (variable: Variable) => boolean): number[] =>
    variables.flatMap((variable, i) => (holds(variable) ? [i] : []));
  const gaps = (end: 'lowerGap' | 'upperGap'): number | 'Infinity' | (number | 'Infinity')[] =>
    oneOrEach(variables.map((one) => (one[end] === Infinity ? 'Infinity' : neat(one[end] / one.scale))));
  const fixed = where(({ place }) => place === 'fixed');
  const values = oneOrEach(variables.map(({ multiplier, scale }) => neat((multiplier || 1) * scale)));
  const degenerate = where(({ multiplier }) => multiplier === 0);
  return {
    partition: { lower: where(isOnLower), upper: where(({ place }) => place === 'upper') },
    bounds: { lowerGap: gaps('lowerGap'), upperGap: gaps('upperGap'), ...(fixed.length > 0 && { fixed }) },
    ...(variables.some(({ place }) => place !== 'free') && {
      multipliers: { values, ...(degenerate.length > 0 && { degenerate }) },
      h: oneOrEach(variables.map(({ h }) => h)),
    }),
  };
}

/** A named base has its solution away from 0. That is taken off, or it would be a shift that no feature names. */
function shiftsOf({ base, variables }: Sketch): number[] {
  const own =
    typeof BASES[base] === 'string' ? generate({ base: BASES[base], n: variables.length }) : undefined;
  return variables.map(({ shift, scale }, i) => neat(shift / scale) - (own?.solution.x[i] ?? 0) / scale);
}

function transformOf(sketch: Sketch): Pick<Spec, 'transform'> {
  const { variables, factor, warp } = sketch;
  const shift = oneOrEach(shiftsOf(sketch));
  const scale = oneOrEach(variables.map((one) => one.scale));
  const transform = {
    ...(shift !== 0 && { shift }),
    ...(scale !== 1 && { scale }),
    ...(factor !== 1 && { factor }),
    ...(warp !== 0 && { warp }),
  };
  return Object.keys(transform).length > 0 ? { transform } : {};
}

function startOf({ variables }: Sketch, { lower, upper, solution }: Problem): Spec['start'] {
  const point = variables.map((variable, i) => {
    const beyond = neat(Math.abs(variable.offset) / variable.scale);
    const starts = {
      inside: solution.x[i] + neat(stepInside(variable) / variable.scale),
      solution: solution.x[i],
      lower: lower[i],
      upper: upper[i],
      below: lower[i] - beyond,
      above: upper[i] + beyond,
    };
    // JSON has no -0, and a stored spec must give the same run.
    return starts[variable.start] + 0;
  });
  return point.every((at, i) => lower[i] <= at && at <= upper[i]) ? point : { unprojected: point };
}

/** Undefined if there is no such problem, as where a base needs more variables, or if its guarantee is not `unique`. */
export function specOf(sketch: Sketch): Spec | undefined {
  try {
    const spec: Spec = {
      base: BASES[sketch.base],
      n: sketch.variables.length,
      ...(sketch.seed !== 1 && { seed: sketch.seed }),
      ...boundsOf(sketch),
      ...transformOf(sketch),
      ...(sketch.isNanOutside && { evaluation: { outside: 'nan' } }),
    };
    const problem = generate(spec);
    if (problem.solution.guarantee !== 'unique') return undefined;
    return { ...spec, start: startOf(sketch, problem) };
  } catch (error) {
    if (error instanceof BoxgenError && /^invalid-(spec|size)$/.test(error.code)) return undefined;
    throw error;
  }
}

// A small problem, stated variable by variable, so that a hunt can take one away and leave the others as they are.
import { generate } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/methods/types.js';
import type { BaseSpec, HKind, LinearBase, Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { allows, AS_SQUARES, BASES, MADE_LINEAR, type BaseKey, type Fit } from './forms.js';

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
  /** The length of a linear fit's residual at its minimiser. */
  residual: number;
  /** Where the problem must be a sum of squares. It is the same for all sketches of a hunt. */
  fit?: Fit;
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
  residual: 0,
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

/** Its only bound is 0, so its distance from that is its shift. */
function asNonnegative({ place, lowerGap, start }: Variable): Partial<Variable> {
  const starts: Partial<Record<Variable['start'], Variable['start']>> = { upper: 'lower', above: 'below' };
  return {
    place: place === 'free' ? place : 'lower',
    shift: 0,
    lowerGap: lowerGap <= FARTHEST_START ? lowerGap : PLAIN_VARIABLE.lowerGap,
    upperGap: PLAIN_VARIABLE.upperGap,
    start: starts[start] ?? start,
  };
}

/** Takes away what its form of least squares cannot have. */
function fitted(sketch: Sketch): Sketch {
  const { fit } = sketch;
  if (!fit) return sketch;
  const base = allows(fit, sketch.base) ? sketch.base : 'coupled';
  const warp = fit === 'nonlinear' ? sketch.warp : 0;
  const residual = MADE_LINEAR.includes(base) ? sketch.residual : 0;
  return withVariables({ ...sketch, base, warp, residual }, (variable) => ({
    h: PLAIN_VARIABLE.h,
    ...(fit === 'nonnegative' && asNonnegative(variable)),
  }));
}

/** Resets whatever has no effect, so that a sketch has only the features that its problem has. */
export function tidied(sketch: Sketch): Sketch {
  const { lowerGap, upperGap, multiplier, h } = PLAIN_VARIABLE;
  return withVariables(fitted(sketch), (variable) => ({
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

function baseOf({ base, fit, residual }: Sketch): BaseSpec {
  const spec = (fit && AS_SQUARES[base]) ?? BASES[base];
  return residual > 0 ? { ...(spec as LinearBase), residual } : spec;
}

function hOf({ variables, fit }: Sketch): Spec['h'] {
  if (!fit) return oneOrEach(variables.map(({ h }) => h));
  const alpha = oneOrEach(variables.map(({ scale }) => neat(scale * scale)));
  return alpha === 1 ? 'square' : { kind: 'square', alpha };
}

function boundsOf(sketch: Sketch): Pick<Spec, 'partition' | 'bounds' | 'multipliers' | 'h'> {
  const { variables, fit } = sketch;
  const where = (holds: (variable: Variable) => boolean): number[] =>
    variables.flatMap((variable, i) => (holds(variable) ? [i] : []));
  const gaps = (end: 'lowerGap' | 'upperGap'): number | 'Infinity' | (number | 'Infinity')[] =>
    oneOrEach(variables.map((one) => (one[end] === Infinity ? 'Infinity' : neat(one[end] / one.scale))));
  const fixed = where(({ place }) => place === 'fixed');
  const values = oneOrEach(variables.map(({ multiplier, scale }) => neat((multiplier || 1) * scale)));
  const degenerate = where(({ multiplier }) => multiplier === 0);
  const hasActive = variables.some(({ place }) => place !== 'free');
  const upperGap = fit === 'nonnegative' ? 'Infinity' : gaps('upperGap');
  return {
    partition: { lower: where(isOnLower), upper: where(({ place }) => place === 'upper') },
    bounds: { lowerGap: gaps('lowerGap'), upperGap, ...(fixed.length > 0 && { fixed }) },
    ...(hasActive && { multipliers: { values, ...(degenerate.length > 0 && { degenerate }) } }),
    ...((hasActive || fit) && { h: hOf(sketch) }),
  };
}

/** A named base has its solution away from 0. That is taken off, or it would be a shift that no feature names. */
function shiftsOf(sketch: Sketch): number[] {
  const { variables, fit } = sketch;
  if (fit === 'nonnegative') return variables.map((variable) => neat(roomBelow(variable) / variable.scale));
  const base = baseOf(sketch);
  const own = typeof base === 'string' ? generate({ base, n: variables.length }) : undefined;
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
      base: baseOf(sketch),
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

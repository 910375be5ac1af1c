// What sets a problem apart from the plainest one. Causes are stated in these terms, and so is what a hunt leaves out.
import type { BaseKey } from './forms.js';
import {
  PLAIN,
  PLAIN_VARIABLE,
  stepInside,
  tidied,
  withVariables,
  type Sketch,
  type Variable,
} from './sketch.js';

interface Feature {
  /** Follows "fails when". */
  words: string;
  has(sketch: Sketch): boolean;
  /** Changes as little as will do. */
  remove(sketch: Sketch): Sketch;
  /** A feature that goes without saying beside this one. */
  implies?: string;
}

function ofVariables(
  words: string,
  has: (variable: Variable) => boolean,
  instead: Partial<Variable>,
  implies?: string,
): Feature {
  return {
    words,
    implies,
    has: ({ variables }) => variables.some(has),
    remove: (sketch) => withVariables(sketch, (variable) => (has(variable) ? instead : {})),
  };
}

function ofGaps(words: string, has: (gap: number) => boolean): Feature {
  const plain = (gap: number): number => (has(gap) ? PLAIN_VARIABLE.lowerGap : gap);
  return {
    words,
    has: ({ variables }) => variables.some(({ lowerGap, upperGap }) => has(lowerGap) || has(upperGap)),
    remove: (sketch) =>
      withVariables(sketch, (one) => ({ lowerGap: plain(one.lowerGap), upperGap: plain(one.upperGap) })),
  };
}

function ofField<Key extends keyof typeof PLAIN>(
  words: string,
  key: Key,
  has: (value: Sketch[Key]) => boolean,
): Feature {
  return {
    words,
    has: (sketch) => has(sketch[key]),
    remove: (sketch) => (has(sketch[key]) ? { ...sketch, [key]: PLAIN[key] } : sketch),
  };
}

const ofBases = (words: string, bases: BaseKey[], implies?: string): Feature => ({
  ...ofField(words, 'base', (base) => bases.includes(base)),
  implies,
});

/** With one variable, a base has none of these. */
const ofSeveral = (feature: Feature): Feature => ({
  ...feature,
  has: (sketch) => sketch.variables.length > 1 && feature.has(sketch),
});

export const withPlainVariable = (sketch: Sketch): Sketch => ({
  ...sketch,
  variables: [...sketch.variables, PLAIN_VARIABLE],
});

/** One more variable removes these, so shrinking never does. They are tried after it. */
const ofSize = (words: string, has: (variables: Variable[]) => boolean, implies?: string): Feature => ({
  words,
  implies,
  has: ({ variables }) => has(variables),
  remove: (sketch) => (has(sketch.variables) ? withPlainVariable(sketch) : sketch),
});

const FAR = 100;
const HUGE = 1e10;
const TINY = 0.01;

// prettier-ignore
export const FEATURES = {
  'active': ofVariables('a bound is active', ({ place }) => place !== 'free', { place: 'free' }),
  'upper-active': ofVariables('an upper bound is active', ({ place }) => place === 'upper', { place: 'lower' }, 'active'),
  'fixed': ofVariables('a variable is fixed', ({ place }) => place === 'fixed', { place: 'lower' }, 'active'),
  'degenerate': ofVariables('a multiplier is 0', ({ multiplier }) => multiplier === 0, { multiplier: 1 }, 'active'),
  'tiny-multipliers': ofVariables('a multiplier is tiny', ({ multiplier }) => multiplier > 0 && multiplier < TINY, { multiplier: 1 }, 'active'),
  'large-multipliers': ofVariables('a multiplier is large', ({ multiplier }) => multiplier >= FAR, { multiplier: 1 }, 'active'),
  'curved-h': ofVariables('an h-term is not linear', ({ h }) => h !== 'linear', { h: 'linear' }, 'active'),

  'absent-bounds': ofGaps('a bound is absent', (gap) => gap === Infinity),
  'tiny-gaps': ofGaps('an inactive bound is very near the solution', (gap) => gap < TINY),
  'wide-bounds': ofGaps('a bound is far from the solution', (gap) => gap >= FAR && gap < HUGE),
  'huge-bounds': ofGaps('a bound is huge', (gap) => gap >= HUGE && gap < Infinity),

  'start-on-bound': ofVariables('a variable starts on a bound', ({ start }) => start === 'lower' || start === 'upper', { start: 'inside' }),
  'start-outside': ofVariables('the start is outside the box', ({ start }) => start === 'below' || start === 'above', { start: 'inside' }),
  'start-at-solution': ofVariables('a free variable starts at its solution', ({ start }) => start === 'solution', { start: 'inside' }),
  'far-start': ofVariables('the start is far from the solution', (one) => one.start === 'inside' && Math.abs(stepInside(one)) >= FAR, { offset: 1 }),

  'shift': ofVariables('the solution is shifted', ({ shift }) => shift !== 0, { shift: 0 }),
  'large-shift': ofVariables('the solution is far from 0', ({ shift }) => Math.abs(shift) >= FAR, { shift: 1 }, 'shift'),
  'scale': ofVariables('a variable is scaled', ({ scale }) => scale !== 1, { scale: 1 }),
  'small-f': ofField('f is scaled down', 'factor', (factor) => factor < 1),
  'large-f': ofField('f is scaled up', 'factor', (factor) => factor > 1),

  'coupled': ofSeveral(ofBases('the variables are coupled', ['coupled', 'banded', 'tridia', 'dixon3dq', 'stiff', 'engval1', 'arwhead'])),
  'ill-conditioned': ofSeveral(ofBases('the base is ill-conditioned', ['stiff'], 'coupled')),
  'non-quadratic': ofBases('the base is not quadratic', ['quartic', 'engval1', 'arwhead', 'dqrtic']),
  'singular': ofBases('the Hessian is singular at the solution', ['dqrtic'], 'non-quadratic'),
  'residual': ofField('the linear fit is not exact', 'residual', (residual) => residual > 0),
  'warp': ofField('f is warped', 'warp', (warp) => warp > 0),
  'nan-outside': ofField('f is NaN outside the box', 'isNanOutside', (isNan) => isNan),

  'none-free': ofSize('no variable is free', (all) => all.every(({ place }) => place !== 'free'), 'active'),
  'odd-n': ofSize('n is odd', (all) => all.length % 2 === 1),
  'even-n': ofSize('n is even', (all) => all.length % 2 === 0),
} satisfies Record<string, Feature>;

export type FeatureName = keyof typeof FEATURES;

export const FEATURE_NAMES = Object.keys(FEATURES) as FeatureName[];
const OF_SIZE: FeatureName[] = ['none-free', 'odd-n', 'even-n'];
/** Those that a problem loses as it gets simpler. */
export const SHRINKABLE = FEATURE_NAMES.filter((name) => !OF_SIZE.includes(name));

export const hasAll = (sketch: Sketch, names: readonly FeatureName[]): boolean =>
  names.every((name) => FEATURES[name].has(sketch));

export const without = (sketch: Sketch, name: FeatureName): Sketch => tidied(FEATURES[name].remove(sketch));

/** Leaves out those that go without saying. */
export const worthNaming = (names: FeatureName[]): FeatureName[] =>
  names.filter((name) => !names.some((other) => FEATURES[other].implies === name));

/** "when a variable is fixed and the start is outside the box". */
export function inWords(names: FeatureName[]): string {
  const clauses = worthNaming(names).map((name) => FEATURES[name].words);
  if (clauses.length === 0) return 'on an ordinary problem';
  const last = clauses.pop()!;
  return `when ${clauses.length > 0 ? `${clauses.join(', ')} and ${last}` : last}`;
}

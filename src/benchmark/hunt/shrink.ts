// Makes a failing sketch simpler, one step at a time, until no step leaves it failing.
import { generate } from '../../core/problem/generate.js';
import { Dice } from './draw.js';
import { FEATURES, SHRINKABLE, without, withPlainVariable, type FeatureName } from './features.js';
import { BASES, type BaseKey } from './forms.js';
import {
  FARTHEST_START,
  PLAIN,
  PLAIN_VARIABLE,
  specOf,
  tidied,
  withVariables,
  type Sketch,
  type Variable,
} from './sketch.js';

export type Fails = (sketch: Sketch) => Promise<boolean>;

/** The simpler sketches of one kind, the boldest first. */
type Steps = (sketch: Sketch) => Iterable<Sketch>;

const VARIATIONS = 12;
const VARIABLE_KEYS = Object.keys(PLAIN_VARIABLE) as (keyof Variable)[];

/** Keeps a run of neighbours, or drops one. Runs of two get past a fault that needs an odd or an even n. */
function* fewerVariables(sketch: Sketch): Iterable<Sketch> {
  const { variables } = sketch;
  const n = variables.length;
  for (const kept of [1, 2, 3].filter((count) => count < n))
    for (let from = 0; from + kept <= n; from++)
      yield { ...sketch, variables: variables.slice(from, from + kept) };
  for (const dropped of [n >> 1, 2, 1].filter((count) => count > 0 && count < n))
    for (let from = 0; from + dropped <= n; from++)
      yield { ...sketch, variables: variables.filter((_, i) => i < from || i >= from + dropped) };
}

function* simplerBases(sketch: Sketch): Iterable<Sketch> {
  const bases = Object.keys(BASES) as BaseKey[];
  for (const base of bases.slice(0, bases.indexOf(sketch.base))) yield { ...sketch, base };
  yield { ...sketch, seed: PLAIN.seed };
}

function* fewerFeatures(sketch: Sketch): Iterable<Sketch> {
  for (const name of SHRINKABLE) yield without(sketch, name);
}

/** Puts each of the values that `choices` offers into one field of one variable. */
function* eachField(
  sketch: Sketch,
  choices: (key: keyof Variable, now: unknown) => unknown[],
): Iterable<Sketch> {
  for (const [i, variable] of sketch.variables.entries())
    for (const key of VARIABLE_KEYS)
      for (const value of choices(key, variable[key]))
        yield {
          ...sketch,
          variables: sketch.variables.map((one, k) => (k === i ? { ...one, [key]: value } : one)),
        };
}

function* plainerFields(sketch: Sketch): Iterable<Sketch> {
  for (const kept of sketch.variables)
    yield withVariables(sketch, (one) => (one === kept ? {} : PLAIN_VARIABLE));
  for (const key of VARIABLE_KEYS) yield withVariables(sketch, () => ({ [key]: PLAIN_VARIABLE[key] }));
  yield* eachField(sketch, (key) => [PLAIN_VARIABLE[key]]);
}

/** Keeps the box and the start as the solver sees them, so that a scale stays only if its curvature matters. */
function* sameBoxUnscaled(sketch: Sketch): Iterable<Sketch> {
  yield withVariables(sketch, ({ scale, shift, lowerGap, upperGap, offset }) => ({
    scale: 1,
    shift: shift / scale,
    lowerGap: lowerGap / scale,
    upperGap: upperGap / scale,
    offset: Math.sign(offset) * Math.min(Math.abs(offset) / scale, FARTHEST_START),
  }));
}

/** A fault that only needs room then has one cause, whether that room came from an absent, a huge or a wide bound. */
const nearerBounds: Steps = (sketch) =>
  eachField(sketch, (key, now) =>
    key.endsWith('Gap') && (now as number) > FARTHEST_START ? [FARTHEST_START] : [],
  );

/** Powers of ten, from 1 up to the number's own, and then the number with fewer digits. */
function rounder(number: unknown): number[] {
  if (typeof number !== 'number' || number === 0 || !Number.isFinite(number)) return [];
  const [digits, exponent] = Math.abs(number).toExponential().split('e');
  const own = Number(exponent);
  const powers = [0, Math.trunc(own / 2), own - Math.sign(own), own].map((power) => Number(`1e${power}`));
  const shorter = [1, 2].filter((count) => count < digits.replace('.', '').length);
  return [
    ...powers.map((power) => Math.sign(number) * power),
    ...shorter.map((count) => Number(number.toPrecision(count))),
  ];
}

function* rounderNumbers(sketch: Sketch): Iterable<Sketch> {
  for (const factor of rounder(sketch.factor)) yield { ...sketch, factor };
  for (const residual of rounder(sketch.residual)) yield { ...sketch, residual };
  if (sketch.warp > 0.5) yield { ...sketch, warp: 0.5 };
  yield* eachField(sketch, (key, now) => (now === PLAIN_VARIABLE[key] ? [] : rounder(now)));
}

/** The same problem with other digits. Whatever is plain stays so, but for the start. */
function varied(sketch: Sketch, dice: Dice): Sketch {
  function redrawn(number: number, plain?: number): number {
    if (number === plain || number === 0 || !Number.isFinite(number)) return number;
    const exponent = Number(number.toExponential().split('e')[1]);
    return Math.sign(number) * dice.magnitude(exponent, exponent + 1);
  }
  const variables = sketch.variables.map((one) => ({
    ...one,
    shift: redrawn(one.shift),
    lowerGap: redrawn(one.lowerGap, PLAIN_VARIABLE.lowerGap),
    upperGap: redrawn(one.upperGap, PLAIN_VARIABLE.upperGap),
    offset: dice.oneOf([-1, 1]) * redrawn(one.offset),
  }));
  return { ...sketch, variables };
}

export const featuresOf = (sketch: Sketch): FeatureName[] =>
  SHRINKABLE.filter((name) => FEATURES[name].has(sketch));

/** A fault that turns on rounding goes with any change, and would seem to need every feature. Other digits bring it back. */
function* fewerFeaturesByChance(sketch: Sketch): Iterable<Sketch> {
  const features = featuresOf(sketch);
  for (const name of features) {
    const dice = new Dice(0, name);
    for (let count = 0; count < VARIATIONS; count++) {
      const variation = tidied(varied(without(sketch, name), dice));
      if (featuresOf(variation).length < features.length) yield variation;
    }
  }
}

const ALL_STEPS: Steps[] = [
  fewerVariables,
  simplerBases,
  fewerFeatures,
  plainerFields,
  sameBoxUnscaled,
  nearerBounds,
  rounderNumbers,
  fewerFeaturesByChance,
];

/** No sketch is tried twice, so this ends. */
export async function shrink(failing: Sketch, fails: Fails): Promise<Sketch> {
  let current = failing;
  const tried = new Set([JSON.stringify(current)]);

  async function takeStep(steps: Steps): Promise<boolean> {
    for (const step of steps(current)) {
      const candidate = tidied(step);
      const key = JSON.stringify(candidate);
      if (tried.has(key)) continue;
      tried.add(key);
      if (!(await fails(candidate))) continue;
      current = candidate;
      return true;
    }
    return false;
  }

  // One kind of step can make another possible, so they take turns until none is left.
  for (let before; before !== current;) {
    before = current;
    for (const steps of ALL_STEPS) while (await takeStep(steps));
  }
  return current;
}

/**
 * A solver that cannot leave a bound gets there in many ways, and each would pass for a cause. So this starts it on
 * the bounds where it stopped, and keeps that if it makes some feature needless.
 */
export async function shrinkFromEnd(shrunk: Sketch, end: Float64Array, fails: Fails): Promise<Sketch> {
  const { lower, upper, solution } = generate(specOf(shrunk)!);
  function restarted(variable: Variable, i: number): Variable {
    if (end[i] === solution.x[i] || (end[i] !== lower[i] && end[i] !== upper[i])) return variable;
    return { ...variable, start: end[i] === lower[i] ? 'lower' : 'upper' };
  }
  const failsFromBound: Fails = async (sketch) => FEATURES['start-on-bound'].has(sketch) && fails(sketch);
  const onBounds = tidied({ ...shrunk, variables: shrunk.variables.map(restarted) });
  if (FEATURES['start-on-bound'].has(shrunk) || !(await failsFromBound(onBounds))) return shrunk;

  const again = await shrink(onBounds, failsFromBound);
  return featuresOf(again).length <= featuresOf(shrunk).length ? again : shrunk;
}

/** The features that shrinking could not remove, and those that it takes a further variable to remove. */
export async function neededFeatures(shrunk: Sketch, fails: Fails): Promise<FeatureName[]> {
  const left = featuresOf(shrunk);
  let larger = withPlainVariable(shrunk);
  if (await fails(larger)) return left;

  let alternates = true;
  for (const shouldFail of [true, false, true, false]) {
    larger = withPlainVariable(larger);
    alternates &&= (await fails(larger)) === shouldFail;
  }
  if (alternates) return [...left, FEATURES['odd-n'].has(shrunk) ? 'odd-n' : 'even-n'];
  return FEATURES['none-free'].has(shrunk) ? [...left, 'none-free'] : left;
}

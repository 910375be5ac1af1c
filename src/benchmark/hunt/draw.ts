// Random sketches. Only exact operations go into them, so that a seed gives the same ones in every engine.
import { stream, type Stream } from '../../core/support/random.js';
import type { BaseKey, Fit } from './forms.js';
import { PLAIN_VARIABLE, tidied, type Sketch, type Variable } from './sketch.js';

const LARGEST_N = 16;
/** Sizes and mixtures grow over this many draws. */
const DRAWS_TO_FULL = 100;
/** The chance that a problem may have any one unusual thing. */
const FULL_CHANCE = 0.22;

const OTHER_BASES: BaseKey[] = [
  'banded',
  'tridia',
  'dixon3dq',
  'stiff',
  'quartic',
  'engval1',
  'arwhead',
  'dqrtic',
];

export class Dice {
  private readonly draw: Stream;
  private used = 0;

  constructor(seed: number, name: string) {
    this.draw = stream(seed, name);
  }

  share(): number {
    return this.draw(this.used++);
  }

  chance(probability: number): boolean {
    return this.share() < probability;
  }

  whole(least: number, most: number): number {
    return least + Math.floor(this.share() * (most - least + 1));
  }

  oneOf<Item>(items: readonly Item[]): Item {
    return items[this.whole(0, items.length - 1)];
  }

  /** From 10^least to below 10^most, with four digits. */
  magnitude(least: number, most: number): number {
    return Number(`${this.whole(1000, 9999)}e${this.whole(least, most - 1) - 3}`);
  }

  signed(least: number, most: number): number {
    return this.oneOf([-1, 1]) * this.magnitude(least, most);
  }
}

type Twist = (dice: Dice) => Partial<Variable>;

/** Changes one gap, or both. */
const gaps =
  (gap: (dice: Dice) => number): Twist =>
  (dice) => {
    const both = { lowerGap: gap(dice), upperGap: gap(dice) };
    return dice.oneOf([both, { lowerGap: both.lowerGap }, { upperGap: both.upperGap }]);
  };

/** The unusual things that a variable can have. A later one outranks an earlier one. */
const TWISTS: Twist[] = [
  () => ({ place: 'fixed' }),
  () => ({ multiplier: 0 }),
  (dice) => ({ multiplier: dice.magnitude(-12, -2) }),
  (dice) => ({ multiplier: dice.magnitude(2, 6) }),
  (dice) => ({ h: dice.oneOf(['cubic', 'seven-thirds']) }),
  gaps((dice) => dice.magnitude(-12, -2)),
  gaps((dice) => dice.oneOf([1e10, 1e19, 1e20, 1e30, 1e100, 1e300])),
  gaps((dice) => dice.magnitude(2, 7)),
  gaps(() => Infinity),
  (dice) => ({ offset: dice.signed(2, 4) }),
  () => ({ start: 'solution' }),
  (dice) => ({ start: dice.oneOf(['lower', 'upper']) }),
  (dice) => ({ start: dice.oneOf(['below', 'above']) }),
  (dice) => ({ shift: dice.signed(2, 5) }),
  (dice) => ({ scale: dice.magnitude(-1, 1) }),
];

/**
 * Each problem has a few twists of its own, which many of its variables get. That finds more than giving every
 * variable a small chance of every twist (Groce and others, "Swarm testing", ISSTA 2012).
 */
function drawVariables(dice: Dice, n: number, chance: number): Variable[] {
  const twists = TWISTS.filter(() => dice.chance(chance)).map((twist) => ({
    twist,
    share: dice.oneOf([0.25, 0.5, 0.5, 1]),
  }));
  const activeShare = dice.oneOf([0, 0.3, 0.5, 0.5, 0.7, 1]);
  const isShifted = dice.chance(0.7);
  const unit = dice.chance(chance / 2) ? dice.oneOf([1e-3, 1e-2, 1e2, 1e3]) : 1;

  return Array.from({ length: n }, () => {
    const variable: Variable = {
      ...PLAIN_VARIABLE,
      place: dice.chance(activeShare) ? dice.oneOf(['lower', 'upper']) : 'free',
      shift: isShifted ? dice.signed(-1, 1) : 0,
      lowerGap: dice.magnitude(-1, 1),
      upperGap: dice.magnitude(-1, 1),
      multiplier: dice.magnitude(-1, 1),
      offset: dice.signed(0, 1),
    };
    for (const { twist, share } of twists) if (dice.chance(share)) Object.assign(variable, twist(dice));
    return { ...variable, scale: Number((unit * variable.scale).toPrecision(4)) };
  });
}

/** @param count how many were drawn before. The first are small and plain */
export function drawSketch(dice: Dice, count: number, fit?: Fit): Sketch {
  const growth = Math.min(count / DRAWS_TO_FULL, 1);
  const chance = FULL_CHANCE * growth;
  const largest = 2 + Math.floor((LARGEST_N - 2) * growth);
  const n = Math.min(dice.whole(1, largest), dice.whole(2, largest));
  const bases = dice.chance(2 * chance) ? OTHER_BASES : (['squares', 'coupled', 'coupled'] as const);
  return tidied({
    base: dice.oneOf(n === 1 ? (['squares', 'quartic'] as const) : bases),
    seed: dice.whole(1, 1000),
    factor: dice.chance(chance) ? dice.magnitude(-10, 10) : 1,
    warp: dice.chance(chance) ? dice.oneOf([0.5, 0.8, 0.9]) : 0,
    isNanOutside: dice.chance(chance),
    variables: drawVariables(dice, n, chance),
    residual: fit && dice.chance(2 * chance) ? dice.magnitude(-1, 3) : 0,
    fit,
  });
}

// What the known answer shows of a point's variables, in words.
import { FREE, LOWER } from '../../constraints/types.js';
import { brief, briefApart, grouped } from '../../support/wording.js';
import type { Variables } from './variables.js';

/** The variable with the largest size. NaN is the largest of all. */
export function worstOf(indices: number[], sizeOf: (i: number) => number): number {
  let worst = indices[0];
  let largest = -Infinity;
  for (const i of indices) {
    const size = sizeOf(i);
    if (Number.isNaN(size)) return i;
    if (size > largest) [worst, largest] = [i, size];
  }
  return worst;
}

/** "their upper bound", or "a bound (2 lower, 3 upper)". */
function boundsOf(indices: number[], sideOf: (i: number) => number): string {
  const lower = indices.filter((i) => sideOf(i) === LOWER).length;
  const upper = indices.length - lower;
  if (lower > 0 && upper > 0) return `a bound (${grouped(lower)} lower, ${grouped(upper)} upper)`;
  return `${indices.length === 1 ? 'its' : 'their'} ${lower > 0 ? 'lower' : 'upper'} bound`;
}

const counted = (indices: number[]): string => grouped(indices.length);

export function outsideBox(variables: Variables): string {
  const { x } = variables.point;
  const outside = variables.where((i) => !variables.isFeasible(i));
  const notFinite = outside.filter((i) => !Number.isFinite(x[i]));
  if (notFinite.length > 0) {
    const [i] = notFinite;
    if (notFinite.length === 1) return `x[${i}] is ${x[i]}.`;
    return `${counted(notFinite)} variables are not finite, such as x[${i}], which is ${x[i]}.`;
  }

  const overshoot = (i: number): number => -Math.min(variables.aboveLower(i), variables.belowUpper(i));
  const i = worstOf(outside, overshoot);
  const where = `${brief(overshoot(i))} ${variables.aboveLower(i) < 0 ? 'below its lower' : 'above its upper'} bound`;
  if (outside.length === 1) return `x[${i}] lies outside the box, ${where}.`;
  return `${counted(outside)} variables lie outside the box, such as x[${i}], which is ${where}.`;
}

/** Empty if the point is near. */
export function farVariables(variables: Variables): string {
  const far = variables.where((i) => variables.radiiAway(i) > 1);
  if (far.length === 0) return '';
  const i = worstOf(far, (j) => variables.radiiAway(j));
  const [distance, allowed] = briefApart(variables.distance(i), variables.radius(i));
  const near = `${allowed} counts as near`;
  if (far.length === 1) return `x[${i}] is ${distance} from the solution, where ${near}.`;
  return `${counted(far)} variables are far from the solution, such as x[${i}], which is ${distance} away, where ${near}.`;
}

function stuckVariables(stuck: number[], example: number, variables: Variables): string {
  const kind = stuck.every((i) => variables.subject.side[i] === FREE) ? 'free variable' : 'variable';
  const how = `stuck on ${boundsOf(stuck, (i) => variables.side(i))} with the negative gradient pointing inward`;
  if (stuck.length === 1) return `The ${kind} x[${example}] is ${how}.`;
  return `${counted(stuck)} ${kind}s are ${how}, such as x[${example}].`;
}

function missedBounds(missed: number[], example: number, variables: Variables): string {
  const bounds = boundsOf(missed, (i) => variables.subject.side[i]);
  const away = `${brief(variables.distance(example))} away`;
  if (missed.length === 1) return `x[${example}] belongs on ${bounds}, but is ${away}.`;
  return `${counted(missed)} variables that belong on ${bounds} are not there, such as x[${example}], which is ${away}.`;
}

/**
 * The most telling pattern comes first.
 * @param moving the variables that are not settled
 * @param missOf by how much each misses that
 */
export function patternIn(moving: number[], missOf: (i: number) => number, variables: Variables): string {
  const stuck = moving.filter((i) => variables.isStuck(i));
  const hasMissed = (i: number): boolean => variables.hasMissedBound(i);
  const ofStuck = stuck.length > 0 ? stuckVariables(stuck, worstOf(stuck, missOf), variables) : '';

  if (variables.isAtStart) {
    const isOnlyStuck = stuck.length === moving.length;
    return `The point is still the start${isOnlyStuck ? `: ${ofStuck.replace('The', 'the')}` : '.'}`;
  }
  if (ofStuck) return ofStuck;
  if (moving.some(hasMissed))
    return missedBounds(variables.where(hasMissed), worstOf(moving.filter(hasMissed), missOf), variables);
  return farVariables(variables);
}

// The judge's standard for a problem that a user hands in.
import { askedBy, type Asked } from '../judge/asked.js';
import type { Standard } from '../judge/standard.js';
import { withDefaults } from '../judge/tolerances.js';
import type { Tolerances } from '../judge/types.js';
import { originalOf } from '../spec/copy.js';
import { generate } from './generate.js';
import type { Problem } from './types.js';
import { backingOf, type Backing } from './verify.js';

const rebuilt = new WeakMap<Problem, Backing>();

/** A problem whose `verify` a user has wrapped keeps its insides to itself, and so is built again. */
export function insidesOf(problem: Problem): Backing {
  const backing = backingOf(problem) ?? rebuilt.get(problem);
  if (backing) return backing;
  rebuilt.set(problem, backingOf(generate(originalOf(problem.spec)))!);
  return rebuilt.get(problem)!;
}

export const standardOf = (problem: Problem, tolerances: Tolerances = {}): Standard =>
  insidesOf(problem).judge().standardFor(withDefaults(tolerances));

export const askedOf = (problem: Problem, tolerances?: Tolerances): Asked =>
  askedBy(standardOf(problem, tolerances));

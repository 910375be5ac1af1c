// What stands behind a problem that a user hands in: all that is known of it, and its judge.
import { askedBy, type Asked } from '../judge/asked.js';
import type { Standard } from '../judge/standard.js';
import { withDefaults } from '../judge/tolerances.js';
import type { Tolerances } from '../judge/types.js';
import { originalOf } from '../spec/copy.js';
import { generate } from './generate.js';
import type { Problem } from './methods/types.js';
import { backingOf, type Backing } from './methods/verify.js';

/** A problem whose `verify` a user has wrapped keeps its insides to itself, and so is built again. */
export const insidesOf = (problem: Problem): Backing =>
  backingOf(problem) ?? backingOf(generate(originalOf(problem.spec)))!;

export const standardOf = (problem: Problem, tolerances: Tolerances = {}): Standard =>
  insidesOf(problem).judge().standardFor(withDefaults(tolerances));

export const askedOf = (problem: Problem, tolerances?: Tolerances): Asked =>
  askedBy(standardOf(problem, tolerances));

// Tells a benchmark where each point lies that a solver evaluates.
import { locate, type Margins } from '../judge/position.js';
import { holdsFunctions } from '../spec/parse.js';
import { checkInput, type ReadonlyVector } from '../support/vectors.js';
import type { Watch, Watched } from '../wasm/watch.js';
import { exactOf } from './methods/evaluation.js';
import type { Problem } from './methods/types.js';
import { backingOf, type Backing } from './methods/verify.js';

/** What it has found can be read once the exact problem has been evaluated at x, between the two calls. */
export interface Lookout {
  before(x: ReadonlyVector): void;
  after(): void;
  readonly isFeasible: boolean;
  /** Bounds that are missed or spurious. */
  readonly misidentified: number;
  /** Whether x is on every active bound whose multiplier is 0. */
  readonly holdsDegenerate: boolean;
}

/** Leaves the work to the evaluation, which has each tile of x in the cache anyway. */
class WithinEvaluation implements Lookout {
  private readonly watch: Watch;
  private readonly watched: Watched;

  constructor(watch: Watch, watched: Watched) {
    this.watch = watch;
    this.watched = watched;
  }

  before(): void {
    this.watch.open(this.watched);
  }

  after(): void {
    this.watch.close();
  }

  get isFeasible(): boolean {
    return this.watch.isFeasible;
  }

  get misidentified(): number {
    return this.watch.misidentified;
  }

  get holdsDegenerate(): boolean {
    return this.watch.holdsDegenerate;
  }
}

/** Takes a pass of its own. That comes first, because the output may overwrite x. */
export class BeforeEvaluation implements Lookout {
  isFeasible = false;
  misidentified = 0;
  holdsDegenerate = false;
  private readonly margins: Margins;

  constructor(margins: Margins) {
    this.margins = margins;
  }

  before(x: ReadonlyVector): void {
    checkInput('x', x, this.margins.lower.length);
    const { feasible, activeSet } = locate(x, this.margins);
    this.isFeasible = feasible;
    this.misidentified = activeSet.missed + activeSet.spurious;
    this.holdsDegenerate = activeSet.missedDegenerate === 0;
  }

  after(): void {}
}

const METHODS = ['value', 'valueAndGradient', 'hessianVector', 'hessianDiagonal', 'hessian'] as const;

/** A user's code may evaluate other points, or none. */
function evaluatesOnceAtX(problem: Problem, { known, methods }: Backing): boolean {
  const exact = exactOf(problem);
  const isUntouched = METHODS.every((name) => exact[name] === methods[name]);
  return isUntouched && !holdsFunctions(known.spec);
}

export function lookoutFor(problem: Problem, margins: Margins): Lookout {
  const backing = backingOf(problem);
  const { lower, upper, roles, onBound, slack } = margins;
  const watched = { lower, upper, roles, margins: onBound.operand, slacks: slack.operand };
  if (!backing || !evaluatesOnceAtX(problem, backing)) return new BeforeEvaluation(margins);
  const { watch } = backing;
  return watch.reaches(watched) ? new WithinEvaluation(watch, watched) : new BeforeEvaluation(margins);
}

// Finds a minimiser of a function that comes without one. Searches propose points, and the certificate judges them.
import { projectedOn } from '../../constraints/start.js';
import { along } from '../../linear-algebra/dense.js';
import { fieldError } from '../../support/errors.js';
import { turnedInwards } from '../box/bounds.js';
import { certify, type Certificate } from '../certificate/certificate.js';
import { dampedNewton } from '../damped-newton/damped-newton.js';
import { isFinitePoint, type Landscape, type Point } from '../landscape.js';
import { sizesAt, type LinearSystems } from '../linear-systems.js';
import { noiseBetween, SAFETY, steepnessOf, type MeasuredPoint } from '../rounding-at-point.js';
import { isFar, isRunaway, startField, type Failure } from './failure.js';
import { firstOrderSteps } from './first-order.js';
import { endOfPlateau, fadesOut } from './plateau.js';
import { TrustRegion, type Ending } from './trust-region.js';

export interface SearchOptions {
  /** Whether f is known to be convex everywhere. */
  isConvex: boolean;
  onStep: () => void;
}

interface Descent extends Omit<Failure, 'cause'> {
  point: MeasuredPoint;
  ending: Ending;
}

/** A restart lies this share of the variables' lengths away. */
const NUDGE = 5e-4;
const MOST_ESCAPES = 20;
/** Enough to finish what has all but converged. */
const FINISHING_STEPS = 300;
const FINISHING_RADIUS = 1e-8;
/** The steps after which progress is shown as half. */
const HALFWAY = 20;
/** Below this n, Newton's steps cost next to nothing, and unlike first-order steps they do not depend on the units. */
const FIRST_ORDER_FROM = 1000;
/** Nor are they wanted without a box, if a factor takes at most so many multiplications for each variable. */
const CHEAP_FACTOR = 100;

export const isFailure = (result: Certificate | Failure): result is Failure => 'cause' in result;

/** Whether no other search on a box could do better. */
export const isLastWord = (result: Certificate | Failure, isConvex: boolean): boolean =>
  !isFailure(result) && (isConvex || result.errors !== undefined);

/** Whether two points are one as far as the rounding levels tell, though the second has far less of a gradient left. */
function isRefinedBy(f: Landscape, first: MeasuredPoint, second: MeasuredPoint): boolean {
  const { vectors } = f;
  if (!(SAFETY * steepnessOf(f, second) < steepnessOf(f, first))) return false;
  return vectors.scoped(() => {
    const change = vectors.times(vectors.along(second.x, -1, first.x), sizesAt(f, first.x));
    return vectors.largestRatio(change, first.rounding.gradient) <= SAFETY;
  });
}

/** The lower of two results. Where they are level, one with an error bound is worth more, and then one with more digits. */
export function betterOf(
  f: Landscape,
  first: Certificate | Failure,
  second: Certificate | undefined,
): Certificate | Failure {
  if (!second) return first;
  if (isFailure(first)) return second;
  const fall = first.point.value - second.point.value;
  const noise = noiseBetween(first.point, second.point);
  const winsTie = second.errors || (!first.errors && isRefinedBy(f, first.point, second.point));
  return fall > (winsTie ? -noise : noise) ? second : first;
}

class Search {
  private readonly f: Landscape;
  private readonly systems: LinearSystems;
  private readonly start: Float64Array;
  private readonly isConvex: boolean;
  private readonly onStep: () => void;

  constructor(
    f: Landscape,
    systems: LinearSystems,
    start: Float64Array,
    { isConvex, onStep }: SearchOptions,
  ) {
    this.f = f;
    this.systems = systems;
    this.start = start;
    this.isConvex = isConvex;
    this.onStep = onStep;
  }

  /** The first search decides which of several minimisers a spec means: damped Newton, or on a box the trust region. */
  run(): Certificate | Failure {
    const { f, isConvex } = this;
    if (!isConvex && !f.box) return this.byDampedNewton() ?? this.byTrustRegion(false);
    const isNewtonCheap = !f.box && (f.factorWork ?? Infinity) <= CHEAP_FACTOR * f.n;
    const mayHurry = isConvex && f.n >= FIRST_ORDER_FROM && !isNewtonCheap;
    const first = this.byTrustRegion(mayHurry);
    if (f.box) return isLastWord(first, isConvex) ? first : betterOf(f, first, this.byDampedNewton());
    return !isFailure(first) && first.errors ? first : (this.byDampedNewton() ?? first);
  }

  private byDampedNewton(): Certificate | undefined {
    const proposed = dampedNewton(this.f, this.systems, this.start, this.onStep);
    if (!proposed) return undefined;
    const finished = this.finish(proposed.x);
    const certificate = certify(this.f, this.systems, finished.point, this.start);
    if (certificate.errors) return certificate;
    const descent = { ...finished, point: certificate.point };
    const holds =
      certificate.kind === 'singular' &&
      !fadesOut(this.f, descent.point, this.start) &&
      !this.escape(descent);
    return holds ? certificate : undefined;
  }

  private byTrustRegion(mayHurry: boolean): Certificate | Failure {
    const { vectors } = this.f;
    const mark = vectors.mark();
    let descent = this.descendFully(mayHurry ? firstOrderSteps(this.f, this.start, this.onStep) : this.start);
    let cause: Failure['cause'] = 'saddle';
    for (let escapes = 0; escapes < MOST_ESCAPES; escapes++) {
      vectors.keepOnly(mark, descent);
      const { ending } = descent;
      if (ending === 'unbounded') return { ...descent, cause: ending };
      const certificate = certify(this.f, this.systems, descent.point, this.start);
      const { kind, point, errors } = certificate;
      if (errors) return certificate;
      if (ending !== 'settled') return { ...descent, cause: ending };
      descent = { ...descent, point };
      const runsOff =
        kind === 'valley'
          ? this.leadsFar(point, certificate.step)
          : kind === 'singular' && fadesOut(this.f, point, this.start);
      if (runsOff) return { ...descent, cause: 'unbounded' };
      const next = this.leave(descent, certificate);
      if (!next && kind === 'singular') return certificate;
      cause = kind === 'saddle' || kind === 'pole' || kind === 'saturated' ? kind : 'valley';
      if (!next) break;
      descent = next;
    }
    return { ...descent, cause };
  }

  /** Where many variables curve downwards, the trust region sends them to their bounds one at a time. */
  private descendFully(from: Float64Array): Descent {
    const descent = this.descend(from);
    if (descent.ending !== 'unfinished' || !this.f.box) return descent;
    const rest = this.descend(firstOrderSteps(this.f, descent.point.x, this.onStep), FINISHING_STEPS);
    return rest.ending === 'settled' ? rest : descent;
  }

  /** The step may move a single variable. On a box, many may need a nudge. */
  private leave(descent: Descent, certificate: Certificate): Descent | undefined {
    if (certificate.kind === 'pole') return undefined;
    if (certificate.kind === 'saturated') {
      const end = endOfPlateau(this.f, descent.point, certificate.ways);
      return end && this.descend(end.x);
    }
    if (certificate.kind === 'unsettled') return this.descend(descent.point.x);
    if (!('step' in certificate)) return this.escape(descent);
    return (this.f.box && this.escape(descent)) || this.descendFrom(descent.point, certificate.step);
  }

  /** Starts again on both sides of a point, which leaves it for good if it is an inflection or the like. */
  private escape({ point }: Descent): Descent | undefined {
    if (this.isConvex) return undefined;
    const { box, vectors } = this.f;
    const nudge = vectors.scattered(vectors.scaled(NUDGE, vectors.lengthsOf(point.x, this.start)), 0);
    for (const way of [nudge, nudge.map((entry) => -entry)]) {
      const step = box ? turnedInwards(point.x, way, box) : way;
      const descent = this.descendFrom(point, step);
      if (!descent) continue;
      // A measured rounding of f can be too small, but the fall must also be worth mentioning beside the nudge.
      const rise = Math.abs(this.f.at(along(point.x, 1, step)).value - point.value);
      const noise = noiseBetween(point, descent.point) + 1e-3 * rise;
      if (descent.point.value < point.value - noise) return descent;
    }
    return undefined;
  }

  /** Whether the way down a valley, which has ended at no minimiser, has made a variable grow without a bound ahead. */
  private leadsFar({ x }: Point, step: Float64Array): boolean {
    const end = along(x, 1, step);
    return end.some((entry, i) => isFar(entry, x[i]) && isRunaway(this.f, end, this.start, i));
  }

  private descendFrom({ x }: Point, step: Float64Array): Descent | undefined {
    const wanted = along(x, 1, step);
    const from = this.f.at(this.f.box ? projectedOn(this.f.box, wanted) : wanted);
    const isUsable = isFinitePoint(from) && !this.f.insight?.mayCrossPole(x, from.x);
    return isUsable ? this.descend(from.x) : undefined;
  }

  private descend(from: Float64Array, mostSteps?: number): Descent {
    const { vectors } = this.f;
    return this.descentOf(from, (lengths) => vectors.largerSize(from, 0, lengths), mostSteps);
  }

  /** In short steps, which do not wander along a valley of minimisers. */
  private finish(from: Float64Array): Descent {
    return this.descentOf(
      from,
      (lengths) => this.f.vectors.scaled(FINISHING_RADIUS, lengths),
      FINISHING_STEPS,
    );
  }

  private descentOf(
    from: Float64Array,
    radiiFor: (lengths: Float64Array) => Float64Array,
    mostSteps?: number,
  ): Descent {
    const { f, systems } = this;
    return f.vectors.scoped(() => {
      const lengths = f.vectors.lengthsOf(from, this.start);
      const search = new TrustRegion(f, systems, from, lengths, radiiFor(lengths));
      const ending = search.run(this.onStep, mostSteps);
      return { point: search.point, ending, steps: search.steps, halfway: search.halfway };
    });
  }
}

/** Counts a search's steps, of which it is not known how many there will be. */
export function stepCounter(progress: (fraction: number) => void): () => void {
  let steps = 0;
  return () => progress(++steps / (steps + HALFWAY));
}

function faultAt(point: Point): string | undefined {
  if (isFinitePoint(point)) return undefined;
  return Number.isFinite(point.value) ? 'the gradient is not finite' : `f is ${point.value}`;
}

export function searchFrom(
  f: Landscape,
  systems: LinearSystems,
  x: Float64Array,
  options: SearchOptions,
): Certificate | Failure {
  const fault = f.vectors.scoped(() => faultAt(f.at(x)));
  if (!fault) return f.vectors.scoped(() => new Search(f, systems, x, options).run());
  throw fieldError(
    startField(f),
    `is a point where ${fault}, so no minimiser can be sought from it. Give another${f.box ? ', or other bounds' : ''}.`,
    'invalid-base',
  );
}

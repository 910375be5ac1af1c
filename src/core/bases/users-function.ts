// The known solution of a function that a user brings, as a formula or in JavaScript: where it is, and what is known of it.
import type { Box } from '../constraints/types.js';
import type { Proofs } from '../formula/proofs/proofs.js';
import { accuracyOf, EXACT, LARGEST_RETURN, type Accuracy } from '../minimiser/accuracy.js';
import { boundsOf, liesIn } from '../minimiser/box/bounds.js';
import { Face } from '../minimiser/box/face.js';
import { findOnBox } from '../minimiser/box/find.js';
import { stepBendingDown } from '../minimiser/certificate/bending.js';
import type { Certificate } from '../minimiser/certificate/certificate.js';
import { certifyGiven } from '../minimiser/certificate/given.js';
import { liesOnFlatLine } from '../minimiser/certificate/saturation.js';
import { bendsDownIn, isDefiniteAt, isDefiniteSomewhere } from '../minimiser/certificate/strictness.js';
import { isFinitePoint, tiltedAt, type Landscape } from '../minimiser/landscape.js';
import { LinearSystems } from '../minimiser/linear-systems.js';
import { withRounding } from '../minimiser/rounding-at-point.js';
import { errorFor } from '../minimiser/search/failure.js';
import { isFailure, searchFrom, stepCounter } from '../minimiser/search/find.js';
import type { Guarantee } from '../spec/types.js';
import { fieldError, type BoxgenError } from '../support/errors.js';
import type { Evaluator } from '../wasm/evaluator.js';
import {
  cannotPlant,
  type Base,
  type BoxSearch,
  type Claims,
  type Minimum,
  type MinimumOnBox,
} from './base.js';

export interface UsersFunction {
  name: string;
  declared: Guarantee | undefined;
  start(): Float64Array;
  solution?(): Float64Array;
  /** Completes "Give the solution to at least 8 digits, ..." */
  advice: string;
  /**
   * @param mayFactor false where assembling a Hessian would cost more than it is worth
   * @param box outside which differences must not be taken
   */
  landscape(evaluator: Evaluator, mayFactor: boolean, box?: Box): Landscape;
  proofs?(): Proofs;
  /** A formula's terms of degree 2 or less. */
  quadraticPart?(): Landscape;
}

/** Without a search, generating should stay quick: a solve gets about two seconds, and a large Hessian is assembled only if it is narrow. */
const QUICK_SOLVE = 2e9;
const LARGEST_FACTORED = 200_000;

/** A given solution has 8 digits, so a search that moves it by less than this share has only refined it. */
const SAME_POINT = 1e-6;

const CONVEXITY_ADVICE = "If it is strictly convex, say so with guarantee: 'unique'.";

const refuted = (declared: Guarantee, reason: string): BoxgenError =>
  fieldError('base.guarantee', `is '${declared}', but ${reason}.`, 'not-convex');

/** A function with a point of it. */
interface Place {
  f: Landscape;
  systems: LinearSystems;
  x: Float64Array;
  start: Float64Array;
}

/** A point that is to be the solution, in the base's own coordinates. */
class Candidate {
  private readonly x: Float64Array;
  private readonly base: UsersFunction;
  private readonly whole: Place;
  /** A planted point has none. */
  private readonly certificate: Certificate | undefined;
  private isKnownDefinite: boolean | undefined;
  /** Whether searches have failed to come back to it. Then it does not stand for the one minimiser that f may have. */
  private readonly isLoose: boolean;

  constructor(base: UsersFunction, whole: Place, { error }: Accuracy, certificate?: Certificate) {
    this.isLoose = error === Infinity && whole.f.n <= LARGEST_RETURN;
    this.base = base;
    this.whole = whole;
    this.x = whole.x;
    this.certificate = certificate;
    this.isKnownDefinite = certificate && certificate.kind === 'definite';
  }

  claimsOn(box: Box, isWithinDomain: boolean): Claims {
    const claims = this.guaranteeOn(box, isWithinDomain);
    return { ...claims, maybeSingular: this.certificate?.kind !== 'definite' };
  }

  private guaranteeOn(box: Box, isWithinDomain: boolean): Claims {
    const { declared } = this.base;
    const convex = isWithinDomain && this.isConvexOn(box);
    if (declared && declared !== 'stationary') this.checkDeclared(declared, box, convex);
    if (declared === 'unique') return { guarantee: declared, convex: true };

    // Where the box leaves the domain, nothing can be said of all of it.
    const mayBePlanted = (): boolean =>
      convex || (!isWithinDomain && this.isConvexOn({ lower: this.x, upper: this.x }));
    if (!this.certificate && !mayBePlanted()) throw cannotPlant(this.base.name, CONVEXITY_ADVICE);
    if (declared) return { guarantee: declared, convex };
    if (!convex) return { guarantee: this.isDefinite() ? 'local' : 'stationary', convex };
    const isUnique = this.isDefinite() || (!this.isLoose && this.isStrictlyConvex());
    return { guarantee: isUnique ? 'unique' : 'global', convex };
  }

  private isDefinite(): boolean {
    return (this.isKnownDefinite ??= isDefiniteAt(this.whole.f, this.x, QUICK_SOLVE));
  }

  private isConvexOn(box: Box): boolean {
    const proofs = this.base.proofs?.();
    if (!proofs) return false;
    if (proofs.isConvexOn(box)) return true;
    if (proofs.isQuadratic && !this.whole.f.box) return this.isDefinite();
    if (!proofs.isRestConvexOn(box)) return false;
    return isDefiniteAt(this.base.quadraticPart!(), this.x, QUICK_SOLVE);
  }

  private isStrictlyConvex(): boolean {
    const { isConvexEverywhere, isQuadratic, smoothness } = this.base.proofs!();
    const isAnalytic = !smoothness.mayHave('seam');
    return (
      isConvexEverywhere &&
      isAnalytic &&
      !isQuadratic &&
      isDefiniteSomewhere(this.whole.f, this.x, QUICK_SOLVE)
    );
  }

  /** The part of f in which the point is stationary: on a box, the variables that no bound holds. */
  private face(): Place {
    const { whole, certificate } = this;
    if (!whole.f.box) return whole;
    const face = new Face(whole.f, certificate!.point, certificate!.pressure!.held);
    return { f: face.f, systems: face.systems, x: face.point.x, start: face.partOf(whole.start) };
  }

  private checkDeclared(declared: Guarantee, box: Box, isConvex: boolean): void {
    const { whole } = this;
    const isDefinite = this.certificate?.kind === 'definite';
    const { f, systems, x, start } = isDefinite ? whole : this.face();
    const mayBeFlat = !isDefinite && f.n > 0;
    // On a box, the search has left every saddle point that it could.
    const mayBend = !isConvex && mayBeFlat && !f.box;
    if (mayBend && stepBendingDown(f, x, systems.at(x), f.vectors.lengthsOf(x, start)))
      throw refuted(
        declared,
        'the function curves downwards at the solution, which is a saddle point or a maximum',
      );
    if (declared !== 'unique') return;
    if (mayBeFlat && liesOnFlatLine(f, withRounding(f, f.at(x)), systems.at(x), start))
      throw refuted(declared, 'the function is constant along a line through the solution');
    if (!isConvex && bendsDownIn(whole.f, whole.systems, whole.x, box))
      throw refuted(declared, 'the function is not convex: it curves downwards at a point of the box');
  }
}

function minimumAt(base: UsersFunction, place: Place, certificate?: Certificate): Minimum {
  const { f, systems, x, start } = place;
  const accuracy = certificate ? accuracyOf(f, systems, x, certificate, start) : EXACT;
  const candidate = new Candidate(base, place, accuracy, certificate);
  return { x, accuracy, claimsOn: (box, isWithinDomain) => candidate.claimsOn(box, isWithinDomain) };
}

function minimumOf(base: UsersFunction, evaluator: Evaluator, progress: (fraction: number) => void): Minimum {
  const start = base.start();
  const solution = base.solution?.();
  const f = base.landscape(evaluator, !solution || evaluator.n <= LARGEST_FACTORED);
  const systems = new LinearSystems(f, solution ? QUICK_SOLVE : Infinity);
  if (solution) {
    const { x, certificate } = certifyGiven(f, systems, solution, start, base.advice);
    return minimumAt(base, { f, systems, x, start }, certificate);
  }
  const isConvex = base.proofs?.().isConvexEverywhere ?? false;
  const result = searchFrom(f, systems, start, { isConvex, onStep: stepCounter(progress) });
  if (isFailure(result)) throw errorFor(f, result, start);
  return minimumAt(base, { f, systems, x: result.point.x, start }, result);
}

/** A solution that the base comes with is the best start there is, if the box holds it. */
function minimumOn(base: UsersFunction, evaluator: Evaluator, search: BoxSearch): MinimumOnBox {
  const solution = base.solution?.();
  const start = solution && liesIn(boundsOf(search.box), solution) ? solution : search.start;
  const whole = base.landscape(evaluator, true, search.box);
  const { certificate, f, systems, innerSlopes } = findOnBox(whole, {
    ...search,
    start,
    isConvex: base.proofs?.().isConvexEverywhere ?? false,
    mayBeUneven: whole.insight?.mayBeUneven ?? true,
    isConfined: !whole.insight,
  });
  const { x } = certificate.point;

  // What was declared of one point says nothing of another. Strict convexity holds wherever the box is.
  const { vectors } = f;
  const isAsDeclared =
    !solution ||
    vectors.largestRatio(vectors.along(x, -1, solution), vectors.lengthsOf(x, search.start)) <= SAME_POINT;
  const declared = isAsDeclared || base.declared === 'unique' ? base.declared : undefined;
  const minimum = minimumAt({ ...base, declared }, { f, systems, x, start }, certificate);
  return { ...minimum, pressure: certificate.pressure, innerSlopes };
}

function plantedIn(base: UsersFunction, evaluator: Evaluator, x: Float64Array): Minimum {
  const untilted = base.landscape(evaluator, evaluator.n <= LARGEST_FACTORED);
  const point = untilted.at(x);
  if (!isFinitePoint(point))
    throw fieldError('solution', `is a point where ${base.name} or its gradient is not finite.`);
  const f = tiltedAt(untilted, point);
  return minimumAt(base, { f, systems: new LinearSystems(f, QUICK_SOLVE), x, start: base.start() });
}

type KnownParts = Omit<Base, 'spec' | 'blueprint' | 'load' | 'start'>;

/** The parts of a base that say what is known of it. */
export function knownOf(base: UsersFunction): KnownParts {
  const { name, declared, proofs } = base;
  return {
    name,
    minimiser: (evaluator, progress) => minimumOf(base, evaluator, progress),
    minimiserOn: (evaluator, search) => minimumOn(base, evaluator, search),
    planted: proofs || declared === 'unique' ? (evaluator, x) => plantedIn(base, evaluator, x) : undefined,
    smoothness: proofs && (() => proofs().smoothness),
    guarantee: declared ?? 'stationary',
    convex: declared === 'unique',
    convexityAdvice: CONVEXITY_ADVICE,
    maybeSingular: true,
    warnings: [],
  };
}

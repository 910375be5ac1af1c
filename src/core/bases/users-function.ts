// The known solution of a function that a user brings, as a formula or in JavaScript: where it is, and what is known of it.
import type { Box } from '../constraints/types.js';
import type { Proofs } from '../formula/proofs/proofs.js';
import { liesIn } from '../minimiser/box/bounds.js';
import { findOnBox } from '../minimiser/box/find.js';
import { stepBendingDown } from '../minimiser/certificate/bending.js';
import { certify, type Certificate } from '../minimiser/certificate/certificate.js';
import { weakestDirectionOf } from '../minimiser/certificate/definite.js';
import { certifyGiven } from '../minimiser/certificate/given.js';
import { liesOnFlatLine } from '../minimiser/certificate/saturation.js';
import { bendsDownIn, isDefiniteSomewhere } from '../minimiser/certificate/strictness.js';
import { isFinitePoint, tiltedAt, type Landscape } from '../minimiser/landscape.js';
import { LinearSystems } from '../minimiser/linear-systems.js';
import { lengthsOf } from '../minimiser/probes.js';
import { withRounding } from '../minimiser/rounding.js';
import { findMinimiser } from '../minimiser/search/find.js';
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
  /** A formula without its safeguards. Where minimisers form a valley, its last bits decide which of them is found. */
  plainLandscape?(): Landscape;
  proofs?(): Proofs;
  /** A formula's terms of degree 2 or less. */
  quadraticPart?(): Landscape;
}

/** Without a search, generating should stay quick: a solve gets about two seconds, and a large Hessian is not assembled. */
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
  start(): Float64Array;
}

/** A point that is to be the solution, in the base's own coordinates. */
class Candidate implements Minimum {
  readonly x: Float64Array;
  private readonly base: UsersFunction;
  private readonly whole: Place;
  /** The part of it in which the point is stationary: on a box, the variables that no bound holds. */
  private readonly face: Place;
  /** A planted point has none until it is needed. */
  private certificate: Certificate | undefined;
  private readonly isPlanted: boolean;

  constructor(base: UsersFunction, whole: Place, certificate?: Certificate, face: Place = whole) {
    this.base = base;
    this.whole = whole;
    this.face = face;
    this.x = whole.x;
    this.certificate = certificate;
    this.isPlanted = certificate === undefined;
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
    if (this.isPlanted && !mayBePlanted()) throw cannotPlant(this.base.name, CONVEXITY_ADVICE);
    if (declared) return { guarantee: declared, convex };
    if (!convex) return { guarantee: this.isDefinite() ? 'local' : 'stationary', convex };
    return { guarantee: this.isDefinite() || this.isStrictlyConvex() ? 'unique' : 'global', convex };
  }

  private isDefinite(): boolean {
    const { f, systems, x, start } = this.face;
    this.certificate ??= certify(f, systems, withRounding(f, f.at(x)), start());
    return this.certificate.kind === 'definite';
  }

  private isConvexOn(box: Box): boolean {
    const proofs = this.base.proofs?.();
    if (!proofs) return false;
    if (proofs.isConvexOn(box)) return true;
    if (proofs.isQuadratic && this.face === this.whole) return this.isDefinite();
    if (!proofs.isRestConvexOn(box)) return false;
    const hessian = new LinearSystems(this.base.quadraticPart!(), QUICK_SOLVE).at(this.x);
    return weakestDirectionOf(hessian) !== undefined;
  }

  private isStrictlyConvex(): boolean {
    const { isConvexEverywhere, isQuadratic, smoothness } = this.base.proofs!();
    const isAnalytic = !smoothness.mayHave('seam');
    const { f, systems, x } = this.whole;
    return isConvexEverywhere && isAnalytic && !isQuadratic && isDefiniteSomewhere(f, systems, x);
  }

  private checkDeclared(declared: Guarantee, box: Box, isConvex: boolean): void {
    const { whole, certificate } = this;
    const { f, systems, x } = this.face;
    const start = this.face.start();
    const mayBeFlat = certificate?.kind !== 'definite' && f.n > 0;
    // On a box, the search has left every saddle point that it could.
    const mayBend = !isConvex && mayBeFlat && this.face === whole;
    if (mayBend && stepBendingDown(f, x, systems.at(x), lengthsOf(x, start)))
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

function minimumOf(base: UsersFunction, evaluator: Evaluator, progress: (fraction: number) => void): Minimum {
  const start = base.start();
  const solution = base.solution?.();
  const f = base.landscape(evaluator, !solution || evaluator.n <= LARGEST_FACTORED);
  const systems = new LinearSystems(f, solution ? QUICK_SOLVE : Infinity);
  if (solution) {
    const { x, certificate } = certifyGiven(f, systems, solution, start, base.advice);
    return new Candidate(base, { f, systems, x, start: base.start }, certificate);
  }
  const isConvex = base.proofs?.().isConvexEverywhere ?? false;
  const plain = base.plainLandscape ?? (() => f);
  const { point, certificate } = findMinimiser(f, systems, start, { isConvex, plain, progress });
  return new Candidate(base, { f, systems, x: point.x, start: base.start }, certificate);
}

/** A solution that the base comes with is the best start there is, if the box holds it. */
function minimumOn(base: UsersFunction, evaluator: Evaluator, search: BoxSearch): MinimumOnBox {
  const solution = base.solution?.();
  const start = solution && liesIn(search.box, solution) ? solution : search.start;
  const isConvex = base.proofs?.().isConvexEverywhere ?? false;
  const smoothness = base.proofs?.().smoothness;
  const mayBeUneven = !smoothness || smoothness.mayHave('seam') || smoothness.mayHave('edge');
  const options = { ...search, start, isConvex, mayBeUneven };
  const found = findOnBox(base.landscape(evaluator, true, search.box), options);
  const { x, f, systems, face, certificate, pressed, innerSlopes } = found;

  // What was declared of one point says nothing of another. Strict convexity holds wherever the box is.
  const lengths = lengthsOf(x, search.start);
  const isAsDeclared =
    !solution || x.every((entry, i) => Math.abs(entry - solution[i]) <= SAME_POINT * lengths[i]);
  const declared = isAsDeclared || base.declared === 'unique' ? base.declared : undefined;
  const candidate = new Candidate({ ...base, declared }, { f, systems, x, start: () => start }, certificate, {
    f: face.f,
    systems: face.systems,
    x: face.point.x,
    start: () => face.partOf(start),
  });
  return {
    x,
    pressed,
    innerSlopes,
    claimsOn: (box, isWithinDomain) => candidate.claimsOn(box, isWithinDomain),
  };
}

function plantedIn(base: UsersFunction, evaluator: Evaluator, x: Float64Array): Minimum {
  const untilted = base.landscape(evaluator, evaluator.n <= LARGEST_FACTORED);
  const point = untilted.at(x);
  if (!isFinitePoint(point))
    throw fieldError('solution', `is a point where ${base.name} or its gradient is not finite.`);
  const f = tiltedAt(untilted, point);
  return new Candidate(base, { f, systems: new LinearSystems(f, QUICK_SOLVE), x, start: base.start });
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

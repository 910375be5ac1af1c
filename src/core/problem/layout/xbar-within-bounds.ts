// Lays out a problem on a user's own box. f is the base itself, so the solution has to be found, and the partition
// and the multipliers are read off it.
import type { Base, MinimumOnBox } from '../../bases/base.js';
import { minimumOnBox } from '../../bases/bounded-minimum.js';
import { leavesDomain } from '../../constraints/box.js';
import type { Box, Constraints, Site } from '../../constraints/types.js';
import type { Smoothness } from '../../formula/proofs/smoothness.js';
import { interiorOf, sideOf } from '../../minimiser/box/bounds.js';
import { factorOf, isChosenStart } from '../../spec/parse.js';
import type { CompleteSpec } from '../../spec/types.js';
import { checkLength } from '../../spec/values.js';
import { tabulate, type PerVariable } from '../../support/vectors.js';
import { placeAccuracy } from './accuracy.js';
import { seamWarnings, warningOf, type Fit, type LaidOut } from './bounds-around-xbar.js';
import { foundOnce, type SearchRecord } from './found.js';
import { standBase, type StandingBase } from './place.js';
import { moveMinimiser, scaleAt, toBase } from './transform.js';

type Standing = Pick<Fit, 'standing' | 'warnings'>;

/** In the base's coordinates. Only a start that lists its entries is known before the solution is. */
function listedStart({ start, n }: CompleteSpec, stand: StandingBase): Float64Array | undefined {
  if (isChosenStart(start)) return undefined;
  const point = 'unprojected' in start ? start.unprojected : start;
  checkLength(point === start ? 'start' : 'start.unprojected', point, n);
  return stand.pointInBase(Float64Array.from(point));
}

/** Sets xbar. A variable on a bound in the base's coordinates is put on that very bound in the problem's. */
function placeSolution(found: Float64Array, { lower, upper, xbar }: Site, { transform }: StandingBase): void {
  if (!transform) return xbar.set(found);
  const boundAt = (y: number, i: number): number | undefined =>
    [lower[i], upper[i]].find((bound) => toBase(transform, bound, i) === y);
  const bounds = Array.from(found, boundAt);
  const free = found.map((y, i) => (bounds[i] === undefined ? y : 0));
  moveMinimiser(free, transform);
  xbar.set(free.map((entry, i) => bounds[i] ?? Math.min(Math.max(entry, lower[i]), upper[i])));
}

/** Sets the sides. A multiplier that the certificate could not tell from 0 is 0. */
function constraintsAt(
  site: Site,
  gradient: Float64Array,
  { pressure }: MinimumOnBox,
  slopeUnit: PerVariable,
): Constraints {
  const { lower, upper, xbar, side } = site;
  for (let i = 0; i < side.length; i++) side[i] = sideOf(site, i, xbar[i], gradient[i]);
  const multipliers = new Float64Array(side.length);
  for (let i = 0; pressure && i < side.length; i++) {
    const slope = side[i] * gradient[i];
    if (pressure.held[i] && slope > pressure.margins[i] * slopeUnit(i)) multipliers[i] = slope;
  }
  return { lower, upper, side, beta: (i) => multipliers[i] };
}

/** What turns a slope of the base into one of f. */
const slopeFactor = (spec: CompleteSpec, { transform }: StandingBase, i: number): number =>
  factorOf(spec) * (transform ? scaleAt(transform, i) : 1);

/** The gradient at xbar, with the slopes from inside the box. A warning says so where those are other numbers. */
function slopesAtSolution(
  spec: CompleteSpec,
  stand: StandingBase,
  { innerSlopes }: MinimumOnBox,
  warnings: string[],
): Float64Array {
  const { evaluator } = stand;
  const given = evaluator.borrowGradient(evaluator.box.xbar).gradient;
  if (!innerSlopes?.size) return given;
  const slopes = given.slice();
  for (const [i, slope] of innerSlopes) slopes[i] = slopeFactor(spec, stand, i) * slope;
  const [i] = innerSlopes.keys();
  warnings.push(
    `The solution lies on a kink at the boundary. There the gradient gives ${given[i]} for variable ${i}, but the slope ` +
      `within the box is ${slopes[i]}, and the multipliers follow that. Solvers may be misled: write f as it is within the box.`,
  );
  return slopes;
}

/** Users put their bounds where a logarithm or a root ends. So a box counts as inside if all but its boundary is. */
function standingOfFormula(box: Box, inBase: Box, smoothness: Smoothness): Standing & { smoothPart: Box } {
  const edge = smoothness.edgeIn(inBase);
  const interior = interiorOf(inBase);
  // A condition on x could give the boundary any values, so then it cannot be left out.
  const mayJump = smoothness.mayJumpIn(inBase) && !smoothness.mayJumpIn(interior);
  const smoothPart = mayJump ? inBase : interior;
  const innerEdge = mayJump ? edge : edge && smoothness.edgeIn(interior);
  if (innerEdge) {
    const standing = innerEdge.isCertain ? 'outside' : 'unknown';
    return { standing, smoothPart, warnings: [warningOf(innerEdge, box)] };
  }
  const ofEdge = edge
    ? [`f or its gradient may not be finite on the boundary of the box, where ${edge.cause}.`]
    : [];
  return { standing: 'inside', smoothPart, warnings: [...ofEdge, ...seamWarnings(smoothPart, smoothness)] };
}

function standingOf(base: Base, box: Box, stand: StandingBase): Standing & { smoothPart: Box } {
  const inBase = stand.inBase(box);
  const smoothness = base.smoothness?.();
  if (smoothness?.mayHave('edge') || smoothness?.mayHave('seam'))
    return standingOfFormula(box, inBase, smoothness);
  const outside = stand.domain && leavesDomain(box, stand.domain);
  return { standing: outside ? 'outside' : 'inside', smoothPart: inBase, warnings: outside ? [outside] : [] };
}

export function layOutOnBox(
  base: Base,
  spec: CompleteSpec,
  threads: number,
  progress: (fraction: number) => void,
  record?: SearchRecord,
): LaidOut {
  const stand = standBase(base, spec, threads);
  const { evaluator, standard, domain } = stand;
  const site = evaluator.box;
  site.lower.set(base.box!.lower);
  site.upper.set(base.box!.upper);

  const start = listedStart(spec, stand) ?? tabulate(spec.n, base.start);
  const search = { box: stand.inBase(base.box!), start, progress };
  const minimum = foundOnce(record, () => minimumOnBox(base, evaluator, search));
  const { standing, smoothPart, warnings } = standingOf(base, site, stand);
  const claims = minimum.claimsOn?.(smoothPart, standing === 'inside');
  placeSolution(minimum.x, site, stand);
  stand.moveEvaluator();

  const slopes = slopesAtSolution(spec, stand, minimum, warnings);
  const slopeUnit = (i: number): number => Math.abs(slopeFactor(spec, stand, i));
  const constraints = constraintsAt(site, slopes, minimum, slopeUnit);
  const accuracy = placeAccuracy(minimum, site.xbar, stand.transform);
  const context = { xbar: site.xbar, standard, domain };
  return {
    spec,
    constraints,
    domain,
    standing,
    warnings,
    base: { ...base, ...claims },
    evaluator,
    context,
    accuracy,
  };
}

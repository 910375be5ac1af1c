// Chooses the constraints around xbar, and keeps the gaps that boxgen chooses within the base's domain.
import type { Base } from '../../bases/base.js';
import { leavesDomain, WIDEST_AUTO_GAP, type End } from '../../constraints/box.js';
import { chooseConstraints } from '../../constraints/choose.js';
import { domainAround } from '../../constraints/domain.js';
import type { StartContext } from '../../constraints/start.js';
import { FREE, type Box, type Constraints, type Domain, type Site } from '../../constraints/types.js';
import type { Edge, Smoothness } from '../../formula/proofs/smoothness.js';
import type { CompleteSpec, Spec } from '../../spec/types.js';
import type { Evaluator } from '../../wasm/evaluator.js';
import type { PlacedAccuracy } from './accuracy.js';
import type { PlacedBase } from './place.js';

export interface Fit {
  /** With the default gap that was settled on. */
  spec: CompleteSpec;
  constraints: Constraints;
  domain: Domain | undefined;
  standing: 'inside' | 'outside' | 'unknown';
  warnings: string[];
}

/** All that is decided on the bare base. */
export interface LaidOut extends Fit {
  base: Base;
  evaluator: Evaluator;
  context: StartContext;
  accuracy: PlacedAccuracy;
}

const ENDS = ['lower', 'upper'] as const;

function fitToListedDomain(spec: CompleteSpec, { evaluator, domain, traits }: PlacedBase): Fit {
  const constraints = chooseConstraints(spec, evaluator.box, domain, traits);
  const outside = domain && leavesDomain(constraints, domain);
  return {
    spec,
    constraints,
    domain,
    standing: outside ? 'outside' : 'inside',
    warnings: outside ? [outside] : [],
  };
}

/** The part of the box that some of its ends account for. A start may lie where an absent bound would. */
function partOf(site: Site, { start }: CompleteSpec, ends: End[]): Box {
  const roams = start === 'far' || start === 'random' || (typeof start === 'object' && 'onBounds' in start);
  const standIn = roams ? WIDEST_AUTO_GAP : 0;
  const boundsAt = (end: End, way: number): Float64Array =>
    ends.includes(end)
      ? site[end].map((bound, i) => (Number.isFinite(bound) ? bound : site.xbar[i] + way * standIn))
      : site.xbar;
  return { lower: boundsAt('lower', -1), upper: boundsAt('upper', 1) };
}

export function warningOf({ isCertain, cause, variable }: Edge, { lower, upper }: Box): string {
  const bounds = `variable ${variable}, whose bounds are ${lower[variable]} and ${upper[variable]}`;
  return isCertain
    ? `The box reaches past the base's domain, where ${cause}. That involves ${bounds}.`
    : `The box could not be shown to lie within the base's domain, which ends where ${cause}. That involves ${bounds}.`;
}

export function seamWarnings(inBase: Box, smoothness: Smoothness): string[] {
  const seam = smoothness.hazardIn(inBase, 'seam');
  return seam ? [`f may not be smooth on the box, which may hold points where ${seam}.`] : [];
}

function fitToFormula(given: Spec, complete: CompleteSpec, placed: PlacedBase, smoothness: Smoothness): Fit {
  const site = placed.evaluator.box;
  const edgeIn = (box: Box): Edge | undefined => smoothness.edgeIn(placed.inBase(box));
  let spec = complete;
  let constraints = chooseConstraints(spec, site, undefined, placed.traits);
  let edge = edgeIn(constraints);
  let domain: Domain | undefined;

  if (edge && spec.bounds) {
    const { bounds } = spec;
    const endsWithGap = (gap: 'auto' | undefined): End[] =>
      ENDS.filter((end) => (bounds[`${end}Gap`] ?? given.bounds?.gap) === gap);
    const edgeAt = (ends: End[]): Edge | undefined =>
      ends.length > 0 ? edgeIn(partOf(site, spec, ends)) : undefined;
    // A stored spec must keep its box unless that is shown to be wrong, but 'auto' must be shown to be right.
    const defaultLeaves = edgeAt(endsWithGap(undefined))?.isCertain;
    if (defaultLeaves || edgeAt(endsWithGap('auto')))
      domain = domainAround(site.xbar, (box) => smoothness.variablesAt(placed.inBase(box), 'edge'));
    if (domain) {
      if (defaultLeaves) spec = { ...spec, bounds: { ...bounds, gap: 'auto' } };
      site.side.fill(FREE);
      constraints = chooseConstraints(spec, site, domain, placed.traits);
      edge = edgeIn(constraints);
    }
  }

  if (edge) {
    const standing = edge.isCertain ? 'outside' : 'unknown';
    return { spec, constraints, domain, standing, warnings: [warningOf(edge, constraints)] };
  }
  const warnings = smoothness.mayHave('seam') ? seamWarnings(placed.inBase(constraints), smoothness) : [];
  return { spec, constraints, domain, standing: 'inside', warnings };
}

export function fitBox(given: Spec, spec: CompleteSpec, placed: PlacedBase, smoothness?: Smoothness): Fit {
  if (!smoothness?.mayHave('edge') && !smoothness?.mayHave('seam')) return fitToListedDomain(spec, placed);
  return fitToFormula(given, spec, placed, smoothness);
}

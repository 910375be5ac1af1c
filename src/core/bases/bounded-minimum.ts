// The minimiser on a user's box, for a base that boxgen supplies and so knows something of.
import type { Box } from '../constraints/types.js';
import { accuracyOf } from '../minimiser/accuracy.js';
import { boundsOf, liesIn } from '../minimiser/box/bounds.js';
import { findOnBox } from '../minimiser/box/find.js';
import { landscapeOf } from '../minimiser/landscape.js';
import type { Guarantee } from '../spec/types.js';
import type { Evaluator } from '../wasm/evaluator.js';
import type { Base, BoxSearch, Claims, MinimumOnBox } from './base.js';

/** A global minimiser stays one on any box that holds it, and a search might end at a worse point. */
function knownMinimum(base: Base, evaluator: Evaluator, search: BoxSearch): MinimumOnBox | undefined {
  if (base.guarantee !== 'global' && base.guarantee !== 'unique') return undefined;
  const minimum = base.minimiser(evaluator, () => {});
  return liesIn(boundsOf(search.box), minimum.x) ? minimum : undefined;
}

function guaranteeOf(base: Base, isWithinDomain: boolean, isDefinite: boolean): Guarantee {
  if (base.guarantee === 'unique' || (base.convexWithinDomain && isWithinDomain)) return 'unique';
  if (base.convex) return isDefinite ? 'unique' : 'global';
  return isDefinite ? 'local' : 'stationary';
}

export function minimumOnBox(base: Base, evaluator: Evaluator, search: BoxSearch): MinimumOnBox {
  if (base.minimiserOn) return base.minimiserOn(evaluator, search);
  const known = knownMinimum(base, evaluator, search);
  if (known) return known;
  base.checkSearchable?.();

  const f = landscapeOf(evaluator, 'matrix');
  const options = { ...search, isConvex: base.convex, mayBeUneven: false, isConfined: false };
  const { certificate, ...found } = findOnBox(f, options);
  const isDefinite = certificate.kind === 'definite';
  const claimsOn = (_: Box, isWithinDomain: boolean): Claims => ({
    guarantee: guaranteeOf(base, isWithinDomain, isDefinite),
    convex: base.convex,
    maybeSingular: base.maybeSingular || !isDefinite,
  });
  const { x } = certificate.point;
  const accuracy = accuracyOf(found.f, found.systems, x, certificate, search.start);
  return { x, accuracy, pressure: certificate.pressure, claimsOn };
}

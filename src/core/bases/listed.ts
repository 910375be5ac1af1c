import { isConvex } from './catalogue/catalogue.js';
import { entriesOf, type Entry } from './catalogue/entry.js';
import { checkSize } from './catalogue/sizes.js';
import { tabulate } from '../support/vectors.js';
import type { Base } from './base.js';

const camelCase = (name: string): string =>
  name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** A base of the catalogue. */
export function listedBase(entry: Entry, size: number | undefined): Base {
  const { name, xbar, domain, illScaledBeyond = Infinity } = entry;
  const n = checkSize(name, entry.sizes, size, entry.whyNoLarger);
  const kernel = { name: entry.kernel ?? camelCase(name), n, parameters: entry.parameters };
  return {
    name,
    spec: name,
    kernel,
    start: entriesOf(entry.start, n),
    minimiser: (base, progress) =>
      typeof xbar === 'object' && 'solve' in xbar
        ? xbar.solve({ base, kernel, progress })
        : tabulate(n, entriesOf(xbar, n)),
    guarantee: entry.globalAt?.includes(n) ? 'global' : entry.minimiser,
    convex: isConvex(entry),
    convexityAdvice: 'listBases({ convex: true }) names the bases that are.',
    maybeSingular: entry.hessian !== undefined,
    domain: domain && {
      lower: entriesOf(domain.lower ?? -Infinity, n),
      upper: entriesOf(domain.upper ?? Infinity, n),
      open: domain.open ?? false,
      beyond: domain.beyond,
    },
    convexWithinDomain: domain?.convexWithin,
    warnings:
      n > illScaledBeyond
        ? [
            `${name} is very badly scaled beyond n = ${illScaledBeyond}: rounding may hide a solver's progress.`,
          ]
        : [],
  };
}

import { isConvex } from './catalogue/catalogue.js';
import { entriesOf, formulaOf, type Entry } from './catalogue/entry.js';
import { checkSize } from './catalogue/sizes.js';
import { fillWith } from '../support/vectors.js';
import { Formula } from '../formula/language/formula.js';
import { programOf } from '../formula/program.js';
import { anyExports } from '../wasm/arena.js';
import { Evaluator } from '../wasm/evaluator.js';
import type { Base } from './base.js';

const camelCase = (name: string): string =>
  name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** By the entry's hand-written kernel if it has one, and otherwise by its formula. */
function evaluationOf(entry: Entry, n: number): Pick<Base, 'blueprint' | 'load'> {
  const name = entry.kernel ?? camelCase(entry.name);
  const keepsHessian = entry.quadratic && (entry.structure === 'grid' || entry.structure === 'dense');
  if (name in anyExports()) return { blueprint: { name, n, parameters: entry.parameters, keepsHessian } };
  return programOf(new Formula(formulaOf(entry)!), n);
}

function bareEvaluator(entry: Entry, n: number): Evaluator {
  const { blueprint, load } = evaluationOf(entry, n);
  const evaluator = new Evaluator(blueprint);
  load?.(evaluator);
  return evaluator;
}

/** A base of the catalogue. */
export function listedBase(entry: Entry, size: number | undefined): Base {
  const { name, xbar, domain, illScaledBeyond = Infinity } = entry;
  const n = checkSize(name, entry.sizes, size, entry);
  const { blueprint, load } = evaluationOf(entry, n);
  return {
    name,
    spec: name,
    blueprint,
    load,
    start: entriesOf(entry.start, n),
    minimiser: (base, progress) => ({
      x:
        typeof xbar === 'object' && 'solve' in xbar
          ? xbar.solve({ base, resized: (size) => bareEvaluator(entry, size), progress })
          : fillWith(base.box.xbar, entriesOf(xbar, n)),
    }),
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

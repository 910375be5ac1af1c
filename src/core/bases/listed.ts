import { isConvex } from './catalogue/catalogue.js';
import { entriesOf, formulaOf, isRecipe, type Entry } from './catalogue/entry.js';
import { checkSize } from './catalogue/sizes.js';
import { maxNorm } from '../linear-algebra/dense.js';
import { fillWith } from '../support/vectors.js';
import { Formula } from '../formula/language/formula.js';
import { programOf } from '../formula/program.js';
import { anyExports } from '../wasm/arena.js';
import { Evaluator } from '../wasm/evaluator.js';
import type { Base, Minimum } from './base.js';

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

/** What a closed form or a stored number may be off by, as a share of the larger of 1 and its size. */
const ROUNDING = 4 * Number.EPSILON;
/** Where rounding ends the steps, the last one is only one draw of the error. */
const SAFETY = 32;

function minimumOf(entry: Entry, base: Evaluator, progress: (fraction: number) => void): Minimum {
  const { xbar } = entry;
  if (!isRecipe(xbar)) {
    const error = Number.isInteger(xbar) ? 0 : ROUNDING;
    return { x: fillWith(base.box.xbar, entriesOf(xbar, base.n)), accuracy: { error } };
  }
  const { x, lastStep } = xbar.solve({ base, resized: (size) => bareEvaluator(entry, size), progress });
  const bound = SAFETY * (lastStep + Number.EPSILON * Math.max(maxNorm(x), 1));
  return { x, accuracy: { error: bound, errors: new Float64Array(base.n).fill(bound) } };
}

/** A base of the catalogue. */
export function listedBase(entry: Entry, size: number | undefined): Base {
  const { name, domain, illScaledBeyond = Infinity } = entry;
  const n = checkSize(name, entry.sizes, size, entry);
  const { blueprint, load } = evaluationOf(entry, n);
  return {
    name,
    spec: name,
    blueprint,
    load,
    start: entriesOf(entry.start, n),
    minimiser: (base, progress) => minimumOf(entry, base, progress),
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

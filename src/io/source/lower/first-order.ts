// A base's gradient and Hessian product, in the phases of assembly/programs/first-order.ts: forward through the inner sums,
// then f, then backward through the inner sums.
import { reachable, type Node } from '../../../core/formula/expression/node.js';
import { isMultipliedOut } from '../../../core/formula/kernels/instructions.js';
import type { Plan } from '../../../core/formula/plan/plan.js';
import { Want } from '../../../core/wasm/boundary.js';
import { entry, F, N, real, repeat, room, store, whole } from '../program/build.js';
import type { Place, Routine } from '../program/program.js';
import type { Arrays } from './layout.js';
import { Draft, Term, type Result } from './term.js';

export interface Terms {
  /** By inner sum. Each comes after those that it reads. */
  inner: Term[][];
  outer: Term[];
  sumCount: number;
}

export function termsOf({ groups, sumCount }: Plan, arrays: Arrays, isTiny: boolean): Terms {
  const inner = groups.map(({ sweeps }) => sweeps.map((sweep) => new Term(sweep, arrays, isTiny)));
  const outer = inner.pop()!;
  return { inner, outer, sumCount };
}

export const addTo = (vector: string, place: Place, node: Node | undefined): Result => ({
  node,
  use: (value) => store(entry(vector, place), 'add', value),
});

const isPolynomial = (node: Node): boolean =>
  ['input', 'constant', 'add', 'sub', 'mul', 'neg'].includes(node.op) ||
  (isMultipliedOut(node) && node.args[1].value > 0);

/** A sum in a branch that is not taken has the weight 0, and may have NaN for its derivatives. */
export const mayBeUndefined = ({ inner }: Terms): boolean =>
  inner
    .flat()
    .some(({ derivatives }) => !reachable([derivatives.kernels[Want.Value].value!]).every(isPolynomial));

/** The shares of a term, or zeros where all these weights of its sum are 0. */
export function unlessUnused(term: Term, shares: Node[], weights: (Node | undefined)[]): Node[] {
  const { graph } = term.derivatives;
  if (!term.shape.isInner || weights.length === 0) return shares;
  const isUnused = weights
    .map((weight) => graph.equal(weight!, graph.zero))
    .reduce((a, b) => graph.and(a, b));
  return shares.map((share) => graph.select(isUnused, graph.zero, share));
}

export function writeSums(draft: Draft, { inner }: Terms, withChanges: boolean): void {
  for (const terms of inner) {
    const { origin, count } = terms[0].sweep.target!;
    const { isMaximum } = terms[0].shape;
    const all: Place = { kind: 'strided', first: whole(origin), stride: whole(1) };
    if (isMaximum) draft.body.push(repeat(whole(count), store(entry('sums', all), 'set', real(-Infinity))));

    for (const term of terms) {
      const { target } = term.layout;
      const { value, tangent } = term.derivatives.kernels[Want.Tangent];
      const raise: Result = { node: value, use: (largest) => store(entry('sums', target), 'raise', largest) };
      const change = addTo('sum_changes', target, withChanges ? tangent : undefined);
      term.write(draft, isMaximum ? [raise] : [addTo('sums', target, value), change]);
    }
  }
}

/** Those that have a derivative, each before the sums that it reads. */
export const backward = ({ inner, outer }: Terms): Term[] => [
  ...outer,
  ...[...inner].reverse().flatMap((terms) => terms.filter(({ shape }) => !shape.isMaximum)),
];

export function draftWith({ sumCount }: Terms, vectors: string[]): Draft {
  const draft = new Draft();
  // A slot that no term needs still reads the first entry.
  draft.work.push(...vectors.map((name) => room(name, whole(Math.max(sumCount, 1)), 'zeros')));
  return draft;
}

/** What a term adds to f, and to the gradient or the weights of the sums that it reads. */
export function gradientResults(term: Term, isGuarded: boolean = false): Result[] {
  const { value, shares } = term.derivatives.kernels[Want.Gradient];
  const weights = isGuarded ? [term.input('weight')] : [];
  const results = unlessUnused(term, shares!, weights).map((share, p) =>
    addTo(term.shape.slots[p].inSums ? 'weights' : 'g', term.layout.slots[p], share),
  );
  return [{ node: value, use: (part) => store(F, 'add', part) }, ...results];
}

export function gradientRoutine(terms: Terms): Routine {
  const draft = draftWith(terms, ['sums', 'weights']);
  const isGuarded = mayBeUndefined(terms);
  writeSums(draft, terms, false);
  for (const term of backward(terms)) term.write(draft, gradientResults(term, isGuarded));
  return draft.finish(['x'], [room('g', N, 'anything')], true);
}

export function productRoutine(terms: Terms): Routine {
  const draft = draftWith(terms, ['sums', 'sum_changes', 'weights', 'weight_changes']);
  const isGuarded = mayBeUndefined(terms);
  writeSums(draft, terms, true);
  for (const term of backward(terms)) {
    const { shares, adjoints } = term.derivatives.kernels[Want.Product];
    const weights = isGuarded ? [term.input('weight'), term.input('weightTangent')] : [];
    const changes = unlessUnused(term, shares!, weights);
    const slopes = unlessUnused(term, adjoints!, weights);
    const results = term.layout.slots.flatMap((place, p) =>
      term.shape.slots[p].inSums
        ? [addTo('weight_changes', place, changes[p]), addTo('weights', place, slopes[p])]
        : [addTo('out', place, changes[p])],
    );
    term.write(draft, results);
  }
  return draft.finish(['x', 'v'], [room('out', N, 'anything')], false);
}

// The Hessian of a base without inner sums, as a list of entries. Each pair of slots has a stretch of the list, but
// for a slot with itself, which adds to the diagonal at its start.
import { IN_RUN, type Sweep } from '../../../core/formula/plan/sweep.js';
import { Want } from '../../../core/wasm/boundary.js';
import {
  apply,
  entry,
  field,
  N,
  once,
  ONE,
  real,
  room,
  store,
  times,
  wholeRoom,
  whole,
} from '../program/build.js';
import type { Expression, Place, Routine } from '../program/program.js';
import { gradientResults } from './first-order.js';
import { Draft, type Result, type Term } from './term.js';

export type Places = [row: number, column: number][];

/** All derivatives of a tiny base at once, so that what they share is written once. */
export interface Together {
  /** Adds to f, to `g` and to `values`, which must start as zeros. */
  routine: Routine;
  places: Places;
}

/** The length of the list. */
export const ENTRIES = field('entries');

/** Whether all terms have their entry in one place, where they can add it up. */
function isShared({ layout }: Term, [p, q]: [number, number]): boolean {
  return (
    layout.extent.kind === 'range' && layout.slots[p].kind === 'fixed' && layout.slots[q].kind === 'fixed'
  );
}

function lengthOf(term: Term, pair: [number, number]): number {
  if (pair[0] === pair[1]) return 0;
  return isShared(term, pair) ? 1 : term.sweep.termCount;
}

export function entryCount(terms: Term[], n: number): number {
  const lengths = terms.flatMap((term) => term.derivatives.pairs.map((pair) => lengthOf(term, pair)));
  return lengths.reduce((sum, length) => sum + length, n);
}

/** In which terms two slots hold the same variable. */
function meeting(sweep: Sweep, p: number, q: number): 'never' | 'always' | 'sometimes' {
  if (sweep.areApart(p, q)) return 'never';
  const [first, second] = [sweep.slots[p].stride, sweep.slots[q].stride];
  if (first === undefined || second === undefined) return 'sometimes';
  let meetings = 0;
  sweep.eachRun((runs, at) => {
    const count = runs[at + IN_RUN.count];
    const lead = runs[at + IN_RUN.offsets + p] - runs[at + IN_RUN.offsets + q];
    const t = lead / (second - first);
    if (lead === 0 && first === second) meetings += count;
    else if (Number.isInteger(t) && t >= 0 && t < count) meetings++;
  });
  if (meetings === 0) return 'never';
  return meetings === sweep.termCount ? 'always' : 'sometimes';
}

const literalIn = (position: Expression): number | undefined =>
  position.kind === 'position' && position.place.kind === 'fixed' && position.place.at.kind === 'literal'
    ? position.place.at.value
    : undefined;

/** One of two positions, worked out here if both are numbers. */
function chosen(op: 'earlier' | 'later', a: Expression, b: Expression): Expression {
  const [first, second] = [literalIn(a), literalIn(b)];
  if (first === undefined || second === undefined) return apply(op, a, b);
  return whole(op === 'later' ? Math.max(first, second) : Math.min(first, second));
}

function writePair(term: Term, k: number, first: number, pattern: Draft, entries: Draft): Result {
  const { layout, sweep, derivatives } = term;
  const [p, q] = derivatives.pairs[k];
  const node = derivatives.kernels[Want.Hessian].pairs![k];
  if (p === q) return { node, use: (value) => store(entry('values', layout.slots[p]), 'add', value) };

  const shared = isShared(term, [p, q]);
  const place: Place = shared ? { kind: 'fixed', at: whole(first) } : layout.inOrderFrom(first);
  const [a, b] = [p, q].map((slot): Expression => ({ kind: 'position', place: layout.slots[slot] }));
  pattern.body.push({
    kind: 'loop',
    extent: shared ? { kind: 'once' } : layout.extent,
    body: [
      store(entry('rows', place), 'set', chosen('later', a, b)),
      store(entry('columns', place), 'set', chosen('earlier', a, b)),
    ],
  });
  if (shared) entries.body.push(once(store(entry('values', place), 'set', real(0))));

  // Where both slots hold one variable, the entries above and below the diagonal both land on it.
  const copies = {
    never: ONE,
    always: real(2),
    sometimes: apply('select', apply('equal', a, b), real(2), real(1)),
  };
  const factor = copies[meeting(sweep, p, q)];
  return {
    node,
    use: (value) => store(entry('values', place), shared ? 'add' : 'set', times(factor, value)),
  };
}

/** The row and the column of each entry of the list, as the routine `pattern` would give them. */
function placesOf(terms: Term[], n: number): Places {
  const places = Array.from({ length: n }, (_, i): [number, number] => [i, i]);
  for (const term of terms) {
    const { sweep } = term;
    for (const pair of term.derivatives.pairs) {
      const end = places.length + lengthOf(term, pair);
      sweep.eachRun((runs, at) => {
        for (let t = 0; t < runs[at + IN_RUN.count] && places.length < end; t++) {
          const [a, b] = pair.map((p) => {
            const { stride, list } = sweep.slots[p];
            const offset = runs[at + IN_RUN.offsets + p];
            return stride === undefined ? Math.max(list.values[offset + t], 0) : offset + stride * t;
          });
          places.push([Math.max(a, b), Math.min(a, b)]);
        }
      });
    }
  }
  return places;
}

export function listedHessian(
  terms: Term[],
  n: number,
  wantsTogether: boolean,
): { routines: Record<'pattern' | 'entries', Routine>; together?: Together } {
  const all = new Draft();
  const pattern = new Draft();
  const entries = new Draft();
  let next = n;
  for (const term of terms) {
    const results = term.derivatives.pairs.map((pair, k) => {
      const first = next;
      next += lengthOf(term, pair);
      return writePair(term, k, first, pattern, entries);
    });
    term.write(entries, results);
    if (wantsTogether) term.write(all, [...gradientResults(term), ...results]);
  }
  const values = room('values', ENTRIES, 'anything');
  const routines = {
    pattern: pattern.finish([], [wholeRoom('rows', ENTRIES), wholeRoom('columns', ENTRIES)], false),
    entries: entries.finish(['x'], [values], false),
  };
  if (!wantsTogether) return { routines };
  const routine = all.finish(['x'], [room('g', N, 'anything'), values], true);
  return { routines, together: { routine, places: placesOf(terms, n) } };
}

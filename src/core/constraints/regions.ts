// Grows L and U as a few connected regions of the Hessian's graph. Stored specs depend on the order of every step here.
import { mirrored, type SparsePattern } from '../linear-algebra/sparse.js';
import { once } from '../support/once.js';
import type { Stream } from '../support/random.js';
import { FREE, type Graph } from './types.js';

/** Of L, and as many of U. */
const REGIONS = 3;

/** A hub has more than 2 sqrt(n) neighbours. */
function hubsOf({ n, rowStart, columns }: SparsePattern): Uint8Array {
  const degrees = new Int32Array(n);
  for (let row = 0; row < n; row++) {
    // The last entry of a row is its diagonal.
    for (let at = rowStart[row]; at < rowStart[row + 1] - 1; at++) {
      degrees[row]++;
      degrees[columns[at]]++;
    }
  }
  return new Uint8Array(n).map((_, i) => +(degrees[i] * degrees[i] > 4 * n));
}

/** @param pattern the lower triangle, or undefined for a Hessian that counts as dense */
export function graphOf(pattern: SparsePattern | undefined, n: number): Graph {
  return {
    isHub: pattern ? hubsOf(pattern) : new Uint8Array(n).fill(1),
    neighbours: once(() => mirrored(pattern!)),
  };
}

/** The free variables that are hubs, or those that are not. */
function freeVariables(side: Int8Array, { isHub }: Graph, areHubs: boolean): Int32Array {
  const found = new Int32Array(side.length);
  let count = 0;
  for (let i = 0; i < side.length; i++) if (side[i] === FREE && isHub[i] === +areHubs) found[count++] = i;
  return found.subarray(0, count);
}

/** Puts `count` free variables on the side `to`, breadth first from random ones. Hubs are taken last. */
export function growRegions(side: Int8Array, to: number, count: number, graph: Graph, draw: Stream): void {
  const queue = new Int32Array(count);
  let taken = 0;
  function take(i: number): void {
    side[i] = to;
    queue[taken++] = i;
  }

  function takeNeighbours(i: number): void {
    const { rowStart, columns } = graph.neighbours();
    for (let at = rowStart[i]; at < rowStart[i + 1] && taken < count; at++)
      if (side[columns[at]] === FREE && !graph.isHub[columns[at]]) take(columns[at]);
  }

  for (const areHubs of [false, true]) {
    const candidates = freeVariables(side, graph, areHubs);
    const goal = Math.min(count, taken + candidates.length);
    const places = Array.from({ length: REGIONS }, (_, k) => Math.floor(draw(k) * candidates.length));
    let visited = taken;
    while (taken < goal) {
      // Each region starts at its place. Once none can grow, each goes on at the next free variable in the order of x.
      for (let k = 0; k < REGIONS && taken < goal; k++) {
        while (side[candidates[places[k]]] !== FREE) places[k] = (places[k] + 1) % candidates.length;
        take(candidates[places[k]]);
      }
      while (!areHubs && visited < taken && taken < goal) takeNeighbours(queue[visited++]);
    }
  }
}

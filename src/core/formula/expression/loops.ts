// Counts how often the inside of nested loops is reached, without storing anything. A loop is walked only if what lies
// within it depends on its index. Otherwise its length is a factor.
import { LEVELS, type Getter } from './interpreter.js';

/** Takes a part of a range. With `isWanted`, only the indices for which that holds. */
export type VisitPiece = (from: number, to: number, isWanted?: Getter) => void;

export interface Loop {
  level: number;
  from: Getter;
  to: Getter;
  /** Picks the parts of the range that count, where that is not all of it. */
  pieces?: (from: number, to: number, visit: VisitPiece) => void;
  /** The levels of the indices that its length and its pieces depend on, a bit for each. */
  free: number;
  /** The same for where its range starts. That matters only to what depends on the loop's own index. */
  freeInStart: number;
  /** Which passes add to the count. `once` is for a loop whose passes may repeat each other's work. */
  counts: 'each' | 'eachButFirst' | 'once';
}

/** A loop that runs once, at a level that no index has. */
export const SINGLE_PASS: Loop = {
  level: LEVELS - 1,
  from: () => 1,
  to: () => 1,
  free: 0,
  freeInStart: 0,
  counts: 'each',
};

interface Count {
  free: number;
  /** May stop as soon as it is past `enough`. */
  get: (enough: number) => number;
}

/** Adds up the passes of one loop. */
interface Passes {
  /** The levels of the indices that a pass depends on. */
  free: number;
  start: (enough: number) => void;
  add: VisitPiece;
  total: () => number;
}

const bitOf = ({ level }: Loop): number => 1 << level;

function allPasses(loop: Loop, inside: Count, indices: Float64Array): Passes {
  const areAlike = (inside.free & bitOf(loop)) === 0;
  const skipped = loop.counts === 'eachButFirst' ? 1 : 0;
  let total = 0;
  let enough = 0;

  function add(from: number, to: number, isWanted?: Getter): void {
    if (areAlike && !isWanted) {
      const passes = to - from + 1 - skipped;
      indices[loop.level] = from;
      if (passes > 0) total += passes * inside.get((enough - total) / passes);
      return;
    }
    let toSkip = skipped;
    for (let index = from; index <= to && total <= enough; index++) {
      indices[loop.level] = index;
      if (isWanted && !isWanted()) continue;
      const count = inside.get(enough - total);
      if (count > 0 && toSkip > 0) toSkip--;
      else total += count;
    }
  }

  function start(wanted: number): void {
    total = 0;
    enough = wanted;
  }
  return { free: inside.free, start, add, total: () => total };
}

/** Counts no work twice: it takes the busiest pass, or else the passes in which the `next` loop has a new range. */
function distinctPasses(loop: Loop, next: Loop | undefined, inside: Count, indices: Float64Array): Passes {
  const free = inside.free | (next?.counts === 'each' ? next.freeInStart : 0);
  const areAlike = (free & bitOf(loop)) === 0;
  let busiest = 0;
  let apart = 0;
  let lastCovered = -Infinity;
  let enough = 0;
  let isSettled = false;

  function add(from: number, to: number, isWanted?: Getter): void {
    for (let index = from; index <= to && !isSettled; index++) {
      indices[loop.level] = index;
      if (isWanted && !isWanted()) continue;
      const count = inside.get(enough);
      busiest = Math.max(busiest, count);
      if (!areAlike && count > 0 && next?.counts === 'each' && next.from() > lastCovered) {
        apart += count;
        lastCovered = next.to();
      }
      isSettled = areAlike || Math.max(busiest, apart) > enough;
    }
  }

  function start(wanted: number): void {
    busiest = 0;
    apart = 0;
    lastCovered = -Infinity;
    enough = wanted;
    isSettled = false;
  }
  return { free, start, add, total: () => Math.max(busiest, apart) };
}

function countOf([loop, ...inner]: readonly Loop[], indices: Float64Array): Count {
  if (!loop) return { free: 0, get: () => 1 };
  const inside = countOf(inner, indices);
  const passes =
    loop.counts === 'once'
      ? distinctPasses(loop, inner[0], inside, indices)
      : allPasses(loop, inside, indices);

  function get(enough: number): number {
    const from = loop.from();
    const to = loop.to();
    if (from > to) return 0;
    // A sum in a definition may have the level of a loop around it.
    const outerIndex = indices[loop.level];
    passes.start(enough);
    if (loop.pieces) loop.pieces(from, to, passes.add);
    else passes.add(from, to);
    indices[loop.level] = outerIndex;
    return passes.total();
  }

  const free = loop.free | passes.free;
  const usesIndex = (free & bitOf(loop)) !== 0;
  return { free: usesIndex ? (free & ~bitOf(loop)) | loop.freeInStart : free, get };
}

/**
 * Exact if all loops count each pass, and otherwise never too high. It may stop as soon as it is past `enough`.
 * @param loops from the outside in
 * @param indices those that the loops' getters read
 */
export function countPasses(loops: readonly Loop[], indices: Float64Array, enough: number): number {
  return countOf(loops, indices).get(enough);
}

/** The same loops, counting no combination of the indices at the levels in `free` twice. */
export function distinctIn(loops: readonly Loop[], free: number): Loop[] {
  return loops.map((loop, depth) => {
    const isHidden = loops.slice(depth + 1).some(({ level }) => level === loop.level);
    const isUsed = (free & bitOf(loop)) !== 0 && !isHidden;
    return { ...loop, counts: isUsed ? 'each' : 'once' };
  });
}

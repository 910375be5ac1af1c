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

export interface Walk {
  /** Those that the loops' getters read. */
  indices: Float64Array;
  /** Once these are used up, no loop is walked any further, and counts come out lower. */
  stepsLeft: number;
}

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

function allPasses(loop: Loop, inside: Count, walk: Walk): Passes {
  const { indices } = walk;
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
    for (let index = from; index <= to && total <= enough && walk.stepsLeft-- > 0; index++) {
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

/**
 * Counts no work twice. It adds up the passes in which the `next` loop has a range beyond all earlier ones, or takes
 * the middle or the last pass alone if that gives more. Trying every pass could take far longer than the work itself.
 */
function distinctPasses(loop: Loop, next: Loop | undefined, inside: Count, walk: Walk): Passes {
  const { indices } = walk;
  const moving = next?.counts === 'each' ? next : undefined;
  const free = inside.free | (moving?.freeInStart ?? 0);
  const areAlike = (free & bitOf(loop)) === 0;
  let apart = 0;
  let lastCovered = -Infinity;
  let middle: number | undefined;
  let last: number | undefined;
  let enough = 0;
  let isSettled = false;

  function add(from: number, to: number, isWanted?: Getter): void {
    for (let index = from; index <= to && !isSettled && walk.stepsLeft-- > 0; index++) {
      indices[loop.level] = index;
      if (isWanted && !isWanted()) continue;
      if ((moving?.from() ?? 0) > lastCovered) {
        lastCovered = moving ? Math.max(moving.to(), lastCovered) : Infinity;
        apart += inside.get(enough - apart);
        isSettled = areAlike || apart > enough;
      } else {
        if (index <= (from + to) / 2) middle = index;
        else last = index;
      }
    }
  }

  function passAt(index: number | undefined): number {
    if (index === undefined || isSettled) return 0;
    indices[loop.level] = index;
    return inside.get(enough);
  }

  function start(wanted: number): void {
    apart = 0;
    lastCovered = -Infinity;
    middle = undefined;
    last = undefined;
    enough = wanted;
    isSettled = false;
  }
  return { free, start, add, total: () => Math.max(apart, passAt(middle), passAt(last)) };
}

function countOf([loop, ...inner]: readonly Loop[], walk: Walk): Count {
  if (!loop) return { free: 0, get: () => 1 };
  const { indices } = walk;
  const inside = countOf(inner, walk);
  const passes =
    loop.counts === 'once' ? distinctPasses(loop, inner[0], inside, walk) : allPasses(loop, inside, walk);

  function get(enough: number): number {
    const from = loop.from();
    const to = loop.to();
    if (from > to) return 0;
    // A sum in a definition may have the level of a loop around it.
    const outerIndex = indices[loop.level];
    passes.start(enough);
    if (loop.pieces) loop.pieces(from, to, passes.add);
    else passes.add(from, to);
    const total = passes.total();
    indices[loop.level] = outerIndex;
    return total;
  }

  const free = loop.free | passes.free;
  const usesIndex = (free & bitOf(loop)) !== 0;
  return { free: usesIndex ? (free & ~bitOf(loop)) | loop.freeInStart : free, get };
}

/**
 * Exact if all loops count each pass, and otherwise never too high. It may stop as soon as it is past `enough`.
 * @param loops from the outside in
 */
export function countPasses(loops: readonly Loop[], walk: Walk, enough: number): number {
  return countOf(loops, walk).get(enough);
}

/** The same loops, counting no combination of the indices at the levels in `free` twice. */
export function distinctIn(loops: readonly Loop[], free: number): Loop[] {
  return loops.map((loop, depth) => {
    const isHidden = loops.slice(depth + 1).some(({ level }) => level === loop.level);
    const isUsed = (free & bitOf(loop)) !== 0 && !isHidden;
    return { ...loop, counts: isUsed ? 'each' : 'once' };
  });
}

// Which part of the output each chunk clears, as assembly/programs/clearing.ts reads it.
import { BLOCK, type Waves } from './waves.js';

/** The ends of ranges of variables, in pairs. Blocks that follow each other make one range. */
function rangesOf(blocks: readonly number[], n: number): number[] {
  const ends: number[] = [];
  for (const block of [...blocks].sort((a, b) => a - b)) {
    if (ends.at(-1) === block * BLOCK) ends.pop();
    else ends.push(block * BLOCK);
    ends.push(Math.min((block + 1) * BLOCK, n));
  }
  return ends;
}

/** @param hubs any chunk may add to the Hessian's rows of these, so they are cleared beforehand */
export function clearingsOf({ order, blocksOfChunks }: Waves, hubs: readonly number[], n: number): number[] {
  const cleared = new Set<number>();
  function claim(blocks: Iterable<number>): number[] {
    const fresh = [...new Set(blocks)].filter(
      (block) => block >= 0 && block * BLOCK < n && !cleared.has(block),
    );
    for (const block of fresh) cleared.add(block);
    return rangesOf(fresh, n);
  }

  const lists = [claim(hubs.map((hub) => Math.floor(hub / BLOCK)))];
  for (const chunk of order) lists[1 + chunk] = claim(blocksOfChunks[chunk]);
  const starts = [lists.length + 1];
  for (const list of lists) starts.push(starts.at(-1)! + list.length);
  return [...starts, ...lists.flat()];
}

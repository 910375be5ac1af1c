// Terms add to memory that their neighbours add to as well. So the chunks of a formula run in waves, each of chunks
// that touch nothing in common. One thread takes them in the same order, and so gets the same bits.
import { CHUNK_SIZE, TILE } from '../../wasm/boundary.js';
import { LONGEST_SHIFT, LONGEST_STRIDE } from '../kernels/shape.js';
import type { InnerSum } from '../plan/inner-sum.js';
import type { CompiledSweep, Group, Plan } from '../plan/plan.js';
import { IN_RUN } from '../plan/sweep.js';

export interface Waves {
  order: number[];
  ends: number[];
}

/** Memory is told apart in blocks of this many numbers. */
const BLOCK = 1024;
/** A stream adds zeros a little past its last term. */
const OVERRUN = LONGEST_SHIFT + 2 * LONGEST_STRIDE;
const MOST_WAVES = 16;

export const tileCount = (n: number): number => Math.ceil(n / TILE);

/** Takes a range of x followed by the sums, with both its ends. */
type Touch = (chunk: number, first: number, last: number) => void;

function touchesOf({ sweep, shape }: CompiledSweep, n: number, touch: Touch): void {
  const { slots, target, termCount } = sweep;
  // As in assembly/programs/tiles.ts.
  const endOf = (chunk: number): number =>
    Math.floor((Math.min((chunk + 1) * CHUNK_SIZE, n) / n) * termCount);
  let chunk = 0;
  let firstTerm = 0;
  sweep.eachRun((runs, at) => {
    const count = runs[at + IN_RUN.count];
    for (let from = 0; from < count;) {
      while (endOf(chunk) <= firstTerm + from) chunk++;
      const to = Math.min(count, endOf(chunk) - firstTerm);
      slots.forEach(({ source, stride }, p) => {
        const start = (source ? n + (source as InnerSum).origin : 0) + runs[at + IN_RUN.offsets + p];
        const ends = [start + from * stride!, start + (to - 1) * stride!];
        if (shape.slots[p].hub < 0) touch(chunk, Math.min(...ends), Math.max(...ends) + OVERRUN);
      });
      if (target && (target.count > 1 || shape.isMaximum)) {
        const value = n + target.origin + runs[at + IN_RUN.offsets + slots.length];
        touch(chunk, value, value);
      }
      from = to;
    }
    firstTerm += count;
  });
}

/** Gives each chunk the first wave in which none of its blocks is in use. */
function wavesOfChunks(blocksOfChunks: Set<number>[]): number[] {
  const wavesOfBlocks = new Map<number, number>();
  return blocksOfChunks.map((blocks) => {
    let taken = 0;
    for (const block of blocks) taken |= wavesOfBlocks.get(block) ?? 0;
    let wave = 0;
    while (wave < MOST_WAVES && taken & (1 << wave)) wave++;
    for (const block of blocks) wavesOfBlocks.set(block, (wavesOfBlocks.get(block) ?? 0) | (1 << wave));
    return wave;
  });
}

/** Undefined where the chunks have to run one after the other. */
export function wavesOf({ sweeps, hubs }: Group, { n }: Plan): Waves | undefined {
  const chunkCount = Math.ceil(n / CHUNK_SIZE);
  const isAffine = sweeps.every(({ sweep }) => sweep.slots.every(({ stride }) => stride !== undefined));
  if (chunkCount < 2 || !isAffine) return undefined;

  const blocksOfChunks = Array.from({ length: chunkCount }, () => new Set<number>());
  const touch: Touch = (chunk, first, last) => {
    for (let block = Math.floor(first / BLOCK); block * BLOCK <= last; block++)
      blocksOfChunks[chunk].add(block);
    // The Hessian's entry between two hubs can be reached from either of them.
    if (hubs.some((hub) => hub >= first && hub <= last)) blocksOfChunks[chunk].add(-1);
  };
  for (const sweep of sweeps) touchesOf(sweep, n, touch);
  // The h-terms of a chunk are in its own variables.
  blocksOfChunks.forEach((_, chunk) =>
    touch(chunk, chunk * CHUNK_SIZE, Math.min((chunk + 1) * CHUNK_SIZE, n) - 1),
  );

  const waves = wavesOfChunks(blocksOfChunks);
  if (waves.includes(MOST_WAVES)) return undefined;
  const order = [...waves.keys()].sort((a, b) => waves[a] - waves[b]);
  const ends = order.flatMap((chunk, place) => (waves[chunk] === waves[order[place + 1]] ? [] : [place + 1]));
  return { order, ends };
}

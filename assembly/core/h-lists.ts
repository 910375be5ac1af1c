// Sorts the active variables of one chunk into lists of h-terms. Terms that are like the middle variable's go into a
// uniform list for their side, which is faster, and the rest into a general one.
import { Bytes, Indices, Vector } from "../simd/arrays";
import { Block, BEYOND_EVERY_TILE, blockBytes, openList } from "./h-terms";
import { Job, MOST_LISTS } from "./job";

/** Fewer terms than this are not worth a list of their own. */
const FEWEST_UNIFORM: i32 = 64;
/** The lists of one kind go by the sign of their terms plus 1, which leaves this for the general one. */
const GENERAL = 1;

/** For each of the three lists. */
const counts = changetype<Indices>(memory.data(12, 4));
const lengths = changetype<Indices>(memory.data(12, 4));
const starts = changetype<Indices>(memory.data(12, 4));

@inline function blockOf(list: i32, term: i32): Block {
  return changetype<Block>(<usize>starts[list] + <usize>(term >> 2) * blockBytes(list != GENERAL));
}

function reserveLists(job: Job, chunk: i32, kind: i32, centre: f64, alpha: f64): void {
  for (let list = 0; list < 3; list++) {
    const isUniform = list != GENERAL;
    const blocks = (counts[list] + 3) >> 2;
    lengths[list] = 0;
    if (blocks == 0) continue;
    starts[list] = <i32>job.hBlocksEnd;
    job.hStarts[chunk * MOST_LISTS + openList(job, kind, list, isUniform, centre, (list - 1) * alpha)] = starts[list];
    job.hBlocksEnd += <usize>(blocks + 1) * blockBytes(isUniform);
    blockOf(list, 4 * blocks).offset3 = BEYOND_EVERY_TILE;
  }
}

/**
 * @param signs of the variables' terms; 0 for a variable that has none of this kind
 * @param alphas for the chunk alone, as are `betas`
 * @param active room for an index for each variable of the chunk
 */
export function addHChunk(
  job: Job, chunk: i32, kind: i32, signs: Bytes, xbar: Vector,
  alphas: Vector, betas: Vector, usualAlpha: f64, active: Indices,
): void {
  const first = chunk * job.chunk;
  const end = min(first + job.chunk, job.n);
  const centre = xbar[job.n >> 1];
  // Without branches on the data, which would be mispredicted half the time.
  let activeCount = 0;
  let alikeLower = 0;
  let alikeUpper = 0;
  for (let i = first; i < end; i++) {
    const sign = signs[i];
    const isAlike = <i32>(xbar[i] == centre) & <i32>(alphas[i - first] == usualAlpha);
    active[activeCount] = i;
    activeCount += <i32>(sign != 0);
    alikeLower += isAlike & <i32>(sign > 0);
    alikeUpper += isAlike & <i32>(sign < 0);
  }
  // A uniform list must fill its blocks exactly.
  counts[0] = alikeUpper < FEWEST_UNIFORM ? 0 : alikeUpper & ~3;
  counts[2] = alikeLower < FEWEST_UNIFORM ? 0 : alikeLower & ~3;
  counts[GENERAL] = activeCount - counts[0] - counts[2];
  reserveLists(job, chunk, kind, centre, usualAlpha);

  for (let t = 0; t < activeCount; t++) {
    const i = active[t];
    const sign = signs[i];
    const alpha = alphas[i - first];
    const isUniform = xbar[i] == centre && alpha == usualAlpha && lengths[sign + 1] < counts[sign + 1];
    const list = isUniform ? sign + 1 : GENERAL;
    const term = lengths[list];
    lengths[list] = term + 1;
    blockOf(list, term).setTerm(term & 3, i, sign * betas[i - first]);
    if (!isUniform) blockOf(list, term).setShape(term & 3, xbar[i], sign * alpha);
  }
  // The last block is filled up with terms that are 0, in a variable of this chunk.
  for (let term = counts[GENERAL]; term & 3; term++) blockOf(GENERAL, term).repeatVariable(term & 3);
}

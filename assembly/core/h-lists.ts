// Sorts the active variables of one chunk into lists of h-terms. The more a term is like that of the middle variable,
// the less its list has to hold, and the faster it is.
import { Bytes, Indices, Vector } from "../simd/arrays";
import { Block, BEYOND_EVERY_TILE, blockBytes, ListKind, openList } from "./h-terms";
import { Job, MOST_LISTS } from "./job";

/** Fewer terms than this are not worth a list of their own. */
const FEWEST_ALIKE: i32 = 64;

/** For each of the three lists. */
const counts = changetype<Indices>(memory.data(12, 4));
const lengths = changetype<Indices>(memory.data(12, 4));
const starts = changetype<Indices>(memory.data(12, 4));

@inline function blockOf(list: i32, term: i32): Block {
  return changetype<Block>(<usize>starts[list] + <usize>(term >> 2) * blockBytes(list));
}

function reserveLists(job: Job, chunk: i32, kind: i32, centre: f64, alpha: f64): void {
  for (let list = 0; list < ListKind.Count; list++) {
    const blocks = (counts[list] + 3) >> 2;
    lengths[list] = 0;
    if (blocks == 0) continue;
    starts[list] = <i32>job.hBlocksEnd;
    job.hStarts[chunk * MOST_LISTS + openList(job, kind, list, centre, abs(alpha))] = starts[list];
    job.hBlocksEnd += <usize>(blocks + 1) * blockBytes(list);
    blockOf(list, 4 * blocks).offset3 = BEYOND_EVERY_TILE;
  }
}

/** Only a general list can fill up its last block, with terms that are 0. */
@inline function inWholeBlocks(count: i32): i32 { return count < FEWEST_ALIKE ? 0 : count & ~3; }

@inline function hasRoom(list: ListKind): bool { return lengths[list] < counts[list]; }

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
  let centredCount = 0;
  let uniformCount = 0;
  for (let i = first; i < end; i++) {
    const isActive = <i32>(signs[i] != 0);
    const hasUsualAlpha = isActive & <i32>(alphas[i - first] == usualAlpha);
    active[activeCount] = i;
    activeCount += isActive;
    centredCount += hasUsualAlpha;
    uniformCount += hasUsualAlpha & <i32>(xbar[i] == centre);
  }
  counts[ListKind.Uniform] = inWholeBlocks(uniformCount);
  counts[ListKind.Centred] = inWholeBlocks(centredCount - counts[ListKind.Uniform]);
  counts[ListKind.General] = activeCount - counts[ListKind.Uniform] - counts[ListKind.Centred];
  reserveLists(job, chunk, kind, centre, usualAlpha);

  for (let t = 0; t < activeCount; t++) {
    const i = active[t];
    const sign = <f64>signs[i];
    const alpha = alphas[i - first];
    let list = ListKind.General;
    if (alpha == usualAlpha && hasRoom(ListKind.Centred)) list = ListKind.Centred;
    if (alpha == usualAlpha && xbar[i] == centre && hasRoom(ListKind.Uniform)) list = ListKind.Uniform;
    const term = lengths[list];
    const block = blockOf(list, term);
    lengths[list] = term + 1;
    block.setTerm(term & 3, i, copysign(betas[i - first], sign));
    if (list != ListKind.Uniform) block.setCentre(term & 3, xbar[i]);
    if (list == ListKind.General) block.setAlpha(term & 3, sign * alpha);
  }
  // The last block is filled up with terms that are 0, in a variable of this chunk.
  for (let term = counts[ListKind.General]; term & 3; term++) blockOf(ListKind.General, term).repeatVariable(term & 3);
}

// How the band driver stores a gradient, a product or a diagonal. Each share moves on to the slot of the later term
// that has the same variable, so every entry is stored once and never read.
import { Job } from "../core/job";
import { Vector } from "../simd/arrays";
import { firstLanes, k, secondLanes, straddle, sumLanes } from "../simd/lanes";
import { carry, share, unrolled } from "../simd/registers";
import { Hub } from "./band-hubs";
import { strideOf, widthOf } from "./band-shape";
import { addShare, FIRST, hasShare, LAST, shareOrZero } from "./term";

export class VectorOutput<F> {
  @inline begin(job: Job, _v: Vector, _out: Vector, from: i32): void {
    for (let p = 0; p < unrolled(widthOf<F>()); p++) carry[p] = from == 0 ? k(0) : job.saved.pair(2 * p);
    carry[FIRST] = k(0);
    carry[LAST] = k(0);
  }

  /** For two terms whose first variable is i. At an edge this may write into the padding, which `end` clears. */
  @inline store(job: Job, out: Vector, i: i32, atEdge: bool): void {
    const stride = strideOf<F>();
    for (let back = 0; back < unrolled(widthOf<F>() - strideOf<F>()); back++) {
      const p = widthOf<F>() - 1 - back;
      if (hasShare(p)) {
        addShare(p - stride, straddle(carry[p], share[p]));
        carry[p] = share[p];
      }
    }
    if (atEdge && job.isLeadIn) return;
    const window = out.from(i);
    if (strideOf<F>() == 1) window.setPair(0, shareOrZero(0));
    for (let p = 0; p < unrolled(strideOf<F>() == 1 ? 0 : strideOf<F>()); p++) {
      if (strideOf<F>() % 2 == 1) {
        window.scatter(p, p + stride, shareOrZero(p));
      } else if (p % 2 == 0) {
        window.setPair(p, firstLanes(shareOrZero(p), shareOrZero(p + 1)));
        window.setPair(p + stride, secondLanes(shareOrZero(p), shareOrZero(p + 1)));
      }
    }
    if (hasShare(FIRST)) carry[FIRST] = carry[FIRST] + share[FIRST];
    if (hasShare(LAST)) carry[LAST] = carry[LAST] + share[LAST];
  }

  /** After a tile that ends at `to`, of which the variables [start, end) were stored. */
  @inline end(job: Job, out: Vector, _from: i32, to: i32, start: i32, end: i32): void {
    const saved = job.saved;
    const n = job.n;
    if (hasShare(FIRST)) job.totals.add(Hub.First, sumLanes(carry[FIRST]));
    if (hasShare(LAST)) job.totals.add(Hub.Last, sumLanes(carry[LAST]));
    if (start < 0) for (let p = 0; p < unrolled(3); p++) out.setPair(-2 - 2 * p, k(0));
    if (to < n) {
      for (let p = 0; p < unrolled(widthOf<F>()); p++) if (p >= strideOf<F>()) saved.setPair(2 * p, carry[p]);
    } else if (end > n) {
      for (let p = 0; p < unrolled(strideOf<F>()); p++) out.setPair(n + 2 * p, k(0));
    }
  }
}

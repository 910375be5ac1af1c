// A wide band has more entries to carry to later rows than there are registers. So its kernel first puts the entries of
// all its terms into a buffer, one line for each, and then adds up the rows in a second loop.
import { Job } from "../core/job";
import { SLOTS } from "../hessian/terms";
import { Vector } from "../simd/arrays";
import { k, keep } from "../simd/lanes";
import { entry, unrolled } from "../simd/registers";
import { strideOf, widthOf } from "./band-shape";
import { FIRST, hasEntry } from "./term";

/** The most rows for one call of the kernel. Divisible by twice every stride. */
export const WIDE_PIECE = 96;
/** A line starts with the last terms of the call before. */
const EARLIER_TERMS = 6;
const LINE = EARLIER_TERMS + WIDE_PIECE + 2;

@inline export function isWide<F>(): bool { return widthOf<F>() > 2 * strideOf<F>(); }

@inline function isBuffered(p: i32, c: i32): bool { return (c <= p || c >= FIRST) && hasEntry(SLOTS * p + c); }

/** Where an entry's line starts. A slot has lines for the first column, the last row, and its own channels. */
@inline export function lineOf(p: i32, c: i32): i32 {
  const ofEarlierSlots = p * (p + 5) / 2;
  return LINE * (ofEarlierSlots + (c >= FIRST ? c - FIRST : 2 + c));
}

/** Where the first term of this call is in the first line. */
@inline export function bufferOf(job: Job): Vector { return job.scratch.from(EARLIER_TERMS); }

@inline export function bufferEntries<F>(terms: Vector): void {
  for (let p = 0; p < unrolled(widthOf<F>()); p++) {
    for (let c = 0; c < unrolled(SLOTS); c++) {
      if (isBuffered(p, c)) terms.setPairAhead(lineOf(p, c), entry[SLOTS * p + c]);
    }
  }
}

@inline export function keepBuffered<F>(terms: Vector, mask: v128): void {
  for (let p = 0; p < unrolled(widthOf<F>()); p++) {
    for (let c = 0; c < unrolled(SLOTS); c++) {
      if (isBuffered(p, c)) terms.setPairAhead(lineOf(p, c), keep(mask, terms.pairAhead(lineOf(p, c))));
    }
  }
}

/** Sets the entries of the rows that two terms complete, and returns which those are. */
@inline export function addUpEntries<F>(terms: Vector): u64 {
  const stride = strideOf<F>();
  const earliest = terms.from(-EARLIER_TERMS);
  let found: u64 = 0;
  for (let back = 0; back < unrolled(widthOf<F>()); back++) {
    const p = widthOf<F>() - 1 - back;
    for (let c = 0; c < unrolled(SLOTS); c++) {
      if ((c < widthOf<F>() || c >= FIRST) && isBuffered(p, c)) {
        const part = earliest.pairAhead(lineOf(p, c) + EARLIER_TERMS - p / stride);
        const at = SLOTS * (p % stride) + c;
        entry[at] = found >> <u64>at & 1 ? entry[at] + part : part;
        found |= <u64>1 << <u64>at;
      }
    }
  }
  return found;
}

/** Keeps the last of the `count` terms of this call for the next one. A count of 0 clears them. */
@inline export function keepLastTerms<F>(job: Job, count: i32): void {
  const lines = job.scratch;
  const lastTerms = lines.from(count);
  for (let p = 0; p < unrolled(widthOf<F>()); p++) {
    for (let c = 0; c < unrolled(SLOTS); c++) {
      if (p >= strideOf<F>() && isBuffered(p, c)) {
        for (let t = 0; t < unrolled(EARLIER_TERMS / 2); t++) {
          const at = lineOf(p, c) + 2 * t;
          lines.setPairAhead(at, count ? lastTerms.pairAhead(at) : k(0));
        }
      }
    }
  }
}

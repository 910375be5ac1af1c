// Whether a round of work is worth waking the workers for. That costs the caller some 30 microseconds, and they arrive
// five times as late, or much later on a busy machine. The answer never changes a result.
import { SPIN_MS } from './control.js';

/** A round this long pays for the waking by itself. */
const LONG_ROUND_MS = 0.6;
/** After this much work in rounds that follow closely on each other, more are likely to come. */
const LONG_SERIES_MS = 3;
/** The first rounds of a kind are always shared. Their times say little, and the workers have yet to warm up. */
const FIRST_ROUNDS = 4;
/** Even asking costs several percent of a short round. */
const LONGEST_REST = 31;
/** A shared round is timed with its waits, so it may raise the pace only by this factor. */
const SLOW_RISE = 1.1;

/** What is known of one kind of round. */
export class Pace {
  rounds = 0;
  /** For one thread. */
  chunkMs = Infinity;
  /** What follows if sharing turns out slower than one thread would have been. It grows while that goes on. */
  restAfterLoss = 0;
  hasRested = false;
}

export class Waking {
  private seriesMs = 0;
  private started = 0;
  private finished = -Infinity;

  /** Starts a round. */
  isWorthIt(pace: Pace, chunks: number): boolean {
    this.started = performance.now();
    if (this.started - this.finished > SPIN_MS) this.seriesMs = 0;
    return (
      pace.rounds < FIRST_ROUNDS || chunks * pace.chunkMs >= LONG_ROUND_MS || this.seriesMs >= LONG_SERIES_MS
    );
  }

  /** Ends one that the calling thread did alone. Returns its rest: how many more to do so without asking. */
  finishAlone(pace: Pace, chunks: number): number {
    const followedPause = this.seriesMs === 0;
    pace.chunkMs = this.finish(pace) / chunks;
    // A rest looks like a pause, so it takes a second round to tell whether there are any.
    pace.hasRested = followedPause && !pace.hasRested;
    return pace.hasRested ? LONGEST_REST : 0;
  }

  /** The same for a shared round, of whose chunks the calling thread did `own`. */
  finishShared(pace: Pace, chunks: number, own: number): number {
    const aloneMs = chunks * pace.chunkMs;
    const elapsed = this.finish(pace);
    if (own > 0) pace.chunkMs = Math.min(elapsed / own, SLOW_RISE * pace.chunkMs);
    const isLoss = pace.rounds > FIRST_ROUNDS && aloneMs >= LONG_ROUND_MS && elapsed > aloneMs;
    const rest = isLoss ? pace.restAfterLoss : 0;
    pace.restAfterLoss = isLoss ? Math.min(2 * rest + 1, LONGEST_REST) : pace.restAfterLoss >> 1;
    return rest;
  }

  /** Returns the round's milliseconds. */
  private finish(pace: Pace): number {
    this.finished = performance.now();
    this.seriesMs += this.finished - this.started;
    pace.rounds++;
    return this.finished - this.started;
  }
}

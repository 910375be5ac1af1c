// Whether a round of work is worth waking the workers for. That costs the caller some 30 microseconds, and they arrive
// five times as late. The answer never changes a result.
import { SPIN_MS } from './control.js';

/** A round this long pays for the waking by itself. */
const LONG_ROUND_MS = 0.6;
/** After this much work in rounds that follow closely on each other, more are likely to come. */
const LONG_SERIES_MS = 3;
/** The first rounds of a kind are always shared. Their times say little, and the workers have yet to warm up. */
const FIRST_ROUNDS = 4;

/** What is known of one kind of round. */
export class Pace {
  rounds = 0;
  /** For one thread, in the latest round. */
  chunkMs = 0;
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

  /** Ends it, after the calling thread did `chunks` of it. */
  finish(pace: Pace, chunks: number): void {
    this.finished = performance.now();
    this.seriesMs += this.finished - this.started;
    pace.rounds++;
    if (chunks > 0) pace.chunkMs = (this.finished - this.started) / chunks;
  }
}

// The words of shared memory through which the calling thread and the workers talk.

export const CONTROL = {
  /** Counts the rounds of work. Workers sleep on it. */
  round: 0,
  /** The round, above the number of chunks that nobody has taken yet. So a late worker cannot take one by mistake. */
  ticket: 1,
  /** What the round is: the memory, the job within it, the end of its places, and how many threads may join. */
  memory: 2,
  job: 3,
  end: 4,
  threads: 5,
  /** Chunks that are not finished yet. The calling thread sleeps on it. */
  unfinished: 6,
  /** Counts of workers: that have started, that have failed, and the times that one has let its memories go. */
  started: 7,
  failed: 8,
  releases: 9,
  /** Workers that are not asleep, and how often a thread looks at a word before it sleeps on it. */
  awake: 10,
  spins: 11,
  /** Set if a worker has failed within a chunk of this round. */
  spoilt: 12,
} as const;

export const CONTROL_WORDS = 16;
export const CHUNK_BITS = 12;
/** Also the most chunks that a round can have. */
export const CHUNK_MASK = (1 << CHUNK_BITS) - 1;
/** About the time that SPINS take. It outlasts a chunk, so that nobody falls asleep between calls in a row. */
export const SPIN_MS = 1;
export const SPINS = 70_000;
/** With more threads than cores, a thread that spins keeps another from its work. */
export const CROWDED_SPINS = 1000;
/** A worker keeps this many memories at most, and none once it has been idle for a while. */
export const MEMORIES_KEPT = 2;
export const IDLE_MS = 250;

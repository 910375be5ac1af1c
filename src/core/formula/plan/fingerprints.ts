// Tells which values of inner sums have been asked for before, in 64 MB at most. Each is known by two hashes.
// Should two values share both, a census counts one too few, and the planner's own allowance still holds.

/** A power of two, well above the limit on the values of inner sums. */
const PLACES = 1 << 24;
/** A place has a bit for each of this many neighbouring values. The rest of it is their fingerprint. */
const WIDTH = 8;
/** This many neighbouring values have their places side by side, which spares the cache. */
const BLOCK = 4096;

/** Values are looked up this many at a time, so that the waits for memory overlap. */
export const BATCH = 64;

function mixed(hash: number, index: number): number {
  const product = Math.imul(hash ^ index, 0x9e3779b1) ^ (index / 0x100000000);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) ^ (product >>> 13);
}

export class Fingerprints {
  private table: Int32Array | undefined;
  private readonly places = new Int32Array(BATCH);
  private readonly marks = new Int32Array(BATCH);
  /** Only written, to bring a batch's places into the cache. */
  private readonly fetched = new Int32Array(BATCH);

  /**
   * Adds a batch of one sum's values, and visits those that are new by where they start.
   * @param values `width` indices for each
   */
  add(sum: number, values: Float64Array, width: number, count: number, visit: (at: number) => void): void {
    const { places, marks, fetched } = this;
    const table = (this.table ??= new Int32Array(PLACES));
    for (let k = 0; k < count; k++) this.hash(k, sum, values, width);
    for (let k = 0; k < count; k++) fetched[k] = table[places[k]];
    for (let k = 0; k < count; k++) {
      const mark = marks[k];
      let place = places[k];
      while (table[place] !== 0 && (table[place] ^ mark) >> WIDTH !== 0)
        place = (place + ((mark >> WIDTH) | 1)) & (PLACES - 1);
      if ((table[place] | mark) !== table[place]) visit(k * width);
      table[place] |= mark;
    }
  }

  private hash(k: number, sum: number, values: Float64Array, width: number): void {
    const last = (k + 1) * width - 1;
    const inBlock = values[last] & (BLOCK - 1);
    let ofPlace = mixed(sum, 1);
    let ofMark = mixed(~sum, 2);
    for (let at = k * width; at <= last; at++) {
      const index = at < last ? values[at] : values[at] - inBlock;
      ofPlace = mixed(ofPlace, index);
      ofMark = mixed(~ofMark, index);
    }
    const offset = Math.floor(inBlock / WIDTH);
    this.places[k] = (ofPlace + offset) & (PLACES - 1);
    this.marks[k] = ((ofMark + offset) << WIDTH) | (1 << (inBlock % WIDTH));
  }
}

const CHUNK = 1 << 14;
/** Set on each byte of a number but its last. */
const MORE = 128;

/** Whole numbers, of which the small ones take one byte. It grows by chunks, and so never copies itself. */
export class PackedList {
  private readonly chunks: Uint8Array[] = [];
  private length = 0;

  push(value: number): void {
    // The first byte has the sign and six bits, and each further one has seven bits.
    let rest = Math.floor(Math.abs(value) / 64);
    let byte = Math.abs(value) - 64 * rest + (value < 0 ? 64 : 0);
    while (rest > 0) {
      this.pushByte(byte + MORE);
      const higher = Math.floor(rest / MORE);
      byte = rest - MORE * higher;
      rest = higher;
    }
    this.pushByte(byte);
  }

  /** Gives the next number with each call. */
  reader(): () => number {
    const { chunks } = this;
    let at = 0;
    const nextByte = (): number => chunks[(at / CHUNK) | 0][at++ % CHUNK];
    return () => {
      const first = nextByte();
      let size = first & 63;
      for (let byte = first, weight = 64; byte >= MORE; weight *= MORE) {
        byte = nextByte();
        size += (byte % MORE) * weight;
      }
      return first & 64 ? -size : size;
    };
  }

  private pushByte(byte: number): void {
    const at = this.length++ % CHUNK;
    if (at === 0) this.chunks.push(new Uint8Array(CHUNK));
    this.chunks[this.chunks.length - 1][at] = byte;
  }
}

// A list of h-terms in the kernels' memory: blocks of four, as Block in assembly/core/h-terms.ts has them.

const BEYOND_EVERY_TILE = 0xffffffff;
/** In doubles. A block has four offsets and four betas and, unless the list is uniform, four centres and four alphas. */
const BETAS = 2;
const CENTRES = 6;
const ALPHAS = 10;
const BLOCK = 14;
const UNIFORM_BLOCK = 6;

/** The xbar and the alpha that all terms of a uniform list share. Such a list fills its blocks exactly. */
export interface Uniform {
  centre: number;
  alpha: number;
}

/** Counting the block that closes the list. */
export const hListBytes = (count: number, uniform: boolean): number =>
  8 * (uniform ? UNIFORM_BLOCK : BLOCK) * (Math.ceil(count / 4) + 1);

export class HList {
  private readonly doubles: Float64Array;
  private readonly offsets: Uint32Array;
  private readonly blockLength: number;
  private length = 0;

  constructor(buffer: ArrayBuffer, address: number, count: number, n: number, uniform: boolean) {
    this.blockLength = uniform ? UNIFORM_BLOCK : BLOCK;
    this.doubles = new Float64Array(buffer, address, hListBytes(count, uniform) / 8);
    this.offsets = new Uint32Array(buffer, address, 2 * this.doubles.length);
    const closing = this.offsets.length - 2 * this.blockLength;
    this.offsets[closing + 3] = BEYOND_EVERY_TILE;
    // Terms of the padding variable, all zero, fill the last block.
    this.offsets.fill(8 * n, closing - 2 * this.blockLength, closing - 2 * this.blockLength + 4);
  }

  /** Variables must ascend. */
  push(variable: number, centre: number, alpha: number, beta: number): void {
    const block = this.blockLength * (this.length >> 2);
    const lane = this.length++ & 3;
    this.offsets[2 * block + lane] = 8 * variable;
    this.doubles[block + BETAS + lane] = beta;
    if (this.blockLength === UNIFORM_BLOCK) return;
    this.doubles[block + CENTRES + lane] = centre;
    this.doubles[block + ALPHAS + lane] = alpha;
  }
}

// One multigrid V-cycle for the five-point Laplacian, as a preconditioner. The grids need not nest, so any side will do.

class Level {
  readonly side: number;
  /** Row length. Both arrays have a ring of zeros. */
  readonly width: number;
  readonly load: Float64Array;
  readonly solution: Float64Array;
  private readonly coarser: Level | undefined;
  /** For each grid line, the coarser line before it and how far it is on the way to the next. */
  private readonly before: Int32Array;
  private readonly along: Float64Array;

  constructor(side: number) {
    this.side = side;
    this.width = side + 2;
    this.load = new Float64Array(this.width * this.width);
    this.solution = new Float64Array(this.width * this.width);
    this.coarser = side > 1 ? new Level(side >> 1) : undefined;
    const places = new Float64Array(side + 1).map((_, i) => (i * ((side >> 1) + 1)) / (side + 1));
    this.before = Int32Array.from(places);
    this.along = places.map((place) => place % 1);
  }

  /** Forward, coarse, backward: that keeps the cycle symmetric, as conjugate gradients need. */
  cycle(): void {
    this.solution.fill(0);
    this.smooth(1);
    if (!this.coarser) return;
    this.restrictResidual(this.coarser);
    this.coarser.cycle();
    this.addCorrection(this.coarser);
    this.smooth(-1);
  }

  /** A Gauss-Seidel sweep. */
  private smooth(way: 1 | -1): void {
    const { side, width, load, solution: u } = this;
    const first = way === 1 ? 1 : side;
    for (let row = 0; row < side; row++) {
      for (let count = 0, at = (first + way * row) * width + first; count < side; count++, at += way) {
        u[at] = 0.25 * (load[at] + u[at - width] + u[at + width] + u[at + way]) + 0.25 * u[at - way];
      }
    }
  }

  private restrictResidual({ load: coarse, width: coarseWidth }: Level): void {
    const { side, width, load, solution: u, before, along } = this;
    coarse.fill(0);
    for (let j = 1; j <= side; j++) {
      for (let i = 1, at = j * width + 1; i <= side; i++, at++) {
        const residual = load[at] - 4 * u[at] + u[at - 1] + u[at + 1] + u[at - width] + u[at + width];
        const corner = before[j] * coarseWidth + before[i];
        const upper = along[j] * residual;
        const lower = residual - upper;
        coarse[corner] += (1 - along[i]) * lower;
        coarse[corner + 1] += along[i] * lower;
        coarse[corner + coarseWidth] += (1 - along[i]) * upper;
        coarse[corner + coarseWidth + 1] += along[i] * upper;
      }
    }
  }

  private addCorrection({ solution: coarse, width: coarseWidth }: Level): void {
    const { side, width, solution: u, before, along } = this;
    for (let j = 1; j <= side; j++) {
      for (let i = 1; i <= side; i++) {
        const corner = before[j] * coarseWidth + before[i];
        const lower = (1 - along[i]) * coarse[corner] + along[i] * coarse[corner + 1];
        const upper =
          (1 - along[i]) * coarse[corner + coarseWidth] + along[i] * coarse[corner + coarseWidth + 1];
        u[j * width + i] += (1 - along[j]) * lower + along[j] * upper;
      }
    }
  }
}

/** A function that sets `out` near to the inverse Laplacian times `residual`. */
export function multigrid(side: number): (residual: Float64Array, out: Float64Array) => void {
  const finest = new Level(side);
  const rowAt = (j: number): number => (j + 1) * finest.width + 1;
  return (residual, out) => {
    for (let j = 0; j < side; j++) finest.load.set(residual.subarray(j * side, (j + 1) * side), rowAt(j));
    finest.cycle();
    for (let j = 0; j < side; j++) out.set(finest.solution.subarray(rowAt(j), rowAt(j) + side), j * side);
  };
}

// Solves with the Hessian: by a Cholesky factor where that is cheap, and otherwise by conjugate gradients.
import {
  conjugateGradients,
  unchanged,
  type Operator,
  type Solution,
} from '../linear-algebra/conjugate-gradients.js';
import { stiffenedMultigrid } from '../linear-algebra/multigrid.js';
import { Cholesky, choleskyCost } from '../wasm/cholesky.js';
import { runPass } from '../wasm/pass.js';
import { isOnGrid, productOf, type Cycles, type Landscape } from './landscape.js';

/** The sizes of the Hessian's diagonal. Where only products are known, a guess that has the size of the whole row. */
export function sizesAt(f: Landscape, x: Float64Array): Float64Array {
  const { vectors } = f;
  if (f.diagonal) {
    const diagonal = f.diagonal(x);
    return vectors.abs(diagonal, diagonal);
  }
  if (f.hessian) {
    const { rowStart, values } = f.hessian(x);
    return Float64Array.from(rowStart.subarray(1), (end) => Math.abs(values[end - 1]));
  }
  return vectors.scoped(() => {
    const probes = [0, 1].map((seed) => vectors.scattered(1, seed));
    const [first, second] = probes.map((probe) => vectors.over(productOf(f, x, probe), probe));
    return vectors.largerSize(first, second, 0);
  });
}

/** Undefined unless the variables are the nodes of a square grid. */
export function cyclesAt(f: Landscape, x: Float64Array): Cycles | undefined {
  if (f.cycles) return f.cycles(x);
  return f.vectors.scoped(() => isOnGrid(f, x)) ? stiffenedMultigrid(Math.sqrt(f.n)) : undefined;
}

/** The Hessian at one point. */
export interface LocalHessian {
  sizes: Float64Array;
  /**
   * With H + diag(shift). An infinite shift holds its variable at 0.
   * Conjugate gradients reduce the squared residual by `reduction`.
   */
  solve(shift: Float64Array, rightSide: Float64Array, reduction: number): Solution;
}

/** (H + diag(shift)) step = rightSide, with the Hessian at x. */
export interface System {
  x: Float64Array;
  sizes: Float64Array;
  shift: Float64Array;
  rightSide: Float64Array;
  reduction: number;
}

/** The diagonal is the usual one, but it spoils a Hessian that is the identity plus a few large outer products. */
type Preconditioner = 'diagonal' | 'none' | 'multigrid' | 'factor';

/** What one product and its vector operations cost for each variable, in multiplications of a factor. */
const PRODUCT_WORK = 20;
/** Each preconditioner gets this many iterations at first, and four times as many in each further round. */
const FIRST_ROUND = 50;
const MOST_ITERATIONS = 20_000;
/** A reduction that is cheaper to reach by iterations than by a large factor. */
const ROUGH = 1e-8;

/** The shares of its diagonal that are added to a nearly singular Hessian, until it can be factored. */
const LIFTS = [0, 1e-14, 1e-12, 1e-9];

export class LinearSystems {
  /** Roughly the multiplications so far. */
  work = 0;
  private readonly f: Landscape;
  private readonly mostIterations: number;
  /** The latest winner is the first, and has the length of its round. */
  private preconditioners: Preconditioner[] = ['diagonal', 'none'];
  private round = FIRST_ROUND;
  private cycles: Cycles | undefined;
  private cholesky: Cholesky | undefined;
  private factorWork: number | undefined;
  /** Of the factor that was prepared, for as long as that lasts. */
  private lift: number | undefined;

  /** @param mostWork for one solve by iterations */
  constructor(f: Landscape, mostWork: number = Infinity) {
    const affordable = Math.max(mostWork / (PRODUCT_WORK * f.n), FIRST_ROUND);
    this.f = f;
    this.mostIterations = Math.min(10 * f.n + 100, MOST_ITERATIONS, affordable);
  }

  at(x: Float64Array): LocalHessian {
    const sizes = sizesAt(this.f, x);
    this.work += 10 * PRODUCT_WORK * this.f.n;
    return {
      sizes,
      solve: (shift, rightSide, reduction) => this.solve({ x, sizes, shift, rightSide, reduction }),
    };
  }

  /**
   * Factors the Hessian for `solveFinely`, until the next solve of another kind. False if it is not even nearly definite.
   * An infinite shift holds its variable.
   */
  prepare(x: Float64Array, sizes: Float64Array, held: Float64Array): boolean {
    const { vectors, hessian } = this.f;
    if (!hessian) return true;
    const factorsWith = (lift: number): boolean =>
      this.factor(x, lift === 0 ? held : vectors.along(held, lift, vectors.largerSize(sizes, 0, 1)));
    this.lift = LIFTS.find((lift) => vectors.scoped(() => factorsWith(lift)));
    return this.lift !== undefined;
  }

  /** With the prepared factor alone. Undefined unless that is a factor of the Hessian as it stands. */
  solveDirectly(rightSide: Float64Array): Float64Array | undefined {
    return this.lift === 0 ? this.cholesky!.solve(rightSide, this.f.vectors.take()) : undefined;
  }

  /**
   * For points near to the one that was prepared. A factor loses the curvature that is below the rounding of the
   * Hessian's entries. Products keep it, so the factor is only the preconditioner.
   */
  solveFinely(system: System): Solution {
    if (this.lift !== undefined) return this.iterateWith('factor', system, FIRST_ROUND);
    return this.iterate(system, this.mostIterations);
  }

  private solve(system: System): Solution {
    const { n, vectors, hessian } = this.f;
    if (!hessian) return this.iterate(system, this.mostIterations);
    const worthTrying = (this.factorWork ?? 0) / (4 * PRODUCT_WORK * n);
    if (system.reduction >= ROUGH && worthTrying >= FIRST_ROUND) {
      const attempt = this.iterate(system, Math.min(worthTrying, this.mostIterations));
      if (attempt.outcome !== 'unfinished') return attempt;
    }
    if (this.factor(system.x, system.shift))
      return { x: this.cholesky!.solve(system.rightSide, vectors.take()), outcome: 'converged' };
    return { x: system.rightSide, outcome: 'not-definite', bending: this.cholesky!.bending(vectors.take()) };
  }

  private factor(x: Float64Array, shift: Float64Array): boolean {
    const matrix = this.f.hessian!(x);
    this.lift = undefined;
    this.cholesky ??= new Cholesky(matrix);
    this.factorWork ??= this.f.factorWork ?? choleskyCost(matrix).work;
    this.work += this.factorWork + PRODUCT_WORK * matrix.n;
    return this.cholesky.factor(matrix, shift);
  }

  /** No preconditioner suits every Hessian, so they race. */
  private iterate(system: System, mostIterations: number): Solution {
    const { vectors } = this.f;
    const mark = vectors.mark();
    let unfinished: Solution | undefined;
    for (let round = this.round; ; round *= 4) {
      for (const kind of this.preconditioners) {
        vectors.keepOnly(mark, unfinished);
        const solution = this.iterateWith(kind, system, Math.min(round, mostIterations));
        if (solution.outcome === 'unfinished') {
          if (kind === this.preconditioners[0]) unfinished = solution;
          this.considerMultigrid(system.x);
          continue;
        }
        this.preconditioners = [kind, ...this.preconditioners.filter((other) => other !== kind)];
        this.round = round;
        return solution;
      }
      if (round >= mostIterations) return unfinished!;
    }
  }

  private considerMultigrid(x: Float64Array): void {
    if (this.cycles) return;
    this.cycles = cyclesAt(this.f, x);
    if (this.cycles) this.preconditioners.splice(1, 0, 'multigrid');
  }

  private iterateWith(kind: Preconditioner, system: System, iterations: number): Solution {
    const { x, sizes, shift, rightSide, reduction } = system;
    const { n, vectors } = this.f;
    const multiply: Operator = (vector, out) => {
      this.work += PRODUCT_WORK * n;
      this.f.product(x, vector, out);
      runPass('addShiftPass', [out, shift, vector], [out]);
    };
    return vectors.scoped(() => {
      const weights = vectors.take();
      runPass('inverseDiagonalPass', [sizes, shift], [weights]);
      const wanted = vectors.unheld(rightSide, shift);
      // The squares of a tiny right side would underflow.
      const unit = vectors.maxNorm(wanted) || 1;
      vectors.over(wanted, unit, wanted);
      const stop = { reduction, iterations, weights: kind === 'diagonal' ? undefined : weights };
      const solution = conjugateGradients(
        multiply,
        this.operatorOf(kind, system, weights),
        wanted,
        stop,
        vectors,
      );
      for (const part of [solution.x, solution.bending]) if (part) vectors.scaled(unit, part, part);
      return solution;
    });
  }

  /** Each gives 0 for a variable that is held. */
  private operatorOf(kind: Preconditioner, { sizes, shift }: System, weights: Float64Array): Operator {
    const { vectors } = this.f;
    if (kind === 'none') return unchanged;
    if (kind === 'factor') return (vector, out) => this.cholesky!.solve(vector, out);
    if (kind === 'diagonal') return (vector, out) => vectors.times(weights, vector, out);
    const cycle = this.cycles!(shift.map((entry, i) => (entry > 0 ? entry / sizes[i] : 0)));
    return (vector, out) => {
      cycle(vector, out);
      vectors.unheld(out, shift, 1, out);
    };
  }
}

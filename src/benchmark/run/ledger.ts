// Counts a solver's calls, and the evaluations that they amount to. A call that adds the gradient to a value, or the
// value to a gradient, at the same point is no further evaluation. One that only repeats what is known is.
import { checkInput, type ReadonlyVector } from '../../core/support/vectors.js';
import { runPass } from '../../core/wasm/pass.js';
import {
  BOTH,
  EVALUATION_KINDS,
  GRADIENT,
  KIND,
  OF_RESIDUALS,
  PARTS,
  VALUE,
  type ResidualKind,
} from './kinds.js';
import type { Measures } from './types.js';

/** For how many evaluations a point is remembered. python/boxgen.py has the same number. */
const MEMORY = 100;
const NONE = -1;

/** The recent evaluations of one kind that still lack their other part. */
class Halves {
  readonly kind: number;
  /** Evaluation e has the place e % MEMORY. */
  private readonly digests = new Float64Array(MEMORY);
  private readonly evaluations = new Float64Array(MEMORY).fill(-Infinity);
  private count = 0;
  private latest = -Infinity;

  constructor(kind: number) {
    this.kind = kind;
  }

  mayHaveAny(total: number): boolean {
    return this.count > 0 && total - this.latest < MEMORY;
  }

  /** The place of the latest at this point, or NONE. */
  find(digest: number, total: number): number {
    if (!this.mayHaveAny(total)) return NONE;
    for (let evaluation = this.latest; evaluation > Math.max(total - MEMORY, 0); evaluation--) {
      const place = evaluation % MEMORY;
      if (this.digests[place] === digest && this.evaluations[place] === evaluation) return place;
    }
    return NONE;
  }

  add(digest: number, evaluation: number): void {
    const place = evaluation % MEMORY;
    if (this.evaluations[place] < 0) this.count++;
    this.digests[place] = digest;
    this.evaluations[place] = this.latest = evaluation;
  }

  remove(place: number): void {
    this.evaluations[place] = -Infinity;
    this.count--;
  }
}

export class Ledger {
  /** Evaluations so far. */
  total = 0;

  private readonly n: number;
  private readonly calls = EVALUATION_KINDS.map(() => 0);
  private readonly charged = EVALUATION_KINDS.map(() => 0);
  private readonly values = new Halves(KIND.value);
  private readonly gradients = new Halves(KIND.gradient);

  // Of the call in progress.
  private digest = NaN;
  private completed: Halves | undefined = undefined;
  private place = NONE;

  constructor(n: number) {
    this.n = n;
  }

  /** Whether a call must be looked up. None must for a solver that always asks for both parts at once. */
  needsPoint(kind: number): boolean {
    const parts = PARTS[kind];
    if (parts !== BOTH) return parts !== 0;
    return this.values.mayHaveAny(this.total) || this.gradients.mayHaveAny(this.total);
  }

  /** Whether the call would complete an earlier evaluation. `enter` must be told the answer. */
  lookUp(kind: number, x: ReadonlyVector): boolean {
    checkInput('x', x, this.n);
    this.digest = runPass('digestPass', [x]).digest;
    const parts = PARTS[kind];
    if (parts & GRADIENT && this.findIn(this.values)) return true;
    return (parts & VALUE) !== 0 && this.findIn(this.gradients);
  }

  /** Once the call has been answered. */
  enter(kind: number, completes: boolean): void {
    this.calls[kind]++;
    if (completes) {
      const halves = this.completed!;
      halves.remove(this.place);
      this.charged[halves.kind]--;
      this.charged[KIND.valueAndGradient]++;
      return;
    }
    this.charged[kind]++;
    this.total++;
    if (PARTS[kind] === VALUE) this.values.add(this.digest, this.total);
    if (PARTS[kind] === GRADIENT) this.gradients.add(this.digest, this.total);
  }

  get measures(): Pick<Measures, 'evaluations' | 'charged'> {
    const byName = (counts: number[]): [string, number][] =>
      EVALUATION_KINDS.map((kind, k) => [kind, counts[k]]);
    const usesResiduals = OF_RESIDUALS.some((kind) => this.calls[KIND[kind]] > 0);
    const isListed = ([kind]: [string, number]): boolean =>
      usesResiduals || !OF_RESIDUALS.includes(kind as ResidualKind);
    return {
      evaluations: {
        ...Object.fromEntries(byName(this.calls).filter(isListed)),
        total: this.total,
      } as Measures['evaluations'],
      charged: Object.fromEntries(byName(this.charged).filter(([, count]) => count > 0)),
    };
  }

  private findIn(halves: Halves): boolean {
    this.completed = halves;
    this.place = halves.find(this.digest, this.total);
    return this.place !== NONE;
  }
}

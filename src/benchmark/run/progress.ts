// How far a solver has come: its best value, the accuracies that it has reached, and the bounds that it has found.
import type { Verdict } from '../../core/judge/index.js';
import { ACCURACIES, type Measures, type Sample } from './types.js';

/** The history keeps evaluations that lie this factor apart. */
const THINNING = 1.15;

export class Progress {
  /** At the start, projected on the box. */
  private readonly initialExcess: number;
  private readonly onSample: ((sample: Sample) => void) | undefined;
  private readonly reached: Measures['reached'] = Object.fromEntries(ACCURACIES.map((tau) => [tau, null]));
  private readonly history: Sample[] = [];
  private readonly latest: Sample = { evaluation: 0, gap: Infinity, misidentified: 0 };
  /** Of the accuracies, which become ever stricter. */
  private reachedCount = 0;
  private lastKept = 0;
  private identifiedFrom: number | null = null;

  constructor(initialExcess: number, onSample?: (sample: Sample) => void) {
    this.initialExcess = Math.max(initialExcess, 0);
    this.onSample = onSample;
  }

  /**
   * @param excess NaN at an infeasible point
   * @returns whether the history is due a sample
   */
  note(evaluation: number, excess: number, misidentified: number): boolean {
    const { latest } = this;
    this.identifiedFrom = misidentified === 0 ? (this.identifiedFrom ?? evaluation) : null;
    if (excess < latest.gap) {
      latest.gap = excess;
      this.noteReached(excess, evaluation);
    }
    latest.evaluation = evaluation;
    latest.misidentified = misidentified;
    return evaluation >= THINNING * this.lastKept;
  }

  /** Of the latest evaluation, unless that is kept already. */
  keepSample(): void {
    if (this.latest.evaluation === this.lastKept) return;
    this.lastKept = this.latest.evaluation;
    this.history.push({ ...this.latest });
    this.onSample?.({ ...this.latest });
  }

  /** A solver need not evaluate the point that it returns, but is charged for that if the point is to count. */
  measuresWith(
    verdict: Verdict | null,
    total: number,
  ): Pick<Measures, 'identifiedFrom' | 'reached' | 'history'> {
    if (verdict && verdict.status !== 'infeasible') this.noteReached(verdict.valueGap, total + 1);
    const identifiedFrom = verdict?.activeSet.identified ? (this.identifiedFrom ?? total + 1) : null;
    return { identifiedFrom, reached: this.reached, history: this.history };
  }

  private noteReached(excess: number, evaluation: number): void {
    while (
      this.reachedCount < ACCURACIES.length &&
      excess <= ACCURACIES[this.reachedCount] * this.initialExcess
    )
      this.reached[ACCURACIES[this.reachedCount++]] = evaluation;
  }
}

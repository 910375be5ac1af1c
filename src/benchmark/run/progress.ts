// How far a solver has come: its best value, the accuracies that it has reached, and the bounds that it has found.
import type { Verdict } from '../../core/judge/index.js';
import type { Lookout } from '../../core/problem/lookout.js';
import type { Course } from './course.js';
import { ACCURACIES, type Measures, type Sample, type Step } from './types.js';

/** The history keeps evaluations that lie this factor apart. */
const THINNING = 1.15;

type Achieved = Pick<
  Measures,
  'identifiedFrom' | 'degenerateHeldFrom' | 'initialGap' | 'reached' | 'milestones' | 'history'
>;

export class Progress {
  private readonly course: Course;
  private readonly onSample: ((sample: Sample) => void) | undefined;
  private readonly reached: Measures['reached'] = Object.fromEntries(ACCURACIES.map((tau) => [tau, null]));
  private readonly history: Sample[] = [];
  private readonly latest: Sample = { evaluation: 0, gap: Infinity, misidentified: 0 };
  /** Each new lowest excess and its evaluation, where xbar is not known to be global. */
  private readonly lows: number[] = [];
  private readonly lowsAt: number[] = [];
  /** Of the accuracies, which become ever stricter. */
  private reachedCount = 0;
  private lastKept = 0;
  private identifiedFrom: number | null = null;
  private degenerateHeldFrom: number | null = null;

  constructor(course: Course, onSample?: (sample: Sample) => void) {
    this.course = course;
    this.onSample = onSample;
  }

  /**
   * @param excess NaN at an infeasible point
   * @returns whether the history is due a sample
   */
  note(evaluation: number, excess: number, { misidentified, holdsDegenerate }: Lookout): boolean {
    const { latest } = this;
    this.identifiedFrom = misidentified === 0 ? (this.identifiedFrom ?? evaluation) : null;
    this.degenerateHeldFrom = holdsDegenerate ? (this.degenerateHeldFrom ?? evaluation) : null;
    if (excess < latest.gap) {
      latest.gap = excess;
      this.noteLow(excess, evaluation);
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
  measuresWith(verdict: Verdict | null, total: number): Achieved {
    const { initialExcess, hasBinding, hasDegenerate, isGlobal } = this.course;
    if (verdict && verdict.status !== 'infeasible' && verdict.valueGap < this.latest.gap)
      this.noteLow(verdict.valueGap, total + 1);
    const since = (from: number | null, holdsAtEnd: boolean = false): number | null =>
      holdsAtEnd ? (from ?? total + 1) : null;
    const activeSet = verdict?.activeSet;
    return {
      ...(hasBinding && { identifiedFrom: since(this.identifiedFrom, activeSet?.identified) }),
      ...(hasDegenerate && {
        degenerateHeldFrom: since(this.degenerateHeldFrom, activeSet?.missedDegenerate === 0),
      }),
      initialGap: initialExcess,
      reached: this.reached,
      ...(!isGlobal && { milestones: this.milestones() }),
      history: this.history,
    };
  }

  private noteLow(excess: number, evaluation: number): void {
    const { initialExcess, isGlobal } = this.course;
    while (
      this.reachedCount < ACCURACIES.length &&
      excess <= ACCURACIES[this.reachedCount] * Math.max(initialExcess, 0)
    )
      this.reached[ACCURACIES[this.reachedCount++]] = evaluation;
    if (isGlobal) return;
    this.lows.push(excess);
    this.lowsAt.push(evaluation);
  }

  /** The history is too thin to say when a run came within tau of the lowest value, which is known only now. */
  private milestones(): Step[] {
    const lowest = this.lows.at(-1);
    if (lowest === undefined) return [];
    const fall = this.course.initialExcess - lowest;
    const places = ACCURACIES.map((tau) => this.lows.findIndex((gap) => gap <= lowest + tau * fall));
    return [...new Set([...places, this.lows.length - 1])]
      .filter((place) => place >= 0)
      .map((place) => ({ evaluation: this.lowsAt[place], gap: this.lows[place] }));
  }
}

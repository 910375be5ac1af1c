// What one set of tolerances asks on one problem. Each part is worked out when it is first needed, and then kept.
import { entryOf, largestOf, type Compact } from '../support/compact.js';
import { tabulate, type ReadonlyVector } from '../support/vectors.js';
import { Op } from '../wasm/boundary.js';
import { insetOf, leastLimitsOf, limitsOf, type LeastLimits, type Limits } from './limits.js';
import { measure, type Point } from './passes.js';
import { onBoundOf, slackOf, type Margins } from './position.js';
import { gradientAt } from './survey/subject.js';
import type { Survey } from './survey/survey.js';
import type { AllTolerances } from './tolerances.js';

/** What the standards of one problem share. */
export interface Workspace {
  /** For the point that is being judged. */
  gradient: Float64Array;
  roles: Int8Array;
  xbar: Compact;
}

export class Standard {
  readonly survey: Survey;
  readonly tolerances: AllTolerances;
  readonly margins: Margins;
  private readonly inset: Compact;
  private readonly workspace: Workspace;
  private readonly kept: { limits?: Limits; least?: LeastLimits; largest?: number } = {};

  constructor(survey: Survey, workspace: Workspace, tolerances: AllTolerances) {
    const { lower, upper } = survey.subject;
    const { roles } = workspace;
    this.survey = survey;
    this.workspace = workspace;
    this.tolerances = tolerances;
    this.margins = {
      lower,
      upper,
      roles,
      slack: slackOf(survey, tolerances),
      onBound: onBoundOf(survey, tolerances),
    };
    this.inset = insetOf(survey);
  }

  /** Its gradient lasts until the next call. */
  pointAt(x: ReadonlyVector): Point {
    const { gradient, xbar } = this.workspace;
    const { subject } = this.survey;
    const value = subject.objective.valueAndDerivative(Op.Gradient, x, x, gradient);
    if (subject.mayHaveKinks) gradientAt(subject, this.movedInside(x), gradient);
    return measure({ x, gradient, value, gap: value - subject.value }, xbar, this.margins);
  }

  get limits(): Limits {
    return (this.kept.limits ??= limitsOf(this.survey, this.tolerances));
  }

  get least(): LeastLimits {
    return (this.kept.least ??= leastLimitsOf(this.survey, this.tolerances));
  }

  /** No point with a larger entry in its projected gradient is stationary by the limits. */
  get largestProjectedGradient(): number {
    if (this.kept.largest !== undefined) return this.kept.largest;
    const { slope, reach, radius, curvature } = this.limits;
    const largestAt = (i: number): number =>
      Math.max(
        entryOf(slope, i),
        entryOf(reach, i),
        entryOf(radius, i) * Math.max(entryOf(curvature, i), 1),
      ) + entryOf(this.margins.slack, i);
    return (this.kept.largest = largestOf(this.survey.subject.spec.n, largestAt));
  }

  private movedInside(x: ReadonlyVector): Float64Array {
    const { lower, upper } = this.margins;
    const inset = (i: number): number => entryOf(this.inset, i);
    return tabulate(x.length, (i) => Math.min(Math.max(x[i], lower[i] + inset(i)), upper[i] - inset(i)));
  }
}

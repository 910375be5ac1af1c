// What one set of tolerances asks on one problem. Each part is worked out when it is first needed, and then kept.
import type { Compact } from '../support/compact.js';
import type { ReadonlyVector } from '../support/vectors.js';
import { Op } from '../wasm/boundary.js';
import { demandsOf, insetOf, limitsOf, type Demands, type Limits } from './limits.js';
import { measure, type Point } from './measure.js';
import { marginsOf, type Margins } from './position.js';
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
  readonly inset: Compact;
  private readonly workspace: Workspace;
  private readonly kept: {
    limits?: Limits;
    demands?: Demands;
    least?: Standard['least'];
    largest?: number;
    inside?: Float64Array;
  } = {};

  constructor(survey: Survey, workspace: Workspace, tolerances: AllTolerances) {
    this.survey = survey;
    this.workspace = workspace;
    this.tolerances = tolerances;
    this.margins = marginsOf(survey, workspace.roles, tolerances);
    this.inset = insetOf(survey);
  }

  /** Its gradient lasts until the next call. */
  pointAt(x: ReadonlyVector): Point {
    const { gradient, xbar } = this.workspace;
    const { subject } = this.survey;
    const value = subject.objective.valueAndDerivative(Op.Gradient, x, x, gradient);
    if (subject.mayHaveKinks) gradientAt(subject, this.movedInside(x), gradient);
    return measure({ x, gradient, value, excess: value - subject.value }, xbar, this.margins);
  }

  get demands(): Demands {
    return (this.kept.demands ??= demandsOf(this.survey, this.tolerances));
  }

  get limits(): Limits {
    return (this.kept.limits ??= limitsOf(this.survey, this.tolerances, this.demands));
  }

  /** A point of the box that is within both of these is stationary and near. */
  get least(): { projectedGradient: number; distance: number } {
    const { slope, reach, radius } = this.demands;
    return (this.kept.least ??= {
      projectedGradient: Math.min(slope.least(), reach.least()),
      distance: radius.least(),
    });
  }

  /** No point of the box with a larger entry in its projected gradient is stationary by the limits. */
  get largestProjectedGradient(): number {
    if (this.kept.largest !== undefined) return this.kept.largest;
    const { slope, reach, radius, curvature, hiddenFall } = this.limits;
    let largest = 0;
    for (let i = 0; i < this.survey.subject.spec.n; i++) {
      // Such an entry makes a step of at least itself over this, and must gain no more than rounding hides.
      const stiffness = Math.max(curvature.at(i), 1);
      const forgiven = Math.min(stiffness * radius.at(i), Math.sqrt(stiffness * Math.max(hiddenFall, 0)));
      largest = Math.max(largest, slope.at(i), reach.at(i), forgiven);
    }
    return (this.kept.largest = largest);
  }

  private movedInside(x: ReadonlyVector): Float64Array {
    const { lower, upper } = this.margins;
    const moved = (this.kept.inside ??= this.survey.allocate());
    for (let i = 0; i < x.length; i++) {
      const inset = this.inset.at(i);
      moved[i] = Math.min(Math.max(x[i], lower[i] + inset), upper[i] - inset);
    }
    return moved;
  }
}

// Judges points on one problem.
import { Compact } from '../support/compact.js';
import type { ReadonlyVector } from '../support/vectors.js';
import { explanationOf } from './explain/explain.js';
import { rolesOf } from './position.js';
import { Standard, type Workspace } from './standard.js';
import type { Room, Subject } from './survey/subject.js';
import { Survey } from './survey/survey.js';
import type { AllTolerances } from './tolerances.js';
import type { Verdict } from './types.js';
import { findingOn } from './verdict.js';

/** Callers often switch between the default tolerances and their own. */
const STANDARDS_KEPT = 2;

const areEqual = (first: AllTolerances, second: AllTolerances): boolean =>
  first === second ||
  Object.entries(first).every(([name, value]) => second[name as keyof AllTolerances] === value);

export class Judge {
  private readonly survey: Survey;
  private readonly workspace: Workspace;
  private standards: Standard[] = [];

  constructor(subject: Subject, room: Room) {
    const { xbar } = subject;
    this.survey = new Survey(subject, room);
    this.workspace = {
      gradient: room.spareVector(),
      roles: rolesOf(subject, room.spareBytes()),
      xbar: Compact.of(xbar),
    };
  }

  standardFor(tolerances: AllTolerances): Standard {
    const kept = this.standards.find((standard) => areEqual(standard.tolerances, tolerances));
    if (kept) return kept;
    const standard = new Standard(this.survey, this.workspace, { ...tolerances });
    this.standards = [standard, ...this.standards].slice(0, STANDARDS_KEPT);
    return standard;
  }

  verdictOn(x: ReadonlyVector, tolerances: AllTolerances): Verdict {
    const standard = this.standardFor(tolerances);
    const point = standard.pointAt(x);
    const { status, reason } = findingOn(point, standard);
    const { value, excess, projectedGradientNorm, distance, infeasibility, activeSet } = point;
    return {
      status,
      reason,
      value,
      projectedGradientNorm,
      valueGap: excess,
      distance,
      infeasibility,
      activeSet,
    };
  }

  explanationOf(x: ReadonlyVector, tolerances: AllTolerances): string {
    const standard = this.standardFor(tolerances);
    const point = standard.pointAt(x);
    return explanationOf(findingOn(point, standard), point, standard);
  }
}

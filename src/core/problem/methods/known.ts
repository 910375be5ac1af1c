import type { Subject } from '../../judge/survey/subject.js';
import type { Guarantee } from '../../spec/types.js';
import type { PlacedAccuracy } from '../layout/accuracy.js';
import type { Objective } from '../objective/objective.js';

/** All that is known of a problem. None of its arrays is ever handed out. */
export interface KnownProblem extends Subject, PlacedAccuracy {
  objective: Objective;
  residual: number;
  guarantee: Guarantee;
}

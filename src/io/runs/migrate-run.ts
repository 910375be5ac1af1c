// Brings a stored run up to today's fields as it is read. Nothing else in boxgen knows of older releases.
import type { Run } from '../../benchmark/run/types.js';
import type { Reason, Verdict } from '../../core/judge/index.js';

export type StoredRun = Omit<Run, 'rulesVersion'> & Partial<Pick<Run, 'rulesVersion'>>;

/** Release 0.1 asked every solver for this share of the tolerance on the gradient. */
const SHARE_ASKED = 0.01;

/** Release 0.1 gave no reasons, but a stationary point below f* shows all the same. */
function withReason(verdict: Verdict): Verdict {
  const isLower = verdict.status === 'other-stationary-point' && verdict.valueGap < 0;
  const shown: Reason | null = isLower ? 'lower-value' : null;
  return { ...verdict, reason: verdict.reason ?? shown };
}

/** Release 0.1 did not number its rules. */
function fromFirstRelease(run: StoredRun): Run {
  const isProgram = /(^|=)(exec|scipy):/i.test(run.solverArgument ?? '');
  return {
    ...run,
    rulesVersion: 0,
    askedTolerance: run.askedTolerance ?? SHARE_ASKED * run.tolerances.gradient,
    reusedProcess: run.reusedProcess ?? false,
    ...(isProgram && { piped: true }),
    verdict: run.verdict && withReason(run.verdict),
  };
}

export const migrated = (run: StoredRun): Run =>
  run.rulesVersion === undefined ? fromFirstRelease(run) : (run as Run);

// The address of a problem in the playground. Reports link to it too.
import type { Spec } from '../core/spec/types.js';

export const LOOPBACK = '127.0.0.1';
/** A fixed port keeps links to a spec working from one day to the next. */
export const USUAL_PORT = 7740;
export const SPEC_PREFIX = '#spec=';

/** For pages that name variables and link to the playground. */
export const HOW_REPORTS_COUNT =
  'Variables count from 0 here, as in solvers. The playground counts from 1, so x[4] here is x[5] there.';

export const fragmentOf = (spec: Spec): string => SPEC_PREFIX + encodeURIComponent(JSON.stringify(spec));

export const playgroundLink = (spec: Spec): string => `http://${LOOPBACK}:${USUAL_PORT}/${fragmentOf(spec)}`;

// One state, and all that follows it. An event changes the state, and never another part of the page.
import { keepInAddress } from './browser/address.js';
import { keepCode } from './browser/saved-code.js';
import { keepDescribed } from './jobs/describe.js';
import { keepHunting } from './jobs/hunt.js';
import { keepRunning } from './jobs/solve.js';
import { setUpActiveSet } from './panels/active-set.js';
import { setUpForm } from './panels/form.js';
import { setUpHunt } from './panels/hunt.js';
import { setUpNumbers } from './panels/numbers.js';
import { setUpOtherFields } from './panels/other-fields.js';
import { setUpRun } from './panels/run.js';
import { setUpSaving } from './panels/saving.js';
import { setUpSlice } from './panels/slice.js';
import { setUpSolver } from './panels/solver.js';
import { setUpSparsity } from './panels/sparsity.js';
import { setUpSummary } from './panels/summary.js';
import { FIRST_STATE } from './state/first.js';
import { Store } from './state/store.js';

/** These come first, since they bring the state of a link or an earlier visit. */
const BROWSER = [keepInAddress, keepCode];
const JOBS = [keepDescribed, keepRunning, keepHunting];
const PANELS = [
  setUpForm,
  setUpOtherFields,
  setUpSaving,
  setUpSummary,
  setUpSlice,
  setUpSolver,
  setUpRun,
  setUpHunt,
  setUpSparsity,
  setUpActiveSet,
  setUpNumbers,
];

const store = new Store(FIRST_STATE);
for (const connect of [...BROWSER, ...JOBS, ...PANELS]) connect(store);

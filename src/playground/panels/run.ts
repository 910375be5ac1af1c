// A solver's run: what made it, its verdict and its charts.
import { isFormulaBase } from '../../core/spec/schema.js';
import { grouped } from '../../core/support/wording.js';
import { convergenceChart, identificationChart } from '../charts/history.js';
import { capitalised, inPageWords } from '../controls/words.js';
import { byId } from '../dom.js';
import { startRun, stopRun } from '../jobs/solve.js';
import { titleOf } from '../problem/bases.js';
import { sizeOf } from '../problem/size.js';
import { searchFrom } from '../state/changes.js';
import { nameOfSolver, SOLVERS } from '../state/solvers.js';
import { isFaulty, standing, standingRun } from '../state/standing.js';
import type { SolverRun } from '../state/state.js';
import type { Store } from '../state/store.js';
import { figure } from './figure.js';
import { onClick, setText } from './parts.js';
import { verdictOf, type Verdict } from './verdict.js';

const INVITATION = 'The verdict comes from the known solution, not from the solver.';

function invitationTo(solverName: string, whyNoResiduals?: string): Verdict {
  const { about, leastSquares } = SOLVERS[solverName];
  return leastSquares && whyNoResiduals
    ? [inPageWords(whyNoResiduals), 'mixed']
    : [`${about} ${INVITATION}`, ''];
}

const makersOf = ({ solver, spec }: SolverRun): string =>
  `${capitalised(nameOfSolver(solver))} on ${titleOf(spec)}, n = ${grouped(sizeOf(spec))}`;

/** The point goes into a field and the address as a list. */
const LONGEST_START = 1000;

/** Only for a formula on a box and without a change of variables is a solver's point a start for the search. */
function betterStartIn(run: SolverRun | undefined): number[] | undefined {
  if (run?.ending?.kind !== 'run') return undefined;
  const { base, box, transform } = run.spec;
  const isPlain = isFormulaBase(base) && box && !transform?.shift && !transform?.scale;
  return isPlain && sizeOf(run.spec) <= LONGEST_START ? run.ending.lowerPoint : undefined;
}

function showVerdict(run: SolverRun | undefined, solverName: string, whyNoResiduals?: string): void {
  const [text, tone] = run ? verdictOf(run.ending) : invitationTo(solverName, whyNoResiduals);
  setText('made-by', run && makersOf(run));
  setText('outcome', text);
  byId('outcome').className = tone;
  byId('search-again').hidden = !betterStartIn(run);

  const isRunning = run !== undefined && !run.ending;
  // A disabled button would drop the keyboard's focus.
  if (!isRunning && document.activeElement === byId('stop')) byId('run').focus();
  byId('stop').disabled = !isRunning;
}

export function setUpRun(store: Store): void {
  const drawConvergence = figure('convergence');
  const drawIdentification = figure('identification');
  onClick('run', () => store.update(startRun));
  onClick('stop', () => store.update(stopRun));
  onClick('search-again', () => store.update(searchFrom(betterStartIn(standingRun(store.state))!)));

  store.watch(
    (state) => [standingRun(state), state.solverName, standing(state, state.description)?.whyNoResiduals],
    showVerdict,
  );
  store.watch(
    (state) => [isFaulty(state)],
    (hasFault) => (byId('run').disabled = hasFault),
  );
  store.watch(
    (state) => [standingRun(state)?.samples],
    (samples) => {
      byId('histories').hidden = !samples?.length;
      if (!samples) return;
      drawConvergence((width) => convergenceChart(samples, width));
      drawIdentification((width) => identificationChart(samples, width));
    },
  );
}

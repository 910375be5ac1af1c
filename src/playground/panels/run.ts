// A solver's run: what made it, its verdict and its charts.
import type { Outcome, Run } from '../../benchmark/run/types.js';
import { counted, grouped } from '../../core/support/wording.js';
import { convergenceChart, identificationChart } from '../charts/history.js';
import { capitalised, inPageWords } from '../controls/words.js';
import { byId } from '../dom.js';
import { startRun, stopRun } from '../jobs/solve.js';
import { titleOf } from '../problem/bases.js';
import { sizeOf } from '../problem/size.js';
import { inSolverWords } from '../problem/solver-words.js';
import { nameOfSolver, SOLVERS } from '../state/solvers.js';
import { isFaulty, standingRun } from '../state/standing.js';
import type { RunEnding, SolverRun } from '../state/state.js';
import type { Store } from '../state/store.js';
import { figure } from './figure.js';
import { onClick, setText } from './parts.js';

const INVITATION = 'The verdict comes from the known solution, not from the solver.';

type Tone = '' | 'good' | 'mixed' | 'bad';

/** Another stationary point is no fault of the solver's, but neither is it the solution. */
const TONES: Partial<Record<Outcome, Tone>> = { solved: 'good', 'other-stationary-point': 'mixed' };

/** Nothing, where no bound has a multiplier. */
function identification(from: number | null | undefined): string {
  if (from === undefined) return '';
  return from === null
    ? 'Active set not identified.'
    : `Active set identified from evaluation ${grouped(from)}.`;
}

function describeRun({ outcome, explanation, measures }: Run): string {
  const { evaluations, identifiedFrom } = measures!;
  const words =
    outcome === 'other-stationary-point'
      ? 'stopped at another stationary point'
      : outcome.replaceAll('-', ' ');
  const reason = explanation ? `${inSolverWords(explanation)} ` : '';
  return `${capitalised(words)} after ${counted(evaluations.total, 'evaluation')}. ${reason}${identification(identifiedFrom)}`.trim();
}

function verdictOf(ending: RunEnding | undefined): [string, Tone] {
  if (!ending) return ['Running…', ''];
  if (ending.kind === 'stopped') return ['Stopped.', ''];
  if (ending.kind === 'run') return [describeRun(ending.run), TONES[ending.run.outcome] ?? 'bad'];
  return [ending.field === 'source' ? 'Your solver failed.' : inPageWords(ending.message), 'bad'];
}

const makersOf = ({ solver, spec }: SolverRun): string =>
  `${capitalised(nameOfSolver(solver))} on ${titleOf(spec)}, n = ${grouped(sizeOf(spec))}`;

function showVerdict(run: SolverRun | undefined, solverName: string): void {
  const [text, tone] = run ? verdictOf(run.ending) : [`${SOLVERS[solverName].about} ${INVITATION}`, ''];
  setText('made-by', run && makersOf(run));
  setText('outcome', text);
  byId('outcome').className = tone;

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

  store.watch((state) => [standingRun(state), state.solverName], showVerdict);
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

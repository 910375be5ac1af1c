// The end of a run, in words and in colour.
import type { Outcome, Run } from '../../benchmark/run/types.js';
import { counted, grouped } from '../../core/support/wording.js';
import { capitalised, inPageWords } from '../controls/words.js';
import { inSolverWords } from '../problem/solver-words.js';
import type { RunEnding } from '../state/state.js';

export type Verdict = [text: string, tone: '' | 'good' | 'mixed' | 'bad'];

/** Another stationary point is no fault of the solver's, but neither is it the solution. */
const TONES: Partial<Record<Outcome, Verdict[1]>> = { solved: 'good', 'other-stationary-point': 'mixed' };

const BEST_POINTS: Partial<Record<Outcome, string>> = {
  solved: 'solves the problem',
  'other-stationary-point': 'is another stationary point',
};

/** A solver that never returned is not green, however good a point it had. */
function toneOf({ outcome, cutOff }: Run): Verdict[1] {
  const tone = TONES[outcome] ?? 'bad';
  return cutOff && tone === 'good' ? 'mixed' : tone;
}

/** Stationary, and below f*. That need not be a minimiser. */
const isLowerPoint = ({ verdict }: Run): boolean =>
  verdict?.status === 'other-stationary-point' && verdict.reason === 'lower-value';

function endOf(run: Run): string {
  const { outcome, cutOff, verdict, measures } = run;
  const after = `after ${counted(measures!.evaluations.total, 'evaluation')}`;
  if (cutOff) {
    const limit = outcome === 'time-limit' ? 'time limit' : 'budget';
    const best = BEST_POINTS[verdict!.status] ?? 'does not solve the problem';
    return `Cut off at its ${limit} ${after}, before it returned. The best point that it evaluated ${best}.`;
  }
  if (isLowerPoint(run))
    return `The solver beat the known solution: it found a lower stationary point ${after}.`;
  if (outcome === 'other-stationary-point') return `Stopped at another stationary point ${after}.`;
  return `${capitalised(outcome.replaceAll('-', ' '))} ${after}.`;
}

/** Nothing, where no bound has a multiplier. */
function identificationOf({ measures, cutOff }: Run): string {
  const { identifiedFrom, evaluations } = measures!;
  if (identifiedFrom === undefined) return '';
  if (identifiedFrom === null) return 'Active set not identified.';
  // The record counts the point that was judged as one evaluation more.
  if (identifiedFrom > evaluations.total)
    return `Active set identified at the ${cutOff ? 'best' : 'returned'} point.`;
  return `Active set identified from evaluation ${grouped(identifiedFrom)}.`;
}

function describeRun(run: Run): string {
  // The active set is that of the known solution, which a lower point has no need to find.
  const identification = isLowerPoint(run) ? '' : identificationOf(run);
  const sentences = [endOf(run), inSolverWords(run.explanation ?? ''), identification];
  return sentences.filter((sentence) => sentence !== '').join(' ');
}

export function verdictOf(ending: RunEnding | undefined): Verdict {
  if (!ending) return ['Running…', ''];
  if (ending.kind === 'stopped') return ['Stopped.', ''];
  if (ending.kind === 'run') return [describeRun(ending.run), toneOf(ending.run)];
  return [ending.field === 'source' ? 'Your solver failed.' : inPageWords(ending.message), 'bad'];
}

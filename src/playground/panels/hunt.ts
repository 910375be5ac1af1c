// The button that hunts for the chosen solver's bugs, and the list of what it finds.
import type { HuntFailure } from '../../benchmark/hunt/hunter.js';
import type { Spec } from '../../core/spec/types.js';
import { counted, grouped } from '../../core/support/wording.js';
import { byId, element } from '../dom.js';
import { huntUnderWay, startHunt, stopHunt } from '../jobs/hunt.js';
import { startRun } from '../jobs/solve.js';
import { SILENCE_SECONDS } from '../jobs/worker.js';
import { errorInSolverWords, inSolverWords } from '../problem/solver-words.js';
import { replace } from '../state/changes.js';
import { nameOfSolver } from '../state/solvers.js';
import { standingHunt } from '../state/standing.js';
import type { SolverHunt } from '../state/state.js';
import type { Store } from '../state/store.js';
import { button, onClick, setText } from './parts.js';
import { LANGUAGES, saveSource } from './saving.js';

/** A screen reader announces every change, so progress is told in steps of so many trials. */
const TRIALS_TOLD = 100;

interface Finding {
  spec: Spec;
  text: string;
  /** The name of its files. */
  stem: string;
  /** Whether the solver returns from it. */
  isSafe: boolean;
}

/** A hunt that was cut short says where, and never that nothing is wrong. */
function stoppedText({ progress, failures }: SolverHunt): string {
  if (!progress) return 'stopped before its first trial.';
  const stopped = `stopped in trial ${grouped(progress.trials)}`;
  const found = failures.length > 0 ? `, with ${counted(failures.length, 'cause')} of failure so far` : '';
  return `${stopped}${found}.${progress.isShrinking ? ' That trial had failed, and was still being looked into.' : ''}`;
}

function statusOf(hunt: SolverHunt): string {
  const { ending, progress, failures } = hunt;
  const trials = progress?.trials ?? 0;
  if (!ending) {
    const told = trials - (trials % TRIALS_TOLD);
    return `${told > 0 ? `${grouped(told)} trials` : 'under way'}, ${failures.length} found…`;
  }
  if (ending.kind === 'done') return ending.headline;
  if (ending.kind === 'stopped') return stoppedText(hunt);
  if (ending.kind === 'hung') return `the solver did not return in trial ${grouped(trials)}.`;
  return ending.field === 'source' ? 'the code did not load.' : `it broke off. ${ending.message}`;
}

function findingOf({ spec, kind, cause, explanation }: HuntFailure, k: number): Finding {
  const words = kind === 'error' ? errorInSolverWords(explanation) : inSolverWords(explanation);
  return { spec, text: `It ${cause}. ${words}`, stem: `failure_${k + 1}`, isSafe: kind !== 'hang' };
}

function hangOn(spec: Spec): Finding {
  const text = `It did not return within ${SILENCE_SECONDS} s on this problem, which "boxgen hunt" can shrink.`;
  return { spec, text, stem: 'hang', isSafe: false };
}

function rowOf({ spec, text, stem, isSafe }: Finding, store: Store): HTMLElement {
  function draw(): void {
    store.update(replace(spec));
    if (isSafe) store.update(startRun);
    store.update({
      notice: { text: "The browser's Back returns to the problem before.", at: 'hunt-status' },
    });
  }
  const saves = LANGUAGES.map(({ name, extension }) =>
    button(`Save as ${name}`, () => void saveSource(store, { spec, stem, extension }, 'hunt-status')),
  );
  return element('li', {}, element('span', {}, text), button('Draw', draw), ...saves);
}

export function setUpHunt(store: Store): void {
  onClick('hunt', () => store.update(huntUnderWay(store.state) ? stopHunt : startHunt));
  store.watch(
    (state) => [standingHunt(state)],
    (hunt) => {
      setText('hunt', hunt && !hunt.ending ? 'Stop hunting' : 'Hunt for bugs');
      setText('hunted', hunt && `Hunt of ${nameOfSolver(hunt.solver)}: ${statusOf(hunt)}`);
      byId('hunt-status').hidden = !hunt;
    },
  );
  store.watch(
    (state) => {
      const hunt = standingHunt(state);
      return [hunt?.failures, hunt?.ending?.kind === 'hung' ? hunt.progress?.spec : undefined];
    },
    (failures, hanging) => {
      const findings = [...(failures ?? []).map(findingOf), ...(hanging ? [hangOn(hanging)] : [])];
      byId('failures').replaceChildren(...findings.map((finding) => rowOf(finding, store)));
    },
  );
}

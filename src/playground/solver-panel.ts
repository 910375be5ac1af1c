import type { Outcome, Run, Sample } from '../benchmark/run/types.js';
import { grouped } from '../core/support/wording.js';
import { convergenceChart, identificationChart } from './charts.js';
import { byId, clearComplaints, complainAt, fieldOf, figure } from './dom.js';
import { redrawEditor } from './editor.js';
import { keepAcrossReloads } from './saved-solver.js';
import { clearPath, extendPath } from './slice-panel.js';
import type {
  Complaint,
  DescribeRequest,
  SolveReply,
  SolveRequest,
  SolverChoice,
} from './workers/messages.js';

const INVITATION =
  'SPG is the spectral projected gradient method. The verdict comes from the known solution, not from the solver.';

/** Up to this n, a reference solver runs without being asked. */
const LARGEST_RUN_UNASKED = 1000;

const drawConvergence = figure('convergence');
const drawIdentification = figure('identification');
let worker: Worker | undefined;
/** Whether any run has been started on the present problem. */
let hasRun = false;

function draw(samples: Sample[]): void {
  byId('histories').hidden = samples.length === 0;
  drawConvergence((width) => convergenceChart(samples, width));
  drawIdentification((width) => identificationChart(samples, width));
}

type Tone = '' | 'good' | 'mixed' | 'bad';

/** Another stationary point is no fault of the solver's, but neither is it the solution. */
const TONES: Partial<Record<Outcome, Tone>> = { solved: 'good', 'other-stationary-point': 'mixed' };

function say(text: string, tone: Tone = ''): void {
  Object.assign(byId('outcome'), { textContent: text, className: tone });
}

function end(): void {
  worker?.terminate();
  worker = undefined;
  // A disabled button would drop the keyboard's focus.
  if (document.activeElement === byId('stop')) byId('run').focus();
  byId('stop').disabled = true;
}

/** The pictures count variables from 1. */
export const countedFromOne = (text: string): string =>
  text.replace(/x\[(\d+)\]/g, (_, i: string) => `x[${Number(i) + 1}] (index ${i})`);

function describeRun({ outcome, explanation, measures }: Run): string {
  const { evaluations, identifiedFrom } = measures!;
  const words =
    outcome === 'other-stationary-point'
      ? 'stopped at another stationary point'
      : outcome.replaceAll('-', ' ');
  const activeSet =
    identifiedFrom == null
      ? 'Active set not identified.'
      : `Active set identified from evaluation ${grouped(identifiedFrom)}.`;
  const reason = explanation ? `${countedFromOne(explanation)} ` : '';
  const cost = evaluations.total === 1 ? '1 evaluation' : `${grouped(evaluations.total)} evaluations`;
  return `${words[0].toUpperCase()}${words.slice(1)} after ${cost}. ${reason}${activeSet}`;
}

export function resetSolver(): void {
  end();
  hasRun = false;
  clearComplaints(['source']);
  redrawEditor('source');
  clearPath();
  say(INVITATION);
  draw([]);
}

export function fail({ message, field, place }: Complaint): void {
  end();
  if (field !== 'source') return say(message, 'bad');
  say('Your solver failed.', 'bad');
  complainAt('source', message);
  redrawEditor('source', place);
}

export function chosenSolver(): SolverChoice {
  const choice = byId('solver').value;
  return choice === 'own' ? { source: byId('source').value } : (choice as SolverChoice);
}

export function run(request: DescribeRequest): void {
  resetSolver();
  hasRun = true;
  const solver = chosenSolver();
  const isOwn = typeof solver === 'object';
  const samples: Sample[] = [];

  worker = new Worker(new URL('solve.js', import.meta.url), { type: 'module' });
  worker.addEventListener('error', ({ message = 'The worker could not start.' }) =>
    fail({ message, field: isOwn ? 'source' : undefined }),
  );
  worker.addEventListener('message', ({ data }: MessageEvent<SolveReply>) => {
    if (data.kind === 'sample') {
      samples.push(data.sample);
      draw(samples);
    } else if (data.kind === 'point') {
      extendPath(data.variables, data.point);
    } else if (data.kind === 'error') {
      fail(data);
    } else {
      end();
      say(describeRun(data.run), TONES[data.run.outcome] ?? 'bad');
    }
  });
  worker.postMessage({ ...request, solver } satisfies SolveRequest);
  byId('stop').disabled = false;
  say('Running…');
}

/** Fills the charts of a problem that has just been drawn. The user's own code runs only when they say so. */
export function runUnasked(request: DescribeRequest, n: number): void {
  if (!hasRun && n <= LARGEST_RUN_UNASKED && byId('solver').value !== 'own') run(request);
}

function showSource(): void {
  const isOwn = byId('solver').value === 'own';
  fieldOf('source').hidden = !isOwn;
  byId('views').classList.toggle('coding', isOwn);
}

export function setUpSolver(current: () => DescribeRequest): void {
  keepAcrossReloads('solver');
  keepAcrossReloads('source');
  showSource();
  byId('solver').addEventListener('input', showSource);
  byId('source').addEventListener('input', () => redrawEditor('source'));
  byId('source').addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (key === 'Enter' && (ctrlKey || metaKey)) byId('run').click();
  });
  byId('run').addEventListener('click', () => run(current()));
  byId('stop').addEventListener('click', () => {
    end();
    say('Stopped.');
  });
}

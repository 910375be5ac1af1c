import type { Outcome, Run, Sample } from '../benchmark/run-types.js';
import type { Reason } from '../core/problem/types.js';
import { grouped } from '../core/support/wording.js';
import { convergenceChart, identificationChart } from './charts.js';
import { byId, clearComplaints, complainAt, fieldOf, figure } from './dom.js';
import { redrawEditor } from './editor.js';
import { keepAcrossReloads } from './saved-solver.js';
import { clearPath, extendPath } from './slice-panel.js';
import type { Complaint, DescribeRequest, SolveReply, SolveRequest } from './workers/messages.js';

const INVITATION =
  'SPG is the spectral projected gradient method. The verdict comes from the known solution, not from the solver.';

const drawConvergence = figure('convergence');
const drawIdentification = figure('identification');
let worker: Worker | undefined;

function draw(samples: Sample[]): void {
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

const REASONS: Record<Reason, string> = {
  bounds: 'The point is outside the box.',
  'not-finite': 'f is not finite there.',
  gradient: 'The gradient is too large.',
  distance: 'The gradient is small, but the solution is too far away.',
  'local-minimiser': 'It is a higher local minimiser.',
  undecided: 'It is higher than the solution, and may or may not be a local minimiser.',
  saddle: 'It is a saddle or a maximum.',
  'lower-value': 'Its value is below f*.',
};

function describeRun({ outcome, verdict, measures }: Run): string {
  const { evaluations, identifiedFrom } = measures!;
  const words =
    outcome === 'other-stationary-point'
      ? 'stopped at another stationary point'
      : outcome.replaceAll('-', ' ');
  const activeSet =
    identifiedFrom === null
      ? 'Active set not identified.'
      : `Active set identified from evaluation ${grouped(identifiedFrom)}.`;
  const reason = verdict?.reason ? `${REASONS[verdict.reason]} ` : '';
  const cost = evaluations.total === 1 ? '1 evaluation' : `${grouped(evaluations.total)} evaluations`;
  return `${words[0].toUpperCase()}${words.slice(1)} after ${cost}. ${reason}${activeSet}`;
}

export function resetSolver(): void {
  end();
  clearComplaints(['source']);
  redrawEditor('source');
  clearPath();
  say(INVITATION);
  draw([]);
}

function fail({ message, field, place }: Complaint): void {
  end();
  if (field !== 'source') return say(message, 'bad');
  say('Your solver failed.', 'bad');
  complainAt('source', message);
  redrawEditor('source', place);
}

function run(request: DescribeRequest): void {
  resetSolver();
  const choice = byId('solver').value;
  const isOwn = choice === 'own';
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
  worker.postMessage({
    ...request,
    solver: isOwn ? { source: byId('source').value } : choice,
  } as SolveRequest);
  byId('stop').disabled = false;
  say('Running…');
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

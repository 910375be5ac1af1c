import { succeeded, type Run, type Sample } from '../benchmark/run-types.js';
import type { Reason } from '../core/problem/types.js';
import type { Spec } from '../core/spec/types.js';
import { grouped } from '../core/support/wording.js';
import { convergenceChart, identificationChart } from './charts.js';
import { byId, clearComplaints, complainAt, fieldOf, figure } from './dom.js';
import type { SolveReply, SolveRequest } from './workers/messages.js';

const INVITATION =
  'SPG is the spectral projected gradient method. The verdict comes from the known solution, not from the solver.';

const drawConvergence = figure('convergence');
const drawIdentification = figure('identification');
let worker: Worker | undefined;

function draw(samples: Sample[]): void {
  drawConvergence((width) => convergenceChart(samples, width));
  drawIdentification((width) => identificationChart(samples, width));
}

function say(text: string, tone: '' | 'good' | 'bad' = ''): void {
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
  saddle: 'It is a saddle or a maximum.',
  'lower-value': 'Its value is below f*.',
};

function describeRun({ outcome, verdict, measures }: Run): string {
  const { evaluations, identifiedFrom } = measures!;
  const words = outcome.replaceAll('-', ' ');
  const activeSet =
    identifiedFrom === null
      ? 'Active set not identified.'
      : `Active set identified from evaluation ${grouped(identifiedFrom)}.`;
  const reason = verdict?.reason ? `${REASONS[verdict.reason]} ` : '';
  return `${words[0].toUpperCase()}${words.slice(1)} after ${grouped(evaluations.total)} evaluations. ${reason}${activeSet}`;
}

export function resetSolver(): void {
  end();
  clearComplaints(['source']);
  say(INVITATION);
  draw([]);
}

function run(spec: Spec): void {
  resetSolver();
  const choice = byId('solver').value;
  const samples: Sample[] = [];
  const own = choice === 'own';
  const fail = (message: string, inSource: boolean): void => {
    end();
    say(inSource ? 'Your solver failed.' : message, 'bad');
    if (inSource) complainAt('source', message);
  };
  worker = new Worker(new URL('solve.js', import.meta.url), { type: 'module' });
  worker.addEventListener('error', ({ message }) => fail(message ?? 'The worker could not start.', own));
  worker.addEventListener('message', ({ data }: MessageEvent<SolveReply>) => {
    if (data.kind === 'sample') {
      samples.push(data.sample);
      draw(samples);
    } else if (data.kind === 'error') {
      fail(data.message, own && !data.field);
    } else if (data.kind === 'run') {
      end();
      if (data.run.outcome === 'error' || data.run.outcome === 'invalid-result')
        fail(data.run.message ?? '', own);
      else say(describeRun(data.run), succeeded(data.run) ? 'good' : 'bad');
    }
  });
  worker.postMessage({ spec, solver: own ? { source: byId('source').value } : choice } as SolveRequest);
  byId('stop').disabled = false;
  say('Running…');
}

export function setUpSolver(current: () => Spec): void {
  const showSource = (): boolean => (fieldOf('source').hidden = byId('solver').value !== 'own');
  showSource();
  byId('solver').addEventListener('input', showSource);
  byId('run').addEventListener('click', () => run(current()));
  byId('stop').addEventListener('click', () => {
    end();
    say('Stopped.');
  });
}

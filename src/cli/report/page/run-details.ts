// What an opened run shows.
import type { RunDetails } from '../packed-runs.js';
import { element } from '../../../playground/dom.js';
import { figure } from './figure.js';
import { historyChart } from './plots.js';

function historyOf(solver: string, history: RunDetails['history']): HTMLElement {
  const positive = history.filter(([, gap]) => gap > 0);
  const reached = history.find(([, gap]) => gap <= 0);
  const parts: HTMLElement[] = [];
  if (positive.length > 0) parts.push(figure('Convergence history', historyChart(solver, positive)));
  if (reached) parts.push(element('p', {}, `By evaluation ${reached[0]}, f had been at or below f*.`));
  if (history.length === 0) parts.push(element('p', {}, 'No finite value at a feasible point was recorded.'));
  return element('div', {}, ...parts);
}

function block(title: string, className: string, text: string | null | undefined): HTMLElement[] {
  return text ? [element('h4', {}, title), element('pre', { className }, text)] : [];
}

export function detailsView(
  solver: string,
  { spec, command, message, stack, history }: RunDetails,
): HTMLElement {
  const texts = element(
    'div',
    {},
    ...block('Message', 'message', message),
    ...block('Stack', 'stack', stack),
    ...block('Run it again, from the folder of the benchmark', 'command', command),
    ...block('Spec', 'spec', spec),
  );
  if (!spec) texts.append(element('p', {}, 'The spec is too large for this page. The result file has it.'));
  return element('div', { className: 'details' }, historyOf(solver, history), texts);
}

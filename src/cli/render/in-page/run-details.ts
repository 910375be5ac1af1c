// What an opened run shows.
import type { Spec } from '../../../core/spec/types.js';
import { element } from '../../../playground/dom.js';
import { HOW_REPORTS_COUNT, playgroundLink } from '../../../playground/link.js';
import type { ShownSolver } from '../figures/legend.js';
import { historyChart } from '../figures/plots.js';
import type { RunDetails } from '../page-data/packed-runs.js';
import { figure } from './figure.js';

const OTHER_RUN = 'That does not repeat this run: a verdict there is for its own solver and budget.';

function historyOf(solver: ShownSolver, problem: string, history: RunDetails['history']): HTMLElement {
  const positive = history.filter(([, excess]) => excess > 0);
  const reached = history.find(([, excess]) => excess <= 0);
  const parts: HTMLElement[] = [];
  if (positive.length > 0) parts.push(figure('Convergence history', historyChart(solver, problem, positive)));
  if (reached) parts.push(element('p', {}, `By evaluation ${reached[0]}, f had been at or below f*.`));
  if (history.length === 0)
    parts.push(element('p', {}, 'There is no history: the solver evaluated no finite f within the box.'));
  return element('div', {}, ...parts);
}

function block(title: string, className: string, text: string | null | undefined): HTMLElement[] {
  return text ? [element('h4', {}, title), element('pre', { className }, text)] : [];
}

function linkTo(spec: string): HTMLElement {
  const href = playgroundLink(JSON.parse(spec) as Spec);
  const link = element('a', { href, target: '_blank' }, 'Open the problem only in the playground');
  return element(
    'p',
    {},
    link,
    ', once ',
    element('code', {}, 'boxgen playground'),
    ` is running. ${OTHER_RUN} ${HOW_REPORTS_COUNT}`,
  );
}

export function detailsView(
  solver: ShownSolver,
  { problem, spec, command, isLinked, explanation, message, stack, history }: RunDetails,
): HTMLElement {
  const texts = element(
    'div',
    {},
    ...block('What is wrong with its point', 'explanation', explanation),
    ...block('Message', 'message', message),
    ...block('Stack', 'stack', stack),
    ...block('Run it again, from the folder of the benchmark', 'command', command),
    ...block('Spec', 'spec', spec),
  );
  if (isLinked) texts.append(linkTo(spec!));
  if (!spec) texts.append(element('p', {}, 'The spec is too large for this page. The result file has it.'));
  return element('div', { className: 'details' }, historyOf(solver, problem, history), texts);
}

// The table of the variables, a few rows at a time.
import { COLUMNS } from '../charts/variable-text.js';
import { byId, element } from '../dom.js';
import { standing } from '../state/standing.js';
import type { Store } from '../state/store.js';
import type { Variables } from '../problem/messages.js';
import { markStale, onClick } from './parts.js';

const ROWS = 10;

/** Any other row that is asked for gives the nearest full page. */
const firstShown = (wanted: number, n: number): number =>
  Math.max(0, Math.min(Math.floor(wanted) || 0, n - ROWS));

function rowOf(variables: Variables, i: number): HTMLElement {
  const cells = Object.values(COLUMNS).map((cell) => element('td', {}, cell(variables, i)));
  return element('tr', {}, element('th', { scope: 'row' }, `x[${i + 1}]`), ...cells);
}

function show(variables: Variables | undefined, wanted: number): void {
  markStale('numbers', variables);
  if (!variables) return;
  const n = variables.side.length;
  const first = firstShown(wanted, n);
  const rows = Array.from({ length: Math.min(n, ROWS) }, (_, k) => rowOf(variables, first + k));
  byId('numbers')
    .querySelector('tbody')!
    .replaceChildren(...rows);
  byId('paging').hidden = n <= ROWS;
  if (document.activeElement !== byId('first-row')) byId('first-row').valueAsNumber = first + 1;
}

export function setUpNumbers(store: Store): void {
  const headings = ['Variable', ...Object.keys(COLUMNS)].map((text) => element('th', { scope: 'col' }, text));
  byId('numbers')
    .querySelector('thead')!
    .append(element('tr', {}, ...headings));

  const turn = (pages: number) => (): void =>
    store.update(({ firstRow, description }) => {
      const n = description?.value.variables.side.length ?? 0;
      return { firstRow: firstShown(firstShown(firstRow, n) + pages * ROWS, n) };
    });
  onClick('earlier-rows', turn(-1));
  onClick('later-rows', turn(1));
  byId('first-row').addEventListener('input', () =>
    store.update({ firstRow: byId('first-row').valueAsNumber - 1 }),
  );
  store.watch((state) => [standing(state, state.description)?.variables, state.firstRow], show);
}

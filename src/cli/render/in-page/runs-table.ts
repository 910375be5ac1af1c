// The table of runs. Only one page of it is in the document at a time, so its length costs nothing.
import { byId, element } from '../../../playground/dom.js';
import type { RunDetails, RunRow } from '../page-data/packed-runs.js';
import type { PageData } from '../page-data/page-data.js';
import { detailsView } from './run-details.js';
import { unpack } from './unpack.js';

const PAGE_SIZE = 50;

interface Row extends RunRow {
  index: number;
}

function detailsRow({ batches, batchSize, solvers }: PageData, { index, cells }: Row): HTMLElement {
  const batch = unpack<RunDetails[]>(batches[Math.floor(index / batchSize)]);
  const view = detailsView({ name: cells[0], index: solvers.indexOf(cells[0]) }, batch[index % batchSize]);
  return element('tr', {}, element('td', { colSpan: cells.length + 1 }, view));
}

const classOf = ({ name, isNumber }: PageData['columns'][number]): string => (isNumber ? 'number' : name);

function tableRow(data: PageData, row: Row): HTMLElement {
  const button = element('button', { ariaLabel: 'Details', ariaExpanded: 'false' }, '▸');
  const cells = row.cells.map((cell, k) => element('td', { className: classOf(data.columns[k]) }, cell));
  const line = element('tr', { className: row.failed ? 'failed' : '' }, element('td', {}, button), ...cells);
  button.onclick = () => {
    const opens = button.ariaExpanded === 'false';
    if (opens) line.after(detailsRow(data, row));
    else line.nextElementSibling!.remove();
    button.ariaExpanded = String(opens);
    button.textContent = opens ? '▾' : '▸';
  };
  return line;
}

/** Whether a row passes the controls as they now stand. */
function currentFilter(solvers: string[]): (row: Row) => boolean {
  const words = byId<HTMLInputElement>('search').value.toLowerCase().match(/\S+/g) ?? [];
  // The first choice is all solvers.
  const solver: string | undefined = solvers[byId<HTMLSelectElement>('solver').selectedIndex - 1];
  const failuresOnly = byId<HTMLInputElement>('failures').checked;
  return ({ failed, cells }) => {
    if (failuresOnly && !failed) return false;
    if (solver !== undefined && cells[0] !== solver) return false;
    return words.every((word) => cells.some((cell) => cell.toLowerCase().includes(word)));
  };
}

export function showRuns(data: PageData): void {
  const table = byId<HTMLTableElement>('runs');
  const rows = unpack<RunRow[]>(data.rows).map((row, index) => ({ ...row, index }));
  let matching = rows;
  let first = 0;

  function turnTo(start: number): void {
    first = start;
    const shown = matching.slice(first, first + PAGE_SIZE);
    const [from, to, total] = [first + 1, first + shown.length, matching.length].map((count) =>
      count.toLocaleString('en'),
    );
    table.tBodies[0].replaceChildren(...shown.map((row) => tableRow(data, row)));
    byId('position').textContent = shown.length > 0 ? `${from}–${to} of ${total}` : 'No run matches.';
    byId<HTMLButtonElement>('previous').disabled = first === 0;
    byId<HTMLButtonElement>('next').disabled = first + PAGE_SIZE >= matching.length;
  }

  function applyFilter(): void {
    matching = rows.filter(currentFilter(data.solvers));
    turnTo(0);
  }

  const titles = data.columns.map((column) => element('th', { className: classOf(column) }, column.name));
  table.tHead!.append(element('tr', {}, element('td', {}), ...titles));
  byId('solver').append(...data.solvers.map((solver) => element('option', {}, solver)));
  for (const id of ['search', 'solver', 'failures']) byId(id).oninput = applyFilter;
  byId('previous').onclick = () => turnTo(first - PAGE_SIZE);
  byId('next').onclick = () => turnTo(first + PAGE_SIZE);
  applyFilter();
}

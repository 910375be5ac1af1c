// The table of runs. Only one page of it is in the document at a time, so its length costs nothing.
import { byId, element } from '../../../playground/dom.js';
import type { RunDetails, RunRow } from '../page-data/packed-runs.js';
import type { PageData } from '../page-data/page-data.js';
import type { ColumnHead } from '../page-data/run-columns.js';
import { detailsView } from './run-details.js';
import { filterFor, sorted, type Order } from './run-query.js';
import { unpack } from './unpack.js';

const PAGE_SIZE = 50;
const SOLVER_COLUMN = 1;
/** With more columns, the heads of the numbers are turned upright, so that the table fits a desktop's page. */
const MOST_WITH_ROOM = 12;

interface Row extends RunRow {
  index: number;
}

/** The controls and the rows are both drawn from this. The browser's history keeps it. */
interface View {
  search: string;
  /** Empty for all. */
  solver: string;
  failuresOnly: boolean;
  order?: Order;
  first: number;
}

const WHOLE: View = { search: '', solver: '', failuresOnly: false, first: 0 };

function detailsRow({ batches, batchSize, solvers }: PageData, { index, cells }: Row): HTMLElement {
  const batch = unpack<RunDetails[]>(batches[Math.floor(index / batchSize)]);
  const name = cells[SOLVER_COLUMN];
  const view = detailsView({ name, look: solvers.indexOf(name) }, batch[index % batchSize]);
  return element('tr', {}, element('td', { colSpan: cells.length + 1 }, view));
}

const classOf = ({ key, isNumber }: ColumnHead): string => (isNumber ? 'number' : key);

function tableRow(data: PageData, row: Row): HTMLElement {
  const button = element('button', { ariaLabel: 'Details', ariaExpanded: 'false' }, '▸');
  const cells = row.cells.map((cell, k) => element('td', { className: classOf(data.columns[k]) }, cell));
  cells[0].append(...row.remarks.map((remark) => element('small', {}, remark)));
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

function rowsIn({ search, solver, failuresOnly, order }: View, rows: Row[], columns: ColumnHead[]): Row[] {
  const matches = filterFor(search, columns);
  const kept = rows.filter(
    (row) =>
      (row.failed || !failuresOnly) && (!solver || row.cells[SOLVER_COLUMN] === solver) && matches(row),
  );
  return order ? sorted(kept, order, columns) : kept;
}

/** The file may have been written anew since the view was kept. */
function keptView({ solvers, columns }: PageData): View {
  const view = { ...WHOLE, ...(history.state as Partial<View> | null) };
  const fits = ['', ...solvers].includes(view.solver) && (view.order?.column ?? 0) < columns.length;
  return fits ? view : WHOLE;
}

export function showRuns(data: PageData): void {
  const table = byId<HTMLTableElement>('runs');
  const rows = unpack<RunRow[]>(data.rows).map((row, index) => ({ ...row, index }));
  const heads = data.columns.map(headOf);
  let view = keptView(data);
  let matching = rowsIn(view, rows, data.columns);

  function draw(): void {
    const { search, solver, failuresOnly, order } = view;
    const first = view.first < matching.length ? view.first : 0;
    const shown = matching.slice(first, first + PAGE_SIZE);
    const [from, to, total] = [first + 1, first + shown.length, matching.length].map((count) =>
      count.toLocaleString('en'),
    );
    table.tBodies[0].replaceChildren(...shown.map((row) => tableRow(data, row)));
    byId('position').textContent = shown.length > 0 ? `${from}–${to} of ${total}` : 'No run matches.';
    byId('previous').disabled = first === 0;
    byId('next').disabled = first + PAGE_SIZE >= matching.length;
    byId('previous').onclick = () => show({ first: first - PAGE_SIZE });
    byId('next').onclick = () => show({ first: first + PAGE_SIZE });
    byId('search').value = search;
    byId('solver').value = solver;
    byId('failures').checked = failuresOnly;
    const direction = order?.isDescending ? 'descending' : 'ascending';
    heads.forEach((head, k) => (head.ariaSort = k === order?.column ? direction : null));
  }

  function show(change: Partial<View>): void {
    view = { ...view, first: 0, ...change };
    if (change.first === undefined) matching = rowsIn(view, rows, data.columns);
    draw();
    history.replaceState(view, '');
  }

  function headOf(head: ColumnHead, column: number): HTMLElement {
    const onclick = (): void =>
      show({ order: { column, isDescending: view.order?.column === column && !view.order.isDescending } });
    const button = element('button', { title: `Sort. A filter calls this column ${head.key}.` }, head.title);
    return element('th', { className: classOf(head), onclick }, button);
  }

  table.classList.toggle('crowded', heads.length > MOST_WITH_ROOM);
  table.tHead!.append(element('tr', {}, element('td', {}), ...heads));
  byId('solver').append(...data.solvers.map((solver) => element('option', { value: solver }, solver)));
  byId('search').oninput = () => show({ search: byId('search').value });
  byId('solver').oninput = () => show({ solver: byId('solver').value });
  byId('failures').oninput = () => show({ failuresOnly: byId('failures').checked });
  // A link to a section makes an entry in the history, which starts without a state.
  // `hashchange` comes later than this, and is lost if the page is left at once.
  window.onpopstate = () => history.replaceState(view, '');
  draw();
}

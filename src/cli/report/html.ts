// The report as one page that needs nothing else. Tables are written here; page/charts.ts draws the charts in the browser.
import { costOf } from '../../benchmark/profiles.js';
import { isFalseClaim, succeeded, type Run, type Success } from '../../benchmark/run-types.js';
import type { Write } from '../../io/files.js';
import { dataSets, performanceSets, reasonOf, type Analysis, type ProfileSet } from './analysis.js';
import { FACTORS } from './factors.js';
import { summaryTable, twoDigits, type Cell } from './tables.js';

/** What the page's script reads. */
export interface ChartData extends Pick<Analysis, 'factors'> {
  solvers: string[];
  /** By the id of the element that they are drawn in. */
  profiles: Record<string, ProfileSet[]>;
}

const ENDS_AT: Record<Success, string> = { solved: 'the known solution', stationary: 'any stationary point' };

const STYLE = `
  :root { color-scheme: light dark; --line: #8884; --bad: light-dark(#b3261e, #ff8a80); --soft: light-dark(#555, #aaa); }
  body { font: 15px/1.5 system-ui, sans-serif; max-width: 80rem; margin: 0 auto; padding: 1rem 1.5rem 4rem; }
  h1 { margin-bottom: 0; } h2 { margin: 2.2rem 0 0; } h3 { margin: 1rem 0 0; font-size: 1rem; }
  p { color: var(--soft); margin: .3rem 0 .8rem; max-width: 52rem; }
  .scroll { overflow-x: auto; }
  table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums; }
  th, td { padding: .3rem .5rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
  .number { text-align: right; white-space: nowrap; } th.number { white-space: normal; } .failed .outcome, .note { color: var(--bad); }
  summary { cursor: pointer; white-space: nowrap; } details code, details p { display: block; width: 18rem; white-space: pre-wrap; overflow-wrap: anywhere; }
  details code { user-select: all; }
  .charts { display: grid; gap: 0 2rem; grid-template-columns: repeat(auto-fit, minmax(min(100%, 30rem), 1fr)); }
  .charts svg { width: 100%; height: auto; --plot-background: Canvas; }
  #legend { position: sticky; top: 0; background: Canvas; padding-top: .6rem; margin-top: 1rem; z-index: 1; border-bottom: 1px solid var(--line); }
  body:has(#failures:checked) #runs tbody tr:not(.failed) { display: none; }`;

const escape = (cell: Cell): string =>
  String(cell ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const td = (cell: Cell): string =>
  typeof cell === 'number' ? `<td class="number">${cell}</td>` : `<td>${escape(cell)}</td>`;
const thead = (head: string[], isText: (name: string) => boolean): string =>
  `<thead><tr>${head.map((name) => `<th${isText(name) ? '' : ' class="number"'}>${name}</th>`).join('')}</tr></thead>`;

const RUN_HEAD = [
  'solver',
  ...Object.keys(FACTORS),
  'outcome',
  'reason',
  'evaluations',
  'seconds',
  'active set from',
  'projected gradient',
  'reproduce',
];
const TEXT_COLUMNS = ['solver', 'base', 'h', 'start', 'outcome', 'reason', 'reproduce'];

function runRow(run: Run, success: Success): string {
  const { solver, spec, outcome, measures, verdict, message } = run;
  const failed = !succeeded(run, success);
  const cells = [
    ...[solver, ...Object.values(FACTORS).map((level) => level(spec))].map(td),
    `<td class="outcome">${escape(outcome)}${isFalseClaim(run) ? ', claimed success' : ''}</td>`,
    td(reasonOf(run)),
    ...[
      measures?.evaluations.total,
      twoDigits(measures && costOf(run, 'seconds')),
      measures?.identifiedFrom,
    ].map(td),
    `<td class="number">${escape(verdict?.projectedGradientNorm.toExponential(1))}</td>`,
    `<td><details><summary>spec</summary><code>${escape(JSON.stringify(spec))}</code>${message ? `<p>${escape(message)}</p>` : ''}</details></td>`,
  ];
  return `<tr${failed ? ' class="failed"' : ''}>${cells.join('')}</tr>\n`;
}

/** @param dataSuccess what a run must end as to count in the data profiles, if anything */
export function writeHtml(
  analysis: Analysis,
  dataSuccess: Success | undefined,
  script: string,
  write: Write,
): void {
  const { success, runs, problems, solvers, factors, notes } = analysis;
  const other = success === 'solved' ? 'stationary' : 'solved';
  const profiles = {
    performance: performanceSets(runs, success),
    'other-performance': performanceSets(runs, other),
    data: dataSets(runs, dataSuccess),
  };
  const summary = summaryTable(analysis);
  const data: ChartData = { solvers: solvers.map(({ solver }) => solver), profiles, factors };
  write(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>boxgen report</title>
<style>${STYLE}</style>
<h1>boxgen report</h1>
<p>${runs.length} runs on ${problems} problems, each judged against the known solution. A run succeeds if it ends at ${ENDS_AT[success]}.
A false claim is a failed run that the solver called a success without having met its tolerance. Medians are over successful runs.</p>
${notes.map((note) => `<p class="note">${escape(note)}</p>`).join('')}
<div class="scroll"><table>${thead(summary.head, (name) => name === 'solver')}
<tbody>${summary.rows.map((row) => `<tr>${row.map(td).join('')}</tr>`).join('')}</tbody></table></div>
<div>
<div id="legend"><noscript>The charts need JavaScript.</noscript></div>
<h2>Performance profiles</h2>
<p>The share of problems on which a solver succeeds within a factor of the best solver's cost (Dolan and Moré). Higher is better.</p>
<div class="charts" id="performance"></div>
<p>The same, if success means ending at ${ENDS_AT[other]}.</p>
<div class="charts" id="other-performance"></div>
<h2>Data profiles</h2>
<p>The share of problems on which f − f* falls to τ times its starting value within a budget (Moré and Wild). Every call counts as one evaluation.${dataSuccess === 'solved' ? ' Only solved runs count.' : ''}</p>
<div class="charts" id="data"></div>
<h2>By factor</h2>
<p>Success, and the median cost of the successes, for each factor that varies. Sizes are grouped by their first digit.</p>
<div class="charts" id="factors"></div>
</div>
<h2>Runs</h2>
<p>Failures come first. Pass a spec to <code>generate</code>, or save it as a file for the command. <label><input type="checkbox" id="failures"> Failures only</label></p>
<div class="scroll"><table id="runs">${thead(RUN_HEAD, (name) => TEXT_COLUMNS.includes(name))}<tbody>
`);
  const rank = (run: Run): number => +succeeded(run, 'stationary') + +succeeded(run, 'solved');
  for (const run of runs.toSorted((a, b) => rank(a) - rank(b))) write(runRow(run, success));
  write(`</tbody></table></div>
<script type="application/json" id="chart-data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script.replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>
</html>
`);
}

// The report as one page that needs nothing else. Its words are written here; page/ draws the figures and the runs.
import type { Analysis, SolverSummary } from '../../../benchmark/analysis/analysis.js';
import { ENDS_AT } from '../../../benchmark/analysis/findings/sentences.js';
import {
  describeFactorFindings,
  describeSituation,
} from '../../../benchmark/analysis/findings/situations.js';
import { costsIn, IDENTIFICATION } from '../../../benchmark/analysis/pairs/costs.js';
import { settingsOf, type Setting } from '../../../benchmark/analysis/settings.js';
import { counted, grouped } from '../../../core/support/wording.js';
import type { Write } from '../../../io/files/access.js';
import { HOW_REPORTS_COUNT } from '../../../playground/link.js';
import { escape, noteOf, pageOpening, tableOf } from '../html/markup.js';
import { hasOtherPoints, pageDataOf } from '../page-data/page-data.js';
import { summaryTable } from '../tables/tables.js';
import { summaryLatex } from './paper.js';
import { describeBudgetUse, mediansNote } from './text.js';

const item = (text: string): string => `<li>${escape(text)}</li>`;

function solverCard(analysis: Analysis, summary: SolverSummary): string {
  const { findings, comparisons, situations, success } = analysis;
  const { solver, runs, solved, stationary } = summary;
  const labels = situations.filter((situation) => situation.solver === solver).map(describeSituation);
  const ownRuns = analysis.runs.filter((run) => run.solver === solver);
  const items = describeFactorFindings(findings, ownRuns, success).map(item);
  if (labels.length > 0)
    items.push(
      `<li>${escape(solver)} does not succeed in these situations:<ul>${labels.map(item).join('')}</ul></li>`,
    );
  if (items.length === 0) items.push(item('The counts support no finding about a factor.'));
  items.unshift(...describeBudgetUse(summary).map(item));
  items.unshift(...comparisons.filter((rivalry) => rivalry.solver === solver).map(({ text }) => item(text)));

  const totals = [
    `Solves ${grouped(solved)} of ${counted(runs, 'problem')}`,
    stationary > solved && `ends at another stationary point on ${grouped(stationary - solved)}`,
    runs > stationary && `fails on ${grouped(runs - stationary)}`,
  ];
  return `<section><h3>${escape(solver)}</h3><p>${totals.filter(Boolean).join(', ')}.</p><ul>${items.join('')}</ul></section>`;
}

/** The warning about seconds then bears on the whole page. Otherwise it stands below the table that has them. */
const ranksBySeconds = ({ cost }: Analysis): boolean => cost === 'seconds';

function summarySection(analysis: Analysis): string {
  const table = summaryTable(analysis);
  const settings = settingsOf(analysis.runs, analysis);
  const latex = summaryLatex(analysis);
  const entry = ([name, value]: Setting): string => `<dt>${escape(name)}</dt><dd>${escape(value)}</dd>`;
  return `<h2 id="summary">Summary</h2>
<p>A false claim is a failed run that the solver called a success without having met its tolerance. ${escape(mediansNote(analysis))}</p>
<div class="scroll" id="summary-table">${tableOf(table)}</div>
${ranksBySeconds(analysis) ? '' : noteOf(analysis.timingWarning)}
<details id="latex"><summary>This table as LaTeX</summary><pre>${escape(latex)}</pre>
<a download="summary.tex" href="data:text/x-tex;base64,${Buffer.from(latex).toString('base64')}">Download summary.tex</a></details>
<dl id="settings">${settings.map(entry).join('')}</dl>`;
}

function performanceSection(analysis: Analysis): string {
  const other = analysis.success === 'solved' ? 'stationary' : 'solved';
  const others = `<p>The same, if success means ending at ${ENDS_AT[other]}.</p>
<div class="charts" id="other-performance"></div>`;
  return `<h2 id="profiles">Performance profiles</h2>
<p>The share of problems on which a solver succeeds within a factor of the best solver's cost (Dolan and Moré). Higher is better.</p>
<div class="charts" id="performance"></div>
${hasOtherPoints(analysis) ? others : ''}`;
}

const IDENTIFICATION_SECTION = `<h2 id="bounds">Identification</h2>
<p>The share of problems on which a solver has the right bounds from an evaluation on, through to its answer.
The active set is identified when it is on every bound that has a multiplier, and on none that is inactive at the solution.
Degenerate bounds have no multiplier, and are shown apart.</p>
<div class="charts" id="identification"></div>`;

const dataSection = ({ success }: Analysis): string => `<h2 id="data-profiles">Data profiles</h2>
<p>The share of problems on which f − f<sub>L</sub> falls to τ times its starting value within a budget (Moré and Wild).
f<sub>L</sub> is f* where the known solution is global, and otherwise the lowest value that any solver found.${success === 'solved' ? ' Only successes count.' : ''}</p>
<div class="charts" id="data"></div>`;

const BY_FACTOR = `Success is over all runs at each level, where other factors may differ too. Cost is over the problems on which
a solver succeeds at every level, with all else equal, and has no figure if there are none. Sizes are rounded to one digit.`;

const factorSection = ({ factors }: Analysis): string => `<h2 id="by-factor">By factor</h2>
<p>${factors.length > 0 ? BY_FACTOR : 'No factor varies in these runs.'}</p>
<div class="charts" id="factors"></div>`;

// The script restores the controls, together with the rows. A browser would restore the controls alone.
const RUNS_SECTION = `<h2 id="all-runs">Runs</h2>
<p>Failures come first, and a column's head sorts by it. Open a run for what is wrong with its point, its convergence history, its spec and the command that does it again.
${HOW_REPORTS_COUNT}</p>
<div class="controls">
<input type="search" id="search" placeholder="Filter, such as: failed far n=400" aria-label="Filter by words" autocomplete="off">
<select id="solver" aria-label="Solver" autocomplete="off"><option value="">All solvers</option></select>
<label><input type="checkbox" id="failures" autocomplete="off"> Unsuccessful only</label>
<button id="previous">Previous</button><button id="next">Next</button><span id="position" role="status"></span>
</div>
<div class="scroll"><table id="runs"><thead></thead><tbody></tbody></table></div>`;

const findingsSection = (analysis: Analysis): string => `<h2 id="solvers">Findings</h2>
<p>A finding about a factor compares problems that differ in that factor only, and appears only if chance is unlikely to explain it. A small suite can hide a real effect.</p>
<div id="findings">${analysis.solvers.map((summary) => solverCard(analysis, summary)).join('\n')}</div>`;

/** A link to each section, by its heading. */
function navigationFor(sections: string[]): string {
  const headings = sections.map((section) => /^<h2 id="(.*?)">(.*?)</.exec(section)!);
  return `<nav>${headings.map(([, id, title]) => `<a href="#${id}">${title}</a>`).join('')}</nav>`;
}

export function writeHtml(analysis: Analysis, script: string, write: Write): void {
  const { success, runs, problems, best, timingWarning } = analysis;
  const notes = analysis.notes.filter((note) => note !== timingWarning || ranksBySeconds(analysis));
  const hasIdentification = costsIn(runs).some((cost) => IDENTIFICATION.includes(cost));
  const sections = [
    summarySection(analysis),
    findingsSection(analysis),
    performanceSection(analysis),
    ...(hasIdentification ? [IDENTIFICATION_SECTION] : []),
    dataSection(analysis),
    factorSection(analysis),
    RUNS_SECTION,
  ];
  const data = JSON.stringify(pageDataOf(analysis));
  write(`${pageOpening('boxgen report')}
${best ? `<p class="lead">${escape(best)}</p>` : ''}
<p>${counted(runs.length, 'run')} on ${counted(problems, 'problem')}, each judged against the known solution. A run succeeds if it ends at ${ENDS_AT[success]}.</p>
${navigationFor(sections)}
${notes.map(noteOf).join('')}
<noscript><p class="note">The figures and the runs need JavaScript.</p></noscript>
${sections.join('\n')}
<script type="application/json" id="chart-data">${data.replaceAll('<', '\\u003c')}</script>
<script>${script.replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>
</html>
`);
}

// The report as one page that needs nothing else. Its words are written here; page/ draws the figures and the runs.
import type { Analysis, SolverSummary } from '../../../benchmark/analysis/analysis.js';
import { ENDS_AT } from '../../../benchmark/analysis/findings/sentences.js';
import { describeHardBases, describeSituation } from '../../../benchmark/analysis/findings/situations.js';
import { settingsOf, type Setting } from '../../../benchmark/analysis/settings.js';
import type { Success } from '../../../benchmark/run/types.js';
import { counted, grouped } from '../../../core/support/wording.js';
import type { Write } from '../../../io/files/access.js';
import { escape, noteOf, pageOpening, tableOf } from '../html/markup.js';
import { pageDataOf } from '../page-data/page-data.js';
import { summaryTable } from '../tables/tables.js';
import { mediansNote, summaryLatex } from './paper.js';

const item = (text: string): string => `<li>${escape(text)}</li>`;

function solverCard(analysis: Analysis, summary: SolverSummary): string {
  const { findings, comparisons, situations, success } = analysis;
  const { solver, runs, solved, stationary } = summary;
  const own = findings.filter((finding) => finding.solver === solver);
  const labels = situations.filter((situation) => situation.solver === solver).map(describeSituation);
  const ownRuns = analysis.runs.filter((run) => run.solver === solver);
  const items = [...own.map(({ text }) => text), ...describeHardBases(ownRuns, success)].map(item);
  if (labels.length > 0)
    items.push(
      `<li>${escape(solver)} does not succeed in these situations:<ul>${labels.map(item).join('')}</ul></li>`,
    );
  if (items.length === 0) items.push(item('The counts support no finding about a factor.'));
  items.unshift(...comparisons.filter((rivalry) => rivalry.solver === solver).map(({ text }) => item(text)));

  const totals = [
    `Solves ${grouped(solved)} of ${counted(runs, 'problem')}`,
    stationary > solved && `ends at another stationary point on ${grouped(stationary - solved)}`,
    runs > stationary && `fails on ${grouped(runs - stationary)}`,
  ];
  return `<section><h3>${escape(solver)}</h3><p>${totals.filter(Boolean).join(', ')}.</p><ul>${items.join('')}</ul></section>`;
}

function summarySection(analysis: Analysis): string {
  const table = summaryTable(analysis);
  const settings = settingsOf(analysis.runs);
  const latex = summaryLatex(analysis);
  const entry = ([name, value]: Setting): string => `<dt>${escape(name)}</dt><dd>${escape(value)}</dd>`;
  return `<h2>Summary</h2>
<p>A false claim is a failed run that the solver called a success without having met its tolerance. ${mediansNote(analysis)}</p>
<div class="scroll">${tableOf(table)}</div>
${noteOf(analysis.timingWarning)}
<details id="latex"><summary>This table as LaTeX</summary><pre>${escape(latex)}</pre>
<a download="summary.tex" href="data:text/x-tex;base64,${Buffer.from(latex).toString('base64')}">Download summary.tex</a></details>
<dl id="settings">${settings.map(entry).join('')}</dl>`;
}

function figureSections({ success, factors, timingWarning }: Analysis, dataSuccess?: Success): string {
  const other = success === 'solved' ? 'stationary' : 'solved';
  return `<noscript><p class="note">The figures and the runs need JavaScript.</p></noscript>
<h2>Performance profiles</h2>
<p>The share of problems on which a solver succeeds within a factor of the best solver's cost (Dolan and Moré). Higher is better.</p>
${noteOf(timingWarning)}
<div class="charts" id="performance"></div>
<p>The same, if success means ending at ${ENDS_AT[other]}.</p>
<div class="charts" id="other-performance"></div>
<h2>Data profiles</h2>
<p>The share of problems on which f − f* falls to τ times its starting value within a budget (Moré and Wild). Every call counts as one evaluation.${dataSuccess === 'solved' ? ' Only solved runs count.' : ''}</p>
<div class="charts" id="data"></div>
<h2>By factor</h2>
<p>${factors.length > 0 ? 'Success, and the median cost of the successes, over all runs at each level; other factors may differ too. Sizes are rounded to one digit.' : 'No factor varies in these runs.'}</p>
<div class="charts" id="factors"></div>`;
}

const RUNS_SECTION = `<h2>Runs</h2>
<p>Failures come first. Open a run for what is wrong with its point, its convergence history, its spec and the command that does it again.</p>
<div class="controls">
<input type="search" id="search" placeholder="Filter by words, such as: far saddle" aria-label="Filter by words">
<select id="solver" aria-label="Solver"><option>All solvers</option></select>
<label><input type="checkbox" id="failures"> Unsuccessful only</label>
<button id="previous">Previous</button><button id="next">Next</button><span id="position" role="status"></span>
</div>
<div class="scroll"><table id="runs"><thead></thead><tbody></tbody></table></div>`;

/** @param dataSuccess what a run must end as to count in the data profiles, if anything */
export function writeHtml(
  analysis: Analysis,
  dataSuccess: Success | undefined,
  script: string,
  write: Write,
): void {
  const { success, runs, problems, solvers, notes } = analysis;
  const data = JSON.stringify(pageDataOf(analysis, dataSuccess));
  write(`${pageOpening('boxgen report')}
<p>${counted(runs.length, 'run')} on ${counted(problems, 'problem')}, each judged against the known solution. A run succeeds if it ends at ${ENDS_AT[success]}.</p>
${notes.map(noteOf).join('')}
<h2>Findings</h2>
<p>A finding about a factor compares problems that differ in that factor only, and appears only if chance is unlikely to explain it. A small suite can hide a real effect.</p>
<div id="findings">${solvers.map((summary) => solverCard(analysis, summary)).join('\n')}</div>
${summarySection(analysis)}
${figureSections(analysis, dataSuccess)}
${RUNS_SECTION}
<script type="application/json" id="chart-data">${data.replaceAll('<', '\\u003c')}</script>
<script>${script.replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>
</html>
`);
}

// A comparison as one page that needs nothing else, not even JavaScript.
import type { Review } from '../../../benchmark/analysis/review.js';
import { HOW_REPORTS_COUNT } from '../../../playground/link.js';
import { ratiosChart } from '../figures/ratios.js';
import { inlineSvg, svgFile } from '../figures/svg-text.js';
import { escape, pageOpening, tableOf } from '../html/markup.js';
import { linkOf } from '../page-data/packed-runs.js';
import { captionOf, outlineOf, type Entry, type Section } from './outline.js';

const MOST_ENTRIES = 50;

const listOf = (lines: string[]): string =>
  `<ul>${lines.map((line) => `<li>${escape(line)}</li>`).join('')}</ul>`;

function entryOf({ problem, text, run, command }: Entry): string {
  const link = run && linkOf(run);
  const name = link ? `<a href="${escape(link)}" target="_blank">${escape(problem)}</a>` : escape(problem);
  const rerun = command
    ? `<details><summary>Run it again</summary><pre class="command">${escape(command)}</pre></details>`
    : '';
  return `<li><b>${name}</b>: ${escape(text)}${rerun}</li>`;
}

const sectionOf = ({ title, entries, rest }: Section): string =>
  `<h2>${title}</h2>\n<ul class="entries">${entries.map(entryOf).join('\n')}</ul>${rest ? `<p>${rest}</p>` : ''}`;

export function pageOf(review: Review): string {
  const { changes, verdict, summary, findings, sections, tables } = outlineOf(review, MOST_ENTRIES);
  const byFactor = `<h2>By factor</h2>
<p>All pairs at each level; other factors may differ too. Sizes are rounded to one digit.</p>
<div class="charts">${tables.map((table) => `<div class="scroll">${tableOf(table)}</div>`).join('\n')}</div>`;
  return `${pageOpening('boxgen compare')}
${changes.map((change) => `<p class="lead">${escape(change)}</p>`).join('')}
${listOf(summary)}
<h2>The gate</h2>
<p id="gate" class="${review.objections.length > 0 ? 'note' : ''}">${escape(verdict)}</p>
${findings.length > 0 ? `<h2>Findings</h2>${listOf(findings)}` : ''}
<h2>Problem by problem</h2>
<p>Bars above 1 are problems on which the new solver costs more. Point at a bar for its problem.
A link below opens the problem only, in the playground that <code>boxgen playground</code> starts. It does not repeat the run.</p>
<figure id="ratios">${inlineSvg(ratiosChart(review, captionOf(review)))}</figure>
${sections.length > 0 ? `<p>${HOW_REPORTS_COUNT}</p>` : ''}
${sections.map(sectionOf).join('\n')}
${tables.length > 0 ? byFactor : ''}
</html>
`;
}

export const figureOf = (review: Review): string => svgFile(ratiosChart(review, captionOf(review)));

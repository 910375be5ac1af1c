// A comparison as a comment for a pull request.
import type { Review } from '../../../benchmark/analysis/review.js';
import type { Cell, Table } from '../tables/tables.js';
import { outlineOf, type Entry, type Section } from './outline.js';

const MOST_ENTRIES = 10;
/** GitHub takes comments of 65,536 characters, and twenty commands must leave room for the rest. */
const LONGEST_COMMAND = 2000;
const MOST_LEVELS = 100;

const onOneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');

/** The word joiner keeps a forge from taking @name for a person, or #1 for an issue. */
const escape = (cell: Cell): string =>
  onOneLine(String(cell ?? '-'))
    .replace(/[\\`*_[\]<>|~&$]/g, '\\$&')
    .replace(/[@#](?=\w)/g, '$&&#8288;');

/** More backticks than the text has in a row. */
function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(longest + 1, least));
}

function codeSpan(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = fence.length > 1 ? ' ' : '';
  return `${fence}${padding}${onOneLine(text)}${padding}${fence}`;
}

function entryLines({ problem, text, command }: Entry): string[] {
  const line = `- ${codeSpan(problem)}: ${escape(text)}`;
  if (!command || command.length > LONGEST_COMMAND) return [line];
  const fence = fenceFor(command, 3);
  return [line, `  ${fence}sh`, `  ${command}`, `  ${fence}`];
}

const sectionParts = ({ title, entries, rest }: Section): string[] => [
  `### ${title}`,
  entries.flatMap(entryLines).join('\n'),
  ...(rest ? [rest] : []),
];

function tableOf({ head, rows }: Table): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const alignment = head.map((_, k) => (k === 0 ? '---' : '---:'));
  return [head.map(escape), alignment, ...rows.map((row) => row.map(escape))].map(line).join('\n');
}

const listOf = (lines: string[]): string => lines.map((line) => `- ${escape(line)}`).join('\n');

export function markdownOf(review: Review): string {
  const { changes, verdict, summary, findings, sections, tables } = outlineOf(review, MOST_ENTRIES);
  const shown = tables.filter(({ rows }) => rows.length <= MOST_LEVELS).map(tableOf);
  const parts = [
    '## boxgen compare',
    ...changes.map(escape),
    `**${escape(verdict)}**`,
    listOf(summary),
    ...(findings.length > 0 ? ['### Findings', listOf(findings)] : []),
    ...sections.flatMap(sectionParts),
    ...(shown.length > 0 ? ['<details><summary>By factor</summary>', ...shown, '</details>'] : []),
  ];
  return `${parts.join('\n\n')}\n`;
}

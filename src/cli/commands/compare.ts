import { existsSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { checkCost, termsIn, type CostOptions } from '../../benchmark/analysis/pairs/costs.js';
import { chooseSides } from '../../benchmark/analysis/pairs/sides.js';
import { review, reviewAsJson, type Review } from '../../benchmark/analysis/review.js';
import { BoxgenError } from '../../core/support/errors.js';
import { extensionOf, innerExtensionOf } from '../../io/files/access.js';
import { replaceFile } from '../../io/files/replace-file.js';
import { readBriefRuns } from '../../io/runs/runs-file.js';
import { addCostOptions } from '../options/costs.js';
import { checkExtension, examples, JSON_OPTION, repeated, toNumber } from '../options/values.js';
import { markdownOf } from '../render/comparison/markdown.js';
import { outlineOf, type Entry, type Section } from '../render/comparison/outline.js';
import { asUserRuns } from '../terminal/launcher.js';
import { print } from '../terminal/output.js';
import { owningOutputs } from '../terminal/own-outputs.js';
import { expandPatterns } from '../terminal/patterns.js';
import { USUAL_RESULT_FILE } from './bench/command.js';

interface Options extends CostOptions {
  solver?: string[];
  out?: string[];
  maxSlowdown: number;
  partial?: boolean;
  json?: boolean;
}

const MOST_ENTRIES = 5;

function toSlowdown(text: string): number {
  const value = text.includes('%') ? NaN : toNumber(text);
  if (value > 0) return value;
  throw new InvalidArgumentError('It must be a ratio above 0, such as 1.1 for 10% more evaluations.');
}

/** A solver may share its name with a program in the folder, so it is enough that one word names no file. */
function namesSolvers(words: string[]): boolean {
  if (words.some((word) => innerExtensionOf(word) === 'jsonl')) return false;
  return existsSync(USUAL_RESULT_FILE) && !words.every((word) => existsSync(word));
}

function filesAndSolvers(words: string[], named: string[]): { paths: string[]; solvers: string[] } {
  if (named.length > 2 || (named.length > 0 && words.length > 2))
    throw new BoxgenError(
      'invalid-argument',
      'Only two solvers can be compared. "boxgen report" takes more.',
    );
  if (words.length === 3) return { paths: [words[0]], solvers: words.slice(1) };
  if (words.length === 2 && named.length === 0 && namesSolvers(words))
    return { paths: [USUAL_RESULT_FILE], solvers: words };
  return { paths: words, solvers: named };
}

const entryLines = ({ problem, text, command }: Entry): string[] => [
  `  ${problem}: ${text}`,
  ...(command ? [`    rerun: ${asUserRuns(command)}`] : []),
];

const sectionLines = ({ title, entries, rest }: Section): string[] => [
  `${title}:`,
  ...entries.flatMap(entryLines),
  ...(rest ? [`  ${rest}`] : []),
];

/** The summary comes last, where a terminal leaves it in view. */
function describeReview(reviewed: Review, written: string[]): string {
  const { changes, verdict, summary, findings, sections } = outlineOf(reviewed, MOST_ENTRIES);
  const files = written.length > 0 ? [`Wrote ${written.join(', ')}`] : [];
  const paragraphs = [...sections.map(sectionLines), summary, findings, [...files, ...changes, verdict]];
  return paragraphs
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

async function contentsOf(path: string, reviewed: Review): Promise<string> {
  if (extensionOf(path) === 'md') return markdownOf(reviewed);
  // Plot is large, so only the commands that draw load it.
  const { figureOf, pageOf } = await import('../render/comparison/page.js');
  return extensionOf(path) === 'svg' ? figureOf(reviewed) : pageOf(reviewed);
}

async function runCompare(
  words: string[],
  { solver = [], out = [], maxSlowdown, partial = false, success, cost, weights, json }: Options,
): Promise<void> {
  for (const path of out) checkExtension('--out', path, ['md', 'html', 'htm', 'svg']);
  const { paths, solvers } = filesAndSolvers(words, solver);
  const files = paths.map((path) => ({ path, runs: readBriefRuns(path).runs }));
  const sides = chooseSides(files, solvers);
  const terms = termsIn({ success, cost, weights });
  checkCost(terms.cost, [...sides.old.runs, ...sides.new.runs], '--cost');
  const reviewed = review(sides, terms, { maxSlowdown, partial });
  await owningOutputs(out, async () => {
    for (const path of out) {
      const contents = await contentsOf(path, reviewed);
      replaceFile(path, (write) => write(contents));
    }
  });
  print(json, json && { ...reviewAsJson(reviewed), written: out }, () => describeReview(reviewed, out));
  if (reviewed.objections.length > 0) process.exitCode = 1;
}

const FORMS = `
Forms:
  boxgen compare OLD NEW       two result files, or two solvers in ${USUAL_RESULT_FILE}
  boxgen compare FILE          a solver's last version with the earlier one that shares most problems
  boxgen compare FILE OLD NEW  two solvers in one file

The status is 1 if a problem newly fails or is missing from the new side, if the new solver
succeeds on none, or if the mean ratio of costs is above --max-slowdown.`;

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('compare two solvers, or two versions of one, problem by problem')
    .usage('[options] OLD NEW | FILE | FILE OLD NEW')
    .argument('<file>')
    .argument('[second]')
    .argument('[third]')
    .option(
      '--solver <name>',
      'the solver to compare, where there are several; twice for an old and a new name',
      repeated,
    )
    .option(
      '--max-slowdown <ratio>',
      'the highest mean ratio of costs that passes; 1.1 allows 10% more',
      toSlowdown,
      1.1,
    )
    .option('--partial', 'pass although the new side lacks some problems of the old one');
  addCostOptions(command)
    .option(
      '--out <file>',
      'write Markdown (.md), a page (.html) or its plot (.svg); may be repeated',
      repeated,
    )
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      `${FORMS}\n${examples(
        'boxgen compare runs.jsonl',
        'boxgen compare main.jsonl branch.jsonl --max-slowdown 1.05 --out comment.md',
        'boxgen compare runs.jsonl spg newton-cg --out comparison.html',
      )}`,
    )
    .action((_file, _second, _third, options: Options) => runCompare(expandPatterns(command.args), options));
}

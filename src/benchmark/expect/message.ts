// What expectSolves says when it rejects. A test runner prints it whole, so it is kept short.
import { holdsFunctions } from '../../core/spec/parse.js';
import { groupBy } from '../../core/support/group-by.js';
import { plainHeading } from '../naming/headings.js';
import { shortSpec } from '../naming/short-spec.js';
import { succeeded, type Judged, type Run, type Success } from '../run/types.js';
import type { KnownFailure } from './known-failures.js';

/** What is needed of a run, which may also have been made in another language. */
export type Ending = Judged & Pick<Run, 'solver' | 'spec' | 'explanation' | 'message'>;

/** How a message points to a problem, in the terms of the language that its reader tests in. */
export interface Naming {
  /** Given the spec as JSON. */
  bySpec(json: string): string;
  /** Given the problem in words, and its place among `count` problems. */
  byPlace(heading: string, place: number, count: number): string;
}

const IN_JAVASCRIPT: Naming = {
  bySpec: (json) => `generate(${json})`,
  byPlace: (heading, place) => `${heading}, expandSuite(suite).specs[${place}]`,
};

type HeadingAt = (place: number) => string;

/** This leaves room below 2,000 characters for the line that counts the failures left out. */
const LONGEST_MESSAGE = 1950;
const LONGEST_PASSES = 420;
const LONGEST_SITUATIONS = 650;
const LONGEST_NAME = 80;
const LONGEST_SPEC = 220;
const LONGEST_CAUSE = 280;

function clipped(text: string, longest: number): string {
  const [line] = text.split(/[\r\n]/);
  return line.length <= longest ? line : `${line.slice(0, longest - 3)}...`;
}

/** As many lines as fit, and then a count of the rest. A line is made only if it is tried. */
function fitted<Item>(items: Item[], lineOf: (item: Item) => string, room: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const line = lineOf(item);
    room -= line.length + 1;
    if (room < 0) break;
    lines.push(line);
  }
  const rest = items.length - lines.length;
  return rest > 0 ? [...lines, `... and ${rest} more.`] : lines;
}

/** The problem's spec, or its place in the suite where that would be long or cannot be written. */
function headingOf(runs: Ending[], place: number, naming: Naming): string {
  const { spec } = runs[place];
  const { label = '', ...unlabelled } = spec;
  const isWritable = !holdsFunctions(spec) && JSON.stringify(spec).length <= 10 * LONGEST_SPEC;
  const text = isWritable ? JSON.stringify(shortSpec(unlabelled)) : undefined;
  if (text === undefined || text.length > LONGEST_SPEC || clipped(label, LONGEST_NAME) !== label)
    return naming.byPlace(clipped(plainHeading(spec), LONGEST_NAME), place, runs.length);
  return `${label && `${label}, `}${naming.bySpec(text)}`;
}

function failureLine(run: Ending, heading: string): string {
  const cause = clipped(run.explanation ?? run.message ?? '', LONGEST_CAUSE);
  return `- ${heading}: ${run.outcome}${cause && `: ${cause}`}`;
}

function situationLines(runs: Ending[], failed: number[]): string[] {
  const labelled = failed.filter((place) => runs[place].spec.label);
  if (labelled.length === 0) return [];
  const byLabel = [...groupBy(labelled, (place) => runs[place].spec.label!)];
  const lineOf = ([label, places]: [string, number[]]): string => {
    const total = runs.filter(({ spec }) => spec.label === label).length;
    return `  ${clipped(label, LONGEST_NAME)} (${places.length} of ${total})`;
  };
  return ['The situations that failed:', ...fitted(byLabel, lineOf, LONGEST_SITUATIONS)];
}

function passLines(runs: Ending[], passing: KnownFailure[], headingAt: HeadingAt): string[] {
  if (passing.length === 0) return [];
  const lineOf = ({ label, places: [place] }: KnownFailure): string =>
    `- ${label === undefined ? headingAt(place) : clipped(label, LONGEST_NAME)}`;
  const title = `${clipped(runs[0].solver, LONGEST_NAME)} now passes these, so take them out of "except":`;
  return [title, ...fitted(passing, lineOf, LONGEST_PASSES)];
}

/**
 * @param failed the places of the runs that failed, and were not known to
 * @param passing the known failures of which every run succeeded
 */
function expectationMessage(
  runs: Ending[],
  failed: number[],
  passing: KnownFailure[],
  naming: Naming,
): string {
  const headingAt: HeadingAt = (place) => headingOf(runs, place, naming);
  const passes = passLines(runs, passing, headingAt);
  if (failed.length === 0) return passes.join('\n');
  const title = `${clipped(runs[0].solver, LONGEST_NAME)} failed on ${failed.length} of ${runs.length} problems.`;
  const situations = situationLines(runs, failed);
  const room = LONGEST_MESSAGE - [title, ...situations, ...passes].join('\n').length;
  const failures = fitted(failed, (place) => failureLine(runs[place], headingAt(place)), room);
  return [title, ...failures, ...situations, ...passes].join('\n');
}

/** Undefined if the runs are as expected. `failed` has the places of those that failed, and were not known to. */
export function unmetExpectation(
  runs: Ending[],
  known: KnownFailure[],
  success: Success,
  naming: Naming = IN_JAVASCRIPT,
): { message: string; failed: number[] } | undefined {
  const hasFailed = (place: number): boolean => !succeeded(runs[place], success);
  const excused = new Set(known.flatMap(({ places }) => places));
  const failed = [...runs.keys()].filter((place) => hasFailed(place) && !excused.has(place));
  const passing = known.filter(({ places }) => !places.some(hasFailed));
  if (failed.length === 0 && passing.length === 0) return undefined;
  return { message: expectationMessage(runs, failed, passing, naming), failed };
}

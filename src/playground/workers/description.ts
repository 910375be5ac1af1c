// What the page says of a problem in words and numbers.
import { cutestNotes } from '../../benchmark/cutest/notes.js';
import { errorInWords } from '../../core/problem/layout/accuracy.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { brief, grouped } from '../../core/support/wording.js';
import { binsOf } from './bins.js';
import type { Description, Variables } from '../problem/messages.js';
import { staleDataWarning } from '../problem/standard.js';
import type { Residuals } from './residuals.js';
import { unusedWarnings } from './unused.js';

const DIGITS = 8;

/** Never padded with zeros that would pass for digits. */
const toDigits = (value: number): string =>
  Math.abs(value) < 1e8 ? String(Number(value.toPrecision(DIGITS))) : brief(value, DIGITS);

function factsOf(
  { n, partition: { lower, upper, fixed }, solution }: Problem,
  residuals: Residuals,
  milliseconds: number,
): [string, string][] {
  const isFixed = new Set(fixed);
  const degenerate = [...lower, ...upper].filter(
    (i) => !isFixed.has(i) && solution.lowerMultipliers[i] + solution.upperMultipliers[i] === 0,
  ).length;
  return [
    ['Variables', grouped(n)],
    ['Active bounds', grouped(lower.length + upper.length)],
    ['Degenerate', grouped(degenerate)],
    ...(fixed.length > 0 ? [['Fixed', grouped(fixed.length)] as [string, string]] : []),
    ...(residuals.inWords ? [['Sum of squares', residuals.inWords] as [string, string]] : []),
    ['Minimum f*', toDigits(solution.value)],
    ['Guarantee', solution.guarantee],
    ['Error of the solution', errorInWords(solution.error)],
    ['Generated in', `${grouped(Math.max(milliseconds, 1))} ms`],
  ];
}

/** Copies, since a view would take all of WebAssembly's memory with it to the page. */
function variablesOf({ n, lower, upper, x0, partition, solution }: Problem): Variables {
  const side = new Int8Array(n);
  for (const i of partition.lower) side[i] = 1;
  for (const i of partition.upper) side[i] = -1;
  return {
    lower: lower.slice(),
    upper: upper.slice(),
    solution: solution.x.slice(),
    start: x0.slice(),
    side,
    multiplier: solution.lowerMultipliers.map((ofLower, i) => ofLower + solution.upperMultipliers[i]),
  };
}

export function descriptionOf(problem: Problem, residuals: Residuals, milliseconds: number): Description {
  return {
    facts: factsOf(problem, residuals, milliseconds),
    guarantee: problem.solution.guarantee,
    warnings: [staleDataWarning(problem.spec) ?? [], unusedWarnings(problem), problem.warnings].flat(),
    notes: cutestNotes(problem),
    whyNoResiduals: residuals.whyNone,
    bins: binsOf(problem),
    variables: variablesOf(problem),
  };
}

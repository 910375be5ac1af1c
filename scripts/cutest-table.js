// `npm run docs` writes the tables of docs/cutest.md by generating every problem, and prints the time that took.
import { fileURLToPath } from 'node:url';
import { cutestNotes, expandSuite } from '../dist/benchmark.js';
import { curvature, generate } from '../dist/index.js';
import { replaceSection } from './sections.js';

const HEAD = ['Name', 'n', 'f\\*', 'Guarantee', 'Fixed', 'Active', 'Degenerate', 'Condition', 'Notes'];
/** A smaller f* is the rounding of a sum of squares whose minimum is 0. */
const AS_GOOD_AS_ZERO = 1e-18;

function written(number, digits) {
  const rounded = Number(number.toPrecision(digits));
  const text = Math.abs(rounded) < 10 ** Math.max(digits, 4) ? String(rounded) : rounded.toExponential();
  return text.replace('+', '');
}

function conditionOf(problem) {
  const { condition, converged } = curvature(problem, { tolerance: 1e-3 });
  if (Number.isNaN(condition)) return '';
  if (condition === Infinity) return 'singular';
  return `${converged ? '' : '≥ '}${written(condition, 2)}`;
}

/** The cells up to the guarantee, which say which minimiser the problem has. */
export function solutionCells({ spec, n, solution: { value, guarantee } }) {
  return [spec.label, n, Math.abs(value) < AS_GOOD_AS_ZERO ? 0 : written(value, 10), guarantee];
}

function cellsOf(problem) {
  const { lower, upper, partition, solution } = problem;
  const active = [...partition.lower, ...partition.upper].filter((i) => lower[i] < upper[i]);
  const degenerate = active.filter((i) => solution.lowerMultipliers[i] + solution.upperMultipliers[i] === 0);
  const counts = [partition.fixed, active, degenerate].map(({ length }) => length);
  const notes = cutestNotes(problem).join(' ').replaceAll('*', '\\*');
  return [...solutionCells(problem), ...counts, conditionOf(problem), notes];
}

const tableOf = (rows) =>
  [HEAD, HEAD.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function rowsOf(suite) {
  let seconds = 0;
  const rows = expandSuite(suite).specs.map((spec) => {
    const before = process.cpuUsage();
    const problem = generate(spec);
    const { user, system } = process.cpuUsage(before);
    seconds += (user + system) / 1e6;
    return cellsOf(problem);
  });
  console.log(`Generating ${suite} took ${seconds.toFixed(1)} s of CPU time.`);
  return rows;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const small = rowsOf('cutest-small');
  const usual = rowsOf('cutest');
  const isOtherSize = ([, n], k) => n !== usual[k][1];
  replaceSection('docs/cutest.md', 'cutest', tableOf(usual));
  replaceSection('docs/cutest.md', 'cutest-small', tableOf(small.filter(isOtherSize)));
}

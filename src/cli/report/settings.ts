// What the runs were made with: all that a paper must state beside the results.
import { canonical } from '../../benchmark/identity.js';
import type { Run } from '../../benchmark/run-types.js';
import { grouped } from '../../core/support/wording.js';
import { counted } from './sentences.js';
import { groupBy } from './statistics.js';

export type Setting = [name: string, value: string];

/** Twelve digits hide the rounding in a derived tolerance such as 0.1 * 1e-5. */
const exponential = (value: number): string => Number(value.toPrecision(12)).toExponential();

const tolerancesOf = ({ tolerances }: Run): string =>
  Object.entries(tolerances)
    .map(([name, value]) => `${name} ${exponential(value)}`)
    .join(', ');

const budgetOf = ({ budget }: Run): string =>
  `${grouped(budget.evaluations)} evaluations and ${budget.seconds} s`;

/** The one value that the runs share, or else each value with its number of runs. */
function valuesIn(runs: Run[], valueOf: (run: Run) => string): string {
  const groups = [...groupBy(runs, valueOf)];
  if (groups.length === 1) return groups[0][0];
  return groups.map(([value, alike]) => `${value} (${counted(alike.length, 'run')})`).join('; ');
}

function variantOf({ options, solverVersion }: Run): string {
  const parts = [options && `options ${canonical(options)}`, solverVersion && `version ${solverVersion}`];
  return parts.filter(Boolean).join(', ') || 'no version recorded';
}

export function settingsOf(runs: Run[]): Setting[] {
  const described = [...groupBy(runs, ({ solver }) => solver)].filter(([, own]) =>
    own.some(({ options, solverVersion }) => options ?? solverVersion),
  );
  return [
    ['Tolerances', valuesIn(runs, tolerancesOf)],
    ['Budget of a run', valuesIn(runs, budgetOf)],
    ['Run with', valuesIn(runs, ({ packageVersion }) => `boxgen ${packageVersion}`)],
    ...described.map(([solver, own]): Setting => [`Solver ${solver}`, valuesIn(own, variantOf)]),
  ];
}

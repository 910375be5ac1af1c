// What the runs were made with: all that a paper must state beside the results.
import { RULES_VERSION } from '../../core/judge/index.js';
import { groupBy } from '../../core/support/group-by.js';
import { counted, grouped } from '../../core/support/wording.js';
import { canonical, oncePerConstant } from '../run/identity.js';
import type { Run } from '../run/types.js';
import { describeWeights, type Terms } from './pairs/costs.js';

export type Setting = [name: string, value: string];

/** Twelve digits hide the rounding in a derived tolerance such as 0.1 * 1e-5. */
const exponential = (value: number): string => Number(value.toPrecision(12)).toExponential();

const describeTolerances = oncePerConstant((tolerances: Run['tolerances']): string =>
  Object.entries(tolerances)
    .map(([name, value]) => `${name} ${exponential(value)}`)
    .join(', '),
);

const describeBudget = oncePerConstant(
  ({ evaluations, seconds }: Run['budget']): string => `${grouped(evaluations)} evaluations and ${seconds} s`,
);

/** The one value that the runs share, or else each value with its number of runs. */
function valuesIn(runs: Run[], valueOf: (run: Run) => string): string {
  const groups = [...groupBy(runs, valueOf)];
  if (groups.length === 1) return groups[0][0];
  return groups.map(([value, alike]) => `${value} (${counted(alike.length, 'run')})`).join('; ');
}

const rulesOf = ({ rulesVersion }: Run): string => `rules version ${rulesVersion}`;

/** Where the verdicts are not all those that this boxgen would give. */
export function rulesNote(runs: Run[]): string | undefined {
  if (runs.every(({ rulesVersion }) => rulesVersion === RULES_VERSION)) return undefined;
  const isMixed = runs.some(({ rulesVersion }) => rulesVersion !== runs[0].rulesVersion);
  const finding = isMixed
    ? `The runs were judged by different rules, so their verdicts may not be comparable: ${valuesIn(runs, rulesOf)}.`
    : `The runs were judged by ${valuesIn(runs, rulesOf)}; this boxgen has rules version ${RULES_VERSION}.`;
  return `${finding} "boxgen bench" does again those that older rules judged.`;
}

/** Where some runs are from before a value and a gradient at one point counted once. */
export function countingNote(runs: Run[]): string | undefined {
  const older = runs.filter(({ measures }) => measures && !measures.charged);
  if (older.length === 0) return undefined;
  const apart = older.filter(({ measures }) => {
    const { value, gradient, valueAndGradient } = measures!.evaluations;
    return [value, gradient, valueAndGradient].filter((calls) => calls > 0).length > 1;
  });
  const solvers = [...new Set(apart.map(({ solver }) => solver))].sort();
  const effect =
    solvers.length > 0
      ? `That may overstate the cost of ${solvers.join(', ')} up to twice`
      : 'That changes no cost here';
  return (
    `${grouped(older.length)} of the runs are from an older boxgen, which counted a value and a gradient at one point twice. ${effect}. ` +
    'They have no figures of identification. "boxgen bench --fresh" does them again.'
  );
}

function variantOf({ options, solverVersion, solverSoftware }: Run): string {
  const parts = [
    solverSoftware,
    options && `options ${canonical(options)}`,
    solverVersion && `version ${solverVersion}`,
  ];
  return parts.filter(Boolean).join(', ') || 'no version recorded';
}

export function settingsOf(runs: Run[], terms: Terms): Setting[] {
  const described = [...groupBy(runs, ({ solver }) => solver)].filter(([, own]) =>
    own.some(({ options, solverVersion, solverSoftware }) => options ?? solverVersion ?? solverSoftware),
  );
  return [
    [
      "Tolerances, in each problem's own units",
      valuesIn(runs, ({ tolerances }) => describeTolerances(tolerances)),
    ],
    ['Budget of a run', valuesIn(runs, ({ budget }) => describeBudget(budget))],
    ['Weights', describeWeights(terms)],
    ['Run with', valuesIn(runs, ({ packageVersion }) => `boxgen ${packageVersion}`)],
    ['Judged by', valuesIn(runs, rulesOf)],
    ...described.map(([solver, own]): Setting => [`Solver ${solver}`, valuesIn(own, variantOf)]),
  ];
}

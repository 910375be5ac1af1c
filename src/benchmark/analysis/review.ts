// A comparison with all that the command adds to it: the gate, the factors and the warnings.
import { brief, briefApart, counted } from '../../core/support/wording.js';
import { rerunCommand } from '../naming/rerun.js';
import { succeeded, reasonOf, type Run } from '../run/types.js';
import { factorResultsOf, type FactorResults } from './findings/of-comparison.js';
import { compareRuns, type Comparison, type Pair } from './pairs/compare.js';
import { costOf, hasCost, shortNameOf, wordsOf, type CostOptions, type Terms } from './pairs/costs.js';
import type { Side, Sides } from './pairs/sides.js';
import { countingNote } from './settings.js';
import { timingWarningOn } from './timing.js';

export interface Gate {
  maxSlowdown: number;
  /** Whether the new side may lack problems of the old one. */
  partial: boolean;
}

export interface Review extends Comparison, FactorResults, Gate {
  sides: Sides;
  /** Why the comparison fails. Empty if it passes. */
  objections: string[];
  notes: string[];
}

/** The mean of equal ratios comes back from their logarithms a few ulps off. */
const ROUNDING = 1e-12;

const whereBothSucceed = ({ pairs, success }: Comparison): Pair[] =>
  pairs.filter((pair) => succeeded(pair.old, success) && succeeded(pair.new, success));

/** The pairs that both succeed on, but in which one side has the cost and the other never gets there. No ratio shows those. */
export function costOnlyOn(side: 'old' | 'new', comparison: Comparison): Pair[] {
  const other = side === 'old' ? 'new' : 'old';
  return whereBothSucceed(comparison).filter(
    (pair) => Number.isFinite(costOf(pair[side], comparison)) && costOf(pair[other], comparison) === Infinity,
  );
}

function objectionsToCost(comparison: Comparison, maxSlowdown: number): string[] {
  const { ratio, cost } = comparison;
  const { noun, goal } = wordsOf(cost);
  const name = shortNameOf(cost);
  const lost = costOnlyOn('old', comparison);
  const objections: string[] = [];
  if (lost.length > 0)
    objections.push(`only the new run fails to ${goal} on ${counted(lost.length, 'problem')}`);
  else if (ratio === null && whereBothSucceed(comparison).length > 0)
    objections.push(
      `no pair has a value of ${name} on both sides, so nothing shows what the new solver costs`,
    );
  if (ratio !== null && ratio > maxSlowdown * (1 + ROUNDING)) {
    const [mean] = briefApart(ratio, maxSlowdown, 3);
    objections.push(`the mean ratio of ${noun}, ${mean}, is above ${maxSlowdown}`);
  }
  return objections;
}

function objectionsTo(comparison: Comparison, { maxSlowdown, partial }: Gate): string[] {
  const { pairs, unpaired, newlyFailed, success } = comparison;
  const objections: string[] = [];
  if (newlyFailed.length > 0) objections.push(`${counted(newlyFailed.length, 'problem')} newly failed`);
  else if (!pairs.some((pair) => succeeded(pair.new, success)))
    objections.push('neither solver succeeds on any problem, so nothing shows that the new one works');
  const missing = unpaired.filter(({ side }) => side === 'old');
  if (missing.length > 0 && !partial)
    objections.push(
      `the new side lacks ${counted(missing.length, 'problem')} of the old one (--partial allows that)`,
    );
  return [...objections, ...objectionsToCost(comparison, maxSlowdown)];
}

function notesOn(comparison: Comparison): string[] {
  const { pairs, newlyFailed, success, cost } = comparison;
  const note = (some: Pair[], text: string): string[] =>
    some.length > 0 ? [`On ${counted(some.length, 'problem')}, ${text}`] : [];
  const differing = (field: keyof Run): Pair[] => pairs.filter((pair) => pair.old[field] !== pair.new[field]);
  const strayed = pairs.filter(
    (pair) => succeeded(pair.old, 'solved') && succeeded(pair.new) && !succeeded(pair.new, 'solved'),
  );
  return [
    ...note(
      pairs.filter((pair) => !succeeded(pair.old, success) && !succeeded(pair.new, success)),
      'neither run succeeds.',
    ),
    ...note(
      success === 'stationary' ? strayed : [],
      'the old run found the known solution, and the new one another stationary point. With --success solved, that fails.',
    ),
    ...note(
      whereBothSucceed(comparison).filter(
        (pair) => hasCost(pair.old, comparison) !== hasCost(pair.new, comparison),
      ),
      `${shortNameOf(cost)} applies to only one of the two runs, and is not compared.`,
    ),
    ...note(
      newlyFailed.filter((pair) => pair.new.outcome === 'time-limit'),
      'the new run ran out of time, which depends on the machine.',
    ),
    ...note(
      differing('rulesVersion'),
      'the runs were judged by different rules, so their verdicts may not be comparable. "boxgen bench" does the older ones again.',
    ),
    ...note(differing('packageVersion'), 'the runs come from different versions of boxgen.'),
  ];
}

function notesOnMeasuring({ pairs, cost }: Comparison): string[] {
  // The two sides may have one name.
  const runs = pairs.flatMap((pair) => [
    { ...pair.old, solver: 'the old solver' },
    { ...pair.new, solver: 'the new solver' },
  ]);
  return [countingNote(runs), cost === 'seconds' ? timingWarningOn(runs) : undefined].filter(
    (note) => note !== undefined,
  );
}

function notesOnSides({ passedOver = [] }: Sides): string[] {
  if (passedOver.length === 0) return [];
  const versions = passedOver.map(
    ({ runs }) => `${runs.at(-1)!.solverVersion ?? 'one without a version'} (${counted(runs.length, 'run')})`,
  );
  return [`Passed over, as later versions than the old one that make fewer pairs: ${versions.join(', ')}.`];
}

/** From here on, a limit is more likely a percentage than a ratio. */
const LIKELY_PERCENTAGE = 5;

function notesOnLimit(limit: number, { cost }: Comparison): string[] {
  if (limit >= 1 && limit < LIKELY_PERCENTAGE) return [];
  const share = limit < 1 ? limit : limit / 100;
  const effect =
    limit < 1 ? 'asks for a lower cost than before' : `allows ${limit} times the ${wordsOf(cost).noun}`;
  return [
    `--max-slowdown is a ratio, so ${limit} ${effect}. To allow ${brief(100 * share, 6)}% more, give ${brief(1 + share, 6)}.`,
  ];
}

export function review(sides: Sides, options: CostOptions, gate: Gate): Review {
  const comparison = compareRuns(sides.old.runs, sides.new.runs, options);
  return {
    ...comparison,
    ...factorResultsOf(comparison),
    sides,
    ...gate,
    objections: objectionsTo(comparison, gate),
    notes: [
      ...notesOnSides(sides),
      ...notesOn(comparison),
      ...notesOnMeasuring(comparison),
      ...notesOnLimit(gate.maxSlowdown, comparison),
    ],
  };
}

function sideAsJson({ file, runs }: Side): object {
  const { solver, solverVersion, options } = runs.at(-1)!;
  return { file, solver, solverVersion, options, runs: runs.length };
}

const runAsJson = (run: Run, terms: Terms): object => ({
  outcome: run.outcome,
  reason: reasonOf(run),
  evaluations: run.measures?.evaluations.total ?? null,
  cost: costOf(run, terms) ?? null,
  message: run.message,
  explanation: run.explanation,
});

const pairAsJson = (pair: Pair, file: string, terms: Terms): object => ({
  problem: pair.problem,
  ratio: pair.ratio,
  old: runAsJson(pair.old, terms),
  new: runAsJson(pair.new, terms),
  spec: pair.new.spec,
  rerun: rerunCommand(pair.new, file),
});

/** What --json prints. The runs' histories are left to the result files. */
export function reviewAsJson(reviewed: Review): object {
  const { sides, success, maxSlowdown, partial, objections, wins, losses, ties, ratio, interval } = reviewed;
  const { cost, weights, bases, firstOrder, findings, factors, notes } = reviewed;
  const asJson = (pair: Pair): object => pairAsJson(pair, sides.new.file, reviewed);
  return {
    passed: objections.length === 0,
    objections,
    old: sideAsJson(sides.old),
    new: sideAsJson(sides.new),
    ...{ success, maxSlowdown, partial, pairs: reviewed.pairs.length, wins, losses, ties, ratio, interval },
    ...{ cost, weights, bases, firstOrder },
    newlyFailed: reviewed.newlyFailed.map(asJson),
    newlySolved: reviewed.newlySolved.map(asJson),
    regressions: reviewed.regressions.map(asJson),
    unpaired: reviewed.unpaired.map(({ problem, side, reason }) => ({ problem, side, reason })),
    findings,
    factors,
    notes,
  };
}

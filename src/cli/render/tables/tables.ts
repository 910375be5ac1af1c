// The tables of a report, as cells. Each output format escapes them in its own way.
import type { Analysis, ProfileSet } from '../../../benchmark/analysis/analysis.js';
import { exactLevelOf, FACTORS } from '../../../benchmark/analysis/factors/factors.js';
import { EVALUATION_KINDS } from '../../../benchmark/run/kinds.js';
import { reasonOf, type Run } from '../../../benchmark/run/types.js';

export type Cell = string | number | boolean | null | undefined;

export interface Table {
  head: string[];
  rows: Cell[][];
}

/** Its rows are made as they are read, and can be read once. */
export interface LongTable {
  head: string[];
  rows: Iterable<Cell[]>;
}

export const twoDigits = (value: number | null | undefined): number | undefined =>
  typeof value === 'number' ? Number(value.toPrecision(2)) : undefined;

export const threeDigits = (value: number | null): number | undefined =>
  value === null ? undefined : Number(value.toPrecision(3));

export function summaryTable({ solvers }: Analysis): Table {
  return {
    head: [
      'solver',
      'runs',
      'solved',
      'other stationary',
      'failed',
      'false claims',
      'calls outside',
      'median evaluations',
      'median seconds',
    ],
    rows: solvers.map(
      ({
        solver,
        runs,
        solved,
        stationary,
        falseClaims,
        callsOutsideBox,
        medianEvaluations,
        medianSeconds,
      }) => [
        solver,
        runs,
        solved,
        stationary - solved,
        runs - stationary,
        falseClaims,
        callsOutsideBox,
        medianEvaluations,
        twoDigits(medianSeconds),
      ],
    ),
  };
}

export function rivalsTable({ comparisons }: Analysis): Table {
  return {
    head: ['solver', 'against', 'pairs', 'gained', 'lost', 'wins', 'losses', 'mean ratio', '95% interval'],
    rows: comparisons.map(({ solver, against, pairs, gained, lost, wins, losses, ratio, interval }) => [
      ...[solver, against, pairs, gained, lost, wins, losses],
      ratio?.toFixed(2),
      interval?.map((end) => end.toFixed(2)).join(' to '),
    ]),
  };
}

export function factorTable({ factor, rows }: Analysis['factors'][number]): Table {
  return {
    head: [factor, 'solver', 'runs', 'solved', 'other stationary', 'median evaluations'],
    rows: rows.map(({ level, solver, runs, solved, stationary, medianEvaluations }) => [
      level,
      solver,
      runs,
      solved,
      stationary - solved,
      medianEvaluations,
    ]),
  };
}

type Column = (run: Run) => Cell;

const RUN_COLUMNS: Record<string, Column> = {
  solver: (run) => run.solver,
  ...Object.fromEntries(
    Object.keys(FACTORS).map((name): [string, Column] => [name, (run) => exactLevelOf(name, run.spec)]),
  ),
  outcome: (run) => run.outcome,
  claimedSuccess: (run) => run.claimedSuccess,
  evaluations: (run) => run.measures?.evaluations.total,
  ...Object.fromEntries(
    EVALUATION_KINDS.map((kind): [string, Column] => [
      `${kind}Calls`,
      (run) => run.measures?.evaluations[kind],
    ]),
  ),
  solverSeconds: (run) => run.measures?.seconds.solver,
  evaluationSeconds: (run) => run.measures?.seconds.evaluation,
  callsOutsideBox: (run) => run.measures?.callsOutsideBox,
  identifiedFrom: (run) => run.measures?.identifiedFrom,
  projectedGradientNorm: (run) => run.verdict?.projectedGradientNorm,
  valueGap: (run) => run.verdict?.valueGap,
  distance: (run) => run.verdict?.distance,
  message: (run) => run.message,
  spec: (run) => JSON.stringify(run.spec),
  // New columns go last, since scripts may count them.
  reason: reasonOf,
  askedTolerance: (run) => run.askedTolerance,
  rulesVersion: (run) => run.rulesVersion,
  solverSoftware: (run) => run.solverSoftware,
  explanation: (run) => run.explanation,
};

export function runsTable({ runs, fields }: Analysis): LongTable {
  const columns = [
    ...Object.values(RUN_COLUMNS),
    ...fields.map(
      (field): Column =>
        (run) =>
          exactLevelOf(field, run.spec),
    ),
  ];
  function* rows(): Generator<Cell[]> {
    for (const run of runs) yield columns.map((column) => column(run));
  }
  return { head: [...Object.keys(RUN_COLUMNS), ...fields], rows: rows() };
}

export function profilesTable(sets: ProfileSet[]): LongTable {
  function* rows(): Generator<Cell[]> {
    for (const { kind, measure, profiles } of sets)
      for (const { solver, points } of profiles)
        for (const { x, share } of points) yield [kind, measure, solver, x, share];
  }
  return { head: ['profile', 'measure', 'solver', 'x', 'share'], rows: rows() };
}

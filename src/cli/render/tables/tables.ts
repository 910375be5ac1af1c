// The tables of a report, as cells. Each output format escapes them in its own way.
import type { Analysis, ProfileSet } from '../../../benchmark/analysis/analysis.js';
import { exactLevelOf, FACTORS } from '../../../benchmark/analysis/factors/factors.js';
import { EVALUATION_KINDS, reasonOf, type Run } from '../../../benchmark/run/types.js';

export type Cell = string | number | boolean | null | undefined;

export interface Table {
  head: string[];
  rows: Cell[][];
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
    Object.entries(FACTORS).map(([name, level]): [string, Column] => [name, (run) => level(run.spec)]),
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

export function runsTable({ runs, fields }: Analysis): Table {
  return {
    head: [...Object.keys(RUN_COLUMNS), ...fields],
    rows: runs.map((run) => [
      ...Object.values(RUN_COLUMNS).map((column) => column(run)),
      ...fields.map((field) => exactLevelOf(field, run.spec)),
    ]),
  };
}

export function profilesTable(sets: ProfileSet[]): Table {
  return {
    head: ['profile', 'measure', 'solver', 'x', 'share'],
    rows: sets.flatMap(({ kind, measure, profiles }) =>
      profiles.flatMap(({ solver, points }) =>
        points.map(({ x, share }) => [kind, measure, solver, x, share]),
      ),
    ),
  };
}

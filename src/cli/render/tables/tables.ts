// The tables of a report, as cells. Each output format escapes them in its own way.
import { secondOrderSolvers, type Analysis } from '../../../benchmark/analysis/analysis.js';
import type { Breakdown } from '../../../benchmark/analysis/breakdown.js';
import { costOf, costsIn, isCount, wordsOf } from '../../../benchmark/analysis/pairs/costs.js';
import type { ProfileSet } from '../../../benchmark/analysis/profiles.js';
import type { Medians } from '../../../benchmark/analysis/tally.js';
import { exactLevelOf, FACTORS } from '../../../benchmark/analysis/factors/factors.js';
import { EVALUATION_KINDS, OF_RESIDUALS, type EvaluationKind } from '../../../benchmark/run/kinds.js';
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

type Columns<Row> = [title: string, cellOf: (row: Row) => Cell][];

const tableFrom = <Row>(columns: Columns<Row>, rows: Row[]): Table => ({
  head: columns.map(([title]) => title),
  rows: rows.map((row) => columns.map(([, cellOf]) => cellOf(row))),
});

/** Weights leave rounding in the last digits. */
function medianCell(median: number | null, digits: number = 12): Cell {
  if (median === null) return undefined;
  return median === Infinity ? 'never' : Number(median.toPrecision(digits));
}

/** Second derivatives apart, where only some solvers use them, and the cost that was asked for. */
function furtherMedians(analysis: Analysis, shown: string[]): Columns<Medians> {
  const { cost } = analysis;
  const columns: Columns<Medians> = [];
  if (secondOrderSolvers(analysis).length > 0) {
    columns.push(['median first-order', (row) => medianCell(row.medianFirstOrder)]);
    columns.push(['median second-order', (row) => medianCell(row.medianSecondOrder)]);
  }
  const digits = cost === 'multiplierError' || cost === 'seconds' ? 2 : undefined;
  if (!shown.includes(cost))
    columns.push([`median ${wordsOf(cost).noun}`, (row) => medianCell(row.medianCost, digits)]);
  return columns;
}

export function summaryTable(analysis: Analysis): Table {
  const columns: Columns<Analysis['solvers'][number]> = [
    ['solver', (row) => row.solver],
    ['runs', (row) => row.runs],
    ['solved', (row) => row.solved],
    ['other stationary', (row) => row.stationary - row.solved],
    ['failed', (row) => row.runs - row.stationary],
    ['false claims', (row) => row.falseClaims],
    ['calls outside', (row) => row.callsOutsideBox],
    ['median evaluations', (row) => medianCell(row.medianEvaluations)],
    ['median seconds', (row) => twoDigits(row.medianSeconds)],
    ...furtherMedians(analysis, ['evaluations', 'seconds']),
  ];
  return tableFrom(columns, analysis.solvers);
}

export function rivalsTable({ comparisons }: Analysis): Table {
  const columns: Columns<Analysis['comparisons'][number]> = [
    ['solver', (row) => row.solver],
    ['against', (row) => row.against],
    ['pairs', (row) => row.pairs],
    ['gained', (row) => row.gained],
    ['lost', (row) => row.lost],
    ['wins', (row) => row.wins],
    ['losses', (row) => row.losses],
    ['mean ratio', (row) => row.ratio?.toFixed(2)],
    ['95% interval', (row) => row.interval?.map((end) => end.toFixed(2)).join(' to ')],
  ];
  if (comparisons.some(({ firstOrderRatio }) => firstOrderRatio !== undefined))
    columns.push(['first-order ratio', (row) => row.firstOrderRatio?.toFixed(2)]);
  return tableFrom(columns, comparisons);
}

export function factorTable(analysis: Analysis, { factor, rows }: Breakdown): Table {
  const columns: Columns<Breakdown['rows'][number]> = [
    [factor, (row) => row.level],
    ['solver', (row) => row.solver],
    ['runs', (row) => row.runs],
    ['solved', (row) => row.solved],
    ['other stationary', (row) => row.stationary - row.solved],
    ['median evaluations', (row) => medianCell(row.medianEvaluations)],
    ...furtherMedians(analysis, ['evaluations']),
    ['problems compared', (row) => row.compared],
  ];
  return tableFrom(columns, rows);
}

type Column = (run: Run) => Cell;

const columnsOfCalls = (kinds: readonly EvaluationKind[]): Record<string, Column> =>
  Object.fromEntries(
    kinds.map((kind): [string, Column] => [`${kind}Calls`, (run) => run.measures?.evaluations[kind]]),
  );

const RUN_COLUMNS: Record<string, Column> = {
  solver: (run) => run.solver,
  ...Object.fromEntries(
    Object.keys(FACTORS).map((name): [string, Column] => [name, (run) => exactLevelOf(name, run)]),
  ),
  outcome: (run) => run.outcome,
  claimedSuccess: (run) => run.claimedSuccess,
  evaluations: (run) => run.measures?.evaluations.total,
  ...columnsOfCalls(EVALUATION_KINDS.filter((kind) => !(OF_RESIDUALS as readonly string[]).includes(kind))),
  solverSeconds: (run) => run.measures?.seconds.solver,
  evaluationSeconds: (run) => run.measures?.seconds.evaluation,
  callsOutsideBox: (run) => run.measures?.callsOutsideBox,
  identifiedFrom: ({ measures }) => (measures?.identifiedFrom === null ? Infinity : measures?.identifiedFrom),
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
  ...columnsOfCalls(OF_RESIDUALS),
};

/** The columns that only some runs have, or that depend on the report. An empty cell cannot say "never", so Infinity does. */
function measureColumns({ runs, weights }: Analysis): [string, Column][] {
  const ofCost = (name: string, cost: string): [string, Column] => [
    name,
    (run) => costOf(run, { cost, weights }),
  ];
  return [
    ofCost('weighedEvaluations', 'evaluations'),
    ofCost('degenerateHeldFrom', 'degenerateHeldFrom'),
    ofCost('multiplierError', 'multiplierError'),
    ['cutOff', (run) => run.cutOff],
    ...costsIn(runs)
      .filter(isCount)
      .map((cost) => ofCost(cost, cost)),
  ];
}

export function runsTable(analysis: Analysis): LongTable {
  const ofField = (field: string): [string, Column] => [field, (run) => exactLevelOf(field, run)];
  const columns = [
    ...Object.entries(RUN_COLUMNS),
    ...measureColumns(analysis),
    ...analysis.fields.map(ofField),
  ];
  function* rows(): Generator<Cell[]> {
    for (const run of analysis.runs) yield columns.map(([, cellOf]) => cellOf(run));
  }
  return { head: columns.map(([name]) => name), rows: rows() };
}

export function profilesTable(sets: ProfileSet[]): LongTable {
  function* rows(): Generator<Cell[]> {
    for (const { kind, measure, profiles } of sets)
      for (const { solver, points } of profiles)
        for (const { x, share } of points) yield [kind, measure, solver, x, share];
  }
  return { head: ['profile', 'measure', 'solver', 'x', 'share'], rows: rows() };
}

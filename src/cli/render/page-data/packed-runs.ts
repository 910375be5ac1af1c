// The runs as the page holds them: compressed, with their details in batches that open only when asked for.
import { gzipSync } from 'node:zlib';
import type { Factor } from '../../../benchmark/analysis/factors/factors.js';
import { curveOf } from '../../../benchmark/analysis/factors/trace.js';
import type { Terms } from '../../../benchmark/analysis/pairs/costs.js';
import { headingsOf } from '../../../benchmark/naming/headings.js';
import { rerunCommand } from '../../../benchmark/naming/rerun.js';
import { problemKey } from '../../../benchmark/run/identity.js';
import { hasUsedBudget } from '../../../benchmark/analysis/tally.js';
import { isFalseClaim, succeeded, reasonOf, type Run } from '../../../benchmark/run/types.js';
import { groupBy } from '../../../core/support/group-by.js';
import { playgroundLink } from '../../../playground/link.js';
import { twoDigits } from '../tables/tables.js';
import { columnsFor, type ColumnHead } from './run-columns.js';

export interface RunRow {
  failed: boolean;
  cells: string[];
  /** Shown below the outcome. */
  remarks: string[];
}

export interface RunDetails {
  problem: string;
  /** Absent if it is too long. */
  spec?: string;
  command?: string;
  /** Whether the playground can open the spec. */
  isLinked: boolean;
  explanation?: string;
  message: string | null;
  stack?: string;
  history: [evaluation: number, gap: number][];
}

export interface PackedRuns {
  columns: ColumnHead[];
  /** Packed `RunRow[]`. */
  rows: string;
  /** Packed `RunDetails[]`, in the order of the rows. */
  batches: string[];
  batchSize: number;
}

const BATCH_SIZE = 500;
/** The result file has the specs that hold more, such as a formula's data. */
const LONGEST_SPEC = 20_000;
/** Histories share this many samples, but each may keep `FEWEST_SAMPLES`. */
const SAMPLES_IN_PAGE = 1_000_000;
const FEWEST_SAMPLES = 12;

const packJson = (json: string): string => gzipSync(json).toString('base64');

export const pack = (value: unknown): string => packJson(JSON.stringify(value));

/** As `pack(runs.map(itemOf))`. An item is far larger than its text, so they are made one at a time. */
function packEach(runs: Run[], itemOf: (run: Run) => object): string {
  const texts = runs.map((run) => JSON.stringify(itemOf(run)));
  return packJson(`[${texts.join()}]`);
}

/** Evenly spaced samples, with the first and the last. */
function thinnedHistory(run: Run, most: number): RunDetails['history'] {
  const curve = curveOf(run);
  const samples = curve.length / 2;
  const history: RunDetails['history'] = [];
  for (let k = 0; k < Math.min(samples, most); k++) {
    const place = samples <= most ? k : Math.round((k * (samples - 1)) / (most - 1));
    history.push([curve[2 * place], twoDigits(curve[2 * place + 1])!]);
  }
  return history;
}

/**
 * The reason, or for a gradient the number that was judged beside its limit. That is the explanation's last sentence.
 * The plain projected gradient is not what is judged, and in a narrow box is tiny at any point.
 */
function whyNotSolved(run: Run): string | undefined {
  const reason = reasonOf(run);
  return reason === 'gradient' && run.explanation
    ? run.explanation.split(/(?<=\.) (?=[A-Z])/).at(-1)
    : reason;
}

function remarksOn(run: Run): string[] {
  const remarks = [
    isFalseClaim(run) && 'false claim',
    succeeded(run) && hasUsedBudget(run) && 'used its whole budget',
    whyNotSolved(run),
  ];
  return remarks.filter((remark) => typeof remark === 'string');
}

/** A name for each run's problem, which no other problem has. */
function problemNames(runs: Run[]): Map<Run, string> {
  const problems = [...groupBy(runs, problemKey).values()];
  const headings = headingsOf(problems.map(([{ spec }]) => spec));
  return new Map(problems.flatMap((alike, k) => alike.map((run) => [run, headings[k]] as const)));
}

/** A link cannot carry a user's functions, which are what a fingerprint stands for. */
const canBeLinked = ({ fingerprint }: Run, spec: string): boolean =>
  fingerprint === undefined && spec.length <= LONGEST_SPEC;

export const linkOf = (run: Run): string | undefined =>
  canBeLinked(run, JSON.stringify(run.spec)) ? playgroundLink(run.spec) : undefined;

function detailsOf(run: Run, problem: string, mostSamples: number): RunDetails {
  const spec = JSON.stringify(run.spec);
  return {
    problem,
    spec: spec.length <= LONGEST_SPEC ? spec : undefined,
    command: rerunCommand(run),
    isLinked: canBeLinked(run, spec),
    explanation: run.explanation,
    message: run.message,
    stack: run.stack,
    history: thinnedHistory(run, mostSamples),
  };
}

function batchesOf(runs: Run[]): string[] {
  const mostSamples = Math.max(Math.floor(SAMPLES_IN_PAGE / runs.length), FEWEST_SAMPLES);
  const names = problemNames(runs);
  return Array.from({ length: Math.ceil(runs.length / BATCH_SIZE) }, (_, k) => {
    const batch = runs.slice(k * BATCH_SIZE, (k + 1) * BATCH_SIZE);
    return packEach(batch, (run) => detailsOf(run, names.get(run)!, mostSamples));
  });
}

export function packRuns(runs: Run[], terms: Terms, fields: Factor[] = []): PackedRuns {
  const rank = (run: Run): number => +succeeded(run, 'stationary') + +succeeded(run, 'solved');
  const worstFirst = runs.toSorted((a, b) => rank(a) - rank(b));
  const columns = columnsFor(runs, terms, fields);
  const rowOf = (run: Run): RunRow => ({
    failed: !succeeded(run, terms.success),
    cells: columns.map(({ cellOf }) => String(cellOf(run) ?? '')),
    remarks: remarksOn(run),
  });
  return {
    columns: columns.map(({ key, title, isNumber }) => ({ key, title, isNumber })),
    rows: packEach(worstFirst, rowOf),
    batches: batchesOf(worstFirst),
    batchSize: BATCH_SIZE,
  };
}

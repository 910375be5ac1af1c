// The runs as the page holds them: compressed, with their details in batches that open only when asked for.
import { gzipSync } from 'node:zlib';
import {
  exactLevelOf,
  FACTORS,
  type Factor,
  type Level,
} from '../../../benchmark/analysis/factors/factors.js';
import { costOf } from '../../../benchmark/analysis/pairs/profiles.js';
import { curveOf } from '../../../benchmark/analysis/factors/trace.js';
import { rerunCommand } from '../../../benchmark/naming/rerun.js';
import { isFalseClaim, succeeded, reasonOf, type Run, type Success } from '../../../benchmark/run/types.js';
import type { CompleteSpec } from '../../../core/spec/types.js';
import { playgroundLink } from '../../../playground/link.js';
import { twoDigits, type Cell } from '../tables/tables.js';

export interface RunRow {
  failed: boolean;
  cells: string[];
}

export interface RunDetails {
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
  columns: { name: string; isNumber: boolean }[];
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

interface Column {
  name: string;
  isNumber: boolean;
  cellOf(run: Run): Cell;
}

const text = (name: string, cellOf: Column['cellOf']): Column => ({ name, isNumber: false, cellOf });
const number = (name: string, cellOf: Column['cellOf']): Column => ({ name, isNumber: true, cellOf });

function columnsFor(runs: Run[], fields: Factor[]): Column[] {
  const factors = [...Object.keys(FACTORS), ...fields].flatMap((name) => {
    const levelIn = (spec: CompleteSpec): Level => exactLevelOf(name, spec);
    const first = levelIn(runs[0].spec);
    const isShown = name === 'base' || name === 'n' || runs.some(({ spec }) => levelIn(spec) !== first);
    return isShown ? [(typeof first === 'number' ? number : text)(name, ({ spec }) => levelIn(spec))] : [];
  });
  return [
    text('solver', ({ solver }) => solver),
    ...(runs.some(({ spec }) => spec.label) ? [text('situation', ({ spec }) => spec.label)] : []),
    ...factors,
    text('outcome', (run) => `${run.outcome}${isFalseClaim(run) ? ', claimed success' : ''}`),
    text('reason', reasonOf),
    number('gap f\u00a0−\u00a0f*', ({ verdict }) => verdict?.valueGap.toExponential(1)),
    number('projected gradient', ({ verdict }) => verdict?.projectedGradientNorm.toExponential(1)),
    number('evaluations', ({ measures }) => measures?.evaluations.total),
    number('seconds', (run) => twoDigits(run.measures && costOf(run, 'seconds'))),
    number('active set from', ({ measures }) => measures?.identifiedFrom),
  ];
}

/** A link cannot carry a user's functions, which are what a fingerprint stands for. */
const canBeLinked = ({ fingerprint }: Run, spec: string): boolean =>
  fingerprint === undefined && spec.length <= LONGEST_SPEC;

export const linkOf = (run: Run): string | undefined =>
  canBeLinked(run, JSON.stringify(run.spec)) ? playgroundLink(run.spec) : undefined;

function detailsOf(run: Run, mostSamples: number): RunDetails {
  const spec = JSON.stringify(run.spec);
  return {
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
  return Array.from({ length: Math.ceil(runs.length / BATCH_SIZE) }, (_, k) => {
    const batch = runs.slice(k * BATCH_SIZE, (k + 1) * BATCH_SIZE);
    return packEach(batch, (run) => detailsOf(run, mostSamples));
  });
}

export function packRuns(runs: Run[], success: Success, fields: Factor[] = []): PackedRuns {
  const rank = (run: Run): number => +succeeded(run, 'stationary') + +succeeded(run, 'solved');
  const worstFirst = runs.toSorted((a, b) => rank(a) - rank(b));
  const columns = columnsFor(runs, fields);
  const rowOf = (run: Run): RunRow => ({
    failed: !succeeded(run, success),
    cells: columns.map(({ cellOf }) => String(cellOf(run) ?? '')),
  });
  return {
    columns: columns.map(({ name, isNumber }) => ({ name, isNumber })),
    rows: packEach(worstFirst, rowOf),
    batches: batchesOf(worstFirst),
    batchSize: BATCH_SIZE,
  };
}

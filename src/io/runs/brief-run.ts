// A run with a trace in place of its history.
import { createHash } from 'node:crypto';
import { curveOf, withTrace } from '../../benchmark/analysis/factors/trace.js';
import type { Run, Sample } from '../../benchmark/run/types.js';
import { isPlainHistory } from './run-schema.js';

export interface Needs {
  /** Whether the histories will be drawn. */
  curves?: boolean;
}

/** Used again for each history, since a new typed array costs more than its hash. */
let scratch = new Float64Array(0);

/** Valid until the next call. */
function numbersIn(history: Sample[]): Float64Array {
  if (scratch.length < 3 * history.length) scratch = new Float64Array(3 * history.length);
  let count = 0;
  for (const { evaluation, gap, misidentified } of history) {
    // Adding 0 turns -0 into 0, as JSON does.
    scratch[count++] = evaluation + 0;
    scratch[count++] = gap + 0;
    scratch[count++] = misidentified + 0;
  }
  return scratch.subarray(0, count);
}

function digestOf(history: Sample[]): string | undefined {
  if (history.length === 0) return undefined;
  // Writing numbers as text is slow, so that is left for histories with infinities or further fields.
  const contents = isPlainHistory(history) ? numbersIn(history) : JSON.stringify(history);
  return createHash('sha256').update(contents).digest('base64');
}

export function briefRun(run: Run, { curves = false }: Needs = {}): Run {
  if (!run.measures) return run;
  const trace = { key: digestOf(run.measures.history), curve: curves ? curveOf(run) : undefined };
  return { ...run, measures: withTrace(run.measures, trace) };
}

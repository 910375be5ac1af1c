// Histories fill most of a result file, and a report needs little of them. A trace is that little.
import type { Measures, Run } from '../../run/types.js';

export interface Trace {
  /** The same for equal histories, and only for those. Undefined for an empty one. */
  key: string | undefined;
  /** What `curveOf` gives. Kept only for a page. */
  curve: Float64Array | undefined;
}

/** A symbol, so that no field of a stored run can pass for it. */
const TRACE = Symbol('trace');
const NO_SAMPLES: Measures['history'] = [];

type Traced = Measures & { [TRACE]?: Trace };

/** The measures with a trace in place of their history. They are for analysis, and must not be stored. */
export function withTrace(measures: Measures, trace: Trace): Traced {
  return { ...measures, history: NO_SAMPLES, [TRACE]: trace };
}

/** Tells histories apart, among runs that all have traces or all have none. Undefined without samples. */
export function historyKey({ measures }: Run): string | undefined {
  const trace = (measures as Traced | null)?.[TRACE];
  if (trace) return trace.key;
  return measures?.history.length ? JSON.stringify(measures.history) : undefined;
}

/** The evaluation and the gap, in turn, of each sample whose gap is finite. */
export function curveOf({ measures }: Run): Float64Array {
  const trace = (measures as Traced | null)?.[TRACE];
  if (trace && !trace.curve) throw new Error('The run was read without its curve.');
  if (trace) return trace.curve!;

  const finite = (measures?.history ?? []).filter(({ gap }) => Number.isFinite(gap));
  const curve = new Float64Array(2 * finite.length);
  finite.forEach(({ evaluation, gap }, k) => {
    curve[2 * k] = evaluation;
    curve[2 * k + 1] = gap;
  });
  return curve;
}

// When two runs are runs of the same problem.
import { uncounted } from '../../core/analysis/uncounted.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { isBaseFunction } from '../../core/spec/parse.js';
import { stream } from '../../core/support/random.js';
import { isObject } from '../../core/support/validate.js';
import type { Run } from './types.js';

/** How far from xbar the points of a fingerprint lie, before they are projected on the box. */
const REACHES = [0, 0.01, 0.1, 1, 1, 10, 10];
/** The 32-bit FNV-1a hash, run from two starts. */
const FNV_PRIME = 0x01000193;
const FNV_STARTS = [0x811c9dc5, 0x050c5d1f];

/** The same text for equal specs, whatever the order of their keys. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    isObject(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );
}

/** The gradient, followed by the value. */
function behaviourAt(problem: Problem, x: Float64Array): Float64Array {
  const results = new Float64Array(problem.n + 1);
  try {
    results[problem.n] = problem.valueAndGradient(x, results.subarray(0, problem.n));
  } catch {
    // A function that refuses a point is known by that.
    results.fill(NaN);
  }
  // NaNs differ in their bits.
  return results.map((entry) => (Number.isNaN(entry) ? Infinity : entry));
}

/** JSON cannot tell users' functions apart, so they are known by what they return at a few fixed points. */
export function fingerprintOf(problem: Problem): string {
  const around = REACHES.map((reach, k) => {
    const draw = stream(k, 'fingerprint');
    return problem.project(problem.solution.x.map((centre, i) => centre + reach * (2 * draw(i) - 1)));
  });
  const vectors = uncounted(problem, (exact) =>
    [problem.x0, ...around].flatMap((x) => [x.slice(), behaviourAt(exact, x)]),
  );
  const hashes = FNV_STARTS.map((start) => {
    let hash = start;
    for (const { buffer } of vectors)
      for (const byte of new Uint8Array(buffer)) hash = Math.imul(hash ^ byte, FNV_PRIME);
    return (hash >>> 0).toString(16).padStart(8, '0');
  });
  return hashes.join('');
}

/** Equal for runs of the same problem, and only for those. */
export function problemKey({ spec, fingerprint }: Run): string {
  if (fingerprint === undefined) return canonical(spec);
  // A user's base may hold anything else besides, such as a count of its calls.
  const base = isBaseFunction(spec.base) ? { guarantee: spec.base.guarantee } : spec.base;
  return canonical({ ...spec, base, fingerprint });
}

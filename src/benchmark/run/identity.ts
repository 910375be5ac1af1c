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

/** Objects that will not change. A user's own never are, so nothing about them is remembered. */
const constants = new WeakSet<object>();

/** Promises that neither the object nor anything in it will change. */
export function constant<Value extends object>(value: Value): Value {
  constants.add(value);
  return value;
}

/** The same function, but it works out its result only once for each `constant`. */
export function oncePerConstant<Value extends object, Result>(
  compute: (value: Value) => Result,
): (value: Value) => Result {
  const results = new WeakMap<Value, Result>();
  return (value) => {
    const known = results.get(value);
    if (known !== undefined) return known;
    const result = compute(value);
    if (constants.has(value)) results.set(value, result);
    return result;
  };
}

const holdsMore = (value: unknown): value is object => typeof value === 'object' && value !== null;

function sortedKeys(value: object): string[] {
  const keys = Object.keys(value);
  // An object lists whole numbers first, by size. The tags in rerun commands depend on that order.
  const mayHaveNumbers = keys[0] < ':';
  keys.sort();
  return mayHaveNumbers ? Object.keys(Object.fromEntries(keys.map((key) => [key, true]))) : keys;
}

const canonicalObject = oncePerConstant((value: object): string => {
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === 'function') return canonical(toJSON.call(value));
  if (Array.isArray(value) && value.some(holdsMore))
    return `[${Array.from(value, (item) => canonical(item) ?? 'null').join()}]`;
  if (!isObject(value)) return JSON.stringify(value);

  const members: string[] = [];
  for (const key of sortedKeys(value)) {
    const text = value[key] === undefined ? undefined : canonical(value[key]);
    if (text !== undefined) members.push(`${JSON.stringify(key)}:${text}`);
  }
  return `{${members.join()}}`;
});

/** JSON with sorted keys: the same text for equal specs, whatever the order of their keys. */
export function canonical(value: unknown): string {
  return holdsMore(value) ? canonicalObject(value) : JSON.stringify(value);
}

/** Equal for runs under the same budget and tolerances. */
export const limitsKey = ({ budget, tolerances }: Pick<Run, 'budget' | 'tolerances'>): string =>
  canonical(budget) + canonical(tolerances);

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

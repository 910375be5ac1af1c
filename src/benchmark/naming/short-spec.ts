// A complete spec without its defaults, as a person would have written it.
import { remembered } from '../../core/formula/expression/remembered.js';
import { settledSpec } from '../../core/problem/generate.js';
import { completeSpec } from '../../core/spec/parse.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { CompleteSpec, Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { canonical } from '../run/identity.js';

type Fields = Record<string, unknown>;

function withoutPath(fields: Fields, [key, ...rest]: string[]): Fields {
  if (rest.length > 0) return { ...fields, [key]: withoutPath(fields[key] as Fields, rest) };
  return Object.fromEntries(Object.entries(fields).filter(([name]) => name !== key));
}

/** The paths of a field and of those within it, the innermost first. */
function pathsAt(path: string[], value: unknown): string[][] {
  const inner = isObject(value) ? Object.entries(value) : [];
  return [...inner.flatMap(([key, item]) => pathsAt([...path, key], item)), path];
}

/** Leaves out each field that completing the spec would put back. */
function withoutDefaults(spec: CompleteSpec, complete: (fields: Fields) => CompleteSpec): Fields {
  const { base, n, ...optional } = spec;
  const wanted = canonical(spec);
  let short: Fields = { base, n, ...optional };
  for (const path of Object.entries(optional).flatMap(([key, value]) => pathsAt([key], value))) {
    const shorter = withoutPath(short, path);
    if (canonical(complete(shorter)) === wanted) short = shorter;
  }
  return short;
}

function settlesTo(short: Spec, spec: CompleteSpec): boolean {
  try {
    return canonical(settledSpec(short)) === canonical(spec);
  } catch (error) {
    // A stored run may name a base of a later boxgen.
    if (error instanceof BoxgenError) return false;
    throw error;
  }
}

/** The default gap turns on the base, and may take a search to find. So both are tried. The shorter comes first. */
function candidatesFor(spec: CompleteSpec): Spec[] {
  const candidates = [false, true].map((hasDomain) => {
    const base = { spec: spec.base, n: spec.n, hasDomain };
    return withoutDefaults(spec, (fields) =>
      completeSpec(fields as unknown as Spec, base),
    ) as unknown as Spec;
  });
  return candidates.sort((a, b) => canonical(a).length - canonical(b).length);
}

/** @param spec one that holds no functions */
export function shortSpec(spec: CompleteSpec): Spec {
  return candidatesFor(spec).find((short) => settlesTo(short, spec)) ?? spec;
}

/** With its gap stated, a formula's spec needs no search for the minimiser. */
function shortButForGap(spec: CompleteSpec): Spec {
  const [short] = candidatesFor(spec);
  const stated = spec.bounds ? { ...short, bounds: { ...short.bounds, gap: spec.bounds.gap } } : short;
  return settlesTo(stated, spec) ? stated : spec;
}

const shortened = remembered<Spec>(4096);
/** No seed above this is the default, so a short spec states it. */
const HIGHEST_PLAIN_SEED = 1;

/** As `shortSpec`, for the thousands of runs in a report. No default turns on the seed, so all seeds share the work. */
export function quickShortSpec(spec: CompleteSpec): Spec {
  const model = spec.seed > HIGHEST_PLAIN_SEED ? { ...spec, seed: HIGHEST_PLAIN_SEED + 1 } : spec;
  const shorten = isFormulaBase(spec.base) ? shortButForGap : shortSpec;
  const short = shortened(JSON.stringify(model), () => shorten(model));
  return model === spec ? short : { ...short, seed: spec.seed };
}

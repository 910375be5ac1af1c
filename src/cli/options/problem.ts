// Builds the problem of a command from its spec file, its options or both.
import { existsSync } from 'node:fs';
import { CUTEST_NAMES } from '../../benchmark/cutest/entries.js';
import { cutestNameOf, withCutestSpelledOut } from '../../benchmark/cutest/named.js';
import { SHORT_FOR } from '../../benchmark/suites/vary.js';
import { findEntry } from '../../core/bases/catalogue/catalogue.js';
import { generate } from '../../core/problem/generate.js';
import type { Problem, Threads } from '../../core/problem/methods/types.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { mergedData, readTables } from '../../io/read/data-table.js';
import { asSpec, loadWithoutTables } from '../../io/read/spec-file.js';
import { Progress } from '../terminal/progress.js';
import { fieldsGiven, toWord } from './spec.js';

/** The bases that are not in the catalogue, with their options. */
const BASE_OPTIONS: Record<string, string[]> = {
  quadratic: ['condition', 'spectrum', 'structure'],
  linear: ['rows', 'rank', 'condition', 'residual', 'structure'],
  matrix: ['matrix', 'definite'],
  formula: ['formula', 'data', 'start', 'solution', 'guarantee', 'label'],
};

function checkBaseName(name: string): void {
  if (Object.hasOwn(BASE_OPTIONS, name) || cutestNameOf(name)) return;
  findEntry(name, [...Object.keys(BASE_OPTIONS), ...CUTEST_NAMES]);
}

function checkBaseOptions(name: string, fields: [string[], unknown][]): void {
  for (const [[key, part]] of fields) {
    // The core would not suggest the names of CUTEst.
    if (part === 'name') checkBaseName(name);
    const owners = Object.keys(BASE_OPTIONS).filter((base) => BASE_OPTIONS[base].includes(part));
    if (key !== 'base' || owners.length === 0 || owners.includes(name)) continue;
    const owner = owners.join(' or ');
    // A misspelt name is the likelier fault, and this reports it.
    checkBaseName(name);
    const flag = part === 'start' || part === 'solution' ? `--base-${part}` : `--${part}`;
    const remedy = owner === 'formula' ? '--formula in place of --base' : `--base ${owner}`;
    throw new BoxgenError(
      'unknown-key',
      `Only the base ${owner} has ${flag}, and this base is ${name}. Use ${remedy}, or leave ${flag} out.`,
      { field: `base.${part}` },
    );
  }
}

/** The fields that only one base has, and so name it. */
const IMPLIED_NAMES = {
  formula: 'formula',
  matrix: 'matrix',
  data: 'formula',
  rows: 'linear',
  rank: 'linear',
  residual: 'linear',
};

const impliedName = (base: object): string =>
  Object.entries(IMPLIED_NAMES).find(([field]) => field in base)?.[1] ?? 'quadratic';

function withFields(start: Spec | undefined, fields: [string[], unknown][]): Spec {
  if (start !== undefined && !isObject(start)) return start;
  const spec: Record<string, unknown> = { ...start };
  for (const [[key, part, subpart], given] of fields) {
    const value = subpart === undefined ? given : { [subpart]: given };
    const old = spec[key];
    const isOtherBase = part === 'name' && (!isObject(old) || old.name !== value);
    const isNewFormula =
      part === 'formula' && !isFormulaBase(old) && !fields.some(([[, other]]) => other === 'name');
    const spelledOut = isObject(old) ? old : { [SHORT_FOR[key] ?? part]: old };
    const kept: Record<string, unknown> = isOtherBase || isNewFormula || old === undefined ? {} : spelledOut;
    const added = subpart === undefined ? value : { ...(kept[part] as object), ...(value as object) };
    const merged = part === 'data' ? mergedData(kept.data as object, value as object) : added;
    spec[key] = part === undefined ? value : { ...kept, [part]: merged };
  }
  if (isObject(spec.base)) spec.base = { name: impliedName(spec.base), ...spec.base };
  if (isObject(spec.base) && typeof spec.base.name === 'string') checkBaseOptions(spec.base.name, fields);
  if (spec.toms774) spec.base ??= 'extended-rosenbrock';
  return spec as unknown as Spec;
}

/** Builds the problem from a spec file, options or both, with a progress bar. */
export function buildProblem(path: string | undefined, options: Record<string, unknown> = {}): Problem {
  const fields = fieldsGiven(options);
  const file = path === undefined ? undefined : loadWithoutTables(path);
  const progress = new Progress();
  if (!file && fields.length === 0)
    throw new BoxgenError(
      'invalid-argument',
      'Give a spec file, or options such as --base genrose --n 1000.',
    );
  const build = (): Problem => {
    const given = withFields(file && asSpec(file.value ?? []), fields);
    const { value, warnings, explain } = readTables(withCutestSpelledOut(given));
    const spec = value as Spec;
    const large = (spec.n ?? 0) >= 2e6;
    const problem = explain(() =>
      generate(spec, {
        threads: options.threads as Threads | undefined,
        onProgress: (fraction) => progress.show(fraction, 'generating', large && fraction === 0),
      }),
    );
    problem.warnings.push(...warnings);
    return problem;
  };
  try {
    // With options on top, the line in the file may not be the one at fault.
    return file && fields.length === 0 ? file.blame(build) : build();
  } finally {
    progress.clear();
  }
}

/** As `buildProblem`, but a bare word that names no file is taken for a base, or for a problem of CUTEst. */
export function problemFrom(source: string | undefined, options: Record<string, unknown> = {}): Problem {
  if (source === undefined || !/^[\w-]+$/.test(source) || existsSync(source) || options.base !== undefined)
    return buildProblem(source, options);

  const base = toWord(source);
  try {
    checkBaseName(base);
  } catch (error) {
    const { message } = error as BoxgenError;
    throw new BoxgenError('file-access', `Cannot read ${source}: no such file or folder. And ${message}`);
  }
  return buildProblem(undefined, { ...options, base });
}

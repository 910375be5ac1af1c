// From a line's JSON to a checked run.
import type { Run } from '../../benchmark/run/types.js';
import { parseSpec } from '../../core/spec/parse.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { isObject, validate } from '../../core/support/validate.js';
import { fileError } from '../files/access.js';
import { migrated, type StoredRun } from './migrate-run.js';
import { runSchema } from './run-schema.js';
import { fieldSharing, sharing } from './sharing.js';

type RunParser = (value: unknown, line: number) => Run;

function checkVersion(path: string, line: number, value: unknown): void {
  if (isObject(value) && typeof value.version === 'number' && value.version > 1) {
    throw fileError(
      path,
      line,
      `This run has version ${value.version}, but this boxgen reads version 1. Upgrade boxgen.`,
      'unsupported-version',
    );
  }
}

/** @param isSharing whether runs may share their equal parts. Nobody may then change them. */
export function runParser(path: string, isSharing: boolean): RunParser {
  const shareFieldsOfSpec = fieldSharing();
  const checkedSpec = sharing<CompleteSpec>(parseSpec);
  const shareBudget = sharing<Run['budget']>();
  const shareTolerances = sharing<Run['tolerances']>();
  const shareOptions = sharing<NonNullable<Run['options']>>();
  const shareThreads = sharing<NonNullable<Run['threads']>>();

  function parse(value: unknown): Run {
    const run = validate<StoredRun>(runSchema, value, 'run', 'invalid-file');
    // The schema's copy has its keys in another order.
    const { spec } = value as Run;
    if (isSharing) {
      // Specs that differ still agree in most fields, such as a formula with its data.
      shareFieldsOfSpec(spec);
      run.spec = checkedSpec(spec);
      run.budget = shareBudget(run.budget);
      run.tolerances = shareTolerances(run.tolerances);
      run.options &&= shareOptions(run.options);
      run.threads &&= shareThreads(run.threads);
    } else {
      parseSpec(spec);
      run.spec = spec;
    }
    return migrated(run);
  }

  return (value, line) => {
    checkVersion(path, line, value);
    try {
      return parse(value);
    } catch (error) {
      throw fileError(path, line, `This is not a run of "boxgen bench": ${(error as Error).message}`);
    }
  };
}

// Problems as one source file that needs no boxgen. docs/source.md is the manual.
import type { Tolerances } from '../../core/judge/index.js';
import { generate } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/methods/types.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';
import type { Write } from '../files/access.js';
import { writeHeader } from './c/write.js';
import { checkExportable, exportedProblem, labelOf } from './exported-problem.js';
import { writePython } from './python/write.js';
import { checkCount, countOf, leastCountFor, sourceFileOf, type SourceFile } from './source-file.js';

/** By extension. `stem` is the file's name without it. */
export const PRINTERS: Record<string, (file: SourceFile, write: Write, stem: string) => void> = {
  py: writePython,
  h: writeHeader,
};

export const SOURCE_EXTENSIONS = Object.keys(PRINTERS);

export function sourceOfProblem(problem: Problem): SourceFile {
  checkCount(leastCountFor(problem.n));
  const exported = exportedProblem(problem, {});
  checkCount(countOf(exported));
  return sourceFileOf([exported]);
}

/** Says which of a suite's problems is at fault. */
function naming<Result>(spec: CompleteSpec, k: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BoxgenError)) throw error;
    const message = `Problem ${k} of the suite, ${show(labelOf(spec))}: ${error.message}`;
    throw new BoxgenError(error.code, message, { field: error.field, cause: error });
  }
}

/** @param onProgress gets the share of the problems that are done */
export function sourceOfSuite(
  specs: CompleteSpec[],
  tolerances: Tolerances,
  onProgress?: (fraction: number) => void,
): SourceFile {
  specs.forEach((spec, k) => naming(spec, k, () => checkExportable(spec)));
  let count = specs.reduce((sum, { n }) => sum + leastCountFor(n), 0);
  checkCount(count);
  const problems = specs.map((spec, k) => {
    onProgress?.(k / specs.length);
    const exported = naming(spec, k, () => exportedProblem(generate(spec), tolerances));
    count += countOf(exported) - leastCountFor(spec.n);
    checkCount(count);
    return exported;
  });
  return sourceFileOf(problems);
}

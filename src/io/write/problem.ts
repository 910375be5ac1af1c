import { uncounted } from '../../core/analysis/uncounted.js';
import { isUnprojected } from '../../core/constraints/start.js';
import { checkProblem } from '../../core/problem/methods/is-problem.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { holdsFunctions } from '../../core/spec/parse.js';
import { BoxgenError } from '../../core/support/errors.js';
import { accessing, extensionOf, type Write } from '../files/access.js';
import { replaceFile } from '../files/replace-file.js';
import { writeMatrixMarket } from '../formats/matrix-market.js';
import { writeNpz, type NpyValue } from '../formats/npy.js';
import { SPEC_TOO_LONG, unlessTooLong, writeSpecJson } from '../read/spec-file.js';
import { warningsOf } from '../source/source-file.js';
import { SOURCE_EXTENSIONS, sourceOfProblem } from '../source/write.js';
import { formatNumber } from '../text/format-number.js';
import { writeNl } from './nl/write.js';
import { writeQps } from './qps.js';
import { printSource } from './source.js';

/** Adds to `warnings` whatever it has to leave out. */
type Format = (problem: Problem, write: Write, warnings: string[], path: string) => void;

function vectorsOf({ lower, upper, x0, solution }: Problem): Record<string, Float64Array> {
  return {
    lower,
    upper,
    x0,
    solution: solution.x,
    lower_multipliers: solution.lowerMultipliers,
    upper_multipliers: solution.upperMultipliers,
  };
}

const npz: Format = (problem, write, warnings) => {
  const { value, error } = problem.solution;
  const arrays: Record<string, NpyValue> = { ...vectorsOf(problem), value, error };
  if (!holdsFunctions(problem.spec)) {
    const spec = unlessTooLong(() => JSON.stringify(problem.spec));
    if (spec === undefined) warnings.push(`The spec is left out. It ${SPEC_TOO_LONG}`);
    else arrays.spec = spec;
  }
  try {
    const { rowStart, columns, values } = problem.hessian(problem.solution.x).toFullCsr();
    Object.assign(arrays, { hessian_data: values, hessian_indices: columns, hessian_indptr: rowStart });
  } catch (error) {
    if (!(error instanceof BoxgenError) || (error.code !== 'too-large' && error.code !== 'unsupported'))
      throw error;
    warnings.push(`The Hessian is left out. ${error.message}`);
  }
  writeNpz(arrays, write);
};

const csv: Format = (problem, write) => {
  const vectors = vectorsOf(problem);
  const columns = Object.values(vectors);
  write(`index,${Object.keys(vectors).join(',')}\n`);
  for (let i = 0; i < problem.n; i++)
    write(`${i},${columns.map((column) => formatNumber(column[i])).join(',')}\n`);
};

const source: Format = (problem, write, warnings, path) => {
  const file = sourceOfProblem(problem);
  printSource(file, path, write);
  warnings.push(...warningsOf(file));
};

const FORMATS: Record<string, Format> = {
  json: (problem, write) => writeSpecJson(problem.spec, write),
  npz,
  mtx: (problem, write) =>
    writeMatrixMarket(problem.hessian(problem.solution.x), 'The Hessian at the solution, from boxgen', write),
  csv,
  qps: writeQps,
  mps: writeQps,
  nl: writeNl,
  ...Object.fromEntries(SOURCE_EXTENSIONS.map((extension) => [extension, source])),
};

export function formatOf(path: string): Format {
  const extension = accessing('write', path, () => extensionOf(path));
  if (Object.hasOwn(FORMATS, extension)) return FORMATS[extension];
  const known = Object.keys(FORMATS)
    .map((name) => `.${name}`)
    .join(', ');
  throw new BoxgenError(
    'invalid-argument',
    `Cannot tell the format of ${path} from its extension. Use one of ${known}.`,
    { field: 'path' },
  );
}

/** Warns of the fields that only a spec can hold. */
function lostFrom(path: string, { spec }: Problem): string[] {
  const extension = extensionOf(path);
  const holdsSpec = extension === 'json' || (extension === 'npz' && !holdsFunctions(spec));
  if (holdsSpec || SOURCE_EXTENSIONS.includes(extension)) return [];

  const lost: string[] = [];
  const { outside = 'evaluate', noise } = spec.evaluation ?? {};
  if (outside !== 'evaluate') lost.push('evaluation.outside');
  if (noise && noise.value + noise.gradient > 0) lost.push('evaluation.noise');
  const warnings = lost.map(
    (field) => `A .${extension} file cannot hold ${field}, and describes the exact f.`,
  );
  if (isUnprojected(spec) && (extension === 'mps' || extension === 'qps'))
    warnings.push(`A .${extension} file cannot hold a start, so the unprojected one is left out.`);
  return warnings;
}

/**
 * Writes the format that the extension names: .json (the spec), .npz, .mtx (the Hessian at xbar), .csv, .qps, .mps,
 * .nl, .py or .h.
 * A failure leaves an existing file as it was.
 */
export function writeProblem(path: string, problem: Problem): { warnings: string[] } {
  const format = formatOf(path);
  checkProblem(problem);
  const warnings = lostFrom(path, problem);
  uncounted(problem, (exact) => replaceFile(path, (write) => format(exact, write, warnings, path)));
  return { warnings };
}

// Free-format MPS with a QUADOBJ section: minimise constant + c'x + x'Qx/2 over a box.
import { listBases } from '../../core/bases/catalogue/catalogue.js';
import { degreeOf } from '../../core/formula/expression/degree.js';
import { Graph } from '../../core/formula/expression/graph.js';
import { Formula } from '../../core/formula/language/formula.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { holdsFunctions, warpOf } from '../../core/spec/parse.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import { BoxgenError } from '../../core/support/errors.js';
import type { Write } from '../files/access.js';
import { formatNumber } from '../text/format-number.js';

function whyNotQuadratic({ spec, n, partition }: Problem): string | undefined {
  if (holdsFunctions(spec)) return 'it holds your own functions, which are not known to be quadratic';
  if (warpOf(spec) > 0) return 'transform.warp bends it. Write .nl instead';
  if (
    isFormulaBase(spec.base) &&
    degreeOf(new Formula(spec.base.formula, spec.base.data).objective(new Graph(), n)) > 2
  ) {
    return 'its formula is not written as a polynomial of degree 2. Write .nl instead';
  }
  if (typeof spec.base === 'string' && !listBases({ name: spec.base })[0].quadratic) {
    return `${spec.base} is not quadratic. The bases quadratic and matrix are, and those from "boxgen list --quadratic"`;
  }
  if (spec.box) return undefined;
  const { kind, alpha } = (spec.h ?? { kind: spec.toms774?.hif === 1 ? 'linear' : 'cubic' }) as {
    kind: string | string[];
    alpha?: unknown;
  };
  const curved = (i: number): boolean =>
    (typeof kind === 'string' ? kind : kind[i]) !== 'linear' &&
    (Array.isArray(alpha) ? alpha[i] : alpha) !== 0;
  const anyCurved =
    partition.free.length < n && (partition.lower.some(curved) || partition.upper.some(curved));
  return anyCurved ? `its h-terms are not linear. Use ${spec.toms774 ? 'hif 1' : 'h "linear"'}` : undefined;
}

export function writeQps(problem: Problem, write: Write): void {
  const reason = whyNotQuadratic(problem);
  if (reason)
    throw new BoxgenError(
      'unsupported',
      `QPS holds quadratic programmes only, and this problem is none: ${reason}.`,
    );
  const { n, lower, upper } = problem;
  const origin = new Float64Array(n);
  const linear = new Float64Array(n);
  const constant = problem.valueAndGradient(origin, linear);
  const { rowStart, columns, values } = problem.hessian(origin).toFullCsr();
  // Fields start where the fixed format has them, which suits readers of either format.
  const record = (code: string, first: string, second: string, value?: number): void =>
    write(
      ` ${code.padEnd(2)} ${first.padEnd(8)}  ${value === undefined ? second : `${second.padEnd(8)}  ${formatNumber(value + 0)}`}\n`,
    );

  write('NAME          BOXGEN\nROWS\n N  OBJ\nCOLUMNS\n');
  for (let i = 0; i < n; i++) record('', `X${i}`, 'OBJ', linear[i]);
  // By convention the objective's right-hand side is minus its constant.
  write('RHS\n');
  record('', 'RHS', 'OBJ', -constant);
  write('BOUNDS\n');
  for (let i = 0; i < n; i++) {
    if (lower[i] === upper[i]) {
      record('FX', 'BND', `X${i}`, lower[i]);
      continue;
    }
    // The default lower bound is 0, so an absent one must be spelled out.
    if (lower[i] > -Infinity) record('LO', 'BND', `X${i}`, lower[i]);
    else record(upper[i] < Infinity ? 'MI' : 'FR', 'BND', `X${i}`);
    if (upper[i] < Infinity) record('UP', 'BND', `X${i}`, upper[i]);
  }
  write('QUADOBJ\n');
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++)
      if (columns[at] >= i && values[at] !== 0) record('', `X${i}`, `X${columns[at]}`, values[at]);
  }
  write('ENDATA\n');
}

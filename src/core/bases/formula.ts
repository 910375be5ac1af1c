// A base that the user gave as a formula.
import { Graph } from '../formula/expression/graph.js';
import { Formula, type PendingPoint } from '../formula/language/formula.js';
import { programOf, type Objective, type Program } from '../formula/program.js';
import { Proofs } from '../formula/proofs/proofs.js';
import { partsOf } from '../formula/proofs/quadratic-part.js';
import { unreadWarnings } from '../formula/unread.js';
import { landscapeOf, type Insight, type Landscape, type Rounding } from '../minimiser/landscape.js';
import type { Vectors } from '../minimiser/vectors.js';
import { isChosenStart } from '../spec/parse.js';
import type { FormulaBase, FormulaPoint, Spec } from '../spec/types.js';
import { checkLength } from '../spec/values.js';
import { BoxgenError } from '../support/errors.js';
import { Op } from '../wasm/boundary.js';
import { Evaluator } from '../wasm/evaluator.js';
import type { Base } from './base.js';
import { checkSize, from } from './catalogue/sizes.js';
import { denseFitOf } from './dense-fit.js';
import { pendingBox } from './read-bounds.js';
import { knownOf } from './users-function.js';

/** The n that a start or a solution fixes, if either lists its entries. */
export function sizeFixedBy({ start, solution }: FormulaBase): number | undefined {
  return [start, solution].find((point) => typeof point === 'object' && point !== null)?.length;
}

/** Checks a point now, and computes it when it is wanted. */
function pointOf(field: string, point: FormulaPoint, formula: Formula, n: number): PendingPoint {
  if (typeof point === 'number') return { values: () => new Float64Array(n).fill(point) };
  if (typeof point === 'string') return formula.point(field, point, new Graph(), n);
  checkLength(field, point, n);
  return { values: () => Float64Array.from(point) };
}

/** Undefined for a formula that is so near a limit that the kernels for its rounding would pass it. */
function roundingEvaluatorOf(program: Program): Evaluator | undefined {
  try {
    return program.roundingEvaluator();
  } catch (error) {
    if (error instanceof BoxgenError && error.code === 'too-large') return undefined;
    throw error;
  }
}

function insightOf(program: Program, { smoothness, isPolynomial }: Proofs, vectors: Vectors): Insight {
  const evaluator = roundingEvaluatorOf(program);
  function rounding(x: Float64Array): Rounding | undefined {
    if (!evaluator) return undefined;
    const gradient = vectors.abs(x);
    const value = evaluator.valueAndDerivative(Op.Product, x, gradient, gradient);
    return { value, gradient };
  }
  return {
    isPolynomial,
    mayBeUneven: smoothness.mayHave('seam') || smoothness.mayHave('edge'),
    rounding,
    hazardIn: (box, hazard) => smoothness.hazardIn(box, hazard),
    mayCrossPole: (from, to, isPoleAt) => smoothness.mayCrossPole(from, to, isPoleAt),
    saturatedAt: (x) => smoothness.variablesAt({ lower: x, upper: x }, 'saturation'),
  };
}

function landscapeOfProgram({ blueprint, load }: Program): Landscape {
  const evaluator = new Evaluator(blueprint);
  load(evaluator);
  return landscapeOf(evaluator, 'matrix');
}

const quadraticPartOf = (formula: Formula): Objective => ({
  objective: (graph, n) => partsOf(graph, formula.objective(graph, n)).quadratic,
});

export function formulaBase(
  given: FormulaBase,
  size: number | undefined,
  spec: Pick<Spec, 'box' | 'start' | 'solution'> = {},
): Base {
  const { label, data, start = 0, solution, guarantee } = given;
  const formula = new Formula(given.formula, data);
  const n = checkSize('a formula', from(1), size ?? sizeFixedBy(given));
  const ownStart = pointOf('base.start', start, formula, n);
  const ownSolution = solution === undefined ? undefined : pointOf('base.solution', solution, formula, n);
  // Sizes come before the plan, which may be large. A point that the spec replaces is never computed.
  if (!spec.box || isChosenStart(spec.start ?? 'projected')) ownStart.checkSize?.();
  if (spec.solution === undefined) ownSolution?.checkSize?.();
  const makeBox = spec.box && pendingBox(spec.box, n, formula);
  const program = programOf(formula, n);
  let startPoint: Float64Array | undefined;
  let proven: Proofs | undefined;
  const proofs = (): Proofs => (proven ??= new Proofs(formula, n));
  const known = knownOf({
    name: 'this formula',
    declared: guarantee,
    start: ownStart.values,
    solution: ownSolution?.values,
    advice: 'or give it as base.start and leave base.solution out',
    landscape(evaluator, mayFactor) {
      const f = landscapeOf(evaluator, mayFactor ? 'matrix' : 'band');
      const linearSystemAt = proofs().isQuadratic ? denseFitOf(formula, n) : undefined;
      return { ...f, insight: insightOf(program, proofs(), f.vectors), linearSystemAt };
    },
    proofs,
    quadraticPart: () => landscapeOfProgram(programOf(quadraticPartOf(formula), n)),
  });
  return {
    ...known,
    blueprint: program.blueprint,
    load: program.load,
    // Before the warnings, since the bounds may read the data.
    box: makeBox?.(),
    warnings: unreadWarnings([...program.tables, ...formula.unnamedTables()], n),
    spec: {
      name: 'formula',
      formula: given.formula,
      ...(label !== undefined && { label }),
      ...(data && { data }),
      start,
      ...(solution !== undefined && { solution }),
      ...(guarantee && { guarantee }),
    },
    start: typeof start === 'number' ? () => start : (i) => (startPoint ??= ownStart.values())[i],
  };
}

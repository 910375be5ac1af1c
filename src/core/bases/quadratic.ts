// x' H x / 2 with chosen eigenvalues: H = Q' diag(eigenvalues) Q for a random orthogonal Q that is cheap to apply.
import { checkSize, from } from './catalogue/sizes.js';
import type { QuadraticBase } from '../spec/types.js';
import { checkLength } from '../spec/values.js';
import { fieldError } from '../support/errors.js';
import { stream } from '../support/random.js';
import { addScaled, dot } from '../linear-algebra/dense.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { REFLECTIONS, RotationTable } from '../wasm/boundary.js';
import { EXACT } from '../minimiser/accuracy.js';
import type { Base } from './base.js';
import { rotationBy, shuffled, spaced } from './spectrum.js';

/** The tables of BandedQuadratic in assembly/bases/made/quadratic.ts. */
function loadRotations(evaluator: Evaluator, eigenvalues: Float64Array, seed: number): void {
  const { n } = evaluator;
  const length = Math.floor(n / 2) + 2;
  // For the smallest n the tables run on into the rounding of their vectors.
  const table = (k: number): Float64Array =>
    new Float64Array(evaluator.buffer, evaluator.workVector(k).byteOffset, length);
  const layer = (cosines: Float64Array, sines: Float64Array, offset: number, name: string): void => {
    const draw = stream(seed, name);
    for (let k = 0, first = offset - 2; k < length; k++, first += 2) {
      const hasPartner = first >= 0 && first + 1 < n;
      [cosines[k], sines[k]] = hasPartner ? rotationBy(draw(k)) : [1, 0];
    }
  };
  layer(table(RotationTable.OuterCosine), table(RotationTable.OuterSine), 0, 'base.outer');
  layer(table(RotationTable.InnerCosine), table(RotationTable.InnerSine), 1, 'base.inner');
  const halves = [table(RotationTable.HalfSecond), table(RotationTable.HalfFirst)];
  eigenvalues.forEach((eigenvalue, i) => (halves[i % 2][(i + 1) >> 1] = eigenvalue / 2));
}

function loadReflections(evaluator: Evaluator, eigenvalues: Float64Array, seed: number): void {
  const { n } = evaluator;
  evaluator.workVector(0).set(eigenvalues);
  // Reflecting in all n directions would only change the sign.
  for (let p = 1; p <= Math.min(REFLECTIONS, n / 2); p++) {
    const draw = stream(seed, `base.reflection${p}`);
    const normal = evaluator.workVector(p);
    for (let i = 0; i < n; i++) normal[i] = 2 * draw(i) - 1;
    // Gram-Schmidt twice gives directions orthonormal to rounding.
    for (let pass = 0; pass < 2; pass++) {
      for (let q = 1; q < p; q++)
        addScaled(normal, -dot(normal, evaluator.workVector(q)), evaluator.workVector(q));
      const length = Math.sqrt(dot(normal, normal));
      for (let i = 0; i < n; i++) normal[i] /= length;
    }
  }
}

function conditionOf({ condition, spectrum }: QuadraticBase, n: number): number | undefined {
  if (typeof spectrum !== 'object') {
    if (condition === undefined)
      throw fieldError(
        'base.condition',
        'is missing. Write the base as { name: "quadratic", condition: 1000 }.',
      );
    return condition;
  }
  checkLength('base.spectrum', spectrum, n);
  const list = Float64Array.from(spectrum);
  const ratio = list.reduce((a, b) => Math.max(a, b)) / list.reduce((a, b) => Math.min(a, b));
  if (condition !== undefined && Math.abs(ratio / condition - 1) > 1e-12) {
    throw fieldError(
      'base.condition',
      `is ${condition}, but the eigenvalues in base.spectrum have the ratio ${ratio}. Leave it out.`,
    );
  }
  return condition;
}

export function quadraticBase(given: QuadraticBase, size: number | undefined, seed: number): Base {
  const { spectrum = 'log', structure = 'banded' } = given;
  const n = checkSize(
    'quadratic',
    from(1),
    size ?? (typeof spectrum === 'string' ? undefined : spectrum.length),
  );
  const condition = conditionOf(given, n);
  return {
    name: 'quadratic',
    spec: { name: 'quadratic', ...(condition !== undefined && { condition }), spectrum, structure },
    blueprint: { name: `${structure}Quadratic`, n, keepsHessian: structure !== 'diagonal' },
    load(evaluator: Evaluator): void {
      const eigenvalues =
        typeof spectrum === 'string' ? spaced(spectrum, condition!, n) : Float64Array.from(spectrum);
      if (structure === 'diagonal') evaluator.workVector(0).set(eigenvalues);
      else
        (structure === 'banded' ? loadRotations : loadReflections)(
          evaluator,
          shuffled(eigenvalues, seed),
          seed,
        );
    },
    start: () => 1,
    minimiser: () => ({ x: new Float64Array(n), accuracy: EXACT }),
    guarantee: 'unique',
    convex: true,
    maybeSingular: false,
    warnings:
      n === 1 && (condition ?? 1) > 1
        ? ['With n = 1 the only eigenvalue is 1, whatever base.condition says.']
        : [],
  };
}

// A base that the user wrote in JavaScript.
import * as v from 'valibot';
import { checkSize, from } from './catalogue/sizes.js';
import type { Box } from '../constraints/types.js';
import { isResidualBase } from '../spec/parse.js';
import { GUARANTEES, type OwnBase, type ResidualBase } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import { callback, choice, validate, wholeNumber, type Schema } from '../support/validate.js';
import { landscapeOf, withDifferences, type Landscape } from '../minimiser/landscape.js';
import { checkInput, type ReadonlyVector } from '../support/vectors.js';
import { show } from '../support/wording.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { Op } from '../wasm/boundary.js';
import type { HostCall } from '../wasm/exports.js';
import type { Base } from './base.js';
import { expectFilled, OwnHessian } from './own-hessian.js';
import { sumOfSquares } from './own-residuals.js';
import { knownOf } from './users-function.js';

// Other keys are the user's own business: the base may be an instance of a class.
const schemaWith = (own: Record<string, Schema>): Schema =>
  v.object(
    {
      n: wholeNumber(1),
      ...own,
      hessianVector: v.optional(callback),
      hessian: v.optional(callback),
      guarantee: v.optional(choice(GUARANTEES)),
    },
    'an object',
  );
const functionSchema = schemaWith({ value: callback, gradient: callback });
const residualSchema = schemaWith({ m: wholeNumber(1), residuals: callback, jacobian: callback });

function checkFinite(field: string, point: ReadonlyVector, n: number): void {
  checkInput(field, point, n);
  const bad = point.findIndex((entry) => !Number.isFinite(entry));
  if (bad >= 0) throw fieldError(`${field}[${bad}]`, `must be finite, but is ${point[bad]}.`, 'invalid-base');
}

function hostCall(base: OwnBase, hessian: OwnHessian, buffer: ArrayBuffer): HostCall {
  const { n } = base;
  const views = new Map<number, Float64Array>();
  const viewAt = (address: number, length: number = n): Float64Array => {
    if (!views.has(address)) views.set(address, new Float64Array(buffer, address >>> 0, length));
    return views.get(address)!;
  };
  // The user's functions get copies, so that one that writes into its input harms nothing.
  const point = new Float64Array(n);
  const direction = new Float64Array(n);
  const copy = (target: Float64Array, address: number): Float64Array => {
    target.set(viewAt(address));
    return target;
  };

  return (op, x, second, out) => {
    if (op === Op.Pattern) {
      const { rowStart, columns } = hessian.pattern();
      new Int32Array(buffer, x >>> 0, n + 1).set(rowStart);
      new Int32Array(buffer, second >>> 0, columns.length).set(columns);
    } else if (op === Op.Hessian) {
      hessian.assemble(copy(point, x), viewAt(out, hessian.entries).fill(0));
    } else if (op === Op.Product) {
      hessian.product(copy(point, x), copy(direction, second), viewAt(out).fill(0));
    } else if (op === Op.Diagonal) {
      hessian.diagonal(copy(point, x), viewAt(out).fill(0));
    } else {
      if (op === Op.Gradient)
        expectFilled('base.gradient', base.gradient(copy(point, x), viewAt(out).fill(0)), viewAt(out));
      const value = base.value(copy(point, x));
      if (typeof value !== 'number')
        throw fieldError('base.value', `must return a number, but returned ${show(value)}.`, 'invalid-base');
      return value;
    }
    return 0;
  };
}

/** A problem has one set of working vectors, so a call from inside a call would spoil the results of both. */
export function refusingReentry(call: HostCall): HostCall {
  let running = false;
  let reentered = false;
  const refusal = (): Error =>
    fieldError(
      'base',
      "calls its own problem from inside one of its functions. Call the base's functions directly, or a second problem.",
      'invalid-base',
    );

  return (op, x, second, out) => {
    if (running) {
      reentered = true;
      throw refusal();
    }
    running = true;
    reentered = false;
    try {
      const result = call(op, x, second, out);
      // The user's function may have caught the first refusal, but the harm is done.
      if (reentered) throw refusal();
      return result;
    } finally {
      running = false;
    }
  };
}

/** Beyond this, a Hessian from n products or a dense one costs more than conjugate gradients do. */
const LARGEST_ASSEMBLED_DENSE = 500;

function ownLandscape(base: OwnBase, evaluator: Evaluator, box?: Box): Landscape {
  if (!base.hessian && !base.hessianVector) return withDifferences(landscapeOf(evaluator, 'products'), box);
  const hasMatrix = base.hessian !== undefined || base.n <= LARGEST_ASSEMBLED_DENSE;
  return landscapeOf(evaluator, hasMatrix ? 'matrix' : 'products');
}

/** Returns it as a value and a gradient. */
export function checkedOwnBase(base: OwnBase | ResidualBase): OwnBase {
  validate(isResidualBase(base) ? residualSchema : functionSchema, base, 'base', 'invalid-base');
  checkSize('the base', from(1), base.n);
  if (base.solution !== undefined) checkFinite('base.solution', base.solution, base.n);
  if (base.start !== undefined) checkFinite('base.start', base.start, base.n);
  return isResidualBase(base) ? sumOfSquares(base) : base;
}

export function ownBase(given: OwnBase | ResidualBase, size: number | undefined): Base {
  const base = checkedOwnBase(given);
  const { n } = base;
  if (size !== undefined && size !== n)
    throw fieldError('n', `is ${size}, but the base has n = ${n}. Leave n out.`, 'invalid-size');
  const solution = base.solution && Float64Array.from(base.solution);
  const start = base.start && Float64Array.from(base.start);
  const hessian = new OwnHessian(base);
  const known = knownOf({
    name: 'your base',
    declared: base.guarantee,
    start: () => (start ? start.slice() : new Float64Array(n)),
    solution: solution && (() => solution),
    advice: 'and try checkDerivatives(base)',
    landscape: (evaluator, _, box) => ownLandscape(base, evaluator, box),
  });
  return {
    ...known,
    spec: given,
    blueprint: { name: 'host', n, parameters: [hessian.entries] },
    load(evaluator: Evaluator): void {
      evaluator.host = refusingReentry(hostCall(base, hessian, evaluator.buffer));
    },
    start: (i) => start?.[i] ?? (solution ? solution[i] + 1 : 0),
  };
}

// A base that the user wrote in JavaScript.
import * as v from 'valibot';
import { checkSize, from } from './catalogue/sizes.js';
import { GUARANTEES, type BaseFunction } from '../spec/types.js';
import { fieldError } from '../support/errors.js';
import { stream } from '../support/random.js';
import { callback, choice, validate, wholeNumber } from '../support/validate.js';
import { maxNorm } from '../linear-algebra/dense.js';
import { checkInput, tabulate, type ReadonlyVector } from '../support/vectors.js';
import { show } from '../support/wording.js';
import type { Evaluator } from '../wasm/evaluator.js';
import { Op } from '../wasm/exports.js';
import type { HostCall } from '../wasm/module.js';
import type { Base } from './base.js';
import { expectFilled, OwnHessian } from './own-hessian.js';

/** A solution counts as stationary if its gradient is no more than an error of this relative size would cause. */
const SOLUTION_ACCURACY = 1e-8;
const PROBE_STEP = 1e-4;

// Other keys are the user's own business: the base may be an instance of a class.
const ownBaseSchema = v.object(
  {
    n: wholeNumber(1),
    value: callback,
    gradient: callback,
    hessianVector: v.optional(callback),
    hessian: v.optional(callback),
    guarantee: v.optional(choice(GUARANTEES)),
  },
  'an object',
);

function checkFinite(field: string, point: ReadonlyVector, n: number): void {
  checkInput(field, point, n);
  const bad = point.findIndex((entry) => !Number.isFinite(entry));
  if (bad >= 0) throw fieldError(`${field}[${bad}]`, `must be finite, but is ${point[bad]}.`, 'invalid-base');
}

function hostCall(base: BaseFunction, hessian: OwnHessian, buffer: ArrayBuffer): HostCall {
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
function refusingReentry(call: HostCall): HostCall {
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

/** Compares each component of the gradient with how fast it changes nearby, so that the test holds at any scale. */
function checkStationary(evaluator: Evaluator, solution: Float64Array): void {
  const gradient = evaluator.borrowGradient(solution).gradient.slice();
  const change = new Float64Array(solution.length);
  if (maxNorm(gradient) === 0) return;
  for (const name of ['first probe', 'second probe', 'third probe']) {
    const draw = stream(0, name);
    const nearby = tabulate(
      solution.length,
      (i) => solution[i] + PROBE_STEP * (2 * draw(i) - 1) * Math.max(1, Math.abs(solution[i])),
    );
    evaluator.borrowGradient(nearby).gradient.forEach((entry, i) => {
      if (Number.isFinite(entry)) change[i] = Math.max(change[i], Math.abs(entry - gradient[i]));
    });
  }
  // A component that hardly changes may still hold rounding from the others. The factor 10 allows for short probes.
  const rounding = (maxNorm(change) / PROBE_STEP) * 100 * Number.EPSILON;
  const worst = gradient.findIndex(
    (entry, i) => !(Math.abs(entry) <= (change[i] / PROBE_STEP) * 10 * SOLUTION_ACCURACY + rounding),
  );
  if (worst < 0) return;
  throw fieldError(
    'base.solution',
    `is not stationary: component ${worst} of the gradient there is ${gradient[worst]}. ` +
      'Give the solution to at least 8 digits, and try checkDerivatives(base).',
    'not-stationary',
  );
}

/** All of a base but its points. */
export function checkOwnFunctions(base: BaseFunction): void {
  validate(ownBaseSchema, base, 'base', 'invalid-base');
  checkSize('the base', from(1), base.n);
}

export function checkOwnBase(base: BaseFunction): void {
  checkOwnFunctions(base);
  checkFinite('base.solution', base.solution, base.n);
  if (base.start !== undefined) checkFinite('base.start', base.start, base.n);
}

export function ownBase(base: BaseFunction, size: number | undefined): Base {
  checkOwnBase(base);
  const { n, guarantee = 'stationary' } = base;
  if (size !== undefined && size !== n)
    throw fieldError('n', `is ${size}, but the base has n = ${n}. Leave n out.`, 'invalid-size');
  const solution = Float64Array.from(base.solution);
  const start = base.start;
  const hessian = new OwnHessian(base);
  return {
    name: 'your base',
    spec: base,
    kernel: { name: 'host', n, parameters: [hessian.entries] },
    load(evaluator: Evaluator): void {
      evaluator.host = refusingReentry(hostCall(base, hessian, evaluator.buffer));
    },
    start: (i) => start?.[i] ?? solution[i] + 1,
    minimiser(evaluator: Evaluator): Float64Array {
      checkStationary(evaluator, solution);
      return solution;
    },
    guarantee,
    convex: guarantee === 'unique',
    convexityAdvice: "If it is strictly convex, say so with guarantee: 'unique'.",
    maybeSingular: true,
    warnings: [],
  };
}

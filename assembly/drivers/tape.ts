// Small bases, written as plain formulas over Real and differentiated automatically. A backward sweep over the tape
// gives the gradient, and a forward and a backward one a Hessian product, each for a few times the cost of the value.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { assembleByProducts } from "../hessian/dense";
import { Vector } from "../simd/arrays";
import { c, Real, rewind } from "./real";

const MOST_VARIABLES = 100;

/** Numbers indexed from 1, as in the literature. */
@final @unmanaged
export class Point {
  n: i32;

  @inline @operator("[]") get(i: i32): Real { return load<Real>(changetype<usize>(this) + (<usize>i << 2)); }
  @inline @operator("[]=") set(i: i32, value: Real): void {
    store<Real>(changetype<usize>(this) + (<usize>i << 2), value);
  }
}

export type Formula = (x: Point) => Real;

const variables = changetype<Point>(memory.data(4 * (MOST_VARIABLES + 1), 4));
/** For a formula that needs an array. */
export const spare = changetype<Point>(memory.data(4 * (MOST_VARIABLES + 1), 4));

function record(job: Job, x: Vector): Real {
  rewind();
  variables.n = job.n;
  for (let i = 0; i < job.n; i++) variables[i + 1] = c(x[i]);
  return call_indirect<Real>(job.formula, variables);
}

function findAdjoints(f: Real): void {
  f.adjoint = 1;
  for (let node = f; node != variables[variables.n]; node = node.previous) {
    node.left.adjoint += node.adjoint * node.dl;
    node.right.adjoint += node.adjoint * node.dr;
  }
}

function recordWithAdjoints(job: Job, x: Vector): Real {
  const f = record(job, x);
  findAdjoints(f);
  return f;
}

/** From the tangents of the variables to their adjoint tangents, which are the Hessian product. */
function findProduct(f: Real): void {
  const lastVariable = variables[variables.n];
  for (let node = variables[1]; node != f.next; node = node.next) node.adjointTangent = 0;
  for (let node = lastVariable.next; node != f.next; node = node.next) {
    node.tangent = node.dl * node.left.tangent + node.dr * node.right.tangent;
  }
  for (let node = f; node != lastVariable; node = node.previous) {
    const left = node.left;
    const right = node.right;
    left.adjointTangent += node.adjointTangent * node.dl
      + node.adjoint * (node.dll * left.tangent + node.dlr * right.tangent);
    right.adjointTangent += node.adjointTangent * node.dr
      + node.adjoint * (node.dlr * left.tangent + node.drr * right.tangent);
  }
}

function findRow(f: Real, row: i32): void {
  for (let i = 0; i < variables.n; i++) variables[i + 1].tangent = i == row ? 1 : 0;
  findProduct(f);
}

function gradient(job: Job, x: Vector, _v: Vector, out: Vector): f64 {
  const f = recordWithAdjoints(job, x);
  for (let i = 0; i < job.n; i++) out[i] = variables[i + 1].adjoint;
  return f.value;
}

function product(job: Job, x: Vector, v: Vector, out: Vector): f64 {
  const f = recordWithAdjoints(job, x);
  for (let i = 0; i < job.n; i++) variables[i + 1].tangent = v[i];
  findProduct(f);
  for (let i = 0; i < job.n; i++) out[i] = variables[i + 1].adjointTangent;
  return 0;
}

function diagonal(job: Job, x: Vector, _v: Vector, out: Vector): f64 {
  const f = recordWithAdjoints(job, x);
  for (let row = 0; row < job.n; row++) {
    findRow(f, row);
    out[row] = variables[row + 1].adjointTangent;
  }
  return 0;
}

function assemble(job: Job, x: Vector, values: Vector): void {
  const f = recordWithAdjoints(job, x);
  for (let row = 0, at = 0; row < job.n; row++) {
    findRow(f, row);
    for (let column = 0; column <= row; column++) values[at++] = variables[column + 1].adjointTangent;
  }
}

export function taped(job: Job, formula: Formula): void {
  if (job.n > MOST_VARIABLES) unreachable();
  job.formula = formula.index;
  const stage = job.addStage(true);
  stage.use(Op.Value, (job, x) => record(job, x).value);
  stage.use(Op.Gradient, (job, x, v, out) => gradient(job, x, v, out));
  stage.use(Op.Product, (job, x, v, out) => product(job, x, v, out));
  stage.use(Op.Diagonal, (job, x, v, out) => diagonal(job, x, v, out));
  // The dense pattern, but filled from one recording.
  assembleByProducts(job);
  job.assemble = assemble;
}

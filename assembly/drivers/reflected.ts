// f = z' diag(eigenvalues) z / 2, where z is x reflected in three orthonormal directions w: z = x - 2 sum (w . x) w.
// The host fills work vector 0 with the eigenvalues and the next three with the directions; unused ones stay 0.
import { Job } from "../core/job";
import { Op } from "../core/operations";
import { assembleByProducts } from "../hessian/dense";
import { Vector } from "../simd/arrays";
import { k, sumLanes } from "../simd/lanes";

export const DIRECTIONS = 3;
// In job.saved: w . x, then w . (eigenvalues z), then the matrix of w . (eigenvalues w').
const INWARD = 0;
const OUTWARD = 3;
const COUPLING = 6;

@inline function eigenvalues(job: Job): Vector { return job.vector(0); }
@inline function normal(job: Job, p: i32): Vector { return job.vector(p + 1); }

/** Adds w . a over a tile to the three sums. */
function addProjections(job: Job, a: Vector, sums: Vector, from: i32, to: i32): f64 {
  const first = normal(job, 0);
  const second = normal(job, 1);
  const third = normal(job, 2);
  let onFirst = k(0);
  let onSecond = k(0);
  let onThird = k(0);
  for (let i = from; i < to; i += 2) {
    onFirst = onFirst + first.pair(i) * a.pair(i);
    onSecond = onSecond + second.pair(i) * a.pair(i);
    onThird = onThird + third.pair(i) * a.pair(i);
  }
  sums.add(0, sumLanes(onFirst));
  sums.add(1, sumLanes(onSecond));
  sums.add(2, sumLanes(onThird));
  return 0;
}

function reflect(job: Job, a: Vector, projections: Vector, out: Vector, from: i32, to: i32): f64 {
  const first = normal(job, 0);
  const second = normal(job, 1);
  const third = normal(job, 2);
  const ofFirst = k(2 * projections[0]);
  const ofSecond = k(2 * projections[1]);
  const ofThird = k(2 * projections[2]);
  for (let i = from; i < to; i += 2) {
    out.setPair(i, a.pair(i) - (ofFirst * first.pair(i) + ofSecond * second.pair(i) + ofThird * third.pair(i)));
  }
  if (to == job.n) out[to] = 0;
  return 0;
}

/** Leaves eigenvalues times z in `out`. */
function stretch(job: Job, a: Vector, out: Vector, from: i32, to: i32): f64 {
  const lambda = eigenvalues(job);
  let total = k(0);
  reflect(job, a, job.saved.from(INWARD), out, from, to);
  for (let i = from; i < to; i += 2) {
    const z = out.pair(i);
    const stretched = lambda.pair(i) * z;
    total = total + stretched * z;
    out.setPair(i, stretched);
  }
  addProjections(job, out, job.totals, from, to);
  return 0.5 * sumLanes(total);
}

function addCouplings(job: Job, _x: Vector, _v: Vector, out: Vector, from: i32, to: i32): f64 {
  for (let p = 0; p < DIRECTIONS; p++) {
    for (let i = from; i < to; i += 2) out.setPair(i, eigenvalues(job).pair(i) * normal(job, p).pair(i));
    addProjections(job, out, job.totals.from(DIRECTIONS * p), from, to);
  }
  return 0;
}

function diagonal(job: Job, _x: Vector, _v: Vector, out: Vector, from: i32, to: i32): f64 {
  for (let i = from; i < to; i += 2) {
    const lambda = eigenvalues(job).pair(i);
    let change = k(0);
    for (let p = 0; p < DIRECTIONS; p++) {
      const w = normal(job, p).pair(i);
      change = change - lambda * w * w;
      for (let q = 0; q < DIRECTIONS; q++) {
        change = change + k(job.saved[COUPLING + DIRECTIONS * p + q]) * w * normal(job, q).pair(i);
      }
    }
    out.setPair(i, lambda + k(4) * change);
  }
  return 0;
}

function saveTotals(job: Job, at: i32): f64 {
  const count = at == COUPLING ? DIRECTIONS * DIRECTIONS : DIRECTIONS;
  for (let t = 0; t < count; t++) job.saved[at + t] = job.totals[t];
  return 0;
}

export function reflected(job: Job): void {
  job.vectorCount = 1 + DIRECTIONS;
  const project = job.addStage(false, true);
  project.onFinish((job, op) => saveTotals(job, op == Op.Diagonal ? COUPLING : INWARD));
  project.use(Op.Value, (job, x, _v, _out, from, to) => addProjections(job, x, job.totals, from, to));
  project.use(Op.Product, (job, _x, v, _out, from, to) => addProjections(job, v, job.totals, from, to));
  project.use(Op.Diagonal, addCouplings);
  project.gradient = project.value;

  const scale = job.addStage(false, true);
  scale.onFinish((job) => saveTotals(job, OUTWARD));
  scale.use(Op.Value, (job, x, _v, out, from, to) => stretch(job, x, out, from, to));
  scale.use(Op.Product, (job, _x, v, out, from, to) => stretch(job, v, out, from, to));
  scale.gradient = scale.value;

  const reflectBack = job.addStage(true, true);
  reflectBack.use(Op.Gradient, (job, _x, _v, out, from, to) =>
    reflect(job, out, job.saved.from(OUTWARD), out, from, to));
  reflectBack.use(Op.Diagonal, diagonal);
  reflectBack.product = reflectBack.gradient;
  assembleByProducts(job);
}

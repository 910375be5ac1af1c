// A base g evaluated as g(y) - tilt . (y - tiltCentre), with y = scale (x - shift). Either part may be absent.
import { Vector } from "../simd/arrays";
import { k, sumLanes } from "../simd/lanes";
import { addHTerms } from "./h-terms";
import { Job, TILE } from "./job";
import { Op } from "./operations";
import { corrected, roundingError, runStages } from "./stages";

function multiply(out: Vector, a: Vector, b: Vector, from: i32, to: i32): void {
  for (let i = from; i < to; i += 2) out.setPair(i, a.pair(i) * b.pair(i));
}

function multiplyByFactor(job: Job, out: Vector, from: i32, to: i32): void {
  if (job.factor != 1) for (let i = from; i < to; i++) out[i] = job.factor * out[i];
}

export function toBaseCoordinates(job: Job, x: Vector): Vector {
  const scale = job.scale;
  const shift = job.shift;
  const y = job.scaledX;
  const n = job.n;
  if (!scale || !shift) return x;
  for (let i = 0; i < n; i += 2) y.setPair(i, scale.pair(i) * (x.pair(i) - shift.pair(i)));
  return y;
}

function subtractTilt(job: Job, tilt: Vector, op: Op, y: Vector, out: Vector, from: i32, to: i32): f64 {
  const centre = job.tiltCentre;
  let total = k(0);
  for (let i = from; i < to; i += 2) {
    total = total - tilt.pair(i) * (y.pair(i) - centre.pair(i));
    if (op == Op.Gradient) out.setPair(i, out.pair(i) - tilt.pair(i));
  }
  return sumLanes(total);
}

export function evaluateChanged(job: Job, op: Op, x: Vector, v: Vector, out: Vector): f64 {
  const y = toBaseCoordinates(job, x);
  const scale = job.scale;
  const tilt = job.tilt;
  const n = job.n;
  if (scale && op == Op.Product) multiply(job.scaledV, scale, v, 0, n);
  let total = job.factor * runStages(job, op, y, scale ? job.scaledV : v, out, false);
  let error: f64 = 0;

  for (let from = 0; from < n; from += TILE) {
    const to = min(from + TILE, n);
    let part: f64 = 0;
    if (tilt && op <= Op.Gradient) part = job.factor * subtractTilt(job, tilt, op, y, out, from, to);
    if (scale) {
      if (op != Op.Value) multiply(out, out, scale, from, to);
      if (op == Op.Diagonal) multiply(out, out, scale, from, to);
    }
    if (op != Op.Value) multiplyByFactor(job, out, from, to);
    part += addHTerms(job, op, x, v, out, from, to);
    const sum = total + part;
    error += roundingError(total, part, sum);
    total = sum;
  }
  return corrected(total, error);
}

export function scaleHessian(job: Job, values: Vector): void {
  const scale = job.scale;
  const rowStart = job.rowStart;
  const columns = job.columns;
  multiplyByFactor(job, values, 0, rowStart[job.n]);
  if (!scale) return;
  for (let row = 0; row < job.n; row++) {
    const factor = scale[row];
    const end = rowStart[row + 1];
    for (let at = rowStart[row]; at < end; at++) values[at] = values[at] * factor * scale[columns[at]];
  }
}

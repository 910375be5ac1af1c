// A face of the box: f as a function of some variables, while the others stay on their bounds. A minimiser
// on the box is a stationary point of its face, so whatever judges a point without bounds judges it there.
import { projectedOn } from '../../constraints/start.js';
import type { CsrMatrix } from '../../linear-algebra/sparse.js';
import { keepingLatest, productOf, type Cycles, type Insight, type Landscape } from '../landscape.js';
import { cyclesAt, LinearSystems } from '../linear-systems.js';
import type { MeasuredPoint } from '../rounding-at-point.js';
import { Vectors } from '../vectors.js';
import { boundsOf } from './bounds.js';

export class Face {
  readonly f: Landscape;
  readonly systems: LinearSystems;
  /** The point that it was made at. */
  readonly point: MeasuredPoint;
  private readonly variables: Int32Array;
  private readonly origin: Float64Array;

  /** @param staying above 0 for each variable that stays where it is */
  constructor(whole: Landscape, origin: MeasuredPoint, staying: Float64Array) {
    const { x, value, gradient, rounding } = origin;
    this.variables = Int32Array.from(staying.keys()).filter((i) => !staying[i]);
    this.origin = x.slice();
    this.f = this.landscapeOf(whole);
    this.systems = new LinearSystems(this.f);
    this.point = {
      x: this.partOf(x),
      value,
      gradient: this.partOf(gradient),
      rounding: { value: rounding.value, gradient: this.partOf(rounding.gradient) },
    };
  }

  partOf(vector: ArrayLike<number>): Float64Array {
    const { variables } = this;
    const part = new Float64Array(variables.length);
    for (let k = 0; k < part.length; k++) part[k] = vector[variables[k]];
    return part;
  }

  /** The point of the face that has these entries. */
  pointOf(part: Float64Array): Float64Array {
    return this.putInto(this.origin.slice(), part);
  }

  /** The step along the face that has these entries. */
  stepOf(part: Float64Array): Float64Array {
    return this.putInto(new Float64Array(this.origin.length), part);
  }

  private putInto(whole: Float64Array, part: Float64Array): Float64Array {
    const { variables } = this;
    for (let k = 0; k < part.length; k++) whole[variables[k]] = part[k];
    return whole;
  }

  private landscapeOf(whole: Landscape): Landscape {
    const { diagonal, hessian, insight, isRough, vectors } = whole;
    // All products of a solve are taken at one point, which the whole then knows again.
    const pointOf = keepingLatest((part) => this.pointOf(part));
    const partOf = (work: () => Float64Array): Float64Array => vectors.scoped(() => this.partOf(work()));
    const box = { lower: this.partOf(whole.box!.lower), upper: this.partOf(whole.box!.upper) };
    return {
      n: this.variables.length,
      vectors: new Vectors(this.variables.length, 0),
      isRough,
      box,
      bounds: boundsOf(box),
      at: (x) =>
        vectors.scoped(() => {
          const { value, gradient } = whole.at(this.pointOf(x));
          return { x, value, gradient: this.partOf(gradient) };
        }),
      product: (x, v, out) => out.set(partOf(() => productOf(whole, pointOf(x), this.stepOf(v)))),
      diagonal: diagonal && ((x) => partOf(() => diagonal(pointOf(x)))),
      hessian: hessian && keepingLatest((x) => this.submatrixOf(hessian(pointOf(x)))),
      cycles: (x) => this.cyclesOf(cyclesAt(whole, pointOf(x))),
      insight: insight && this.insightOf(insight, whole),
    };
  }

  private submatrixOf(matrix: CsrMatrix): CsrMatrix {
    const { variables } = this;
    const places = new Int32Array(matrix.n).fill(-1);
    variables.forEach((i, k) => (places[i] = k));
    const rowStart = new Int32Array(variables.length + 1);
    const columns = new Int32Array(matrix.columns.length);
    const values = new Float64Array(matrix.columns.length);
    let count = 0;
    variables.forEach((i, k) => {
      for (let at = matrix.rowStart[i]; at < matrix.rowStart[i + 1]; at++) {
        if (places[matrix.columns[at]] < 0) continue;
        columns[count] = places[matrix.columns[at]];
        values[count++] = matrix.values[at];
      }
      rowStart[k + 1] = count;
    });
    return {
      n: variables.length,
      rowStart,
      columns: columns.subarray(0, count),
      values: values.subarray(0, count),
    };
  }

  /** Multigrid needs the whole grid, on which the variables that stay are infinitely stiff. */
  private cyclesOf(ofWhole: Cycles | undefined): Cycles | undefined {
    if (!ofWhole) return undefined;
    const result = new Float64Array(this.origin.length);
    return (stiffness) => {
      const everywhere = new Float64Array(result.length).fill(Infinity);
      const cycle = ofWhole(this.putInto(everywhere, stiffness));
      return (residual, out) => {
        cycle(this.stepOf(residual), result);
        out.set(this.partOf(result));
      };
    };
  }

  private insightOf(insight: Insight, { box, vectors }: Landscape): Insight {
    const inBox = (part: Float64Array): Float64Array => projectedOn(box!, this.pointOf(part));
    return {
      ...insight,
      rounding: (x) =>
        vectors.scoped(() => {
          const rounding = insight.rounding(inBox(x));
          return rounding && { value: rounding.value, gradient: this.partOf(rounding.gradient) };
        }),
      hazardIn: ({ lower, upper }, hazard) =>
        insight.hazardIn({ lower: inBox(lower), upper: inBox(upper) }, hazard),
      mayCrossPole: (from, to) => insight.mayCrossPole(inBox(from), inBox(to)),
      saturatedAt: (x) => Uint8Array.from(this.partOf(insight.saturatedAt(inBox(x)))),
    };
  }
}

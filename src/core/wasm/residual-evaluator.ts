// One problem's residuals in WebAssembly. They have a job and vectors of their own, which are made when they are wanted.
import type { RowPattern } from '../linear-algebra/sparse.js';
import {
  checkInput,
  checkOutput,
  copyFrom,
  copyInto,
  type ReadonlyVector,
  type Vector,
} from '../support/vectors.js';
import { CACHE_LINE } from './arena.js';
import { PADDING, ResidualOp } from './boundary.js';
import { Evaluator, tooManyEntries } from './evaluator.js';
import type { Blueprint, Changes } from './layout.js';
import { MAX_HESSIAN_ENTRIES } from '../support/limits.js';

/** The residuals of a base. */
export interface BaseRows {
  blueprint: Blueprint;
  load(evaluator: Evaluator): void;
  count: number;
  isLinear: boolean;
  /** A Jacobian that is made of data costs more to compute than to copy. */
  readsData: boolean;
  /** Bounds on the entries of the Jacobian, and of the derivatives of a formula's inner sums. */
  entries: number;
  sums: { count: number; entries: number };
  /** How many entries past the Jacobian's last a kernel may read and write back. */
  overrun: number;
  /** The arrays hold zeros. */
  writePatterns(ofRows: RowPattern, ofSums: RowPattern): void;
}

/** Row t is slopes[t] (x[active[t]] - centres[t]) + offsets[t]. */
export interface HRows {
  active: Int32Array;
  slopes: Float64Array;
  centres: Float64Array;
  offsets: Float64Array;
}

const IN_PLACE_VECTORS = 8;
const IN_PLACE_JACOBIANS = 2;
/** What either kind of in-place array may take together. */
const IN_PLACE_BYTES = 1 << 29;

/** With room for what the kernels read and write back past the end. */
const bytesFor = (doubles: number): number => CACHE_LINE * Math.ceil((8 * (doubles + PADDING)) / CACHE_LINE);

/** One as scratch, and as many for users as there is room for. */
function sizesFor(most: number, doubles: number): number[] {
  const count = Math.min(most, Math.floor(IN_PLACE_BYTES / bytesFor(doubles)));
  return Array<number>(1 + count).fill(bytesFor(doubles));
}

const varies = (numbers: Float64Array): number => Number(numbers.some((entry) => entry !== numbers[0]));

/** Arrays of one length: a scratch one, and those that users may take and have used in place. */
class Shelf {
  readonly scratch: Float64Array;
  private readonly spare: Float64Array[];
  private readonly taken: Float64Array[] = [];

  constructor(buffer: ArrayBuffer, addresses: number[], length: number) {
    [this.scratch, ...this.spare] = addresses.map((address) => new Float64Array(buffer, address, length));
  }

  take(): Float64Array {
    const array = this.spare.shift();
    if (array) this.taken.push(array);
    return array ?? new Float64Array(this.scratch.length);
  }

  /** 0 for an array that is not in place. */
  addressOf(array: unknown): number {
    const { taken } = this;
    for (let k = 0; k < taken.length; k++) if (taken[k] === array) return taken[k].byteOffset | 0;
    return 0;
  }
}

export class ResidualEvaluator extends Evaluator {
  readonly m: number;
  readonly isLinear: boolean;
  private readonly base: BaseRows;
  private readonly activeRows: Int32Array;
  private readonly rows: Shelf;
  private readonly keepsJacobian: boolean;
  private jacobian: { pattern: RowPattern; values: Shelf; isKept: boolean } | undefined = undefined;

  constructor(base: BaseRows, h: HRows, changes: Changes) {
    const { blueprint, sums } = base;
    const m = base.count + h.active.length;
    const entries = base.entries + h.active.length;
    const hSizes = Array<number>(4).fill(bytesFor(h.active.length));
    const sizes = [bytesFor((blueprint.dataBytes ?? 0) / 8), ...hSizes, ...sizesFor(IN_PLACE_VECTORS, m)];
    const ofJacobian = [
      4 * (m + 1),
      4 * entries,
      4 * (sums.count + 1),
      4 * sums.entries,
      bytesFor(sums.entries),
    ];
    const isAllowed = Math.max(entries, sums.entries) <= MAX_HESSIAN_ENTRIES;
    super(
      {
        ...blueprint,
        dataBytes: sizes.reduce((a, b) => a + b),
        optionalBytes: isAllowed
          ? [...ofJacobian, ...sizesFor(IN_PLACE_JACOBIANS, entries + base.overrun)]
          : [Infinity],
      },
      changes,
    );
    let end = this.dataAddress;
    const [, active, slopes, centres, offsets, ...ofRows] = sizes.map((size) => (end += size) - size);
    this.m = m;
    this.base = base;
    this.rows = new Shelf(this.buffer, ofRows, m);
    this.isLinear = base.isLinear && !changes.warped;
    this.keepsJacobian = this.isLinear && base.readsData;
    base.load(this);

    this.activeRows = new Int32Array(this.buffer, active, h.active.length);
    this.activeRows.set(h.active);
    new Float64Array(this.buffer, slopes).set(h.slopes);
    new Float64Array(this.buffer, centres).set(h.centres);
    new Float64Array(this.buffer, offsets).set(h.offsets);
    const { length } = h.active;
    const variety = [varies(h.slopes), varies(h.centres)] as const;
    this.exports.setHRows(this.job, base.count, length, active, slopes, centres, offsets, ...variety);
  }

  createResiduals(): Float64Array {
    return this.rows.take();
  }

  /** The residuals, or the Jacobian times v. */
  toRows(op: ResidualOp, x: ReadonlyVector, v: ReadonlyVector, out: Vector): void {
    const xAt = this.input(x, 0, 'x');
    const vAt = op === ResidualOp.Product ? this.input(v, 1, 'v') : xAt;
    const outAt = this.rows.addressOf(out);
    if (outAt !== 0) return this.run(op, xAt, vAt, outAt);
    checkOutput('out', out, this.m);
    this.run(op, xAt, vAt, this.rows.scratch.byteOffset);
    copyInto(out, this.rows.scratch);
  }

  transposedProduct(x: ReadonlyVector, u: ReadonlyVector, out: Vector): void {
    const xAt = this.input(x, 0, 'x');
    const uAt = this.rows.addressOf(u) || this.copyRowsIn(u);
    const outAt = this.inPlaceAddress(out);
    if (outAt !== 0 && outAt !== xAt) return this.run(ResidualOp.TransposedProduct, xAt, uAt, outAt);
    checkOutput('out', out, this.n);
    this.run(ResidualOp.TransposedProduct, xAt, uAt, this.scratch[2].byteOffset);
    copyInto(out, this.scratch[2]);
  }

  /** As views that the kernels read: copy them before handing them out. */
  jacobianPattern(): RowPattern {
    return (this.jacobian ??= this.layOutJacobian()).pattern;
  }

  /** These two follow `jacobianPattern`. */
  createJacobianValues(): Float64Array {
    return this.jacobian!.values.take();
  }

  fillJacobian(x: ReadonlyVector, values: Float64Array): void {
    const jacobian = this.jacobian!;
    const { scratch } = jacobian.values;
    const xAt = this.input(x, 0, 'x');
    const valuesAt = this.keepsJacobian ? 0 : jacobian.values.addressOf(values);
    if (!jacobian.isKept) this.run(ResidualOp.Jacobian, xAt, xAt, valuesAt || scratch.byteOffset);
    jacobian.isKept = this.keepsJacobian;
    if (valuesAt === 0) values.set(scratch);
  }

  private layOutJacobian(): NonNullable<ResidualEvaluator['jacobian']> {
    const { base, buffer, m, activeRows, optionalAddresses } = this;
    const { sums } = base;
    const most = base.entries + activeRows.length;
    if (!optionalAddresses) {
      const advice = 'Use jacobianVector and jacobianTransposeVector, which never form the matrix.';
      throw tooManyEntries('Jacobian', Math.max(most, sums.entries), advice);
    }
    const [rowStartAt, columnsAt, sumRowStartAt, sumColumnsAt, sumValuesAt, ...valuesAt] = optionalAddresses;
    const rowStart = new Int32Array(buffer, rowStartAt, m + 1);
    const columns = new Int32Array(buffer, columnsAt, most);
    const ofSums = {
      rowStart: new Int32Array(buffer, sumRowStartAt, sums.count + 1),
      columns: new Int32Array(buffer, sumColumnsAt, sums.entries),
    };
    base.writePatterns({ rowStart, columns }, ofSums);
    columns.set(activeRows, rowStart[base.count]);
    for (let row = base.count; row < m; row++) rowStart[row + 1] = rowStart[row] + 1;

    this.exports.setJacobianPattern(
      this.job,
      rowStartAt,
      columnsAt,
      sumRowStartAt,
      sumColumnsAt,
      sumValuesAt,
    );
    const pattern = { rowStart, columns: columns.subarray(0, rowStart[m]) };
    return { pattern, values: new Shelf(buffer, valuesAt, rowStart[m]), isKept: false };
  }

  private copyRowsIn(u: ReadonlyVector): number {
    checkInput('u', u, this.m);
    copyFrom(u, this.rows.scratch);
    return this.rows.scratch.byteOffset;
  }

  private run(op: ResidualOp, x: number, v: number, out: number): void {
    if (this.host) this.runWithHost(op, x, v, out);
    else this.exports.evaluateResiduals(this.job, op, x, v, out);
  }

  /** Apart, since a function that makes a closure allocates on every call. */
  private runWithHost(op: ResidualOp, x: number, v: number, out: number): void {
    this.withHost(() => this.exports.evaluateResiduals(this.job, op, x, v, out));
  }
}

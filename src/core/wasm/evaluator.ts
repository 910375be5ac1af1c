import { BoxgenError } from '../support/errors.js';
import { MAX_HESSIAN_ENTRIES } from '../support/limits.js';
import type { CsrMatrix, SparsePattern } from '../linear-algebra/sparse.js';
import {
  checkInput,
  checkOutput,
  copyFrom,
  copyInto,
  type ReadonlyVector,
  type Vector,
} from '../support/vectors.js';
import { grouped } from '../support/wording.js';
import { arenaWithRoom, withRoomGranted, type Arena } from './arena.js';
import type { BinaryModule } from './binary-module.js';
import { Op } from './boundary.js';
import type { CoreExports, HostCall } from './exports.js';
import { addHTerms, type HTerms } from './h-terms.js';
import { install, planLayout, type Changes, type Blueprint, type Layout } from './layout.js';
import { pool } from './threads/pool.js';
import { Watch } from './watch.js';

export function tooManyEntries(matrix: string, entries: number, advice: string): BoxgenError {
  const reason =
    entries > MAX_HESSIAN_ENTRIES
      ? `the limit is ${grouped(MAX_HESSIAN_ENTRIES)}`
      : "they do not fit into WebAssembly's 4 GiB";
  return new BoxgenError(
    'too-large',
    `This ${matrix} has up to ${grouped(entries)} entries, and ${reason}. ${advice}`,
  );
}

/**
 * One problem in WebAssembly: its base, and whatever has been added to that so far.
 * Arrays from `createVector` are used in place, and all others are copied through scratch vectors.
 */
export class Evaluator {
  readonly n: number;
  /** Room for the problem's own arrays, where the kernels can read them. */
  readonly box: { lower: Float64Array; upper: Float64Array; xbar: Float64Array; side: Int8Array };
  readonly watch: Watch;
  /** Set for a user's base. */
  host: HostCall | undefined = undefined;
  /** Added to every value. */
  constant = 0;

  private readonly arena: Arena;
  protected readonly exports: CoreExports;
  private readonly evaluate: CoreExports['evaluate'];
  private readonly layout: Layout;
  private readonly origin: number;
  protected readonly job: number;
  /** For x, v and the output. */
  protected readonly scratch: Float64Array[];
  private readonly scratchAddresses: number[];
  private readonly inPlace: Float64Array[] = [];
  private readonly inPlaceAddresses: number[] = [];
  private readonly takenBack: Float64Array[] = [];
  private readonly inPlaceHessians: Float64Array[] = [];
  /** The value from the latest call. Returned through calls that V8 does not inline, it would be allocated. */
  private readonly latest = new Float64Array(1);
  private warpInUse = 0;
  private vectorsTaken = 0;
  private sparesTaken = 0;
  private builtPattern: SparsePattern | undefined = undefined;

  constructor(blueprint: Blueprint, changes: Changes = {}) {
    const { layout, arena } = withRoomGranted((share) => {
      const layout = planLayout(blueprint, changes, share);
      return { layout, arena: arenaWithRoom(this, layout.bytes, layout.threads) };
    });
    this.n = blueprint.n;
    this.layout = layout;
    this.arena = arena;
    this.exports = this.arena.exports;
    this.evaluate = this.exports.evaluate;
    this.origin = this.arena.reserve(layout.bytes);
    this.job = this.origin + layout.job;
    this.scratch = [0, 1, 2].map((k) => this.vectorAt(layout.scratch, k));
    this.scratchAddresses = this.scratch.map((vector) => vector.byteOffset | 0);
    const [lower, upper, xbar] = [0, 1, 2].map((k) => this.vectorAt(layout.box, k));
    this.box = { lower, upper, xbar, side: new Int8Array(this.buffer, this.origin + layout.side, this.n) };

    install(this.exports, this.job, blueprint);
    this.watch = new Watch(this.buffer, this.exports.watchAddress(this.job) >>> 0);
    this.exports.setPrivateRoom(
      this.job,
      layout.threads,
      this.origin + layout.privateRoom,
      this.origin + layout.hTerms,
    );
    if (layout.hessian?.constant)
      this.exports.keepConstantHessian(this.job, this.origin + layout.hessian.constant);
    this.exports.setWorkspace(this.job, this.origin + layout.workspace, layout.vectorBytes);
  }

  /** In use now. */
  get threads(): number {
    return Math.min(this.layout.threads, pool.threads);
  }

  get buffer(): ArrayBuffer {
    return this.arena.buffer;
  }

  /** The address of the room that `dataBytes` asked for. */
  get dataAddress(): number {
    return this.origin + this.layout.data;
  }

  /** A bound on the entries of the assembled Hessian, or Infinity if there is no room for it. */
  get hessianEntries(): number {
    return this.layout.hessian ? this.layout.hessianEntries : Infinity;
  }

  /** The addresses of the arrays that `optionalBytes` asked for, if they fit. */
  get optionalAddresses(): number[] | undefined {
    return this.layout.optional?.map((offset) => this.origin + offset);
  }

  /** The table index of the first function of a compiled term. */
  link(binary: BinaryModule): number {
    return this.arena.link(binary);
  }

  /** One of the base's own vectors. */
  workVector(k: number): Float64Array {
    return this.vectorAt(this.layout.workspace, k);
  }

  createVector(): Float64Array {
    return this.takenBack.pop()?.fill(0) ?? this.vectorInPlace(this.layout.vectors[this.vectorsTaken++]);
  }

  /** For a result of `createVector` that nobody holds any more. */
  takeBack(vector: Float64Array): void {
    if (this.inPlace.includes(vector)) this.takenBack.push(vector);
  }

  /** Lends `work` as many vectors of zeros as it takes, in place while there is room. It must keep none. */
  lending<Result>(work: (take: () => Float64Array) => Result): Result {
    const taken: Float64Array[] = [];
    try {
      return work(() => taken[taken.push(this.createVector()) - 1]);
    } finally {
      for (const vector of taken) this.takeBack(vector);
    }
  }

  private vectorInPlace(offset: number | undefined): Float64Array {
    if (offset === undefined) return new Float64Array(this.n);
    const vector = this.vectorAt(offset, 0);
    this.inPlace.push(vector);
    this.inPlaceAddresses.push(vector.byteOffset | 0);
    return vector;
  }

  /** Zeros for boxgen's own use, in place while there is room. They take none of the user's. */
  spareVector(): Float64Array {
    return this.vectorInPlace(this.layout.spareVectors[this.sparesTaken++]);
  }

  spareBytes(): Int8Array {
    const { buffer, byteOffset } = this.spareVector();
    return new Int8Array(buffer, byteOffset, this.n);
  }

  /** For an evaluator that was made to be `transformed`. */
  transformRoom(): { shift: Float64Array; scale: Float64Array } {
    const [shift, scale] = [0, 1].map((k) => this.vectorAt(this.layout.transform, k));
    return { shift, scale };
  }

  /** From now on the base is evaluated at scale (x - shift). The arrays must be those of `transformRoom`. */
  transform(shift: Float64Array, scale?: Float64Array): void {
    const [scaledX, scaledV] = [2, 3].map((k) => this.vectorAt(this.layout.transform, k).byteOffset);
    this.exports.setTransform(this.job, shift.byteOffset, scale?.byteOffset ?? 0, scaledX, scaledV);
  }

  /** From now on each variable is bent around `box.xbar`. For a transformed evaluator that was made to be `warped`. */
  warp(warp: number): void {
    const [slopes, bends, gradient] = [0, 1, 2].map((k) => this.vectorAt(this.layout.warp, k).byteOffset);
    this.exports.setWarp(this.job, warp, this.box.xbar.byteOffset, slopes, bends, gradient);
    this.warpInUse = warp;
  }

  withoutWarp<Result>(work: () => Result): Result {
    const warp = this.warpInUse;
    if (warp === 0) return work();
    this.warp(0);
    try {
      return work();
    } finally {
      this.warp(warp);
    }
  }

  /** From now on the base is multiplied by `factor`. The h-terms are not. */
  multiplyBase(factor: number): void {
    this.exports.setFactor(this.job, factor);
  }

  /** From now on the base lacks the linear term that keeps `x` from being stationary. */
  plant(x: Float64Array): void {
    const tilt = this.origin + this.layout.tilt;
    const at = this.input(x, 0, 'x');
    this.withHost(() => this.exports.plant(this.job, at, tilt, tilt + this.layout.vectorBytes));
  }

  /** Around `box.xbar`. */
  addHTerms(terms: HTerms): void {
    const { xbar, side } = this.box;

    // With several kinds of h, each has signs of its own. Those of the box are put back afterwards.
    const sideOfBox = terms.signs === side ? undefined : side.slice();
    if (sideOfBox) side.set(terms.signs);
    addHTerms(this.exports, this.job, { ...terms, signs: side }, xbar, this.scratch);
    if (sideOfBox) side.set(sideOfBox);
  }

  value(x: ReadonlyVector): number {
    const at = this.input(x, 0, 'x');
    this.call(Op.Value, at, at, this.scratchAddresses[2]);
    return this.latest[0];
  }

  /** Gradient, product or diagonal, into `out`. Only the product reads `v`. */
  derivative(op: Op, x: ReadonlyVector, v: ReadonlyVector, out: Vector): void {
    const xAt = this.input(x, 0, 'x');
    const vAt = op === Op.Product ? this.input(v, 1, 'v') : xAt;
    const outAt = this.inPlaceAddress(out);
    if (outAt !== 0 && outAt !== xAt && outAt !== vAt) this.call(op, xAt, vAt, outAt);
    else this.throughScratch(op, xAt, vAt, out);
  }

  /** The same, and for the gradient also the value. */
  valueAndDerivative(op: Op, x: ReadonlyVector, v: ReadonlyVector, out: Vector): number {
    this.derivative(op, x, v, out);
    return this.latest[0];
  }

  /** The gradient, in a vector that the next call overwrites. */
  borrowGradient(x: ReadonlyVector): { value: number; gradient: Float64Array } {
    const at = this.input(x, 0, 'x');
    // Memory costs most when it is first touched, and the room for x is the likeliest to be needed anyway.
    const slot = at === this.scratchAddresses[0] ? 2 : 0;
    this.call(Op.Gradient, at, at, this.scratchAddresses[slot]);
    return { value: this.latest[0], gradient: this.scratch[slot] };
  }

  /** The Hessian's pattern, as views that the kernels read: copy them before handing them out. */
  pattern(): SparsePattern {
    return (this.builtPattern ??= this.buildPattern());
  }

  private buildPattern(): SparsePattern {
    const { rowStart, columns, runs } = this.hessianLayout();
    const { origin, n } = this;
    const [, spare, otherSpare] = this.scratchAddresses;
    this.withHost(() =>
      this.exports.buildPattern(
        this.job,
        origin + rowStart,
        origin + columns,
        origin + runs,
        spare,
        otherSpare,
      ),
    );
    const starts = new Int32Array(this.buffer, origin + rowStart, n + 1);
    return { n, rowStart: starts, columns: new Int32Array(this.buffer, origin + columns, starts[n]) };
  }

  /** An array for the Hessian's values, in place while there is room. */
  createHessianValues(): Float64Array {
    const { length } = this.pattern().columns;
    const offset = this.hessianLayout().results[this.inPlaceHessians.length] as number | undefined;
    if (offset === undefined) return new Float64Array(length);
    const values = new Float64Array(this.buffer, this.origin + offset, length);
    this.inPlaceHessians.push(values);
    return values;
  }

  assemble(x: ReadonlyVector, values: Float64Array): void {
    const { length } = this.pattern().columns;
    const at = this.input(x, 0, 'x');
    const slot = this.inPlaceHessians.indexOf(values);
    const { results, scratch } = this.hessianLayout();
    const target = this.origin + (slot >= 0 ? results[slot] : scratch);
    if (this.host) this.assembleWithHost(at, target);
    else this.exports.assemble(this.job, at, target);
    const isThere = values.buffer === this.buffer && values.byteOffset === target;
    if (!isThere) values.set(new Float64Array(this.buffer, target, length));
  }

  /** The Hessian, in room that the next assembly may overwrite. */
  borrowHessian(x: ReadonlyVector): CsrMatrix {
    const pattern = this.pattern();
    const values = new Float64Array(
      this.buffer,
      this.origin + this.hessianLayout().scratch,
      pattern.columns.length,
    );
    this.assemble(x, values);
    return { ...pattern, values };
  }

  private hessianLayout(): NonNullable<Layout['hessian']> {
    const { hessian, hessianEntries } = this.layout;
    if (hessian) return hessian;
    throw tooManyEntries('Hessian', hessianEntries, 'Use hessianVector, which never forms the matrix.');
  }

  private vectorAt(offset: number, k: number): Float64Array {
    return new Float64Array(this.buffer, this.origin + offset + k * this.layout.vectorBytes, this.n);
  }

  /** 0 for an array that is not in place. Identity is the test: a subarray would lack the padding. */
  protected inPlaceAddress(vector: unknown): number {
    const { inPlace } = this;
    for (let i = 0; i < inPlace.length; i++) if (inPlace[i] === vector) return this.inPlaceAddresses[i];
    return 0;
  }

  protected input(vector: ReadonlyVector, slot: number, name: string): number {
    return this.inPlaceAddress(vector) || this.copyIn(vector, slot, name);
  }

  private copyIn(vector: ReadonlyVector, slot: number, name: string): number {
    if (vector === this.box.xbar) return this.box.xbar.byteOffset | 0;
    checkInput(name, vector, this.n);
    copyFrom(vector, this.scratch[slot]);
    return this.scratchAddresses[slot];
  }

  private throughScratch(op: Op, x: number, v: number, out: Vector): void {
    checkOutput('out', out, this.n);
    this.call(op, x, v, this.scratchAddresses[2]);
    copyInto(out, this.scratch[2]);
  }

  private call(op: Op, x: number, v: number, out: number): void {
    const value = this.host ? this.callWithHost(op, x, v, out) : this.evaluate(this.job, op, x, v, out);
    this.latest[0] = value + this.constant;
  }

  // These two stand apart because a function that makes a closure allocates on every call, whichever branch it takes.
  private callWithHost(op: Op, x: number, v: number, out: number): number {
    return this.withHost(() => this.evaluate(this.job, op, x, v, out));
  }

  private assembleWithHost(x: number, values: number): void {
    this.withHost(() => this.exports.assemble(this.job, x, values));
  }

  /** Restores the arena afterwards, since a user's base may itself evaluate other problems. */
  protected withHost<Result>(work: () => Result): Result {
    const outer = this.arena.host;
    this.arena.host = this.host;
    try {
      return work();
    } finally {
      this.arena.host = outer;
    }
  }
}

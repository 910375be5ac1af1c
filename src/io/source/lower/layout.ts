// Where the terms of one sweep find their inputs: in the program's numbers for a single run, and in fields for many.
import type { Table } from '../../../core/formula/expression/node.js';
import type { Instruction } from '../../../core/formula/kernels/shape.js';
import { InnerSum } from '../../../core/formula/plan/inner-sum.js';
import type { Operand } from '../../../core/formula/plan/operands.js';
import { IN_RUN, type Sweep } from '../../../core/formula/plan/sweep.js';
import { fieldEntry, real, whole } from '../program/build.js';
import type { Expression, Extent, Fields, Place } from '../program/program.js';

/** A language of whole arrays holds all terms of a grid at once, and takes other runs a few at a time. */
const LARGEST_GRID = 4_000_000;

/** The arrays of one base, under names that are safe in any language. */
export class Arrays {
  readonly fields: Fields = new Map();
  private readonly tables = new Map<Table, string>();
  private readonly counts = new Map<string, number>();

  add(prefix: string, values: Float64Array | Int32Array): string {
    const count = (this.counts.get(prefix) ?? 0) + 1;
    this.counts.set(prefix, count);
    this.fields.set(`${prefix}${count}`, values);
    return `${prefix}${count}`;
  }

  nameOf(table: Table): string {
    if (this.tables.has(table)) return this.tables.get(table)!;
    const isSafe = /^[A-Za-z][A-Za-z0-9_]{0,30}$/.test(table.name);
    const name = isSafe ? `data_${table.name}` : this.add('data', table.values);
    this.fields.set(name, table.values);
    this.tables.set(table, name);
    return name;
  }
}

export class Layout {
  readonly extent: Extent;
  /** In x, or among the inner sums. */
  readonly slots: Place[];
  /** The inner sum that the terms add to. */
  readonly target: Place;

  private readonly sweep: Sweep;
  private readonly arrays: Arrays;
  private rowPlace: Place | undefined;
  private readonly known = new Map<string, Expression>();

  constructor(sweep: Sweep, arrays: Arrays) {
    this.sweep = sweep;
    this.arrays = arrays;
    this.extent = this.extentOf();
    this.slots = sweep.slots.map((slot, p) => this.placeOfSlot(slot, p));
    const origin = sweep.target?.origin ?? 0;
    const targets = this.inRuns(IN_RUN.offsets + sweep.slots.length).map((value) => origin + value);
    this.target = { kind: 'fixed', at: this.wholeOfRun(targets) };
  }

  /** The value of a leaf that is the same for all terms, so that it can be worked into the derivatives. */
  constantOf([kind, k]: Instruction): number | undefined {
    if (kind === 'parameter') return this.sweep.parameters[k];
    if (this.sweep.runCount > 1) return undefined;
    if (kind === 'runParameter') return this.runParameters(k)[0];
    if (this.extent.kind !== 'once') return undefined;
    if (kind === 'index') return this.inRuns(IN_RUN.firstIndex)[0];
    if (kind !== 'column') return undefined;
    return this.valuesOfColumn(k)[this.columnOffsets(k)[0]];
  }

  /** All that the column may read. */
  valuesOfColumn(k: number): Float64Array | Int32Array {
    const { source, list } = this.sweep.columns[k];
    return ((source as Table | undefined) ?? list).values;
  }

  index(): Expression {
    return this.remembered('index', () => ({
      kind: 'index',
      first: this.realOfRun(this.inRuns(IN_RUN.firstIndex)),
    }));
  }

  runParameter(k: number): Expression {
    return this.remembered(`parameter ${k}`, () => this.realOfRun(this.runParameters(k)));
  }

  column(k: number): Expression {
    return this.remembered(`column ${k}`, () => {
      const { source, list } = this.sweep.columns[k];
      const name = source ? this.arrays.nameOf(source as Table) : this.arrays.add('data', list.values);
      return fieldEntry(name, this.strided(this.columnOffsets(k), 1));
    });
  }

  /** Where each term is a residual: its row. */
  rows(): Place {
    return (this.rowPlace ??= this.strided(this.inRuns(IN_RUN.offsets + this.sweep.slots.length), 1));
  }

  /** A place for each term, in the order of the runs. */
  inOrderFrom(first: number): Place {
    let next = first;
    const firsts = this.inRuns(IN_RUN.count).map((count) => (next += count) - count);
    return this.strided(firsts, 1);
  }

  private remembered(key: string, make: () => Expression): Expression {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key)!;
  }

  private inRuns(offset: number): Float64Array {
    const values = new Float64Array(this.sweep.runCount);
    let run = 0;
    this.sweep.eachRun((runs, at) => (values[run++] = runs[at + offset]));
    return values;
  }

  private columnOffsets(k: number): Float64Array {
    return this.inRuns(IN_RUN.offsets + this.sweep.slots.length + 1 + k);
  }

  private runParameters(k: number): Float64Array {
    const { slots, columns } = this.sweep;
    return this.inRuns(IN_RUN.offsets + slots.length + 1 + columns.length + k);
  }

  private wholeOfRun(values: Float64Array): Expression {
    if (values.every((value) => value === values[0])) return whole(values[0]);
    const step = values[1] - values[0];
    if (values.every((value, run) => value === values[0] + step * run))
      return { kind: 'byRun', first: whole(values[0]), step: whole(step) };
    return { kind: 'ofRun', name: this.arrays.add('places', Int32Array.from(values)) };
  }

  private realOfRun(values: Float64Array): Expression {
    if (values.every((value) => value === values[0])) return real(values[0]);
    return { kind: 'ofRun', name: this.arrays.add('data', values) };
  }

  private extentOf(): Extent {
    const { runCount, termCount } = this.sweep;
    if (runCount === 1)
      return termCount === 1 ? { kind: 'once' } : { kind: 'range', count: whole(termCount) };
    const runs = whole(runCount);
    const counts = Int32Array.from(this.inRuns(IN_RUN.count));
    const isGrid = termCount <= LARGEST_GRID && counts.every((count) => count === counts[0]);
    if (isGrid) return { kind: 'grid', runs, count: whole(counts[0]) };
    return { kind: 'runs', runs, counts: this.arrays.add('counts', counts) };
  }

  private strided(firsts: Float64Array, stride: number): Place {
    const first = this.wholeOfRun(firsts);
    const stays = stride === 0 || this.sweep.termCount === this.sweep.runCount;
    return stays ? { kind: 'fixed', at: first } : { kind: 'strided', first, stride: whole(stride) };
  }

  private placeOfSlot({ stride, source, list }: Operand, p: number): Place {
    const origin = source instanceof InnerSum ? source.origin : 0;
    const offsets = this.inRuns(IN_RUN.offsets + p);
    if (stride !== undefined)
      return this.strided(
        offsets.map((offset) => origin + offset),
        stride,
      );

    // A term that does not need the slot adds nothing there, so any entry will do.
    const positions = Int32Array.from(list.values, (position) => (position < 0 ? 0 : origin + position));
    if (this.extent.kind === 'once') return { kind: 'fixed', at: whole(positions[0]) };
    const name = this.arrays.add('places', positions);
    return { kind: 'listed', list: { name, isField: true }, first: this.wholeOfRun(offsets) };
  }
}

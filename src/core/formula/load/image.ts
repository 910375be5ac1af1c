// Writes a plan as the records of assembly/programs/records.ts.
import type { BinaryModule } from '../../wasm/binary-module.js';
import type { Table } from '../expression/node.js';
import { offsetCount, RUN, runParametersAt } from '../kernels/frame.js';
import { Access } from '../kernels/shape.js';
import { InnerSum } from '../plan/inner-sum.js';
import type { Operand } from '../plan/operands.js';
import type { CompiledSweep, Group, Plan } from '../plan/plan.js';
import { IN_RUN } from '../plan/sweep.js';
import { tileCount, wavesOf } from './waves.js';

/** Where an image goes. Without one, it is only measured. */
export interface Destination {
  buffer: ArrayBuffer;
  address: number;
  /** The addresses of the arrays for second derivatives, if they fit. */
  room: number[] | undefined;
  /** The table index of a module's first kernel. */
  link(module: BinaryModule): number;
}

const PROGRAM_BYTES = 128;

/** Streams read a little past their ends. */
const PAD_BYTES = 128;
const ALIGNMENT = 16;

const originOf = ({ source }: Operand): number => (source instanceof InnerSum ? source.origin : 0);

class Image {
  end: number;
  private readonly plan: Plan;
  private readonly destination: Destination | undefined;
  private readonly start: number;
  /** Columns count their offsets from the start of the image. */
  private readonly tables = new Map<Table, number>();

  constructor(plan: Plan, destination: Destination | undefined) {
    this.plan = plan;
    this.destination = destination;
    this.start = destination?.address ?? 0;
    this.end = this.start + PROGRAM_BYTES;
  }

  writeProgram(): void {
    const { sumCount, groups } = this.plan;
    const room = this.destination?.room;
    const ofSums = (): number => this.reserve(8 * sumCount + 2 * PAD_BYTES) + PAD_BYTES;
    const fields = {
      sums: ofSums(),
      sumTangents: ofSums(),
      adjoints: ofSums(),
      adjointTangents: ofSums(),
      sumCount,
      groupCount: groups.length,
      groups: this.words(groups.flatMap((group) => this.groupRecord(group))),
      room: room ? this.words(room) : 0,
    };
    if (this.destination) new Int32Array(this.destination.buffer, this.start).set(Object.values(fields));
    // As much as the addresses of the room can take, so that measuring need not know them.
    else this.reserve(PAD_BYTES);
  }

  private groupRecord(group: Group): number[] {
    const { sweeps, hubs } = group;
    const waves = wavesOf(group, this.plan);
    const maximum = sweeps[0]?.shape.isMaximum ? sweeps[0].sweep.target : undefined;
    const fields = {
      sweepCount: sweeps.length,
      sweeps: this.words(sweeps.flatMap((sweep) => this.sweepRecord(sweep))),
      hubCount: hubs.length,
      hubs: this.words(hubs),
      order: waves ? this.words(waves.order) : 0,
      waveEnds: waves ? this.words(waves.ends) : 0,
      plans: this.reserve(4 * tileCount(this.plan.n)),
      firstMaximum: maximum?.origin ?? 0,
      maximumCount: maximum?.count ?? 0,
    };
    return Object.values(fields);
  }

  private sweepRecord(compiled: CompiledSweep): number[] {
    const { sweep, shape, pairs, module } = compiled;
    const { n, sumCount } = this.plan;
    const slots = sweep.slots.flatMap((slot, p) => {
      const { access, inSums, hub } = shape.slots[p];
      return [
        access,
        slot.stride ?? 0,
        access === Access.Listed ? this.positions(slot) : 0,
        inSums ? n : 0,
        hub,
      ];
    });
    const addsToHub = sweep.target?.count === 1 && !shape.isMaximum;
    const targetSlot = [Access.Fixed, 0, 0, n + sumCount, addsToHub ? 0 : -1];
    const mayCoincide = (p: number, q: number): boolean => p < shape.slots.length && !sweep.areApart(p, q);
    const runBytes = runParametersAt(shape) + 8 * (sweep.runLength - IN_RUN.offsets - offsetCount(shape));
    const runs = this.runs(compiled, runBytes);
    const fields = {
      kernels: this.destination?.link(module) ?? 0,
      constants: this.doubles(sweep.parameters),
      slotCount: shape.slots.length,
      slots: this.words([...slots, ...targetSlot]),
      pairCount: pairs.length,
      pairs: this.words(pairs.flatMap(([p, q]) => [p, q, Number(mayCoincide(p, q))])),
      runs,
      runCount: sweep.runCount,
      runBytes,
      terms: sweep.termCount,
      gathers: Number(shape.slots.some(({ access }) => access >= Access.Strided)),
    };
    return Object.values(fields);
  }

  private runs({ sweep, shape }: CompiledSweep, runBytes: number): number {
    const origins = [
      ...sweep.slots.map((slot) => (slot.stride === undefined ? 0 : originOf(slot))),
      sweep.target?.origin ?? 0,
      ...sweep.columns.map((column) => (this.columnAddress(column) - this.start) / 8),
    ];
    const parametersAt = runParametersAt(shape);
    const firstParameter = IN_RUN.offsets + origins.length;
    return this.reserve(sweep.runCount * runBytes, (buffer, address) => {
      const view = new DataView(buffer);
      let firstTerm = 0;
      sweep.eachRun((runs, at) => {
        const run = address + (at / sweep.runLength) * runBytes;
        view.setFloat64(run + RUN.firstIndex, runs[at + IN_RUN.firstIndex], true);
        view.setInt32(run + RUN.count, runs[at + IN_RUN.count], true);
        view.setInt32(run + RUN.firstTerm, firstTerm, true);
        firstTerm += runs[at + IN_RUN.count];
        for (let k = 0; k < origins.length; k++) {
          view.setInt32(run + RUN.offsets + 4 * k, origins[k] + runs[at + IN_RUN.offsets + k], true);
        }
        for (let k = 0; firstParameter + k < sweep.runLength; k++) {
          view.setFloat64(run + parametersAt + 8 * k, runs[at + firstParameter + k], true);
        }
      });
    });
  }

  private positions(slot: Operand): number {
    const positions = slot.list.values;
    const origin = originOf(slot);
    return this.reserve(4 * positions.length, (buffer, address) => {
      const list = new Int32Array(buffer, address, positions.length);
      for (let k = 0; k < list.length; k++) list[k] = positions[k] < 0 ? -1 : origin + positions[k];
    });
  }

  private columnAddress({ source, list }: Operand): number {
    if (!source) return this.doubles(list.values);
    const table = source as Table;
    if (!this.tables.has(table)) this.tables.set(table, this.doubles(table.values));
    return this.tables.get(table)!;
  }

  private words(values: readonly number[]): number {
    return this.reserve(4 * values.length, (buffer, address) =>
      new Int32Array(buffer, address, values.length).set(values),
    );
  }

  private doubles(values: ArrayLike<number>): number {
    return this.reserve(8 * values.length, (buffer, address) =>
      new Float64Array(buffer, address, values.length).set(values),
    );
  }

  private reserve(bytes: number, fill?: (buffer: ArrayBuffer, address: number) => void): number {
    const address = this.end;
    this.end += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    if (this.destination) fill?.(this.destination.buffer, address);
    return address;
  }
}

export function imageBytes(plan: Plan): number {
  const image = new Image(plan, undefined);
  image.writeProgram();
  return image.end;
}

export function writeImage(plan: Plan, destination: Destination): void {
  new Image(plan, destination).writeProgram();
}

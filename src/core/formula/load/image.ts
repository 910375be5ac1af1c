// Writes a plan as the records of assembly/programs/records.ts.
import type { BinaryModule } from '../../wasm/binary-module.js';
import * as Records from '../../wasm/boundary.js';
import { Access, PADDING } from '../../wasm/boundary.js';
import type { Table } from '../expression/node.js';
import { offsetCount, runOffsetAt, runParametersAt } from '../kernels/frame.js';
import { InnerSum } from '../plan/inner-sum.js';
import type { Operand } from '../plan/operands.js';
import type { CompiledSweep, Group, Plan } from '../plan/plan.js';
import { IN_RUN } from '../plan/sweep.js';
import { isMatrixSum } from './matrix-sum.js';
import { ROOM_ARRAYS } from './second-order.js';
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

/** A record whose fields all have 32 bits. */
interface RecordType {
  bytes: number;
  at: Record<string, number>;
}
type Fields<Type extends RecordType> = Record<keyof Type['at'], number>;

function fillRecord<Type extends RecordType>(
  view: DataView,
  address: number,
  type: Type,
  fields: Fields<Type>,
): void {
  for (const [name, offset] of Object.entries(type.at)) view.setInt32(address + offset, fields[name], true);
}

/** Streams read a little past their ends. */
const PAD_BYTES = 8 * PADDING;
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
    this.end = this.start;
  }

  writeProgram(): void {
    const { sumCount, groups } = this.plan;
    const address = this.reserve(Records.Program.bytes + PAD_BYTES);
    const room = this.destination?.room;
    const arrays = Object.fromEntries(ROOM_ARRAYS.map((name, k) => [name, room?.[k] ?? 0]));
    const roomAddress = this.records(Records.Room, [arrays as Fields<typeof Records.Room>]);
    const ofSums = (): number => this.padded(sumCount);
    const fields = {
      sums: ofSums(),
      sumTangents: ofSums(),
      adjoints: ofSums(),
      adjointTangents: ofSums(),
      sumCount,
      groupCount: groups.length,
      groups: this.records(
        Records.Group,
        groups.map((group) => this.groupRecord(group)),
      ),
      room: room ? roomAddress : 0,
      planned: 0,
      isLinear: Number(this.plan.isLinear ?? false),
      hasMemos: Number(groups.some(({ sweeps }) => sweeps.some(({ shape }) => shape.hasMemo))),
    };
    if (this.destination) fillRecord(new DataView(this.destination.buffer), address, Records.Program, fields);
    this.reserve(PAD_BYTES);
  }

  private groupRecord(group: Group): Fields<typeof Records.Group> {
    const { sweeps, hubs } = group;
    // Residuals run on one thread, and their chunks in order.
    const waves = sweeps[0]?.shape.orderOfSlopes ? undefined : wavesOf(group, this.plan);
    const maximum = sweeps[0]?.shape.isMaximum ? sweeps[0].sweep.target : undefined;
    return {
      sweepCount: sweeps.length,
      sweeps: this.records(
        Records.Sweep,
        sweeps.map((sweep) => this.sweepRecord(sweep)),
      ),
      hubCount: hubs.length,
      hubs: this.words(hubs),
      order: waves ? this.words(waves.order) : 0,
      waveEnds: waves ? this.words(waves.ends) : 0,
      plans: this.reserve(4 * tileCount(this.plan.n)),
      firstMaximum: maximum?.origin ?? 0,
      maximumCount: maximum?.count ?? 0,
      isMatrix: Number(!this.plan.boundsRounding && isMatrixSum(group, this.plan.n)),
    };
  }

  private sweepRecord(compiled: CompiledSweep): Fields<typeof Records.Sweep> {
    const { sweep, shape, pairs, module } = compiled;
    const { n, sumCount } = this.plan;
    const slots = sweep.slots.map((slot, p) => {
      const { access, inSums, hub } = shape.slots[p];
      const list = access === Access.Listed ? this.positions(slot) : 0;
      return { access, stride: slot.stride ?? 0, list, origin: inSums ? n : 0, hub };
    });
    const addsToHub = sweep.target?.count === 1 && !shape.isMaximum;
    const targetSlot = {
      access: Access.Fixed,
      stride: 0,
      list: 0,
      origin: n + sumCount,
      hub: addsToHub ? 0 : -1,
    };
    const mayCoincide = (p: number, q: number): boolean => p < shape.slots.length && !sweep.areApart(p, q);
    const runBytes = runParametersAt(shape) + 8 * (sweep.runLength - IN_RUN.offsets - offsetCount(shape));
    const runs = this.runs(compiled, runBytes);
    const pairRecords = pairs.map(([p, q]) => ({
      first: p,
      second: q,
      mayCoincide: Number(mayCoincide(p, q)),
    }));
    return {
      kernels: this.destination?.link(module) ?? 0,
      constants: this.doubles(sweep.parameters),
      slotCount: shape.slots.length,
      slots: this.records(Records.Slot, [...slots, targetSlot]),
      pairCount: pairs.length,
      pairs: this.records(Records.Pair, pairRecords),
      runs,
      runCount: sweep.runCount,
      runBytes,
      terms: sweep.termCount,
      gathers: Number(shape.slots.some(({ access }) => access >= Access.Strided)),
      memo: shape.hasMemo ? this.padded(n, compiled.memoWidth) : 0,
    };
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
        view.setFloat64(run + Records.Run.at.firstIndex, runs[at + IN_RUN.firstIndex], true);
        view.setInt32(run + Records.Run.at.count, runs[at + IN_RUN.count], true);
        view.setInt32(run + Records.Run.at.firstTerm, firstTerm, true);
        firstTerm += runs[at + IN_RUN.count];
        for (let k = 0; k < origins.length; k++) {
          view.setInt32(run + runOffsetAt(k), origins[k] + runs[at + IN_RUN.offsets + k], true);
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
    // A kernel takes two terms at a time, and so may read one position more.
    return this.reserve(4 * (positions.length + 1), (buffer, address) => {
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

  /** Room for a vector whose entries each have `width` doubles. */
  private padded(length: number, width: number = 1): number {
    return this.reserve(width * (8 * length + 2 * PAD_BYTES)) + width * PAD_BYTES;
  }

  private records<Type extends RecordType>(type: Type, all: readonly Fields<Type>[]): number {
    return this.reserve(type.bytes * all.length, (buffer, address) => {
      const view = new DataView(buffer);
      all.forEach((fields, k) => fillRecord(view, address + k * type.bytes, type, fields));
    });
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

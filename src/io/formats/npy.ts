// NumPy's .npy format, and .npz, which is a zip archive of such files.
import { show } from '../../core/support/wording.js';
import {
  fileError,
  indexOfName,
  innerExtensionOf,
  listed,
  type Complain,
  type Write,
} from '../files/access.js';
import { sizeOf, type ShapeCheck, type StoredArray } from './stored-array.js';
import { membersOf, unpack, writeZip } from './zip.js';

const MAGIC = Buffer.from('\x93NUMPY', 'latin1');
const ALIGNMENT = 64;
const LONGEST_HEADER = 1 << 16;

const READERS: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
};

const NOT_NPY = 'This is not a .npy file: it does not start as numpy.save writes one.';
const NOT_NPZ = 'This is a zip archive, such as .xlsx, but no .npz. Save the data by itself, as text.';

const startsAsNpy = (bytes: Buffer): boolean => bytes.subarray(0, MAGIC.length).equals(MAGIC);

/** By its contents, or else by its name. */
export const holdsNpy = (path: string, bytes: Buffer): boolean =>
  startsAsNpy(bytes) || innerExtensionOf(path) === 'npy';

interface Header {
  type: string;
  littleEndian: boolean;
  columnByColumn: boolean;
  shape: number[];
  dataAt: number;
}

function parseHeader(bytes: Buffer, complain: Complain): Header {
  if (!startsAsNpy(bytes)) throw complain(NOT_NPY);
  if (bytes.length < 12) throw complain('The .npy file ends within its header.');
  const [headerAt, headerBytes] = bytes[6] === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  const dataAt = headerAt + headerBytes;
  const header = bytes.toString('latin1', headerAt, Math.min(dataAt, LONGEST_HEADER));
  const [, order, type] = /'descr':\s*'([<>|=]?)([^']*)'/.exec(header) ?? [];
  const sizes = /'shape':\s*\(([\d,\sL]*)\)/.exec(header)?.[1];
  if (type === undefined || sizes === undefined)
    throw complain('The .npy header is damaged, or describes an array of records.');
  if (!Object.hasOwn(READERS, type))
    throw complain(`The array must hold floats of 4 or 8 bytes or integers, but its type is ${show(type)}.`);
  return {
    type,
    littleEndian: order !== '>',
    columnByColumn: /'fortran_order':\s*True/.test(header),
    shape: (sizes.match(/\d+/g) ?? []).map(Number),
    dataAt,
  };
}

/** `check` must refuse any shape with more than two sizes above 1. */
export function parseNpy(path: string, bytes: Buffer, check: ShapeCheck): StoredArray {
  const complain: Complain = (cause, code) => fileError(path, undefined, cause, code);
  const { type, littleEndian, columnByColumn, shape, dataAt } = parseHeader(bytes, complain);
  const refusal = check(shape);
  if (refusal) throw complain(refusal.cause, refusal.code);

  const count = sizeOf(shape);
  const itemBytes = Number(type.slice(1));
  const end = dataAt + count * itemBytes;
  if (bytes.length < end)
    throw complain(`The file is cut short: ${count} numbers need ${end} bytes, and it has ${bytes.length}.`);

  const view = new DataView(bytes.buffer, bytes.byteOffset + dataAt, count * itemBytes);
  const read = READERS[type];
  const height = shape[0] ?? 1;
  const width = count / height;
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const stored = columnByColumn ? (k % width) * height + Math.floor(k / width) : k;
    values[k] = read(view, stored * itemBytes, littleEndian);
    if (!Number.isFinite(values[k])) throw complain(`Entry ${k} is ${values[k]}, not a finite number.`);
  }
  return { shape, values };
}

/** The .npy file within an .npz that is named, or else is x or the only one. It should hold `count` numbers. */
export function npyInNpz(path: string, bytes: Buffer, wanted: string | undefined, count: number): Buffer {
  const complain: Complain = (cause) => fileError(path, undefined, cause);
  if (innerExtensionOf(path) === 'xlsx') throw complain(NOT_NPZ);
  const members = membersOf(path, bytes).filter(({ name }) => name.endsWith('.npy'));
  if (members.length === 0) throw complain(NOT_NPZ);

  const names = members.map(({ name }) => name.slice(0, -'.npy'.length));
  const name = wanted ?? (names.length === 1 ? names[0] : 'x');
  const k = indexOfName(names, name);
  if (k < 0)
    throw complain(
      `No array is named ${show(name)}. Name one of ${listed(names)} with the column option (--column).`,
    );
  if (members[k].originalSize > LONGEST_HEADER + 16 * count)
    throw complain(`The array ${show(names[k])} holds far more than the ${count} numbers expected.`);
  return unpack(path, bytes, members[k]);
}

export type NpyValue = Float64Array | Int32Array | number | string;

function typedData(value: NpyValue): [type: string, data: Buffer | Float64Array | Int32Array] {
  if (typeof value === 'number') return ['<f8', Float64Array.of(value)];
  if (typeof value === 'string') return [`|S${Buffer.byteLength(value)}`, Buffer.from(value)];
  return [value instanceof Int32Array ? '<i4' : '<f8', value];
}

function encode(value: NpyValue): [header: Buffer, data: Uint8Array] {
  const [type, data] = typedData(value);
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${typeof value === 'object' ? `${data.length},` : ''}), }`;
  const header = Buffer.alloc(Math.ceil((11 + text.length) / ALIGNMENT) * ALIGNMENT, ' ');
  header.set([...MAGIC, 1, 0]);
  header.writeUInt16LE(header.length - 10, 8);
  header.write(text, 10);
  header.write('\n', header.length - 1);
  return [header, new Uint8Array(data.buffer, data.byteOffset, data.byteLength)];
}

/** Stored without compression, as by numpy.savez. */
export function writeNpz(arrays: Record<string, NpyValue>, write: Write): void {
  writeZip(
    Object.entries(arrays).map(([name, value]) => [`${name}.npy`, encode(value)]),
    write,
  );
}

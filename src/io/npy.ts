// NumPy's .npy format, and .npz, which is a zip archive of such files.
import { show } from '../core/support/wording.js';
import { fileError, type Write } from './files.js';
import { writeZip } from './zip.js';

const MAGIC = Buffer.from('\x93NUMPY', 'latin1');
const ALIGNMENT = 64;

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

export const isNpy = (bytes: Buffer): boolean => bytes.subarray(0, MAGIC.length).equals(MAGIC);

/** A vector of n numbers, which may be shaped as a row or a column. */
export function parseNpy(path: string, bytes: Buffer, n: number): Float64Array {
  const complain = (cause: string): Error => fileError(path, undefined, cause);
  if (bytes.length < 12) throw complain('The .npy file ends within its header.');
  const [headerAt, headerBytes] = bytes[6] === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  const dataAt = headerAt + headerBytes;
  const header = bytes.toString('latin1', headerAt, Math.min(dataAt, 1 << 16));
  const [, order, type] = /'descr':\s*'([<>|=]?)([^']*)'/.exec(header) ?? [];
  const shape = /'shape':\s*\(([\d,\sL]*)\)/.exec(header)?.[1];
  if (type === undefined || shape === undefined)
    throw complain('The .npy header is damaged, or describes an array of records.');
  if (!Object.hasOwn(READERS, type))
    throw complain(`The array must hold floats of 4 or 8 bytes or integers, but its type is ${show(type)}.`);

  const sizes = (shape.match(/\d+/g) ?? []).map(Number);
  const width = Number(type.slice(1));
  if (sizes.filter((size) => size !== 1).length > 1 || sizes.reduce((a, b) => a * b, 1) !== n) {
    throw complain(`The array has the shape (${shape}), but the problem has ${n} variables.`);
  }
  if (bytes.length < dataAt + n * width)
    throw complain(
      `The file is cut short: ${n} numbers need ${dataAt + n * width} bytes, and it has ${bytes.length}.`,
    );
  const view = new DataView(bytes.buffer, bytes.byteOffset + dataAt, n * width);
  const read = READERS[type];
  return new Float64Array(n).map((_, i) => read(view, i * width, order !== '>'));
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

// Reads a vector or a matrix whose size is not known beforehand.
import { getHeapStatistics } from 'node:v8';
import { grouped } from '../../core/support/wording.js';
import { fileError, readBytes } from '../files/access.js';
import { MAX_DATA_NUMBERS } from '../files/limits.js';
import { isMatrixMarket } from '../formats/matrix-market-entries.js';
import { parseDenseMatrixMarket } from '../formats/matrix-market.js';
import { holdsNpy, parseNpy } from '../formats/npy.js';
import { showShape, sizeOf, type ShapeCheck, type StoredArray } from '../formats/stored-array.js';
import { arrayIn } from '../table/array.js';
import { countNumbers } from '../table/count.js';
import { readGrid } from '../table/grid.js';
import { headOf } from '../text/text.js';

const MOST_NAMES = 1_000_000;
/** A title may hold numbers too, and the quick count cannot tell them from the data. */
const NUMBERS_IN_TITLES = 1000;
/** On the heap. A long array needs its old and its new store at once while it grows. */
const BYTES_PER = { number: 8, growingNumber: 20, row: 64 };

const LIMIT = `the limit of ${grouped(MAX_DATA_NUMBERS)} numbers`;

const checkShape: ShapeCheck = (shape) => {
  const found = `The array has the shape ${showShape(shape)}`;
  if (shape.length < 1 || shape.length > 2) return { cause: `${found}, but must be a vector or a matrix.` };
  if (sizeOf(shape) === 0) return { cause: `${found}, and holds no numbers.` };
  if (sizeOf(shape) > MAX_DATA_NUMBERS)
    return { cause: `${found}, which is above ${LIMIT}.`, code: 'too-large' };
  return undefined;
};

function parseArray(path: string, bytes: Buffer): StoredArray {
  if (holdsNpy(path, bytes)) return parseNpy(path, bytes, checkShape);
  if (isMatrixMarket(headOf(path, bytes))) return parseDenseMatrixMarket(path, bytes, checkShape);

  const tooMany = (line?: number): Error =>
    fileError(path, line, `The file is above ${LIMIT}, or of ${grouped(MOST_NAMES)} names.`, 'too-large');
  const surelyTooMany = MAX_DATA_NUMBERS + NUMBERS_IN_TITLES;
  if (bytes.length > 2 * surelyTooMany && countNumbers(bytes, surelyTooMany) >= surelyTooMany)
    throw tooMany();
  return arrayIn(
    path,
    readGrid(path, bytes, { mostCells: MAX_DATA_NUMBERS, mostNames: MOST_NAMES, tooMany }),
  );
}

/** Array.from is many times slower, and `new Array` turns into a dictionary beyond 2^25 entries. */
function plainArray(values: Float64Array, start: number, length: number): number[] {
  const list = new Array<number>(Math.min(length, 2 ** 24));
  for (let k = 0; k < length; k++) list[k] = values[start + k];
  return list;
}

/** A full heap ends the process, so room is checked first. */
function checkHeap(path: string, bytes: number): void {
  if (bytes < getHeapStatistics().total_available_size) return;
  const cause = `The numbers need ${grouped(bytes / 2 ** 20)} MiB of the heap, which is more than is free. Raise Node's --max-old-space-size.`;
  throw fileError(path, undefined, cause, 'out-of-memory');
}

/**
 * Reads CSV or other text, .npy or Matrix Market, gzipped or not. A single column is a vector, as is a flat array.
 * Anything else, a single row included, is a matrix, as an array of its rows.
 */
export function readNumbers(path: string): number[] | number[][] {
  const { shape, values } = parseArray(path, readBytes(path));
  const [height, width = 1] = shape;
  if (width === 1) {
    checkHeap(path, BYTES_PER.growingNumber * height);
    return plainArray(values, 0, height);
  }
  checkHeap(
    path,
    BYTES_PER.number * values.length + BYTES_PER.row * height + BYTES_PER.growingNumber * width,
  );
  return Array.from({ length: height }, (_, row) => plainArray(values, row * width, width));
}

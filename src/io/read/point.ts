// Reads a point from whatever a solver saved it as. This file tells the formats apart, by their contents where it can.
import * as v from 'valibot';
import { BoxgenError } from '../../core/support/errors.js';
import { MAX_N } from '../../core/support/limits.js';
import { optionalFields, validate, wholeNumber } from '../../core/support/validate.js';
import { fileError, innerExtensionOf, readBytes } from '../files/access.js';
import { parseJson } from '../formats/json.js';
import { isMatrixMarket } from '../formats/matrix-market-entries.js';
import { parseDenseMatrixMarket } from '../formats/matrix-market.js';
import { holdsNpy, npyInNpz, parseNpy } from '../formats/npy.js';
import { showShape, sizeOf, type ShapeCheck } from '../formats/stored-array.js';
import { isZip } from '../formats/zip.js';
import { readGrid } from '../table/grid.js';
import { pointIn } from '../table/point.js';
import { findAssignment } from '../table/printed.js';
import { headOf } from '../text/text.js';
import { pointInJson } from './point-json.js';
import { amplMessage, isAmpl, parseAmpl } from './solutions/ampl.js';
import { isClp, parseClp } from './solutions/clp.js';
import { isHighs, parseHighs } from './solutions/highs.js';

export interface PointOptions {
  /** The column of a table, the key of a JSON object, or the array of an .npz or a printout, that holds the point. Default: the only one, or `x`. */
  column?: string;
}

/** What a file says beside its point. */
export interface Remarks {
  /** Whatever had to be assumed in reading it. */
  notes: string[];
  /** The message of an AMPL solver, which starts with its name. */
  solverMessage?: string;
}

const optionsSchema = optionalFields({ column: v.string('the name of a column') });
const MOST_COLUMNS = 32;
/** Beyond a name for each variable: room for the words of a title. */
const SPARE_NAMES = 10_000;
/** Room in JSON for whatever a solver saves beside its point, such as a history. */
const SPARE_VALUES = 20_000_000;

/** A vector of n numbers may be shaped as a row or a column. */
function vectorOf(n: number): ShapeCheck {
  return (shape) => {
    if (shape.filter((size) => size !== 1).length <= 1 && sizeOf(shape) === n) return undefined;
    return { cause: `The array has the shape ${showShape(shape)}, but the problem has ${n} variables.` };
  };
}

function fromTable(path: string, bytes: Buffer, n: number, column: string | undefined): Float64Array {
  const assignment = findAssignment(path, bytes, column ?? 'x');

  const wanted = assignment ? undefined : column;
  const grid = readGrid(path, bytes, {
    mostCells: MOST_COLUMNS * (n + 16),
    mostNames: n + SPARE_NAMES,
    tooMany: (line) =>
      fileError(path, line, 'The file holds far more numbers than the problem has variables.'),
    assignment,
    wanted,
  });
  return pointIn(path, grid, n, wanted);
}

function fromText(
  path: string,
  bytes: Buffer,
  n: number,
  column: string | undefined,
  remarks: Remarks,
): Float64Array {
  const head = headOf(path, bytes);
  const fromJson = (): Float64Array =>
    pointInJson(parseJson(path, bytes, MOST_COLUMNS * n + SPARE_VALUES), n, column);
  if (['json', 'jsonc'].includes(innerExtensionOf(path)) || /^\s*\{/.test(head)) return fromJson();
  if (isMatrixMarket(head)) return parseDenseMatrixMarket(path, bytes, vectorOf(n)).values;
  if (isClp(head)) return parseClp(path, bytes, n, remarks.notes);
  if (isHighs(head)) return parseHighs(path, bytes, n);
  if (isAmpl(head)) {
    remarks.solverMessage = amplMessage(head);
    return parseAmpl(path, bytes, n);
  }

  try {
    if (/^\s*\[[^\]]*,/.test(head)) return fromJson();
  } catch (error) {
    // A list that Python or Julia printed, such as [1., 2.], only looks like JSON.
    if (!(error instanceof BoxgenError) || error.code !== 'invalid-file') throw error;
  }
  return fromTable(path, bytes, n, column);
}

/** As `readPoint`, and fills in the remarks. */
export function readPointWithRemarks(
  path: string,
  n: number,
  options: PointOptions,
  remarks: Remarks,
): Float64Array {
  validate(wholeNumber(1, MAX_N), n, 'n', 'invalid-argument');
  const { column } = validate<PointOptions>(optionsSchema, options, 'options', 'invalid-argument');
  const bytes = readBytes(path);
  if (isZip(bytes)) return parseNpy(path, npyInNpz(path, bytes, column, n), vectorOf(n)).values;
  if (holdsNpy(path, bytes)) return parseNpy(path, bytes, vectorOf(n)).values;
  return fromText(path, bytes, n, column, remarks);
}

/** Reads a point of n variables from text, CSV, JSON, .npy, .npz, Matrix Market, or the solution file of Clp, HiGHS or an AMPL solver, gzipped or not. */
export function readPoint(path: string, n: number, options: PointOptions = {}): Float64Array {
  return readPointWithRemarks(path, n, options, { notes: [] });
}

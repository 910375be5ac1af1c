// Zip archives, as far as .npz needs them.
import { unzipSync, ZipPassThrough, type UnzipFileInfo } from 'fflate';
import { BoxgenError } from '../../core/support/errors.js';
import { fileError, type Write } from '../files/access.js';

const LOCAL_HEADER = 0x04034b50;
const CENTRAL_HEADER = 0x02014b50;
const END_OF_DIRECTORY = 0x06054b50;
const VERSION = 20;
/** 1 January 2000. A fixed date makes equal problems give equal files. */
const DATE = ((2000 - 1980) << 9) | (1 << 5) | 1;
const MOST_MEMBERS = 0xffff;

export const isZip = (bytes: Buffer): boolean => bytes.length >= 4 && bytes.readUInt32LE(0) === LOCAL_HEADER;

function unzip(path: string, bytes: Buffer, filter: (member: UnzipFileInfo) => boolean): Uint8Array[] {
  try {
    return Object.values(unzipSync(bytes, { filter }));
  } catch (error) {
    if (error instanceof BoxgenError) throw error;
    throw fileError(
      path,
      undefined,
      `The zip archive is damaged or cut short (${(error as Error).message}).`,
    );
  }
}

export function membersOf(path: string, bytes: Buffer): UnzipFileInfo[] {
  const members: UnzipFileInfo[] = [];
  unzip(path, bytes, (member) => {
    if (members.push(member) > MOST_MEMBERS) throw new Error('too many members');
    return false;
  });
  return members;
}

export function unpack(path: string, bytes: Buffer, { name, originalSize }: UnzipFileInfo): Buffer {
  const [data] = unzip(path, bytes, (member) => member.name === name && member.originalSize === originalSize);
  return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
}

function checksumOf(pieces: Uint8Array[]): number {
  const member = new ZipPassThrough('');
  member.ondata = () => undefined;
  pieces.forEach((piece, k) => member.push(piece, k === pieces.length - 1));
  return member.crc >>> 0;
}

const short = (value: number): Buffer => Buffer.from([value & 0xff, value >>> 8]);
const long = (value: number): Buffer => Buffer.concat([short(value & 0xffff), short(value >>> 16)]);

/**
 * Stores the members without compression; the limits on a problem keep them below zip's 4 GiB. Readers such as cnpy
 * need each member's size and checksum before its data. fflate puts them there only if it copies the whole archive.
 */
export function writeZip(members: [name: string, pieces: Uint8Array[]][], write: Write): void {
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [text, pieces] of members) {
    const name = Buffer.from(text);
    const size = pieces.reduce((sum, piece) => sum + piece.length, 0);
    const description = Buffer.concat([
      short(VERSION),
      Buffer.alloc(6), // No flags, no compression, and midnight.
      short(DATE),
      long(checksumOf(pieces)),
      long(size),
      long(size),
      short(name.length),
      short(0), // No extra field.
    ]);
    const header = Buffer.concat([long(LOCAL_HEADER), description, name]);
    for (const piece of [header, ...pieces]) write(piece);

    const noCommentOrAttributes = Buffer.alloc(10);
    directory.push(
      long(CENTRAL_HEADER),
      short(VERSION),
      description,
      noCommentOrAttributes,
      long(offset),
      name,
    );
    offset += header.length + size;
  }

  const listing = Buffer.concat(directory);
  const count = short(members.length);
  const firstDisk = Buffer.alloc(4);
  write(listing);
  write(
    Buffer.concat([
      long(END_OF_DIRECTORY),
      firstDisk,
      count,
      count,
      long(listing.length),
      long(offset),
      short(0),
    ]),
  );
}

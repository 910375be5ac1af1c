import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readPoint, writeProblem } from '../../../src/io/index.js';
import { errorOf } from '../../support/numbers.js';
import { findPython, output, scratch } from '../../support/system.js';

const { path, folder } = scratch();
const python = findPython();

test('a reader that walks the local headers, as cnpy does, finds every array', () => {
  writeProblem(path('p.npz'), generate({ base: 'genrose', n: 9 }));
  const bytes = readFileSync(path('p.npz'));
  const found = {};
  const checksums = [];
  let at = 0;
  while (bytes.readUInt32LE(at) === 0x04034b50) {
    const nameEnd = at + 30 + bytes.readUInt16LE(at + 26);
    const start = nameEnd + bytes.readUInt16LE(at + 28);
    const end = start + bytes.readUInt32LE(at + 18);
    found[bytes.toString('utf8', at + 30, nameEnd)] = new Uint8Array(bytes.subarray(start, end));
    checksums.push(bytes.readUInt32LE(at + 14));
    at = end;
  }
  expect(Object.keys(found)).toHaveLength(12);
  expect(found).toEqual(unzipSync(new Uint8Array(bytes)));
  // The trailer of gzip has the same checksum.
  expect(checksums).toEqual(Object.values(found).map((data) => gzipSync(data).subarray(-8).readUInt32LE()));
});

test.skipIf(!python)("a point is read from NumPy's archives", async () => {
  const code = `
import numpy
x = numpy.array([1.5, -2, 3])
numpy.savez('named.npz', g=2 * x, x=x)
numpy.savez_compressed('only.npz', x)
numpy.savez('other.npz', g=2 * x, best=x)`;
  await output(python, ['-c', code], { cwd: folder });
  for (const [name, column] of [['named.npz'], ['only.npz'], ['other.npz', 'best']])
    expect([...readPoint(path(name), 3, { column })]).toEqual([1.5, -2, 3]);
  expect(errorOf(() => readPoint(path('other.npz'), 3)).message).toContain('Name one of g, best');
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate, setWasmModule } from '../../../src/core/index.js';
import { errorOf } from '../../support/numbers.js';
import { ROOT } from '../../support/system.js';

const binary = readFileSync(join(ROOT, 'build/boxgen.wasm'));
/** The binary ends in a section whose name holds its hash. */
const nameAt = binary.lastIndexOf('boxgen-');

test.each([
  ['another hash', Buffer.from(binary).fill('x', binary.length - 1)],
  ['no hash, as in release 0.1.0', binary.subarray(0, nameAt - 3)],
])('setWasmModule refuses a binary with %s', (_, bytes) => {
  const error = errorOf(() => setWasmModule(new WebAssembly.Module(bytes)));
  expect(error).toMatchObject({ code: 'invalid-argument', message: expect.stringMatching(/another build/) });
});

test('setWasmModule takes the binary of this build', () => {
  setWasmModule(new WebAssembly.Module(binary));
  const problem = generate({ base: 'wood' });
  expect(problem.verify(problem.solution.x).status).toBe('solved');
});

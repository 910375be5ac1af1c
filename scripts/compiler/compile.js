// Compiles assembly/ to build/boxgen.wasm, and embeds that in build/binary.js.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { main } from 'assemblyscript/asc';
import { filesIn } from '../stamp.js';
import { withInvariantsHoisted } from './hoist.js';
import { checkSafeToInstantiateAgain, staticBuffersOf } from './statics.js';

const BINARY = 'build/boxgen.wasm';
const CUSTOM_SECTION = 0;

/** Returns the static buffers, which can be told from constants only before the optimiser has run. */
async function runCompiler() {
  // Every file in a folder of bases/ is an entry, so a new base needs no registering.
  const bases = filesIn('assembly/bases').filter((file) => file.split('/').length > 3);
  const buffers = [];
  const { error } = await main([...bases, '--config', resolve('asconfig.json')], {
    stdout: process.stderr,
    stderr: process.stderr,
    transforms: [{ afterCompile: (module) => void buffers.push(...staticBuffersOf(module)) }],
  });
  if (error) throw error;
  if (buffers.length === 0) throw new Error('No static buffer was found, so none can be checked.');
  return buffers;
}

/** @param {string} name of under 127 ASCII characters, so that each length takes one byte */
const emptySection = (name) => Buffer.of(CUSTOM_SECTION, 1 + name.length, name.length, ...Buffer.from(name));

export async function compile() {
  const buffers = await runCompiler();
  const code = withInvariantsHoisted(readFileSync(BINARY));
  checkSafeToInstantiateAgain(code, buffers);

  // By this section, setWasmModule tells the binary from that of another build.
  const section = `boxgen-${createHash('sha256').update(code).digest('hex').slice(0, 16)}`;
  const binary = Buffer.concat([code, emptySection(section)]);
  writeFileSync(BINARY, binary);

  // Engines parse many short strings faster than one long one. Gzipped, hexadecimal is a seventh shorter than base64.
  const pieces = binary.toString('hex').match(/.{1,4096}/g);
  const lines = [
    `export const BUILD_SECTION = '${section}';`,
    `export default ${JSON.stringify(pieces, undefined, 1)};`,
  ];
  writeFileSync('build/binary.js', `${lines.join('\n')}\n`);
}

// Compiles and runs native.c on the subject.
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { data, settings } from '../subject.js';

/**
 * For the fused and the two-loop variant in turn, the doubles that native.c writes. Nothing without a compiler.
 * @param {number} [threads] for OpenMP, with which only value and gradient are timed
 * @returns {Generator<Float64Array>}
 */
export function* runNative(threads) {
  if (spawnSync('cc', ['--version']).status !== 0) return;
  const folder = mkdtempSync(join(tmpdir(), 'boxgen-bench-'));
  const [program, input, output] = ['native', 'in', 'out'].map((name) => join(folder, name));
  try {
    for (const array of Object.values(data))
      for (const part of [Int32Array.of(array.length), array]) writeFileSync(input, part, { flag: 'a' });
    for (const fused of [1, 0]) {
      const macros = {
        BASE: settings.base.replace('-', '_'),
        KIND: settings.kind.replace('-', '_').toUpperCase(),
        FUSED: fused,
      };
      const source = fileURLToPath(new URL('native.c', import.meta.url));
      execFileSync('cc', [
        '-O3',
        '-march=native',
        ...(threads ? ['-fopenmp'] : []),
        ...Object.entries(macros).map(([name, value]) => `-D${name}=${value}`),
        source,
        '-o',
        program,
        '-lm',
      ]);
      const files = [openSync(input, 'r'), openSync(output, 'w')];
      execFileSync(program, {
        stdio: [...files, 'inherit'],
        env: { ...process.env, OMP_NUM_THREADS: threads ?? 1 },
      });
      files.forEach(closeSync);
      const bytes = readFileSync(output);
      yield new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

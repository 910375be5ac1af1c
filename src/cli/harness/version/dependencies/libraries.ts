// The shared libraries that a compiled program loads.
import { spawnSync } from 'node:child_process';
import { dirname, join, resolve } from 'node:path';
import { isFile, isOfTheSystem } from '../solver-files.js';
import type { Setting } from './setting.js';

/** It finds the extension first and looks back from there, which is many times faster. */
const LIBRARY_NAME = /\.(?:so[.\d]*|dylib|dll)(?=\0)(?<=([\w.+-]+))/g;
/** A string cannot be much longer. */
const MOST_SCANNED = 2 ** 28;

/** Only Linux's loader tells. */
function linkedTo(path: string, { folder, env }: Setting): string[] {
  if (process.platform !== 'linux') return [];
  const { stdout } = spawnSync('ldd', [path], { cwd: folder, env, encoding: 'utf8' });
  const paths = [...(stdout ?? '').matchAll(/^\t(?:.* => )?(.*\/.*) \(0x/gm)].map(([, found]) =>
    resolve(folder, found),
  );
  return paths.filter((library) => !isOfTheSystem(library));
}

export function librariesOf(path: string, bytes: Buffer, setting: Setting): string[] {
  const names = [...bytes.toString('latin1', 0, MOST_SCANNED).matchAll(LIBRARY_NAME)].map(([, name]) => name);
  const beside = names.map((name) => join(dirname(path), name)).filter(isFile);
  return [...beside, ...linkedTo(path, setting)];
}

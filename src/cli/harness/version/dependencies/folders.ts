// The code that a user keeps under a folder.
import { existsSync, lstatSync, readdirSync, realpathSync, type Dirent } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { quietly } from '../../../../io/files/access.js';
import { isFile, isOfTheSystem } from '../solver-files.js';

const OF_TOOLS = /^(?:node_modules|__pycache__|(?:site|dist)-packages)$/;
/** What a virtual environment has at its top. */
const OF_ENVIRONMENT = ['pyvenv.cfg', 'conda-meta'];
const TEMPORARY = tmpdir();

/** Names such as "/" and "/tmp" are common, and no solver keeps its code there. */
export const isShared = (folder: string): boolean =>
  folder === dirname(folder) ||
  folder === TEMPORARY ||
  isOfTheSystem(`${folder}/`) ||
  /^\/(?:proc|sys|dev)(?:\/|$)/.test(folder);

export const isBoxgensPython = (folder: string): boolean =>
  ['boxgen.py', 'scipy_solver.py'].every((name) => isFile(join(folder, name)));

/** Nothing if it is no folder, or has been walked, as one may be again through a link. */
function newEntriesOf(folder: string, extension: RegExp, walked: Set<string>): Dirent[] {
  if (!existsSync(folder)) return [];
  try {
    const real = realpathSync.native(folder);
    const key = `${extension.source} ${real}`;
    // A link to the root would lead through the whole machine.
    const leadsOut = isShared(real) && lstatSync(folder).isSymbolicLink();
    if (walked.has(key) || leadsOut) return [];
    walked.add(key);
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // The solver cannot load from it either.
    return [];
  }
}

/** In the same order on every machine. Hidden folders and installed packages are not entered. */
export function codeUnder(folder: string, extension: RegExp, walked: Set<string>): string[] {
  if (OF_TOOLS.test(basename(folder))) return [];
  const entries = newEntriesOf(folder, extension, walked);
  if (entries.length === 0 || isBoxgensPython(folder)) return [];
  if (entries.some(({ name }) => OF_ENVIRONMENT.includes(name))) return [];

  const kept = entries.filter(
    (entry) => !entry.name.startsWith('.') && (!entry.isFile() || extension.test(entry.name)),
  );
  const paths = kept.map(({ name }) => join(folder, name)).sort();
  return paths.flatMap((path) =>
    extension.test(path) && isFile(path) ? [path] : codeUnder(path, extension, walked),
  );
}

/** The files under a folder whose path from there is made of these names alone. */
export function filesSpelledWith(folder: string, names: Set<string>): string[] {
  const entries = quietly(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  const named = entries.filter(({ name }) => names.has(name) && !OF_TOOLS.test(name));
  return named
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesSpelledWith(path, names) : [path];
    });
}

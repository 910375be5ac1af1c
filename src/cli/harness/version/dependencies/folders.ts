// The code that a user keeps under a folder.
import { existsSync, readdirSync, realpathSync, type Dirent } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile } from '../solver-files.js';

const OF_TOOLS = /^(?:node_modules|__pycache__|(?:site|dist)-packages)$/;
/** What a virtual environment has at its top. */
const OF_ENVIRONMENT = ['pyvenv.cfg', 'conda-meta'];

export const isBoxgensPython = (folder: string): boolean =>
  ['boxgen.py', 'scipy_solver.py'].every((name) => isFile(join(folder, name)));

/** Nothing if it is no folder, or has been walked, as one may be again through a link. */
function newEntriesOf(folder: string, extension: RegExp, walked: Set<string>): Dirent[] {
  if (!existsSync(folder)) return [];
  try {
    const key = `${extension.source} ${realpathSync.native(folder)}`;
    if (walked.has(key)) return [];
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

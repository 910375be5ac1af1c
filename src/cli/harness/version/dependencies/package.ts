import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { isProgram } from '../solver-files.js';

/** The code of a package, in the same order on every machine. */
export function codeIn(folder: string, pattern: string = '**/*'): string[] {
  const names = globSync(pattern, { cwd: folder, ignore: ['**/node_modules/**', '**/__pycache__/**'] });
  const paths = names.sort().map((name) => join(folder, name));
  return paths.filter(isProgram);
}

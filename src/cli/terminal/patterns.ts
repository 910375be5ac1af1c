// Expands `*` and `?` in lists of files. A POSIX shell has done so already, but those of Windows leave it to the program.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { escapePath, globSync } from 'tinyglobby';

const WILDCARD = /[*?]/;

/** Brackets and the like are common in names, so they stand for themselves. */
const toPattern = (name: string): string => name.replace(/[^*?]+/g, escapePath);

/** One level at a time, so that the platform decides what a separator or a drive is. */
function matchesOf(path: string): string[] {
  if (existsSync(path)) return [path];
  if (!WILDCARD.test(path) || dirname(path) === path) return [];
  return matchesOf(dirname(path)).flatMap((cwd) => {
    const names = globSync(toPattern(basename(path)), { cwd, onlyFiles: false, expandDirectories: false });
    return names.sort().map((name) => join(cwd, name));
  });
}

/** As in a shell, a word that matches nothing stays as it is, and its reader then says that it is missing. */
export function expandPatterns(words: readonly string[]): string[] {
  return words.flatMap((word) => {
    const matches = matchesOf(word);
    return matches.length > 0 ? matches : [word];
  });
}

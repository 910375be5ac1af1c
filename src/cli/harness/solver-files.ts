// Finds the files that make up a solver, by reading its text and never by running it.
import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';

export const MODULE_EXTENSION = /\.[cm]?[jt]s$/i;
const RELATIVE_IMPORT = /\b(?:from|import|require|URL)\s*\(?\s*['"`](\.\.?\/[^'"`\n]+)['"`]/g;
const PYTHON_IMPORT = /^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+\(?([\w., \t]+)/gm;
/** A redirection, or a word with its quotes. */
const SHELL_WORD = />+|(?:'[^']*'|"[^"]*"|\\ |[^\s'"<>|&;()])+/g;

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // A command is often no possible path at all: too long, for one.
    return false;
  }
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    // Loading the solver reports this better.
    return '';
  }
}

function moduleImports(path: string): string[] {
  return [...textOf(path).matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => {
    const target = resolve(dirname(path), specifier);
    const completed = ['', '.js', '.ts', '.json', '/index.js', '/index.ts'].map((ending) => target + ending);
    // TypeScript names the file that it will be compiled to.
    return [...completed, target.replace(/js$/, 'ts')].find(isFile) ?? [];
  });
}

function pythonImports(path: string): string[] {
  return [...textOf(path).matchAll(PYTHON_IMPORT)].flatMap(([, parent = '', list]) => {
    const members = list.split(',').map((item) => `${parent}.${item.trim().split(/\s/)[0]}`);
    const stems = [parent, ...members].map((name) => join(dirname(path), ...name.split('.')));
    return stems.flatMap((stem) => [`${stem}.py`, join(stem, '__init__.py')]).filter(isFile);
  });
}

/** The files, and those that they import from beside them, in an order that depends only on their text. */
export function withImports(paths: string[]): string[] {
  const found = new Set(paths);
  for (const path of found) {
    if (MODULE_EXTENSION.test(path)) moduleImports(path).forEach((file) => found.add(file));
    if (path.endsWith('.py')) pythonImports(path).forEach((file) => found.add(file));
  }
  return [...found];
}

/** Roughly what the shell makes of a word. */
function expanded(word: string): string {
  return word
    .replace(/^~(?=\/)/, homedir)
    .replace(/\$\{?(\w+)\}?/g, (whole, name: string) => process.env[name] ?? whole)
    .replace(/'([^']*)'|"([^"]*)"|\\( )/g, '$1$2$3');
}

/** The files that a shell command names, but not those that it is sure to write. Failing any, its program on the PATH. */
export function filesNamedBy(command: string): string[] {
  const words = (command.match(SHELL_WORD) ?? []).map(expanded);
  const files: string[] = [];
  let folder = process.cwd();
  for (const [k, word] of words.entries()) {
    const previous = words[k - 1] ?? '';
    if (previous === 'cd') folder = resolve(folder, word);
    if (previous.startsWith('>') || word.endsWith('.log')) continue;
    const afterEquals = word.slice(word.indexOf('=') + 1);
    files.push(...[word, afterEquals].map((name) => resolve(folder, name)).filter(isFile));
  }
  if (files.length > 0) return files;

  const onPath = (process.env.PATH ?? '').split(delimiter).map((bin) => resolve(bin, words[0] ?? ''));
  return onPath.filter(isFile).slice(0, 1);
}

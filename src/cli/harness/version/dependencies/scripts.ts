// The code that a script names in any way: a wrapper's `./solver`, R's `source("step.R")`, a library for ctypes.
import { dirname, join, resolve } from 'node:path';
import { isOfTheSystem, isProgram, MODULE_EXTENSION } from '../solver-files.js';
import type { Setting } from './setting.js';

const PATH_LIKE = /[\w+-]*[./\\][\w./\\+-]*/g;
const SHORT_STRING = /(?<=['"`}])[^'"`\n]{1,250}(?=['"`])/g;
/** As in join(here, 'bin', 'solver'), or here / 'bin' / 'solver'. */
const BETWEEN_PIECES = /['"`]\s*[,/]\s*['"`]/g;
const PYTHON_MODULE = /-m[\s'",]+([\w.]+)/g;
/** Windows adds this to the name of a program. */
const ENDINGS = process.platform === 'win32' ? ['', '.exe'] : [''];

function namesIn(path: string, text: string): string[] {
  const spellings = [text, text.replace(BETWEEN_PIECES, '/')];
  const strings = spellings.flatMap((spelling) => spelling.match(SHORT_STRING) ?? []);
  // In JavaScript only a string can hold a path, and the rest of a bundle is long.
  const mayHoldPaths = MODULE_EXTENSION.test(path) ? strings.join('\n') : text;
  const modules = [...text.matchAll(PYTHON_MODULE)].map(([, name]) => `${name.replaceAll('.', '/')}.py`);
  return [...(mayHoldPaths.match(PATH_LIKE) ?? []), ...strings, ...modules];
}

export function programsNamedIn(path: string, text: string, { folder }: Setting): string[] {
  const names = new Set(namesIn(path, text.replace(/^#!.*/, '')));
  // Joining also finds the "/solver" of "$(dirname "$0")/solver".
  const places = [...names].flatMap((name) => [resolve(folder, name), join(dirname(path), name)]);
  const files = places.flatMap((place) => ENDINGS.map((ending) => place + ending));
  return files.filter((file) => isProgram(file) && !isOfTheSystem(file));
}

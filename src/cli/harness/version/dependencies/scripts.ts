// The code that a script names in any way: a wrapper's `./solver`, R's `source("step.R")`, a library for ctypes.
import { dirname, join, resolve } from 'node:path';
import { isOfTheSystem, isProgram } from '../solver-files.js';
import type { Setting } from './setting.js';

const PATH_LIKE = /[\w+-]*[./\\][\w./\\+-]*/g;
/** Windows adds this to the name of a program. */
const ENDINGS = process.platform === 'win32' ? ['', '.exe'] : [''];

export function programsNamedIn(path: string, text: string, { folder }: Setting): string[] {
  const names = new Set(text.replace(/^#!.*/, '').match(PATH_LIKE));
  // Joining also finds the "/solver" of "$(dirname "$0")/solver".
  const places = [...names].flatMap((name) => [resolve(folder, name), join(dirname(path), name)]);
  const files = places.flatMap((place) => ENDINGS.map((ending) => place + ending));
  return files.filter((file) => isProgram(file) && !isOfTheSystem(file));
}

// The code that a script names in any way: a wrapper's `./solver`, R's `source("step.R")`, a library for ctypes.
import { dirname, join, resolve } from 'node:path';
import { isOfTheSystem, isProgram, MODULE_EXTENSION } from '../solver-files.js';
import { filesSpelledWith } from './folders.js';
import type { Setting } from './setting.js';

const PATH_LIKE = /[\w+-]*[./\\][\w./\\+-]*/g;
const SHORT_STRING = /(?<=['"`}])[^'"`\n]{1,250}(?=['"`])/g;
const PYTHON_MODULE = /(?<![\w-])-m[\s'",]*([\w.]+)/g;
/** Windows adds this to the name of a program. */
const ENDINGS = process.platform === 'win32' ? ['', '.exe'] : [''];

function wholePaths(path: string, text: string, folder: string): string[] {
  const names = new Set(text.match(PATH_LIKE));
  // Joining also finds the "/solver" of "$(dirname "$0")/solver".
  const places = [...names].flatMap((name) => [resolve(folder, name), join(dirname(path), name)]);
  return places.flatMap((place) => ENDINGS.map((ending) => place + ending));
}

/** What Python may run, given a module or a folder. */
function piecesOfModules(text: string): string[] {
  const parts = [...text.matchAll(PYTHON_MODULE)].flatMap(([, name]) => name.split('.'));
  return ['__main__.py', ...parts.flatMap((part) => [part, `${part}.py`])];
}

/** As in join(here, 'bin', 'solver'), also in several steps, or with a working folder. */
function pathsInPieces(path: string, text: string, strings: string[], folder: string): string[] {
  const words = new Set(strings.flatMap((string) => string.split(/[\s/\\]/)));
  const pieces = [...words].flatMap((word) => ENDINGS.map((ending) => word + ending));
  const names = new Set([...pieces, ...piecesOfModules(text)]);
  const starts = new Set([dirname(path), folder]);
  if (names.has('..') || /\.parent|dirname\(/.test(text)) starts.add(dirname(dirname(path)));
  return [...starts].flatMap((start) => filesSpelledWith(start, names));
}

export function programsNamedIn(path: string, script: string, { folder }: Setting): string[] {
  const text = script.replace(/^#!.*/, '');
  const strings = text.match(SHORT_STRING) ?? [];
  // In JavaScript only a string can hold a path, and the rest of a bundle is long.
  const mayHoldPaths = MODULE_EXTENSION.test(path)
    ? strings.filter((string) => /[/\\]/.test(string)).join('\n')
    : text;
  const files = [...wholePaths(path, mayHoldPaths, folder), ...pathsInPieces(path, text, strings, folder)];
  return files.filter((file) => isProgram(file) && !isOfTheSystem(file));
}

// Code that is loaded by a computed name, or from a changed search path. Reading cannot tell which file that is,
// so all that it could be counts: the code of that language under the file's folder, and under those that it names.
import { dirname, join, resolve } from 'node:path';
import { MODULE_EXTENSION } from '../solver-files.js';
import { codeUnder, isBoxgensPython, isShared } from './folders.js';
import type { Setting } from './setting.js';

/** For each language, its files, and the signs of such loading. An argument is computed unless it is one plain string. */
const LANGUAGES: { extension: RegExp; sign: RegExp }[] = [
  {
    extension: /\.py$/i,
    sign: /\bsys\.path\b|\bfrom sys import .*\bpath\b|\b(?:addsitedir|import_module|__import__|spec_from_\w+|SourceFileLoader|runpy|pkgutil)\b|(?<![\w.])exec\(/,
  },
  { extension: MODULE_EXTENSION, sign: /\b(?:import|require)\((?!\s*(?:'[^']*'|"[^"]*"|`[^`$]*`)\s*[,)])/ },
  { extension: /\.r$/i, sign: /\bsource\((?!\s*(?:'[^']*'|"[^"]*")\s*[,)])|\bsource\)/ },
  { extension: /\.jl$/i, sign: /\bLOAD_PATH\b|\binclude\((?!"[^"$]*"\))/ },
  { extension: /\.m$/i, sign: /\b(?:addpath|feval|str2func)\b/ },
];

const PLAIN_PATH_CHANGE = /\bsys\.path\.(?:insert\(\d+,|append\()\s*r?["']([^"'\n]*)["']\s*\)/g;
/** A string, or the part of one before or after a placeholder. The second group shows that the name runs on. */
const NAME = /(?<=["'`}])([^"'`{}$%\n]{1,250})(?=(\$?\{|%s|["'`]\s*\+)|["'`])/g;
/** Each of these leads one folder up. */
const STEP_UP = /\.parent\b|\.parents\[(\d)\]|\bdirname\(|\bpardir\b|["']\.\.["']/g;
const CURRENT_FOLDER = /\b(?:get)?cwd\(|\bsys\.path.*(?:""|'')/;

/** The folders that a file finds from its own path, as in `Path(__file__).parent.parent`, also through variables. */
function foldersAbove(path: string, text: string): string[] {
  const places = new Map<string, string>([
    ['__file__', path],
    ['__filename', path],
    ['__dirname', dirname(path)],
  ]);
  const found: string[] = [];
  for (const line of text.replaceAll('import.meta.url', '__filename').split(/[\n;]/)) {
    const [, variable, value] = /^(?:\s*(?:const |let |var )?(\w+)\s*=)?(.*)/.exec(line)!;
    const start = value.match(/\w+/g)?.find((word) => places.has(word));
    if (start === undefined) continue;
    const steps = [...value.matchAll(STEP_UP)].map(([, more]) => '../'.repeat(1 + Number(more ?? 0)));
    const place = join(places.get(start)!, ...steps);
    if (variable) places.set(variable, place);
    found.push(place);
  }
  return found;
}

function foldersNamedIn(path: string, text: string, { folder }: Setting): string[] {
  const above = foldersAbove(path, text);
  const starts = [...new Set([dirname(path), folder, ...above])];
  // Of "../steps/step_" + name, only the folder is known.
  const names = [...text.matchAll(NAME)].map(([, name, runsOn]) =>
    runsOn && name.includes('/') ? dirname(`${name}_`) : name,
  );
  if (CURRENT_FOLDER.test(text)) names.push(folder);
  // Joining also finds the "/lib" of here + "/lib". A lone "/" is only a separator.
  const named = [...new Set(names)]
    .filter((name) => name !== '/')
    .flatMap((name) => starts.flatMap((start) => [resolve(start, name), resolve(start, `./${name}`)]));
  return [...above, ...named].map((place) => resolve(place)).filter((place) => !isShared(place));
}

/** @param walked the folders that have been searched already, each with its language */
export function codeWithinReach(path: string, text: string, setting: Setting, walked: Set<string>): string[] {
  const language = LANGUAGES.find(({ extension }) => extension.test(path));
  // Every run records boxgen's version, so a path that only leads to its client adds nothing.
  const rest = text.replace(PLAIN_PATH_CHANGE, (call: string, name: string) =>
    isBoxgensPython(resolve(setting.folder, name)) ? '' : call,
  );
  if (!language?.sign.test(rest)) return [];
  const folders = new Set([dirname(path), ...foldersNamedIn(path, rest, setting)]);
  return [...folders].flatMap((folder) => codeUnder(folder, language.extension, walked));
}

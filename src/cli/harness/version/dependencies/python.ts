// What a Python file imports.
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import spawn from 'cross-spawn';
import { bytesOf, isFile } from '../solver-files.js';
import { codeIn } from './package.js';
import type { Setting } from './setting.js';

const IMPORT = /^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+\(?([\w., \t]*)/gm;
const INSTALLED = /[\\/](site|dist)-packages[\\/]/;
const PROBE_TIMEOUT_MS = 30_000;

/** Prints where modules lie, without importing them. Those of the standard library are left out. */
const PROBE = [
  'import importlib.util, json, os, sys',
  'standard = [os.path.dirname(os.__file__), os.path.join(sys.base_prefix, "DLLs")]',
  'specs = [importlib.util.find_spec(name) for name in sys.argv[1:]]',
  'paths = [spec.origin for spec in specs if spec and spec.has_location]',
  'print(json.dumps([p for p in paths if "-packages" in p or not p.startswith(tuple(s + os.sep for s in standard))]))',
].join('; ');

/** Dotted names. `from a import b` may mean the module a.b. */
function namesImportedBy(path: string): string[] {
  return [...bytesOf(path).toString().matchAll(IMPORT)].flatMap(([, parent, list]) => {
    const members = list.split(',').map((item) => item.trim().split(/\s/)[0]);
    return parent ? [parent, ...members.map((member) => `${parent}.${member}`)] : members;
  });
}

/** A package counts whole, since its files import each other in too many ways to follow. */
function withItsPackage(file: string): string[] {
  if (basename(file) !== '__init__.py') return [file];
  // An installed one may have thousands of files. Those at its top state its version.
  return codeIn(dirname(file), INSTALLED.test(file) ? '*.py' : undefined);
}

/** The files of a dotted name within a folder. */
export function modulesIn(folder: string, name: string): string[] {
  const parts = name.split('.').filter(Boolean);
  const stems = parts.map((_, k) => join(folder, ...parts.slice(0, k + 1)));
  const files = stems.flatMap((stem) => [`${stem}.py`, join(stem, '__init__.py')]);
  return files.filter(isFile).flatMap(withItsPackage);
}

/** What the interpreter finds on its own path for these names, and for the imports of these files. */
export function modulesElsewhere(
  files: string[],
  given: string[],
  { python, folder, env }: Setting,
): string[] {
  const tops = [...given, ...files.flatMap(namesImportedBy)].map((name) => name.split('.')[0]);
  // Every run records boxgen's version, and a new release is no new solver.
  const names = [...new Set(tops)].filter((name) => /^(?!__)\w+$/.test(name) && name !== 'boxgen');
  if (!python || names.length === 0) return [];
  // Modules beside a script come first on its path, as those of the current folder do here.
  const cwd = files.length > 0 ? dirname(files[0]) : folder;
  const path = env.PYTHONPATH?.split(delimiter).map((entry) => resolve(folder, entry));
  const { status, stdout } = spawn.sync(python, ['-B', '-c', PROBE, ...names], {
    cwd,
    env: { ...env, PYTHONPATH: path?.join(delimiter) },
    encoding: 'utf8',
    timeout: PROBE_TIMEOUT_MS,
    windowsHide: true,
  });
  // A site's start-up file may print before the probe does.
  const list = status === 0 ? /\[.*\](?=\s*$)/.exec(stdout)?.[0] : undefined;
  return (JSON.parse(list ?? '[]') as string[]).flatMap(withItsPackage);
}

export const pythonImports = (path: string): string[] =>
  namesImportedBy(path).flatMap((name) => modulesIn(dirname(path), name));

export const isInstalled = (path: string): boolean => INSTALLED.test(path);

// Finds the files that make up a solver, by reading them and never by running it. Their order depends only on their text.
import { bytesOf, isOfTheSystem, isProgram, MODULE_EXTENSION, SCRIPT_EXTENSION } from '../solver-files.js';
import { namedBy } from './command.js';
import { codeWithinReach } from './computed.js';
import { moduleImports, stringsIn, withPlainRequire } from './javascript.js';
import { librariesOf } from './libraries.js';
import { isInstalled, modulesElsewhere, pythonImports } from './python.js';
import { programsNamedIn } from './scripts.js';
import type { Setting } from './setting.js';

function usedByModule(path: string, setting: Setting, walked: Set<string>): string[] {
  const text = withPlainRequire(bytesOf(path).toString());
  return [
    ...moduleImports(path, text),
    ...programsNamedIn(path, stringsIn(text), setting),
    ...codeWithinReach(path, text, setting, walked),
  ];
}

function usedBy(path: string, setting: Setting, walked: Set<string>): string[] {
  if (MODULE_EXTENSION.test(path)) return usedByModule(path, setting, walked);
  if (!isProgram(path) || isInstalled(path) || isOfTheSystem(path)) return [];
  const bytes = bytesOf(path);
  const isScript = SCRIPT_EXTENSION.test(path) || bytes.toString('latin1', 0, 2) === '#!';
  if (!isScript) return librariesOf(path, bytes, setting);
  const imported = path.endsWith('.py') ? pythonImports(path) : [];
  const text = bytes.toString();
  return [
    ...imported,
    ...programsNamedIn(path, text, setting),
    ...codeWithinReach(path, text, setting, walked),
  ];
}

/** Adds the files, and all that they use in turn. */
function follow(found: Set<string>, paths: string[], setting: Setting): void {
  const added = new Set(paths.filter((path) => !found.has(path)));
  const walked = new Set<string>();
  for (const path of added) {
    found.add(path);
    for (const used of usedBy(path, setting, walked)) if (!found.has(used)) added.add(used);
  }
}

export function filesOfModule(path: string): string[] {
  const found = new Set<string>();
  follow(found, [path], { folder: process.cwd(), env: process.env });
  return [...found];
}

export function filesOfCommand(line: string): string[] {
  const { files, modules, setting } = namedBy(line);
  const found = new Set<string>();
  follow(found, files, setting);
  const scripts = [...found].filter((path) => path.endsWith('.py'));
  follow(found, modulesElsewhere(scripts, modules, setting), setting);
  return [...found];
}

// Finds the files that make up a solver, by reading them and never by running it. Their order depends only on their text.
import { bytesOf, isOfTheSystem, isProgram, MODULE_EXTENSION, SCRIPT_EXTENSION } from '../solver-files.js';
import { exactly, type SolverFiles } from '../solver-version.js';
import { namedBy } from './command.js';
import { codeWithinReach } from './computed.js';
import { moduleImports, withPlainRequire } from './javascript.js';
import { librariesOf } from './libraries.js';
import { isInstalled, modulesElsewhere, pythonImports } from './python.js';
import { programsNamedIn } from './scripts.js';
import type { Setting } from './setting.js';

interface Uses {
  sure: string[];
  guessed: string[];
}

function usedBy(path: string, setting: Setting, walked: Set<string>): Uses {
  const guessFrom = (text: string): string[] => [
    ...programsNamedIn(path, text, setting),
    ...codeWithinReach(path, text, setting, walked),
  ];
  if (MODULE_EXTENSION.test(path)) {
    const text = withPlainRequire(bytesOf(path).toString());
    return { sure: moduleImports(path, text), guessed: guessFrom(text) };
  }
  if (!isProgram(path) || isInstalled(path) || isOfTheSystem(path)) return { sure: [], guessed: [] };
  const bytes = bytesOf(path);
  const isScript = SCRIPT_EXTENSION.test(path) || bytes.toString('latin1', 0, 2) === '#!';
  if (!isScript) return { sure: librariesOf(path, bytes, setting), guessed: [] };
  return { sure: path.endsWith('.py') ? pythonImports(path) : [], guessed: guessFrom(bytes.toString()) };
}

/** Adds the files, and all that they use in turn. */
function follow({ paths: found, sure }: SolverFiles, paths: string[], setting: Setting): void {
  const added = new Set(paths.filter((path) => !found.has(path)));
  const walked = new Set<string>();
  for (const path of paths) sure.add(path);
  for (const path of added) {
    found.add(path);
    const uses = usedBy(path, setting, walked);
    for (const used of uses.sure) sure.add(used);
    for (const used of [...uses.sure, ...uses.guessed]) if (!found.has(used)) added.add(used);
  }
}

export function filesOfModule(path: string): SolverFiles {
  const found = exactly();
  follow(found, [path], { folder: process.cwd(), env: process.env });
  return found;
}

export function filesOfCommand(line: string): SolverFiles {
  const { files, modules, setting } = namedBy(line);
  const found = exactly();
  follow(found, files, setting);
  const scripts = [...found.paths].filter((path) => path.endsWith('.py'));
  follow(found, modulesElsewhere(scripts, modules, setting), setting);
  return found;
}

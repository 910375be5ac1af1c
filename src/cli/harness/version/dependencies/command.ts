// The files that the line after `exec:` names.
import { basename, dirname, resolve } from 'node:path';
import { programNamed, wordsOf } from '../../system/command-line.js';
import { isFile, isProgram } from '../solver-files.js';
import { modulesIn } from './python.js';
import type { Setting } from './setting.js';

const PYTHON = /^(python[\d.]*|py)(\.exe|\.bat)?$/i;

export interface Named {
  files: string[];
  /** Those after Python's -m. */
  modules: string[];
  setting: Setting;
}

/** It leaves out those that the command is sure to write. */
export function namedBy(line: string): Named {
  const words = wordsOf(line);
  const setting: Setting = { folder: process.cwd(), env: { ...process.env } };
  const files: string[] = [];
  const modules: string[] = [];
  const onPath: string[] = [];

  for (const [k, word] of words.entries()) {
    const previous = words[k - 1] ?? '';
    if (previous === 'cd') setting.folder = resolve(setting.folder, word);
    if (previous.startsWith('>') || word.endsWith('.log')) continue;

    const [, name, value = word] = /^([^=]*)=(.*)/s.exec(word) ?? [];
    if (/^[A-Z_]+$/.test(name ?? '')) setting.env[name] = value;
    const paths = [word, value].map((each) => resolve(setting.folder, each));
    files.push(...paths.filter(isFile));

    const program = programNamed(word, setting.folder);
    // On Windows, its name may have an extension that the word lacks.
    const isHere = program !== undefined && dirname(program) === dirname(paths[0]);
    if (program) (isHere ? files : onPath).push(program);
    if (program && PYTHON.test(basename(program))) setting.python = program;
    if (setting.python && previous === '-m') modules.push(word);
  }

  files.push(...modules.flatMap((name) => modulesIn(setting.folder, name)));
  // Beside a script, a program on the PATH is an interpreter, whose bytes differ from one machine to the next.
  const namesCode = files.some(isProgram) || modules.length > 0;
  return { files: namesCode ? files : [...files, ...onPath], modules, setting };
}

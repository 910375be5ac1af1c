// Turns the text of --solver into something that a worker can load, and checks what can be checked beforehand.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parse, resolve } from 'node:path';
import { BoxgenError, fieldError } from '../../core/support/errors.js';
import { nearest, show } from '../../core/support/wording.js';
import { NLOPT_ALGORITHMS } from './adapters/nlopt.js';
import { packageFile } from './package-files.js';

export type SolverSource =
  | { kind: 'reference'; id: 'spg' | 'newton-cg' }
  | { kind: 'module'; path: string }
  | { kind: 'nlopt'; algorithm: string }
  | { kind: 'command'; command: string; args?: string[] };

export interface SolverChoice {
  name: string;
  source: SolverSource;
}

const SCIPY_METHODS = [
  'L-BFGS-B',
  'TNC',
  'trust-constr',
  'SLSQP',
  'Nelder-Mead',
  'Powell',
  'COBYLA',
  'COBYQA',
];

export const NAMED_SOLVERS = [
  'spg',
  'newton-cg',
  ...SCIPY_METHODS.map((method) => `scipy:${method}`),
  ...Object.keys(NLOPT_ALGORITHMS).map((algorithm) => `nlopt:${algorithm}`),
];

let python: string | undefined;

function pythonWithScipy(): string {
  const candidates = process.env.BOXGEN_PYTHON
    ? [process.env.BOXGEN_PYTHON]
    : ['python3', 'python', '/usr/bin/python3'];
  python ??= candidates.find(
    (command) =>
      spawnSync(command, ['-c', 'import scipy.optimize'], { stdio: 'ignore', windowsHide: true }).status ===
      0,
  );
  if (python) return python;
  throw new BoxgenError(
    'unsupported',
    `No Python with SciPy was found (tried ${candidates.join(', ')}). Install SciPy, or name an interpreter in BOXGEN_PYTHON.`,
  );
}

function namedSource(name: string): SolverSource {
  const [family, member] = name.split(':');
  if (family === 'scipy')
    return {
      kind: 'command',
      command: pythonWithScipy(),
      args: ['-B', packageFile('python/scipy_solver.py'), member],
    };
  if (family !== 'nlopt') return { kind: 'reference', id: family as 'spg' | 'newton-cg' };
  try {
    createRequire(import.meta.url).resolve('nlopt-js');
  } catch {
    throw new BoxgenError(
      'unsupported',
      `${name} needs the optional package nlopt-js. Install it with "npm install nlopt-js".`,
    );
  }
  return { kind: 'nlopt', algorithm: member };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // A command is often no possible path at all: too long, for one.
    return false;
  }
}

function unnamed(text: string): SolverChoice {
  const known = NAMED_SOLVERS.find((name) => name.toLowerCase() === text.toLowerCase());
  const command = /^exec:\s*(\S.*)/s.exec(text)?.[1];
  if (known) return { name: known, source: namedSource(known) };
  if (command) return { name: command, source: { kind: 'command', command } };
  if (isFile(text)) {
    if (/\.[cm]?[jt]s$/i.test(text))
      return { name: parse(text).name, source: { kind: 'module', path: resolve(text) } };
    throw fieldError(
      '--solver',
      `${show(text)} is not a JavaScript module. To run a program, write "exec:COMMAND".`,
      'invalid-argument',
    );
  }
  const advice = /[./\\]/.test(text)
    ? 'is not a file.'
    : `is unknown. Did you mean "${nearest(text, NAMED_SOLVERS)}"?`;
  throw fieldError(
    '--solver',
    `${show(text)} ${advice} Give a module, "exec:COMMAND", or one of ${NAMED_SOLVERS.join(', ')}.`,
    'invalid-argument',
  );
}

/** Where the `=` of `NAME=` stands, or -1. Commands and file names may hold that sign too. */
function endOfName(text: string): number {
  if (text.startsWith('exec:') || isFile(text)) return -1;
  return text.includes('=exec:') ? text.indexOf('=exec:') : text.lastIndexOf('=');
}

/** Each text is a solver, optionally after `NAME=`. */
export function chooseSolvers(texts: readonly string[]): SolverChoice[] {
  const choices = texts.map((text) => {
    const equals = endOfName(text);
    return equals > 0 ? { ...unnamed(text.slice(equals + 1)), name: text.slice(0, equals) } : unnamed(text);
  });
  const repeated = choices.find(({ name }, k) => choices.findIndex((other) => other.name === name) !== k);
  if (repeated)
    throw fieldError(
      '--solver',
      `names ${show(repeated.name)} twice. Tell the two apart with --solver NAME=SOLVER.`,
      'invalid-argument',
    );
  return choices;
}

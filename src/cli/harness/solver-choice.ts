// Turns the text of --solver into something that a worker can load, and checks what can be checked beforehand.
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parse } from 'node:path';
import spawn from 'cross-spawn';
import { checkOwnOptions, nameWithOptions } from '../../benchmark/run/own-options.js';
import { BoxgenError, fieldError } from '../../core/support/errors.js';
import { VERSION } from '../../core/support/version.js';
import { nearest, show } from '../../core/support/wording.js';
import { NLOPT_ADAPTER_REVISION, NLOPT_ALGORITHMS } from './adapters/nlopt.js';
import type { SolverSource } from './messages.js';
import { packageFile } from './system/package-files.js';
import { filesOfCommand, filesOfModule } from './version/dependencies/follow.js';
import { isFile, MODULE_EXTENSION } from './version/solver-files.js';
import { exactly, SolverVersion } from './version/solver-version.js';

/** One --solver, with the --option flags that follow it. */
export interface SolverRequest {
  argument: string;
  options: Record<string, unknown>;
}

interface FoundSolver {
  name: string;
  source: SolverSource;
  version: SolverVersion;
  /** The versions that a paper would state. A command may name its own. */
  software?: string;
}

export type SolverChoice = SolverRequest & FoundSolver;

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

const SCIPY_LEAST_SQUARES = ['trf', 'dogbox', 'bvls'];

export const NAMED_SOLVERS = [
  'spg',
  'newton-cg',
  ...[...SCIPY_METHODS, ...SCIPY_LEAST_SQUARES].map((method) => `scipy:${method}`),
  ...Object.keys(NLOPT_ALGORITHMS).map((algorithm) => `nlopt:${algorithm}`),
];

/** Bun and Deno also give the version of Node that they pass for. */
function engineName({ bun, deno, node }: NodeJS.ProcessVersions): string {
  if (bun) return `Bun ${bun}`;
  return deno ? `Deno ${deno}` : `Node ${node}`;
}

const ENGINE = engineName(process.versions);

interface Scipy {
  python: string;
  version: string;
  software: string;
}

let scipy: Scipy | undefined;

function findScipy(): Scipy {
  if (scipy) return scipy;
  const candidates = process.env.BOXGEN_PYTHON
    ? [process.env.BOXGEN_PYTHON]
    : ['python3', 'python', '/usr/bin/python3'];
  const probe = [
    '-c',
    'import numpy, platform, scipy.optimize; print(scipy.__version__, numpy.__version__, platform.python_version())',
  ];
  for (const python of candidates) {
    const { status, stdout } = spawn.sync(python, probe, { encoding: 'utf8', windowsHide: true });
    if (status !== 0) continue;
    // A site's start-up file may print before the probe does.
    const [version, numpy, language] = stdout.trim().split(/\s+/).slice(-3);
    return (scipy = { python, version, software: `SciPy ${version}, NumPy ${numpy}, Python ${language}` });
  }
  throw new BoxgenError(
    'unsupported',
    `No Python with SciPy was found (tried ${candidates.join(', ')}). Install SciPy, or name an interpreter in BOXGEN_PYTHON.`,
  );
}

function findNlopt(name: string): string {
  try {
    return createRequire(import.meta.url).resolve('nlopt-js');
  } catch {
    throw new BoxgenError(
      'unsupported',
      `${name} needs the optional package nlopt-js. Install it with "npm install nlopt-js".`,
    );
  }
}

function nloptVersion(): string {
  const manifest = createRequire(import.meta.url).resolve('nlopt-js/package.json');
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
}

function builtIn(name: string): FoundSolver {
  const [family, member] = name.split(':');
  if (family === 'scipy') {
    const { python, version, software } = findScipy();
    const adapter = packageFile(
      `python/scipy_${SCIPY_LEAST_SQUARES.includes(member) ? 'least_squares' : 'solver'}.py`,
    );
    return {
      name,
      source: { kind: 'command', command: python, args: ['-B', adapter, member] },
      version: new SolverVersion(`${name} ${version}`, exactly(adapter)),
      software,
    };
  }
  if (family === 'nlopt')
    return {
      name,
      source: { kind: 'nlopt', algorithm: member },
      version: new SolverVersion(`${name} ${NLOPT_ADAPTER_REVISION}`, exactly(findNlopt(name))),
      software: `nlopt-js ${nloptVersion()}, ${ENGINE}`,
    };
  return {
    name,
    source: { kind: 'reference', id: family as 'spg' | 'newton-cg' },
    version: new SolverVersion(name),
    software: `boxgen ${VERSION}, ${ENGINE}`,
  };
}

function unnamed(text: string): FoundSolver {
  const known = NAMED_SOLVERS.find((name) => name.toLowerCase() === text.toLowerCase());
  const command = /^exec:\s*(\S.*)/s.exec(text)?.[1];
  if (known) return builtIn(known);
  if (command) {
    const version = new SolverVersion(command, filesOfCommand(command));
    return { name: command, source: { kind: 'command', command }, version };
  }
  if (isFile(text) && MODULE_EXTENSION.test(text)) {
    // Node resolves a module's imports from where it really lies.
    const path = realpathSync(text);
    const version = new SolverVersion('module', filesOfModule(path));
    return { name: parse(text).name, source: { kind: 'module', path }, version, software: ENGINE };
  }
  if (isFile(text)) {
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

/** The argument is a solver, optionally after `NAME=`. */
function choose({ argument, options }: SolverRequest): SolverChoice {
  const equals = endOfName(argument);
  const found = unnamed(equals > 0 ? argument.slice(equals + 1) : argument);
  const takesOptions = found.source.kind === 'module' || found.source.kind === 'command';
  checkOwnOptions(options, '--option');
  if (!takesOptions && Object.keys(options).length > 0)
    throw fieldError(
      '--option',
      `follows ${found.name}, which has no options of its own.`,
      'invalid-argument',
    );
  const name = equals > 0 ? argument.slice(0, equals) : nameWithOptions(found.name, options);
  return { ...found, name, argument, options };
}

export function chooseSolvers(requests: readonly SolverRequest[]): SolverChoice[] {
  const choices = requests.map(choose);
  const repeated = choices.find(({ name }, k) => choices.findIndex((other) => other.name === name) !== k);
  if (repeated)
    throw fieldError(
      '--solver',
      `names ${show(repeated.name)} twice. Tell the two apart with --solver NAME=SOLVER.`,
      'invalid-argument',
    );
  return choices;
}

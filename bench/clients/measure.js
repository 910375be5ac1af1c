// Sets a call from the Python and C clients beside JAX's jit, taking turns. Each player checks its own results.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipedPlayer } from '../engines/hosts.js';
import { bestOfTurns } from '../engines/turns.js';
import { here, nearestSize, pythonWith } from '../measure.js';
import { figure, geometricMean, power, table, target } from '../tables.js';

/** The last two are not among the bases that the kernels are compared on. */
const BASES = ['extended-rosenbrock', 'bdqrtic', 'dixmaanl', 'minimal-surface', 'engval1', 'liarwhd'];
const SIZES = [10, 1e5, 1e6];
/** The most that the Python client may take of JAX's time, by size. */
const TARGETS = { 1e5: 0.5, 1e6: 0.8 };
/** On one core, client and server share it. On all, JAX may use threads, and the vectors may cross between caches. */
const CORES = { one: 'one core', all: 'all cores' };
const PLAYERS = { jax: 'JAX', python: 'Python', out: 'with `out=`', c: 'C' };

const env = {
  ...process.env,
  PYTHONPATH: here('../python'),
  BOXGEN_COMMAND: here('../dist/cli.js'),
  BOXGEN_THREADS: '1',
};

/** The program, or undefined without a compiler. */
function compileInto(folder) {
  if (spawnSync('cc', ['--version']).status !== 0) return undefined;
  const program = join(folder, 'player');
  execFileSync('cc', ['-O2', '-I', here('../clients'), here('clients/player.c'), '-o', program]);
  return program;
}

async function timesOf({ python, compiled, scratch }, base, size, cores) {
  const n = nearestSize(base, size);
  const folder = mkdtempSync(join(scratch, 'arrays-'));
  execFileSync(process.execPath, [here('peers/arrays.js'), base, String(n), 'cubic', folder]);
  const words = [JSON.stringify({ base, n, h: 'cubic', start: 'random' }), folder, cores];

  const jax = pipedPlayer(python, ['-B', here('peers/player.py'), base, String(n), folder, cores]);
  const inPython = pipedPlayer(python, ['-B', here('clients/player.py'), ...words], { env });
  const inC = compiled && pipedPlayer(compiled, words, { env });
  try {
    const best = await bestOfTurns({
      jax: () => jax.takeTurn({ who: 'jax' }),
      python: () => inPython.takeTurn({ who: 'python' }),
      out: () => inPython.takeTurn({ who: 'out' }),
      ...(inC && { c: () => inC.takeTurn({}) }),
    });
    return { base, size, cores, ...best };
  } finally {
    await Promise.all([jax.stop(), inPython.stop(), inC?.stop()]);
    rmSync(folder, { recursive: true });
  }
}

const shareOfJax = (row) => row.python / row.jax;

function cellsOf(row) {
  const times = Object.keys(PLAYERS).map((who) => (who in row ? figure(row[who] / 1000) : ''));
  return [row.base, power(row.size), row.cores, ...times, figure(shareOfJax(row))];
}

function targetFor(rows, size, cores) {
  const shares = rows.filter((row) => row.size === size && row.cores === cores).map(shareOfJax);
  const measure = `Python client, of JAX's time: mean at ${power(size)}, ${CORES[cores]}`;
  return target(measure, geometricMean(shares), '×', { atMost: TARGETS[size] });
}

/**
 * @param {string[]} [bases] of those in peers/bases.py, except the quadratic
 * @param {number[]} [sizes]
 * @returns {Promise<string>} Markdown
 */
export async function clientTables(bases = BASES, sizes = SIZES) {
  const python = pythonWith('jax');
  if (!python) return 'This needs a Python with JAX. Name one in BOXGEN_PYTHON.';
  const settings = Object.keys(CORES).flatMap((cores) => sizes.map((size) => ({ size, cores })));
  const scratch = mkdtempSync(join(tmpdir(), 'boxgen-bench-'));
  const rows = [];
  try {
    const tools = { python, compiled: compileInto(scratch), scratch };
    for (const { size, cores } of settings) {
      for (const base of bases) rows.push(await timesOf(tools, base, size, cores));
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }

  const head = ['base', 'n', 'cores', ...Object.values(PLAYERS), 'Python / JAX'];
  const targets = settings.flatMap(({ size, cores }) => targetFor(rows, size, cores));
  return [
    'Microseconds for a value and gradient:',
    table(head, rows.map(cellsOf)),
    table(['measure', 'target', 'measured', ''], targets),
  ].join('\n\n');
}

// Sets the bases' formulas beside JAX and CasADi, taking turns on one core each.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { engineOf, pipedPlayer } from '../engines/hosts.js';
import { bestOfTurns } from '../engines/turns.js';
import { here, nearestSize, pythonWith } from '../measure.js';
import { figure, geometricMean, power, table, target, worst } from '../tables.js';

const PEERS = { jax: 'JAX', casadi: 'CasADi', compiled: "CasADi's C" };

async function timesOf(python, base, size) {
  const n = nearestSize(base, size);
  const subject = [base, String(n), 'cubic'];
  const folder = mkdtempSync(join(tmpdir(), 'boxgen-bench-'));
  try {
    execFileSync(process.execPath, [here('peers/arrays.js'), ...subject, folder]);
    const ours = await engineOf(process.execPath).start(subject);
    const theirs = pipedPlayer(python, ['-B', here('peers/player.py'), base, String(n), folder]);
    const turnOf = (who) => async () => (await theirs.takeTurn({ who })) ?? Infinity;
    const best = await bestOfTurns({
      formula: () => ours.takeTurn({ who: 'formula', operation: 'gradient' }),
      jax: turnOf('jax'),
      matrices: turnOf('casadi-mx'),
      scalars: turnOf('casadi-sx'),
      compiled: turnOf('casadi-c'),
    });
    await Promise.all([ours.stop(), theirs.stop()]);
    return { base, size, n, ...best, casadi: Math.min(best.matrices, best.scalars) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * @param {string[]} bases
 * @param {number[]} sizes
 */
export async function peerTables(bases, sizes) {
  const python = pythonWith('jax', 'casadi');
  if (!python) return 'This needs a Python with JAX and CasADi. Name one in BOXGEN_PYTHON.';
  console.log('Nanoseconds per variable for value and gradient:\n');
  console.log(table(['base', 'n', 'formula', ...Object.values(PEERS)], []));
  const rows = [];
  for (const size of sizes) {
    for (const base of bases) {
      const row = await timesOf(python, base, size);
      const times = ['formula', ...Object.keys(PEERS)].map((who) => figure(row[who] / row.n));
      console.log(`| ${[base, power(size), ...times].join(' | ')} |`);
      rows.push(row);
    }
  }
  const targets = Object.entries(PEERS).flatMap(([who, name]) => {
    const lead = (row) => row[who] / row.formula;
    const leads = rows.map(lead).filter(Number.isFinite);
    const note = `${leads.length} of ${rows.length} problems`;
    const [ofMean, ofWorst] = who === 'jax' ? [6, 1] : [];
    return [
      ...target(`Faster than ${name}: mean`, geometricMean(leads), '×', { atLeast: ofMean, note }),
      ...worst(`Faster than ${name}: worst`, rows, lead, '×', { atLeast: ofWorst, isLeast: true }),
    ];
  });
  return `\n${table(['measure', 'target', 'measured', ''], targets)}`;
}

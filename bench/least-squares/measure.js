// Residuals, their products and their Jacobian, against the gradient of the same formula and against JAX.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkSums, here, json, pythonWith } from '../measure.js';
import { figure, geometricMean, power, table, target } from '../tables.js';

const BASES = ['extended-rosenbrock', 'genrose', 'bdqrtic', 'broyden-tridiagonal', 'sparsine', 'fit'];

/** With the most gradients that each may take. */
const CALLS = { residuals: 1, jacobianVector: 1.5, jacobianTransposeVector: 1.5, jacobian: 2 };
const LEAST_LEAD = 3;

function timesOf(base, n, python) {
  const folder = mkdtempSync(join(tmpdir(), 'boxgen-bench-'));
  try {
    const ours = json(process.execPath, [here('least-squares/calls.js'), base, n, folder]);
    const theirs = python && json(python, ['-B', here('least-squares/in_jax.py'), base, n, folder]);
    if (theirs) checkSums('JAX', theirs.checks, ours.checks);
    return { base, n, ours: ours.times, jax: theirs?.times };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** @param {number[]} sizes */
export function leastSquaresTables(sizes) {
  const python = pythonWith('jax');
  const rows = sizes.flatMap((n) => BASES.map((base) => timesOf(base, n, python)));
  const cell = ({ ours, jax }, call) =>
    figure(ours[call] / ours.gradient) + (jax?.[call] ? ` (${figure(jax[call] / ours[call])})` : '');

  const targets = Object.entries(CALLS).flatMap(([call, atMost]) =>
    sizes.flatMap((n) => {
      const meanOf = (ratio) => geometricMean(rows.filter((row) => row.n === n).map(ratio));
      const cost = meanOf(({ ours }) => ours[call] / ours.gradient);
      const lead = meanOf(({ ours, jax }) => jax?.[call] / ours[call]);
      return [
        ...target(`\`${call}\` in gradients, n = ${power(n)}`, cost, '×', { atMost }),
        ...(lead
          ? target(`\`${call}\`, faster than JAX, n = ${power(n)}`, lead, '×', { atLeast: LEAST_LEAD })
          : []),
      ];
    }),
  );
  const calls = Object.keys(CALLS);
  return {
    times: table(
      ['Formula', 'n', ...calls.map((call) => `\`${call}\``)],
      rows.map((row) => [row.base, power(row.n), ...calls.map((call) => cell(row, call))]),
    ),
    targets: table(['measure', 'target', 'measured', ''], targets),
  };
}

// The problem of one comparison, named on the command line or by a page, and what the baselines need to know of it.
import { generate } from 'boxgen';

const [base, size, kind] = globalThis.BENCH_SUBJECT ?? process.argv.slice(2);
const spec = {
  base: base === 'quadratic' ? { name: base, condition: 1e4 } : base,
  n: Number(size),
  h: kind,
  start: 'random',
};

export const problem = generate(spec);
const { n, partition, solution } = problem;

/** Undefined where it is too large to assemble. */
export const hessian = (() => {
  try {
    return problem.hessian(solution.x);
  } catch (error) {
    if (error.code !== 'too-large') throw error;
    return undefined;
  }
})();

/** The four diagonals of a quadratic's Hessian, each with three zeros after it. */
function bands() {
  const table = new Float64Array(4 * (n + 3));
  const { rowStart, columns, values } = hessian;
  for (let i = 0; i < n; i++)
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++)
      table[(i - columns[at]) * (n + 3) + i] = values[at];
  return table;
}

/** Enneper's surface on a grid with its ring; the baselines copy x into the middle. */
function surface() {
  const width = Math.sqrt(n) + 2;
  return new Float64Array(width * width).map((_, k) => {
    const [i, j] = [k % width, Math.floor(k / width)];
    if (Math.min(i, j) > 0 && Math.max(i, j) < width - 1) return 0;
    const across = i / (width - 1) - 0.5;
    const along = j / (width - 1) - 0.5;
    let s = across;
    let t = -along;
    for (let step = 0; step < 200; step++)
      [s, t] = [
        (s + across - s * t * t + (s * s * s) / 3) / 2,
        (t - along - s * s * t + (t * t * t) / 3) / 2,
      ];
    return s * s - t * t;
  });
}

/** For sparsine: the six variables of each term, and where each of its 21 second derivatives is stored. */
function links() {
  const variables = new Int32Array(6 * n).map(
    (_, k) => ([1, 2, 3, 5, 7, 11][k % 6] * (Math.floor(k / 6) + 1) - 1) % n,
  );
  const slots = new Int32Array(hessian ? 21 * n : 0);
  for (let i = 0, k = 0; k < slots.length; i++) {
    for (let p = 0; p < 6; p++) {
      for (let q = 0; q <= p; q++) {
        const a = variables[6 * i + p];
        const b = variables[6 * i + q];
        slots[k++] = hessian.columns.indexOf(Math.min(a, b), hessian.rowStart[Math.max(a, b)]);
      }
    }
  }
  return { variables, slots };
}

const active = Int32Array.from([...partition.lower, ...partition.upper]).sort();
const alpha = new Float64Array(n);
for (const i of partition.lower) alpha[i] = 1;
for (const i of partition.upper) alpha[i] = -1;
const beta = solution.lowerMultipliers.map((multiplier, i) => multiplier - solution.upperMultipliers[i]);
const packed = (dense) => new Float64Array(active.length).map((_, t) => dense[active[t]]);

/** In the order in which baselines/native.c reads them. h comes both for all variables and for the active ones alone. */
export const data = {
  x: problem.x0,
  v: problem.x0.map((_, i) => ((i * 7919) % 1000) / 500 - 1),
  centre: solution.x,
  alpha,
  beta,
  active,
  activeCentre: packed(solution.x),
  activeAlpha: packed(alpha),
  activeBeta: packed(beta),
  rowStart: hessian?.rowStart ?? new Int32Array(0),
  table: { quadratic: bands, 'minimal-surface': surface }[base]?.() ?? new Float64Array(0),
  constant: base === 'quadratic' ? hessian.values.slice() : new Float64Array(0),
  ...(base === 'sparsine' ? links() : { variables: new Int32Array(0), slots: new Int32Array(0) }),
};

export const settings = { base, n, kind };

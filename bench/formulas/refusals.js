// How long it takes to refuse a formula that is past a limit, and how much memory, each in a fresh process.
// node bench/formulas/refusals.js NAME: one such measurement. Prints JSON.
import { fileURLToPath } from 'node:url';
import { generate } from 'boxgen';
import { json } from '../measure.js';
import { figure, table } from '../tables.js';

const MOST_SECONDS = 2;
const MOST_MEGABYTES = 300;
const THIS_FILE = fileURLToPath(import.meta.url);

const PRODUCT = 'sum(k=1..20){ x[20*(i-1)+k]*x[80000+20*(j-1)+k] }';
const ROWS = 200_000;

/** Each makes a spec. */
const OVERSIZED = {
  'Matrix factorisation, 4000 by 4000': () => ({
    base: { formula: `sum(i=1..4000, j=1..4000){ (sin(i*j) - ${PRODUCT})^2 }` },
    n: 160_000,
  }),
  'Inner sums under a condition': () => ({
    base: { formula: `sum(i=1..4000, j=1..4000){ if mod(i + j, 4) > 0 then (1 - ${PRODUCT})^2 else 0 }` },
    n: 160_000,
  }),
  'All pairs of 10⁵ variables': () => ({
    base: { formula: 'sum(i=1..n, j=1..i){ (x[i] - x[j])^2 }' },
    n: 100_000,
  }),
  'All triples of 10⁴ variables': () => ({
    base: { formula: 'sum(i=1..n, j=1..i, k=1..j){ x[i]*x[j]*x[k] }' },
    n: 10_000,
  }),
  'Scattered subscripts in ranges from data': () => ({
    base: {
      formula: `sum(i=1..${ROWS}, j=1..lengths[i]){ x[i]*x[mod(i*j, n) + 1] }`,
      data: { lengths: Float64Array.from({ length: ROWS }, (_, row) => row % 1200) },
    },
    n: ROWS,
  }),
  'A sum of data in each coefficient': () => ({
    base: { formula: 'sum(i=1..n, j=1..n){ x[i]*x[j]*sum(k=1..n){ sin(j*k) } }' },
    n: 1000,
  }),
  'A sum of data in each entry of the start': () => ({
    base: { formula: 'sum(i=1..n){ x[i]^2 }', start: 'sum(k=1..i){ sin(k) }' },
    n: 100_000,
  }),
};

/** Time and memory are those of the whole process, with the start of Node.js. */
function refuse(name) {
  try {
    generate(OVERSIZED[name]());
  } catch (error) {
    if (error.code !== 'too-large') throw error;
    return {
      limit: error.message.match(/the limit is (.*)\./)[1],
      seconds: process.uptime(),
      megabytes: (1024 * process.resourceUsage().maxRSS) / 1e6,
    };
  }
  throw new Error(`"${name}" was not refused.`);
}

export function refusalsTable() {
  const rows = Object.keys(OVERSIZED).map((name) => {
    const { limit, seconds, megabytes } = json(process.execPath, [THIS_FILE, name]);
    const isMet = seconds <= MOST_SECONDS && megabytes <= MOST_MEGABYTES;
    return [name, limit, figure(seconds), figure(megabytes), isMet ? 'met' : '**missed**'];
  });
  return table(
    ['formula', 'limit', `s, target ≤ ${MOST_SECONDS}`, `MB, target ≤ ${MOST_MEGABYTES}`, ''],
    rows,
  );
}

if (process.argv[1] === THIS_FILE) console.log(JSON.stringify(refuse(process.argv[2])));

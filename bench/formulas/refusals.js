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

const LARGEST_N = 2e7;

/** An inner sum that is too long to be written out. */
const inner = (indices) => `sum(k=1..20){ x[k]*(${indices}) }`;
const joined = (count, operator, part) =>
  `(${Array.from({ length: count }, (_, k) => part(k)).join(operator)})`;
const SINES = joined(150, '*', (k) => `sin(${k + 2}*x[i]*x[${k + 1}])`);
const WIDE = joined(11, '+', (hundred) => joined(100, '+', (k) => `x[${100 * hundred + k + 1}]`));

const atLargestN = (formula, start) => () => ({ base: { formula, start }, n: LARGEST_N });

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
  'The same beside a large plan': atLargestN(
    'sum(i=1..n){ x[mod(i*i, n) + 1]^2*x[mod(3*i, n) + 1]^2 }',
    'sum(k=1..i){ sin(k) }',
  ),
  'Sums of data in the ranges and in the terms': atLargestN(
    'sum(i=1..9e3, j=1..floor(sum(k=1..i){ 1 + sin(k)/9 })){ x[j]*sum(k=1..i){ cos(k) }*sum(k=1..i){ 1/k } }',
  ),
  'Ranges that all differ': atLargestN('sum(i=1..n, j=1..floor(52 + 20*sin(i))){ x[i]*x[j] }'),
  'A grid with edges': atLargestN(`m = 4400
    z(i, j, k) = if i < 1 or i > m or j < 1 or j > m or k < 1 or k > 14 then 0 else x[i + j + k]
    f = sum(i=1..m, j=1..m, k=1..14){ (z(i, j, k) - z(i-1, j, k) - z(i, j-1, k) - z(i, j, k+1))^2 }`),
  'Ranges that split in few ways': atLargestN(
    'sum(i=1..n, j=1..20){ if mod(i, 4) > 0 and j < 15 then x[i]*x[j]*x[j+1]*i else 0 }',
  ),
  'Ranges that each split anew': atLargestN(
    'sum(i=1..n, j=1..40){ if j == mod(i, 40) + 1 then x[j]*x[i]*i else 0 }',
  ),
  'One inner sum with two readers': atLargestN(
    `g(t) = ${inner('t')}; f = sum(i=1..6e6){ g(i)^2 } + sum(i=6e6+1..12e6){ g(i)^4 }`,
  ),
  'Inner sums in falling blocks': atLargestN(
    `sum(i=1..5000, j=4000*(5000 - i)..4000*(5000 - i) + 3999){ (i + ${inner('j')})^2 }`,
  ),
  'Inner sums at scattered indices': atLargestN(
    `s(i) = 999*mod(7919*i, 20000003); f = sum(i=1..1.1e7, j=s(i)..s(i)){ (i + ${inner('j')})^2 }`,
  ),
  'Long products': atLargestN('sum(i=1..4){ prod(j=1..n){ x[j] + i } }'),
  'A long term beside a large plan': atLargestN(`sum(i=1..9e6){ ${inner('i')}^2 } + sum(i=1..n){ ${SINES} }`),
  'A term of 1,100 variables': atLargestN(`sum(i=1..n){ sin(${WIDE} + x[i]) }`),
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

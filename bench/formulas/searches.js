// How long it takes to generate a problem whose minimiser is hard to find, each in a fresh process.
// node bench/formulas/searches.js NAME: one such measurement. Prints JSON.
import { fileURLToPath } from 'node:url';
import { generate } from 'boxgen';
import { json } from '../measure.js';
import { table, target } from '../tables.js';

const THIS_FILE = fileURLToPath(import.meta.url);

export const DENOISING = `u(i,j) = x[(i-1)*k + j]
  f = sum(p=1..n){ (x[p] - G[p])^2 }/2 + 0.3*sum(i=1..k-1, j=1..k-1){
    sqrt((u(i+1,j) - u(i,j))^2 + (u(i,j+1) - u(i,j))^2 + 1e-4) }`;

/** A picture of two steps, with normal noise. */
export function picture(k) {
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const steps = (at) => Number(at % k > k / 2) + Number(at > (k * k) / 2);
  return Float64Array.from({ length: k * k }, (_, at) => steps(at) + 0.2 * normal());
}

/** How far node i of a square grid is from its boundary: the obstacle of MINPACK-2's torsion problem. */
const ACROSS = 'mod(i - 1, sqrt(n)) + 1';
const ALONG = 'floor((i - 1)/sqrt(n)) + 1';
const TO_BOUNDARY = `min(${ACROSS}, ${ALONG}, sqrt(n) + 1 - max(${ACROSS}, ${ALONG}))/(sqrt(n) + 1)`;

const SEARCHES = {
  'Torsion with an obstacle, 250,000 variables': {
    spec: () => ({ base: 'torsion', n: 250_000, box: { lower: `-${TO_BOUNDARY}`, upper: TO_BOUNDARY } }),
    mostSeconds: 30,
  },
  'Denoising a picture of 316 by 316': {
    spec: () => ({ base: { formula: DENOISING, data: { k: 316, G: picture(316) } }, n: 316 * 316 }),
    mostSeconds: 30,
  },
  'Variably dimensioned, 10⁴ variables': {
    spec: () => ({
      base: { formula: 's = sum(i=1..n){ i*x[i]/2 }; f = sum(i=1..n){ x[i]^2 } + s^2 + s^4', start: 1 },
      n: 10_000,
    }),
    mostSeconds: 5,
  },
};

function secondsOf(name) {
  const spec = SEARCHES[name].spec();
  const started = performance.now();
  const { residual } = generate(spec).solution;
  if (!(residual < 1e-12)) throw new Error(`"${name}" ends with a gradient of ${residual}.`);
  return (performance.now() - started) / 1000;
}

export function searchesTable() {
  const rows = Object.entries(SEARCHES).flatMap(([name, { mostSeconds }]) =>
    target(name, json(process.execPath, [THIS_FILE, name]), ' s', { atMost: mostSeconds }),
  );
  return table(['search', 'target', 'measured', ''], rows);
}

if (process.argv[1] === THIS_FILE) console.log(JSON.stringify(secondsOf(process.argv[2])));

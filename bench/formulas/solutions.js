// What it costs to find a solution, against solving the same problem with spg, and to certify one that is given.
// node bench/formulas/solutions.js NAME: one such measurement, in a fresh process. Prints JSON.
import { fileURLToPath } from 'node:url';
import { generate } from 'boxgen';
import { spg } from 'boxgen/benchmark';
import { json } from '../measure.js';
import { median } from '../sampling.js';
import { figure, table, target } from '../tables.js';
import { DENOISING, picture } from './searches.js';

const THIS_FILE = fileURLToPath(import.meta.url);
const GRACE_SECONDS = 0.5;
const MOST_TIMES_SPG = 5;
const MOST_GRADIENTS = 60;
const MOST_MEGABYTES = 450;

// The three in capitals are from CUTEst, by Gould, Orban and Toint.
const NCVXBQP1 =
  'sum(i=1..n){ (if i <= n/4 then i else -i)/2*(x[i] + x[mod(2*i-1,n)+1] + x[mod(3*i-1,n)+1])^2 }';
const MCCORMCK = 'sum(i=1..n-1){ 1 - 1.5*x[i] + 2.5*x[i+1] + (x[i] - x[i+1])^2 + sin(x[i] + x[i+1]) }';
const TORSION1 = `u(a,b) = x[(b-1)*p + a]; across(k) = mod(k-1,p); along(k) = floor((k-1)/p); h = 1/(p-1)
  d(k) = h*min(across(k), p-1-across(k), along(k), p-1-along(k))
  f = sum(b=2..p-1, a=2..p-1){ ((u(a+1,b) - u(a,b))^2 + (u(a-1,b) - u(a,b))^2 + (u(a,b+1) - u(a,b))^2
    + (u(a,b-1) - u(a,b))^2)/4 - 5*h^2*u(a,b) }`;
const OF_README = 'sum(i=1..n){ exp(x[i]) - x[i]*i/n } + sum(i=2..n){ (x[i] - x[i-1])^2 }';

const torsion = (p) => ({
  base: { formula: TORSION1, start: 'd(i)', data: { p } },
  n: p * p,
  box: { lower: '-d(i)', upper: 'd(i)' },
});

/** Each makes a spec. */
const FOUND = {
  'Total-variation denoising in [0, 1], n = 22,500': () => ({
    base: { formula: DENOISING, data: { k: 150, G: picture(150) } },
    n: 22_500,
    box: { lower: 0, upper: 1 },
  }),
  'NCVXBQP1, n = 10⁵': () => ({
    base: { formula: NCVXBQP1, start: 0.5 },
    n: 1e5,
    box: { lower: 0.1, upper: 10 },
  }),
  'MCCORMCK, n = 10⁶': () => ({ base: { formula: MCCORMCK }, n: 1e6, box: { lower: -1.5, upper: 3 } }),
  "The README's formula, n = 10⁶": () => ({
    base: { formula: OF_README },
    n: 1e6,
    box: { lower: -2, upper: -0.5 },
  }),
  'TORSION1, n = 10⁴': () => torsion(100),
  'TORSION1, n = 99,856': () => torsion(316),
};

const GIVEN = {
  'The chained Rosenbrock, given exactly, n = 10⁶': () => ({
    base: { formula: 'sum(i=1..n-1){ 100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2 }', solution: 1 },
    n: 1e6,
  }),
  'A chain of exponentials, given to 8 digits, n = 10⁶': () => ({
    base: {
      formula: 'sum(i=1..n){ exp(x[i]) - 2*x[i] } + sum(i=2..n){ (x[i] - x[i-1])^2 }',
      solution: 0.69314718,
    },
    n: 1e6,
  }),
};

function timed(work) {
  const started = performance.now();
  const result = work();
  return { result, seconds: (performance.now() - started) / 1000 };
}

function secondsOfSpg(name, problem) {
  const { result, seconds } = timed(() => spg(problem, { tolerance: 1e-8, maxEvaluations: 1e6 }));
  if (!result.success) throw new Error(`spg does not solve "${name}": ${result.message}`);
  return seconds;
}

function secondsOfGradient(problem) {
  const [x, gradient] = [problem.createVector(), problem.createVector()];
  x.set(problem.x0);
  return median(Array.from({ length: 15 }, () => timed(() => problem.gradient(x, gradient)).seconds));
}

/** The memory is that of the whole process, with the start of Node.js. */
function measure(name) {
  const spec = (FOUND[name] ?? GIVEN[name])();
  const { result: problem, seconds } = timed(() => generate(spec));
  const megabytes = (1024 * process.resourceUsage().maxRSS) / 1e6;
  if (!(problem.solution.error < 1e-8)) throw new Error(`"${name}" has the error ${problem.solution.error}.`);
  const baseline = name in FOUND ? secondsOfSpg(name, problem) : secondsOfGradient(problem);
  return { n: problem.n, seconds, megabytes, baseline };
}

function targetsOf({ name, n, seconds, megabytes, baseline }) {
  const [most, unit] = name in FOUND ? [MOST_TIMES_SPG, 'times spg'] : [MOST_GRADIENTS, 'gradients'];
  const note = `of ${most} ${unit} plus ${GRACE_SECONDS} s`;
  const ofTime = target(name, seconds / (most * baseline + GRACE_SECONDS), '×', { atMost: 1, note });
  return n < 1e6 ? ofTime : [...ofTime, ...target(name, megabytes, ' MB', { atMost: MOST_MEGABYTES })];
}

export function solutionTables() {
  const rows = Object.keys({ ...FOUND, ...GIVEN }).map((name) => ({
    name,
    ...json(process.execPath, [THIS_FILE, name]),
  }));
  const timesOf = ({ name, seconds, baseline, megabytes }) => [
    name,
    figure(seconds),
    name in FOUND ? figure(baseline) : '',
    figure(megabytes),
  ];
  return {
    times: table(['Problem', '`generate`, s', '`spg` to 1e-8, s', 'Peak, MB'], rows.map(timesOf)),
    targets: table(['problem', 'target', 'measured', ''], rows.flatMap(targetsOf)),
  };
}

if (process.argv[1] === THIS_FILE) console.log(JSON.stringify(measure(process.argv[2])));

// npm run bench                                             everything, in about half an hour
// npm run bench -- kernels threads                          only these of the parts below
// npm run bench -- kernels --bases genrose --sizes 1e4,1e6  only these comparisons
// npm run bench -- engines --engines node,bun,deno,chromium  these commands side by side, each against the first
// npm run bench -- kernels tasks --write                    and then docs/performance.md and its chart
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { replaceSection } from '../scripts/sections.js';
import { chart } from './chart.js';
import { clientTables } from './clients/measure.js';
import { engineTables } from './engines/measure.js';
import { formulaTables } from './formulas/measure.js';
import { refusalsTable } from './formulas/refusals.js';
import { searchesTable } from './formulas/searches.js';
import { solutionTables } from './formulas/solutions.js';
import { huntTable } from './hunt.js';
import { inUseTables } from './in-use/measure.js';
import { leastSquaresTables } from './least-squares/measure.js';
import { acrossCatalogue, againstScipy, compare, others, tasks } from './measure.js';
import { peerTables } from './peers/measure.js';
import { reportsTable } from './reports.js';
import { sourceTables } from './source/measure.js';
import { COMPARISON_HEAD, comparisonRow, scipyTable, targetsTable, tasksTable } from './tables.js';
import { threadTables } from './threads/measure.js';

const BASES = [
  'extended-rosenbrock',
  'genrose',
  'arwhead',
  'bdqrtic',
  'dixmaanl',
  'cosine',
  'sparsine',
  'minimal-surface',
  'quadratic',
];

const { values: options, positionals } = parseArgs({
  options: {
    bases: { type: 'string' },
    sizes: { type: 'string' },
    engines: { type: 'string' },
    write: { type: 'boolean' },
  },
  allowPositionals: true,
});
const bases = options.bases?.split(',');
const sizes = options.sizes?.split(',').map(Number);

const chosenBases = BASES.filter((name) => bases?.includes(name) ?? true);
const MAIN_SIZES = [1e4, 1e6];

function enginesToCompare() {
  const found = ['bun', 'deno', 'chromium'].filter((name) => spawnSync(name, ['--version']).status === 0);
  return options.engines?.split(',') ?? [process.execPath, ...found];
}

function compareKernels() {
  console.log(`Nanoseconds per variable, half the variables active:\n\n${COMPARISON_HEAD}`);
  const comparisons = [];
  for (const size of sizes ?? [1e4, 1e6, 10, 1e3, 1e7]) {
    for (const base of chosenBases) {
      const withEveryH = base === BASES[0] && [1e4, 1e6].includes(size);
      for (const kind of withEveryH ? ['cubic', 'seven-thirds', 'linear'] : ['cubic']) {
        comparisons.push(compare(base, size, kind));
        console.log(comparisonRow(comparisons.at(-1)));
      }
    }
  }
  return comparisons;
}

/** Each gives Markdown. */
const PARTS = {
  kernels() {
    const comparisons = compareKernels();
    if (options.write) writeFileSync('docs/images/performance.svg', chart(comparisons));
    return `\n${targetsTable({ comparisons })}`;
  },
  tasks() {
    const times = tasks();
    if (options.write) replaceSection('docs/performance.md', 'tasks', tasksTable(times));
    return `${tasksTable(times)}\n\n${targetsTable({ tasks: times })}`;
  },
  'in-use'() {
    const { times, targets } = inUseTables(bases);
    if (options.write) replaceSection('docs/performance.md', 'in-use', times);
    return `${times}\n\n${targets}`;
  },
  'least-squares'() {
    const { times, targets } = leastSquaresTables(sizes ?? MAIN_SIZES);
    if (options.write) replaceSection('docs/performance.md', 'least-squares', times);
    return `${times}\n\n${targets}`;
  },
  clients: () => clientTables(bases, sizes),
  reports: reportsTable,
  async engines() {
    const { means, targets } = await engineTables(enginesToCompare(), chosenBases, sizes ?? MAIN_SIZES);
    if (options.write) replaceSection('docs/performance.md', 'engines', means);
    return `\n${means}\n\n${targets}`;
  },
  peers: () => peerTables(chosenBases, sizes ?? MAIN_SIZES),
  source: () => sourceTables(chosenBases, sizes ?? [1e4]),
  threads: () => threadTables(bases, sizes),
  formulas: () => Object.values(formulaTables(bases)).reverse().join('\n\n'),
  solutions() {
    const { times, targets } = solutionTables();
    if (options.write) replaceSection('docs/performance.md', 'solutions', times);
    return `${times}\n\n${targets}`;
  },
  searches: () => `${searchesTable()}\n\n${refusalsTable()}`,
  scipy: () =>
    `Faster than SciPy's rosen, rosen_der and rosen_hess_prod:\n\n${scipyTable(againstScipy([10, 1e3, 1e4, 1e6]))}`,
  hunt: huntTable,
  catalogue: () => targetsTable({ catalogue: acrossCatalogue() }),
  overheads: () => targetsTable({ others: others() }),
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const implied = options.engines ? 'engines' : 'kernels';
const everything = bases || sizes || options.engines ? [implied] : Object.keys(PARTS);
const parts = positionals.length > 0 ? positionals : everything;
if (!parts.every((part) => part in PARTS)) refuse(`The parts are ${Object.keys(PARTS).join(', ')}.`);
const missing = options.engines?.split(',').find((name) => spawnSync(name, ['--version']).status !== 0);
if (missing !== undefined) refuse(`--engines names ${JSON.stringify(missing)}, which does not run.`);
if (
  parts.some((part) => ['kernels', 'engines', 'peers', 'source'].includes(part)) &&
  bases?.some((base) => !BASES.includes(base))
)
  refuse(`--bases takes ${BASES.join(', ')}.`);
if (sizes?.some((size) => !(size >= 9 && size <= 1e7))) refuse('--sizes takes 9 to 1e7.');
if (options.write && (bases || ![1e4, 1e6].every((size) => sizes?.includes(size) ?? true)))
  refuse('--write needs all bases, at the sizes 1e4 and 1e6.');

const compiler = spawnSync('cc', ['--version']).stdout?.toString().split('\n')[0] ?? 'no C compiler';
const machine = `${cpus()[0].model.trim()}, ${availableParallelism()} cores; Node ${process.versions.node}; ${compiler}.`;
console.log(machine);
if (options.write) replaceSection('docs/performance.md', 'machine', machine);
for (const part of parts) {
  console.log(`\n## ${part}\n`);
  console.log(await PARTS[part]());
}

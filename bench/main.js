// npm run bench                                     everything, in about a quarter of an hour
// npm run bench -- --bases genrose --sizes 1e4,1e6  only these comparisons
// npm run bench -- --formulas                       only the formulas
// npm run bench -- --write                          everything, and then docs/performance.md and its chart
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { replaceSection } from '../scripts/sections.js';
import { chart } from './chart.js';
import { formulaTables } from './formulas/measure.js';
import { acrossCatalogue, againstScipy, compare, others } from './measure.js';
import { COMPARISON_HEAD, comparisonRow, scipyTable, targetsTable } from './tables.js';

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

const { values: options } = parseArgs({
  options: {
    bases: { type: 'string' },
    sizes: { type: 'string' },
    formulas: { type: 'boolean' },
    write: { type: 'boolean' },
  },
});
if (options.formulas) {
  console.log(Object.values(formulaTables(options.bases?.split(','))).join('\n\n'));
  process.exit();
}
const bases = options.bases?.split(',') ?? BASES;
const sizes = options.sizes?.split(',').map(Number) ?? [1e4, 1e6, 10, 1e3, 1e7];
const whole = !options.bases && !options.sizes;
if (
  !bases.every((base) => BASES.includes(base)) ||
  !sizes.every((size) => size >= 9 && size <= 1e7) ||
  (options.write && !whole)
) {
  console.error(`--bases takes ${BASES.join(', ')}; --sizes takes 9 to 1e7; --write needs a whole run.`);
  process.exit(2);
}

const compiler = spawnSync('cc', ['--version']).stdout?.toString().split('\n')[0] ?? 'no C compiler';
const machine = `${cpus()[0].model.trim()}, ${availableParallelism()} cores; Node ${process.versions.node}; ${compiler}.`;
console.log(`${machine}\n\nNanoseconds per variable, half the variables active:\n\n${COMPARISON_HEAD}`);

const comparisons = [];
for (const size of sizes) {
  for (const base of bases) {
    for (const kind of base === BASES[0] && [1e4, 1e6].includes(size)
      ? ['cubic', 'seven-thirds', 'linear']
      : ['cubic']) {
      comparisons.push(compare(base, size, kind));
      console.log(comparisonRow(comparisons.at(-1)));
    }
  }
}

const scipy = scipyTable(whole ? againstScipy([10, 1e3, 1e4, 1e6]) : []);
if (whole)
  console.log(
    `\nFaster than SciPy's rosen, rosen_der and rosen_hess_prod:\n\n${scipy}\n\nTiming every scalable base...`,
  );
const targets = targetsTable({
  comparisons,
  ...(whole && { catalogue: acrossCatalogue(), others: others() }),
});
console.log(`\n${targets}`);

const formulas = whole ? formulaTables() : {};
if (whole) console.log(`\nFormulas:\n\n${formulas.times}\n\n${formulas.targets}`);

if (options.write) {
  const sorted = comparisons.toSorted(
    (a, b) =>
      BASES.indexOf(a.base) - BASES.indexOf(b.base) || a.kind.localeCompare(b.kind) || a.size - b.size,
  );
  const sections = {
    machine,
    targets,
    scipy,
    formulas: formulas.times,
    'formula-targets': formulas.targets,
    times: [COMPARISON_HEAD, ...sorted.map(comparisonRow)].join('\n'),
  };
  for (const [name, text] of Object.entries(sections)) replaceSection('docs/performance.md', name, text);
  writeFileSync('docs/images/performance.svg', chart(comparisons));
}

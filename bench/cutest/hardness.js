// Prints the table of docs/method.md that compares the suite `hard` with CUTEst's obstacle problems. Needs SciPy.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cutestSpec, expandSuite } from '../../dist/benchmark.js';
import { curvature, generate } from '../../dist/index.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** Each real problem, with the base and the share of active bounds in `hard` that are nearest to its own. */
const PAIRS = [
  ['TORSION1', 'torsion', 0.3],
  ['TORSION3', 'torsion', 0.65],
  ['JNLBRNG1', 'journal-bearing', 0.3],
  ['OBSTCLAE', 'torsion', 0.5],
  ['OBSTCLBL', 'torsion', 0.3],
];

function runsOf(specs) {
  const folder = mkdtempSync(join(tmpdir(), 'boxgen-'));
  try {
    writeFileSync(join(folder, 'suite.json'), JSON.stringify({ specs }));
    const command = 'bench --suite suite.json --solver scipy:L-BFGS-B --reuse --out runs.jsonl';
    execFileSync(process.execPath, [CLI, ...command.split(' ')], { cwd: folder });
    const lines = readFileSync(join(folder, 'runs.jsonl'), 'utf8').trim().split('\n');
    return lines.map((line) => JSON.parse(line));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function range(numbers) {
  const ends = new Set([Math.min(...numbers), Math.max(...numbers)]);
  return [...ends].map((end) => end.toLocaleString('en')).join(' to ');
}

/** The conditions, and the evaluations. */
function figuresOf(specs) {
  const runs = runsOf(specs);
  const failed = runs.find(({ verdict }) => verdict?.status !== 'solved');
  if (failed) throw new Error(`L-BFGS-B did not solve ${failed.spec.label ?? failed.spec.base}.`);
  const conditions = specs.map((spec) => curvature(generate(spec), { tolerance: 1e-3 }).condition);
  const rounded = conditions.map((condition) => Number(condition.toPrecision(2)));
  return `${range(rounded)}; ${range(runs.map(({ measures }) => measures.evaluations.total))}`;
}

const { specs } = expandSuite('hard@1');
console.log('| Real problem | Its figures | Base, share active | In `hard` | Placed at random |');
console.log('| --- | --- | --- | --- | --- |');
for (const [name, base, share] of PAIRS) {
  const hard = specs.filter((spec) => spec.base === base && 2 * spec.partition.lower === share);
  const random = hard.map((spec) => ({ ...spec, partition: { ...spec.partition, placement: 'random' } }));
  const real = figuresOf([cutestSpec(name, hard[0].n)]);
  console.log(`| ${name} | ${real} | \`${base}\`, ${share} | ${figuresOf(hard)} | ${figuresOf(random)} |`);
}

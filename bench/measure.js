// Takes all measurements, each in a process of its own.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listBases } from 'boxgen';
import { expandSuite } from 'boxgen/benchmark';
import { median } from './sampling.js';
import { timeOnce } from './timing.js';

/** @param {string} path */
export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const json = (command, parameters) =>
  JSON.parse(
    execFileSync(command, parameters.map(String), { stdio: ['ignore', 'pipe', 'inherit'] }).toString(),
  );
const probe = (...parameters) =>
  json(process.execPath, ['--min-semi-space-size=32', here('probes.js'), ...parameters]);
export const nearestSize = (base, size) =>
  base === 'quadratic' ? size : expandSuite({ bases: [base], sizes: [size] }).specs[0].n;

/**
 * @param {string} base
 * @param {number} size
 * @param {string} kind of h
 */
export function compare(base, size, kind) {
  const n = nearestSize(base, size);
  return { base, size, kind, n, ...json(process.execPath, [here('compare.js'), base, n, kind]) };
}

/** @param {string[]} modules */
export const pythonWith = (...modules) =>
  [process.env.BOXGEN_PYTHON, 'python3', '/usr/bin/python3'].find(
    (command) => command && spawnSync(command, ['-c', `import ${modules.join(', ')}`]).status === 0,
  );

/**
 * @param {string} who
 * @param {Record<string, number>} theirs the sum of each result
 * @param {Record<string, number>} ours
 */
export function checkSums(who, theirs, ours) {
  for (const [name, value] of Object.entries(ours)) {
    if (!(Math.abs(theirs[name] / value - 1) < 1e-10))
      throw new Error(`${who}'s ${name} sums to ${theirs[name]}, and boxgen's to ${value}.`);
  }
}

/**
 * Empty without SciPy.
 * @param {number[]} sizes
 */
export function againstScipy(sizes) {
  const python = pythonWith('scipy');
  return (python ? sizes : []).map((n) => {
    const ours = probe('rosen', n);
    const theirs = json(python, ['-B', here('baselines/scipy_rosen.py'), n]);
    checkSums('SciPy', theirs.checks, ours.checks);
    return { n, ours: ours.times, scipy: theirs.times, served: theirs.served };
  });
}

export function acrossCatalogue() {
  return listBases({ scalable: true }).map(({ name, structure, source }) => ({
    name,
    structure,
    source,
    ...probe('growth', name, nearestSize(name, 1e5), nearestSize(name, 1e6)),
  }));
}

export const tasks = () =>
  Object.fromEntries(
    ['extended-rosenbrock', 'bdqrtic', 'cosine'].map((base) => [
      base,
      json(process.execPath, [here('tasks.js'), base, 1e6]),
    ]),
  );

/** Milliseconds for each run of a campaign, one at a time, with the command's own start shared among them. */
function tinyRun(...flags) {
  const runs = 100;
  const folder = mkdtempSync(join(tmpdir(), 'boxgen-bench-'));
  const suite = { bases: ['genrose'], sizes: [10], seeds: Array.from({ length: runs }, (_, seed) => seed) };
  const command = [
    'bench',
    '--suite',
    'suite.json',
    '--solver',
    'spg',
    '--jobs',
    '1',
    '--out',
    'runs.jsonl',
    ...flags,
  ];
  try {
    writeFileSync(join(folder, 'suite.json'), JSON.stringify(suite));
    const run = () =>
      execFileSync(process.execPath, [here('../dist/cli.js'), ...command], { cwd: folder, stdio: 'pipe' });
    return timeOnce(run) / runs / 1e6;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function others() {
  return {
    start: median(
      Array.from({ length: 9 }, () => json(process.execPath, [here('probes.js'), 'start']).milliseconds),
    ),
    generation: Object.fromEntries([1e6, 1e7].map((n) => [n, probe('generation', n)])),
    tinyRuns: { fresh: tinyRun(), reused: tinyRun('--reuse') },
    memory: probe('memory').bytes,
    allocation: probe('allocation'),
    firstCalls: Object.fromEntries([1e4, 1e6, 1e7].map((n) => [n, probe('firstCalls', n)])),
    subnormals: probe('subnormals'),
  };
}

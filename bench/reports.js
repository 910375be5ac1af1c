// Time and memory of `boxgen report` and `boxgen compare` on 50,000 runs, against the project's targets.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { here } from './measure.js';
import { figure, table, target } from './tables.js';

const MOST_MEGABYTES = 300;

/**
 * The made-up runs import TypeScript, so this is bundled. The wide study deals the large one's results out to two
 * solvers on more problems, of which two in five are formulas.
 */
const WRITE_STUDY = `
  import { appendFileSync } from 'node:fs';
  import { largeStudy, specsOf } from '../test/support/made-up-runs.js';
  const [, , shape, path] = process.argv;
  const formulas = ['sum(i=1..n){ (x[i] - 1)^2 }', 'sum(i=1..n-1){ (x[i+1] - x[i])^2 + (1 - x[i])^2 }'];
  const specs = specsOf({
    bases: ['tridia', 'engval1', 'genrose', ...formulas.map((formula) => ({ formula }))],
    sizes: [100, 1000],
    active: [0.2, 0.8],
    degenerate: [0, 0.25, 0.5, 0.75, 1],
    starts: ['projected', 'far'],
  });
  function widened(run, k) {
    const problem = Math.floor(k / 2);
    const spec = { ...specs[problem % specs.length], seed: 1 + Math.floor(problem / specs.length) };
    return { ...run, solver: 'solver-' + (1 + (k % 2)), spec };
  }
  const runs = shape === 'wide' ? largeStudy(50).map(widened) : largeStudy(50);
  for (const run of runs) appendFileSync(path, JSON.stringify(run) + '\\n');`;

/** The least that any reader must do. */
const ONLY_PARSE = `
  import { createReadStream } from 'node:fs';
  let open = '';
  for await (const piece of createReadStream(process.argv[1], 'utf8')) {
    const lines = (open + piece).split('\\n');
    open = lines.pop();
    for (const line of lines) JSON.parse(line);
  }`;

/** On Linux, maxRSS starts from that of the parent, so the peak is read from /proc. */
const TELL_USAGE = `
  import { readFileSync, writeSync } from 'node:fs';
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
    const kibibytes = /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS;
    const seconds = (userCPUTime + systemCPUTime) / 1e6;
    writeSync(3, JSON.stringify({ seconds, megabytes: (1024 * kibibytes) / 1e6 }));
  });`;

/** The limits are multiples of the time to read and parse the lines: a third of what reading whole runs took. */
const STUDIES = [
  {
    shape: 'large',
    title: '5 solvers on 10,000 problems',
    limits: { summary: 5.2, csv: 5.6, page: 7, compare: 2.8 },
  },
  {
    shape: 'wide',
    title: '2 solvers on 25,000 problems',
    limits: { summary: 5.4, csv: 5.4, page: 6.9, compare: 4.3 },
  },
];

const commandsFor = (file, folder, limits) => [
  { name: 'report', atMost: limits.summary, words: ['report', file] },
  { name: 'report --csv', atMost: limits.csv, words: ['report', file, '--csv', join(folder, 'runs.csv')] },
  { name: 'report --out', atMost: limits.page, words: ['report', file, '--out', join(folder, 'runs.html')] },
  { name: 'compare', atMost: limits.compare, words: ['compare', file, 'solver-1', 'solver-2'] },
];

function bundleWriter(folder) {
  const outfile = join(folder, 'write-study.mjs');
  const generated = ['binary', 'worker-source', 'formula-parser'];
  buildSync({
    stdin: { contents: WRITE_STUDY, resolveDir: here('.') },
    alias: Object.fromEntries(generated.map((name) => [`#${name}`, here(`../build/${name}.js`)])),
    bundle: true,
    platform: 'node',
    format: 'esm',
    mainFields: ['module', 'main'],
    outfile,
  });
  return outfile;
}

/** Processor seconds and peak megabytes of a fresh process. */
function usageOf(words) {
  const preload = `data:text/javascript,${encodeURIComponent(TELL_USAGE)}`;
  const { status, output } = spawnSync(process.execPath, ['--import', preload, ...words], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  const [, , errors, usage] = output;
  // A comparison that finds a regression has done its work too.
  const hasWorked = status === 0 || (status === 1 && words.includes('compare') && errors === '');
  if (!hasWorked) throw new Error(`${words.join(' ')} failed: ${errors}`);
  return JSON.parse(usage);
}

function rowsFor({ title, limits }, file, folder) {
  const floor = usageOf(['--input-type=module', '--eval', ONLY_PARSE, file]);
  return commandsFor(file, folder, limits).flatMap(({ name, atMost, words }) => {
    const { seconds, megabytes } = usageOf([here('../dist/cli.js'), ...words]);
    const note = `${figure(seconds)} s against ${figure(floor.seconds)} s`;
    return [
      ...target(`\`${name}\`, ${title}: time over JSON.parse`, seconds / floor.seconds, '×', {
        atMost,
        note,
      }),
      ...target(`\`${name}\`, ${title}: peak memory`, megabytes, ' MB', { atMost: MOST_MEGABYTES }),
    ];
  });
}

export function reportsTable() {
  const folder = mkdtempSync(join(tmpdir(), 'boxgen-reports-'));
  try {
    const writer = bundleWriter(folder);
    const rows = STUDIES.flatMap((study) => {
      const file = join(folder, `${study.shape}.jsonl`);
      execFileSync(process.execPath, [writer, study.shape, file]);
      return rowsFor(study, file, folder);
    });
    return table(['measure', 'target', 'measured', ''], rows);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

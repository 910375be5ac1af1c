import { availableParallelism } from 'node:os';
import { generate } from 'boxgen';
import { expect, test } from 'vitest';
import { errorOf } from '../../support/numbers.js';
import { inFreshProcess } from '../../support/system.js';

const spec = { base: 'cosine', n: 300_000, start: 'random' };

/** The process must also end by itself. */
const resultOf = (code) =>
  inFreshProcess(`import { generate } from 'boxgen'; import threads from 'node:worker_threads';
    const spec = ${JSON.stringify(spec)};
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    let result; ${code}; console.log(JSON.stringify(result));`);

test('threads says how many are in use', () => {
  expect(generate(spec).threads).toBe(1);
  expect(generate(spec, { threads: 3 }).threads).toBe(3);
  expect(generate(spec, { threads: 'auto' }).threads).toBe(availableParallelism());
  expect(generate({ ...spec, n: 1000 }, { threads: 3 }).threads).toBe(1);
});

test.each([0, 1.5, -1, 257, '2', 'all', null])('%s is no number of threads', (threads) => {
  expect(errorOf(() => generate(spec, { threads })).message).toMatch(
    /options.threads must be a whole number from 1 to 256/,
  );
});

test('one pool serves all problems, and burns no CPU when idle', async () => {
  const { workers, idleMs } = await resultOf(`
    let workers = 0;
    process.on('worker', () => workers++);
    const problems = [3, 2, 3].map((threads) => generate(spec, { threads }));
    for (const problem of problems) problem.value(problem.x0);
    await sleep(1500);
    const before = process.cpuUsage();
    await sleep(1000);
    const { user, system } = process.cpuUsage(before);
    result = { workers, idleMs: (user + system) / 1000 }`);
  expect(workers).toBe(2);
  // Two spinning workers would take 2,000.
  expect(idleMs).toBeLessThan(100);
});

test('200 large problems come and go in bounded memory', async () => {
  // Each touches 10 MB of shared memory, so that keeping them would take 2 GB.
  const { inUse, bytes } = await resultOf(`
    let inUse = 0;
    for (let seed = 0; seed < 200; seed++) {
      const problem = generate({ base: 'extended-rosenbrock', n: 200000, seed }, { threads: 2 });
      problem.gradient(problem.x0, problem.createVector());
      inUse += problem.threads;
    }
    result = { inUse, bytes: 1024 * process.resourceUsage().maxRSS }`);
  expect(inUse).toBe(400);
  expect(bytes).toBeLessThan(5e8);
});

const expected = generate(spec).value(generate(spec).x0);

test('where workers cannot start, one thread does the work', async () => {
  const result = await resultOf(`
    threads.Worker = class { constructor() { throw new Error('Not allowed'); } };
    const problem = generate(spec, { threads: 2 });
    result = [problem.threads, problem.value(problem.x0)]`);
  expect(result).toEqual([1, expected]);
});

test('a worker that is ended between calls leaves them to one thread', async () => {
  const result = await resultOf(`
    const started = new Promise((resolve) => process.on('worker', resolve));
    const problem = generate(spec, { threads: 2 });
    const ended = (await started).terminate();
    const atOnce = problem.value(problem.x0);
    await Promise.all([ended, sleep(500)]);
    result = [atOnce, problem.value(problem.x0), problem.threads]`);
  expect(result).toEqual([expected, expected, 1]);
});

test.concurrent.each([
  ['with an error', 'throw new Error("Broken");'],
  ['in silence', 'process.exit();'],
])('a worker that dies within a chunk, %s, gives an error and then right results', async (_, death) => {
  const result = await resultOf(`
    const doomed = new Int32Array(new SharedArrayBuffer(4));
    threads.Worker = class extends threads.Worker {
      constructor(source, options) {
        const dying = 'if (Atomics.load(require("worker_threads").workerData.doomed, 0)) { ${death} } $&';
        super(source.replace('exports.runSharedChunk', dying), { ...options, workerData: { ...options.workerData, doomed } });
      }
    };
    const problem = generate(spec, { threads: 2 });
    const values = new Set();
    Atomics.store(doomed, 0, 1);
    try {
      for (let call = 0; call < 5000; call++) values.add(problem.value(problem.x0));
    } catch ({ code }) {
      values.add(problem.value(problem.x0));
      result = [code, [...values], problem.threads];
    }`);
  expect(result).toEqual(['thread-failed', [expected], 1]);
});

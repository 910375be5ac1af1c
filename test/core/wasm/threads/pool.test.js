import { availableParallelism } from 'node:os';
import { generate } from 'boxgen';
import { expect, test } from 'vitest';
import { CHUNK_SIZE } from '../../../../src/core/wasm/boundary.js';
import { errorOf } from '../../../support/numbers.js';
import { inFreshProcess } from '../../../support/system.js';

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

/**
 * Code that has each thread run `before` as it starts on a chunk, and `after` as it ends. They see `thread`, which is
 * 0 for the caller, and shared `words`. They take effect once `arm()` is called.
 */
function aroundChunks(before, after = '') {
  const spy = `
    const until = (condition) => { for (let look = 0; look < 5000 && !condition(); look++) pause(2); };
    const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    const { Instance } = WebAssembly;
    WebAssembly.Instance = function (module, imports) {
      const { exports } = new Instance(module, imports);
      function runSharedChunk(job, thread, place) {
        const isArmed = Atomics.load(words, 7);
        if (isArmed) { ${before} }
        exports.runSharedChunk(job, thread, place);
        if (isArmed) { ${after} }
      }
      return { exports: exports.runSharedChunk ? { ...exports, runSharedChunk } : exports };
    };`;
  const inWorker = `{ const { words } = require('worker_threads').workerData; ${spy} }`;
  return `
    const words = new Int32Array(new SharedArrayBuffer(32));
    const arm = () => Atomics.store(words, 7, 1);
    threads.Worker = class extends threads.Worker {
      constructor(source, options) {
        super(${JSON.stringify(inWorker)} + source, { ...options, workerData: { ...options.workerData, words } });
      }
    };
    ${spy}`;
}

test('every worker really runs chunks, and each chunk is run once', async () => {
  // No thread gets past its first chunk until all three have one.
  const before =
    'Atomics.add(words, thread, 1); until(() => [0, 1, 2].every((k) => Atomics.load(words, k)));';
  const { value, chunks } = await resultOf(`${aroundChunks(before)}
    const problem = generate(spec, { threads: 3 });
    arm();
    result = { value: problem.value(problem.x0), chunks: [...words.subarray(0, 3)] }`);
  expect(value).toBe(expected);
  expect(Math.min(...chunks)).toBeGreaterThan(0);
  expect(chunks[0] + chunks[1] + chunks[2]).toBe(Math.ceil(spec.n / CHUNK_SIZE));
});

test.concurrent.each([
  ['with an error', 'throw new Error("Broken");'],
  ['in silence', 'process.exit();'],
])(
  'a worker that dies within a chunk, %s, gives an error once the others are done, and then right results',
  async (_, death) => {
    // All three threads take a chunk. Then the first worker dies, and the second is slow.
    const before = `
    Atomics.store(words, thread, 1);
    until(() => [0, 1, 2].every((k) => Atomics.load(words, k)));
    if (thread === 1) { ${death} }
    if (thread === 2) pause(1000);`;
    const after = 'if (thread === 2) Atomics.store(words, 3, 1);';
    const result = await resultOf(`${aroundChunks(before, after)}
    const problem = generate(spec, { threads: 3 });
    arm();
    try {
      problem.value(problem.x0);
    } catch ({ code }) {
      const survivorIsDone = Atomics.load(words, 3) === 1;
      result = { code, survivorIsDone, value: problem.value(problem.x0), threads: problem.threads };
    }`);
    expect(result).toEqual({ code: 'thread-failed', survivorIsDone: true, value: expected, threads: 1 });
  },
);

import { expect, test } from 'vitest';
import { inFreshProcess } from '../../support/system.js';

const measured = (code) =>
  inFreshProcess(`import { generate } from 'boxgen'; let result; ${code};
  console.log(JSON.stringify({ result, bytes: 1024 * process.resourceUsage().maxRSS }));`);

test('10,000 small problems live at once, and 100,000 more come and go, in under 1 GB', async () => {
  const { result, bytes } = await measured(`
    const make = (seed) => generate({ base: 'genrose', n: 10 + seed % 20, seed });
    const alive = Array.from({ length: 10000 }, (_, seed) => { const p = make(seed), g = p.createVector(); return [p, g, p.valueAndGradient(p.x0, g), g.join()]; });
    for (let seed = 0; seed < 100000; seed++) { const p = make(seed); p.gradient(p.x0, p.createVector()); }
    result = alive.filter(([p, g, f, text]) => p.value(p.x0) === f && g.join() === text).length`);
  expect(result).toBe(10000);
  expect(bytes).toBeLessThan(1e9);
});

test('n = 10^7 is generated, evaluated and verified in under 1.2 GB', async () => {
  const { result, bytes } = await measured(`
    const p = generate({ base: 'extended-rosenbrock', n: 1e7 });
    result = [p.valueAndGradient(p.x0, p.createVector()) > 0, p.verify(p.solution.x).projectedGradientNorm]`);
  expect(result).toEqual([true, 0]);
  expect(bytes).toBeLessThan(1.2e9);
});

test('the largest n works, with vectors above 2 GiB', async () => {
  const { result } = await measured(`
    const n = 2e7, p = generate({ base: 'linear-full-rank', n, partition: { upper: [n - 1] }, bounds: { lower: 0, upper: 0 }, multipliers: { values: 5 } });
    const [x, g] = Array.from({ length: 10 }, p.createVector).slice(-2);
    result = [x.byteOffset > 2 ** 31, p.valueAndGradient(x, g), g[0], g[n - 1]]`);
  expect(result).toEqual([true, 4e7 - 6, 2, 2 - 8]);
});

test('calls with an output allocate nothing', async () => {
  // Optimising in the background would make the result a matter of timing.
  const flags = ['--min-semi-space-size=32', '--no-concurrent-recompilation', '--no-concurrent-osr'];
  const bytesPerCall = await inFreshProcess(
    "process.argv[2] = 'allocation'; await import('./bench/probes.js');",
    ...flags,
  );
  expect(Object.keys(bytesPerCall)).toHaveLength(4);
  for (const bytes of Object.values(bytesPerCall)) expect(Math.abs(bytes)).toBeLessThan(1);
});

/** Runs `code`, lets the collector work, and counts the large memories that are made and that are left. */
const largeMemoriesAfter = (code) =>
  inFreshProcess(
    `import { generate } from 'boxgen';
    const memories = [];
    WebAssembly.Memory = class extends WebAssembly.Memory {
      constructor(limits) {
        super(limits);
        if (this.buffer.byteLength > 2 ** 28) memories.push(new WeakRef(this.buffer));
      }
    };
    async function collect() {
      // With any argument, even undefined, Node 26 collects only the young objects.
      for (let round = 0; round < 10; round++) await new Promise((resolve) => setTimeout(resolve, 10)).then(() => gc());
    }
    const make = () => generate({ base: 'genrose', n: 50000 });
    const use = () => void make().createVector().fill(1);
    ${code};
    await collect();
    console.log(JSON.stringify({ made: memories.length, left: memories.filter((ref) => ref.deref()).length }));`,
    '--expose-gc',
  );

test('the last large memory goes with its last problem', async () => {
  expect(await largeMemoriesAfter('use(); use()')).toEqual({ made: 1, left: 0 });
});

test('while a problem lives, later ones still share its memory', async () => {
  const code = 'globalThis.kept = make(); use(); await collect(); use()';
  expect(await largeMemoriesAfter(code)).toEqual({ made: 1, left: 1 });
});

/** The result of `code` on a host that refuses any memory above a size, as phones do. */
const cappedAt = (mebibytes, code) =>
  inFreshProcess(`import { createHash } from 'node:crypto';
    import { generate } from 'boxgen';
    WebAssembly.Memory = class extends WebAssembly.Memory {
      constructor(limits) {
        if (limits.initial > 16 * ${mebibytes}) throw new RangeError('Out of memory');
        super(limits);
      }
    };
    const bitsOf = (...vectors) => vectors.map((vector) => createHash('sha1').update(vector).digest('hex'));
    const evaluated = (spec) => {
      const p = generate(spec);
      const gradients = Array.from({ length: 30 }, () => p.gradient(p.x0, p.createVector()));
      return [p.verify(p.solution.x).status, bitsOf(p.solution.x, gradients[0], gradients[29], p.hessian(p.x0).values)];
    };
    const errorOf = (work) => { try { work(); } catch ({ code, message }) { return { code, message }; } };
    console.log(JSON.stringify(${code}));`);

test.each([
  [256, [3000, 100_000, 1_000_000].map((n) => ({ base: 'genrose', n }))],
  [16, [10, 3000, 50_000].map((n) => ({ base: 'genrose', n }))],
  [
    32,
    [
      {
        base: { formula: 'sum(i=2..n){ exp(x[i]) + (x[i] - x[i-1])^2 } + sum(i=1..n){ x[i]^2 }' },
        n: 70_000,
      },
    ],
  ],
])('a host that allows %d MiB gets smaller memories, and the same bits', async (mebibytes, specs) => {
  const code = `${JSON.stringify(specs)}.map(evaluated)`;
  expect(await cappedAt(mebibytes, code)).toEqual(await cappedAt(Infinity, code));
});

test('a problem that does not fit is told so, and of ulimit only if no memory at all is granted', async () => {
  const code = "errorOf(() => generate({ base: 'genrose', n: 1e6 }))";
  const tooLarge = /^The host would not reserve \d+ MiB .* large problems alive\.$/;
  expect(await cappedAt(64, code)).toEqual({
    code: 'out-of-memory',
    message: expect.stringMatching(tooLarge),
  });
  expect((await cappedAt(0, code)).message).toContain('ulimit -v');
});

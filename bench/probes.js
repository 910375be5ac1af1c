// node bench/probes.js NAME ARGUMENTS...: one measurement that needs a fresh process. Prints JSON.
import { getHeapStatistics } from 'node:v8';

const started = performance.now();
const { generate } = await import('boxgen');
const imported = performance.now() - started;
const { median } = await import('./sampling.js');
const { timeCalls, timeOnce } = await import('./timing.js');

/** @param {import('boxgen').Spec} spec */
function ready(spec) {
  const problem = generate(spec);
  const [x, v, out] = [0, 1, 2].map(() => problem.createVector());
  x.set(problem.x0);
  v.fill(0.5);
  out.fill(1);
  return { problem, x, v, out };
}

const probes = {
  start: () => ({
    milliseconds:
      imported + timeOnce(() => generate({ base: 'genrose', n: 10 }).value(new Float64Array(10))) / 1e6,
  }),

  /** Beside it, what the system charges for a first touch of memory, which generation cannot avoid. */
  generation(size) {
    const n = Number(size);
    const spec = { base: 'extended-rosenbrock', n };
    generate({ ...spec, n: 10 });
    const before = process.memoryUsage.rss();
    const kept = [];
    const first = timeOnce(() => kept.push(generate(spec))) / n;
    const bytes = (process.memoryUsage.rss() - before) / n;
    return { first, bytes, perFreshByte: timeOnce(() => new Uint8Array(1e8).fill(1)) / 1e8 };
  },

  memory() {
    const { problem, x, out } = ready({ base: 'extended-rosenbrock', n: 1e7 });
    problem.valueAndGradient(x, out);
    return { bytes: 1024 * process.resourceUsage().maxRSS };
  },

  /** Run with a young generation large enough that nothing is collected meanwhile. */
  allocation() {
    const { problem, x, v, out } = ready({ base: 'extended-rosenbrock', n: 100 });
    const hessian = problem.hessian(x);
    const [y, w] = [x.slice(), out.slice()];
    const calls = {
      valueAndGradient: (count) => {
        for (let k = 0; k < count; k++) problem.valueAndGradient(x, out);
      },
      gradient: (count) => {
        for (let k = 0; k < count; k++) problem.gradient(y, w);
      },
      hessianVector: (count) => {
        for (let k = 0; k < count; k++) problem.hessianVector(x, v, out);
      },
      hessian: (count) => {
        for (let k = 0; k < count; k++) problem.hessian(x, hessian);
      },
    };
    return Object.fromEntries(
      Object.entries(calls).map(([name, call]) => [
        name,
        median(
          Array.from({ length: 9 }, () => {
            const before = getHeapStatistics().used_heap_size;
            call(1e5);
            return (getHeapStatistics().used_heap_size - before) / 1e5;
          }),
        ),
      ]),
    );
  },

  /** Generation has already run the gradient, so the product shows what a first call costs. */
  firstCalls(size) {
    const n = Number(size);
    const { problem, x, v, out } = ready({ base: 'genrose', n });
    const call = () => problem.hessianVector(x, v, out);
    const [first, second] = [timeOnce(call), timeOnce(call)];
    const { steady } = timeCalls({ steady: call }, n);
    return { first: first / steady, second: second / steady };
  },

  subnormals() {
    const n = 2000;
    const { problem, x, v, out } = ready({ base: 'tridia', n });
    const tiny = problem.createVector().fill(1e-310);
    v.set(problem.solution.x);
    const times = timeCalls(
      Object.fromEntries(
        Object.entries({ x, v, tiny }).map(([name, at]) => [name, () => problem.valueAndGradient(at, out)]),
      ),
      n,
    );
    return { atSolution: times.v / times.x, allSubnormal: times.tiny / times.x };
  },

  /** Nanoseconds per variable at each size, and the seconds that the last took to generate. */
  growth(base, ...sizes) {
    let seconds;
    const perVariable = sizes.map(Number).map((n) => {
      let subject;
      seconds = timeOnce(() => (subject = ready({ base, n, start: 'random' }))) / 1e9;
      const { problem, x, out } = subject;
      return timeCalls({ call: () => problem.valueAndGradient(x, out) }, n).call / n;
    });
    return { perVariable, seconds };
  },

  /** The chained Rosenbrock function without bounds, as SciPy has it. */
  rosen(size) {
    const n = Number(size);
    const { problem, x, v, out } = ready({ base: 'fletchcr', n, partition: { lower: 0 } });
    x.set(x.map((_, i) => (i % 10) / 8));
    const sum = (vector) => vector.reduce((a, b) => a + b);
    const calls = {
      value: () => problem.value(x),
      gradient: () => problem.gradient(x, out),
      product: () => problem.hessianVector(x, v, out),
    };
    return {
      times: timeCalls(calls, n),
      checks: { value: calls.value(), gradient: sum(calls.gradient()), product: sum(calls.product()) },
    };
  },
};

const [name, ...parameters] = process.argv.slice(2);
console.log(JSON.stringify(probes[name](...parameters)));

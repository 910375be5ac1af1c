// Exports as the real AMPL Solver Library and Ipopt read them.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { nearestSize } from '../../../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../../../src/core/index.js';
import { writeProblem } from '../../../../src/io/index.js';
import { errorOf, expectClose, expectEntriesClose, nearSolution, TOMS774 } from '../../../support/numbers.js';
import { commandIn, firstThatRuns, needed, output, scratch } from '../../../support/system.js';

const { path, folder, read } = scratch();
const boxgen = commandIn(folder);
const ASL = '/usr/include/ampl-netlib-solvers';
const IPOPT = '/usr/include/coin';
const hasLibraries = needed(
  existsSync(ASL) && existsSync(`${IPOPT}/IpStdCInterface.h`),
  'install the AMPL Solver Library and Ipopt (apt-get install libamplsolver-dev coinor-libipopt-dev).',
);

/** The three commands that the docs give for Ipopt, each without its program. */
const [GENERATE, SOLVE, VERIFY] = readFileSync(new URL('../../../../docs/files.md', import.meta.url), 'utf8')
  .match(/\$ boxgen (.*)\n\$ ipopt (.*)\n\$ boxgen (.*)/)
  .slice(1);
const ipoptProgram = firstThatRuns(['ipopt'], ['-v']) ?? path('ipopt');
const ipopt = (line) => output(ipoptProgram, line.split(' '), { cwd: folder });

const quadratic = (structure) => ({ name: 'quadratic', condition: 100, structure });
const moved = { shift: { uniform: [-1, 1] }, scale: { uniform: [0.5, 2] } };
const formula = (text, more) => ({ base: { formula: text, solution: 0, ...more }, n: 7 });

const SPECS = [
  {
    base: 'torsion',
    n: 25,
    partition: { placement: 'regions' },
    multipliers: { relative: true },
    transform: moved,
  },
  ...listBases().flatMap(({ name, formula: text, sizes }) =>
    text ? { base: name, n: nearestSize(sizes, 16) } : [],
  ),
  ...['diagonal', 'banded', 'dense'].map((structure) => ({
    base: quadratic(structure),
    n: 9,
    solution: { uniform: [-1, 1] },
    transform: moved,
  })),
  {
    base: {
      name: 'matrix',
      matrix: [
        [2, -1],
        [-1, 3],
      ],
    },
    solution: 1,
    partition: { lower: [1] },
  },
  {
    base: 'engval1',
    n: 6,
    h: {
      kind: ['linear', 'cubic', 'seven-thirds', 'square', 'square', 'seven-thirds'],
      alpha: { uniform: [1, 2] },
    },
    partition: { lower: [0, 1, 2], upper: [3, 4, 5] },
  },
  { base: 'genrose', n: 9, transform: { ...moved, scale: -2 }, bounds: { lower: 0.5, upper: 0.5 } },
  { base: 'extended-rosenbrock', n: 20, toms774: { ...TOMS774, asPublished: true } },
  { base: 'dqrtic', n: 1 },
  {
    base: 'genrose',
    n: 5,
    box: { lower: [0.2, null, 0.3, 0.3, 0], upper: 'i/10 + 0.2' },
    transform: { factor: 3 },
  },
  { base: 'penalty-1', n: 9, transform: { warp: 0.8 } },
  ...['banded', 'dense'].map((structure) => ({
    base: quadratic(structure),
    n: 9,
    solution: 2,
    transform: { ...moved, factor: 3, warp: 0.5 },
  })),
  { base: 'genrose', n: 9, bounds: { fixed: 0.5 }, transform: { factor: 7 } },
  { base: quadratic('banded'), n: 9, solution: 2, h: 'seven-thirds', transform: { ...moved, factor: 1e10 } },
  formula(
    'sum(i=1..n){ if i < n and (x[i] > 0 or x[i+1] >= x[i]) then tanh(x[i+1])^2 else if x[i] != 5 then abs(x[i])^3 else 0 }',
  ),
  formula('sum(i=1..n){ if x[i] < 0 then log(1 - x[i])^2 else sum(j=i..n){ x[j]^3 } }'),
  ...[
    'sum(i=1..n){ cosh(x[i]) + sinh(x[i]/2)^2 + asin(x[i]/9)^2 + (acos(x[i]/9) - pi/2)^2 + log10(1 + x[i]^2) }',
    'sum(i=1..n){ expm1(x[i]) - log1p(x[i]/9)*9 + expm1(3 + x[i]^2) + atan2(x[i], 9 + x[n + 1 - i])^2 }',
    'sum(i=1..n){ softplus(x[i]) - x[i]/2 + softplus(800 + x[i]^2) + softplus(-800 - x[i]^2) }',
    'sum(i=1..n){ max(x[i]^2, x[i] - 1, -5) - min(1 + x[i], -x[i]^2) + erf(i)*lgamma(i + 2)*x[i]^2 }',
    'sum(i=1..n){ x[i]^2 + prod(j=1..i - 1){ x[j] }^2 } - prod(i=1..3*n){ cos(x[mod(i, n) + 1]) }',
    'logsumexp(i=1..n){ 1000 + x[i] } + sum(i=1..n){ logsumexp(j=1..i){ x[j]^2 } - x[i]/n }',
  ].map((text) => formula(text)),
  formula('sum(i=1..n){ sum(j=0..20){ (x[i]^2)^j/(j + 1) } }'),
  formula(
    `a0 = sum(i=1..n){ x[i]^2 }; ${Array.from({ length: 40 }, (_, k) => `a${k + 1} = (sin(a${k}) + atan(a${k}))/2;`).join('')} f = a40`,
  ),
];

describe.skipIf(!hasLibraries)('a .nl file', () => {
  const compile = (name, ...libraries) =>
    output('cc', [
      fileURLToPath(new URL(`${name}.c`, import.meta.url)),
      `-I${ASL}`,
      `-I${IPOPT}`,
      '-o',
      path(name),
      ...libraries,
      '-lamplsolver',
      '-lm',
    ]);
  beforeAll(() => Promise.all([compile('evaluate'), compile('ipopt', '-lipopt')]));

  test.each(SPECS)("gives the library boxgen's value, gradient and Hessian: %# $base", async (spec) => {
    // The solution is where powers of d are 0, and the other point lies partly outside the box.
    const problem = generate(spec);
    const points = [
      problem.solution.x,
      nearSolution(problem, 0.01).map((entry, i) => entry + 1e-3 * Math.sin(i + 1)),
      // A warp shows only further out.
      ...(spec.transform?.warp ? [nearSolution(problem, 3)] : []),
    ];
    const files = points.map((x0, k) => {
      writeProblem(path(`${k}.nl`), { ...problem, x0 });
      return path(`${k}.nl`);
    });
    const results = (await output(path('evaluate'), files))
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const bounds = [...problem.lower].flatMap((lower, i) => [
      Math.max(lower, -1e300),
      Math.min(problem.upper[i], 1e300),
    ]);
    results.forEach(({ x, value, gradient, hessian, bounds: found }, k) => {
      const upperTriangle = problem
        .hessian(x)
        .toDense()
        .flatMap((row, i) => row.map((entry, j) => (j >= i ? entry : 0)));
      expectClose([...x, ...found], [...points[k], ...bounds], 0);
      expectClose(value, problem.value(x), 1e-11, 1);
      expectEntriesClose(
        gradient,
        problem.gradient(x),
        1e-11,
        Math.max(1, ...problem.gradient(points[1]).map(Math.abs)),
      );
      expectClose(hessian, upperTriangle, 1e-11, 1);
    });
    expect(results).toHaveLength(points.length);
  });

  test.each([
    '--base bdqrtic --n 500 --h seven-thirds --start far',
    '--base quadratic --condition 100 --n 200 --solution 1:2 --shift 0:1',
    '--formula sum(i=1..n){exp(x[i])-i*x[i]}+sum(i=1..n){x[i]/n}^2 --n 30',
  ])('goes through Ipopt and back to solved: %s', async (options) => {
    await boxgen(`generate ${options} --out spec.json --out problem.nl`);
    await ipopt(SOLVE);
    expect(await boxgen(VERIFY)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/status +solved/),
    });
  });

  test.each([
    [GENERATE, 'not-stationary', 'default tolerances'],
    ['generate tridia --n 20 --out spec.json --out problem.nl', 'infeasible', 'relaxes the bounds'],
  ])(
    "with Ipopt's defaults, %s is %s, and the note names options that solve it",
    async (line, status, cause) => {
      const verdictAfter = async (solve) => {
        await ipopt(solve);
        return JSON.parse((await boxgen(`${VERIFY} --json`)).stdout);
      };
      await boxgen(line);
      const byDefault = await verdictAfter('problem -AMPL');
      expect(byDefault).toMatchObject({ status, notes: [expect.stringContaining(cause)] });
      expect(`problem -AMPL ${byDefault.notes[0].match(/run it with (.*)\.$/)[1]}`).toBe(SOLVE);

      const advised = await verdictAfter(SOLVE);
      expect([advised.status, advised.notes]).toEqual(['solved', undefined]);
    },
  );

  test.each([1e-6, 1e10])('with the factor %d, the note names options that follow it', async (factor) => {
    const spec = { base: 'tridia', n: 10, multipliers: { degenerate: 0.5 }, transform: { factor } };
    writeFileSync(path('scaled.json'), JSON.stringify(spec));
    await boxgen('generate scaled.json --out spec.json --out problem.nl');
    await ipopt('problem -AMPL');
    const { notes } = JSON.parse((await boxgen(`${VERIFY} --json`)).stdout);
    await ipopt(`problem -AMPL ${notes[0].match(/run it with (.*)\.$/)[1]}`);
    expect(JSON.parse((await boxgen(`${VERIFY} --json`)).stdout).status).toBe('solved');
  });
});

test.each([
  { base: 'trigonometric' },
  { base: 'penalty-1' },
  { base: 'torsion' },
  { base: quadratic('dense') },
])('the file is linear in n: %j', ({ base }) => {
  const [small, large] = [900, 3600].map((n) => {
    writeProblem(path('size.nl'), generate({ base, n }));
    return read('size.nl').split('\n').length;
  });
  expect(large / small).toBeLessThan(4.2);
});

test.each([
  [{ base: 'minimal-surface', n: 4 }, /minimal-surface has none/],
  [formula('sum(i=1..n){ erf(x[i])^2 }'), /the format has no erf,/],
  [formula('sum(i=1..n){ erfc(-x[i]^2) }'), /the format has no erfc,/],
  [formula('sum(i=1..n){ lgamma(2 + x[i]^2) }'), /the format has no lgamma,/],
  [
    { base: { n: 1, solution: [0], value: ([t]) => t * t, gradient: ([t]) => [2 * t] } },
    /your own JavaScript/,
  ],
])('what has no formula is refused, and leaves no file: %#', (spec, message) => {
  expect(errorOf(() => writeProblem(path('none.nl'), generate(spec))).message).toMatch(message);
  expect(existsSync(path('none.nl'))).toBe(false);
});

// Exported files as their users meet them: written, read, included and refused.
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readSpec, writeProblem, writeSuite } from '../../../src/io/index.js';
import { errorOf, expectClose, UNCONSTRAINED } from '../../support/numbers.js';
import { commandIn, output, ROOT, run, scratch } from '../../support/system.js';
import { evaluated, hasLanguages, runPython, WARNINGS } from './support.js';

const { path, folder, read, write } = scratch();
const boxgen = commandIn(folder);
const inPython = (code) => runPython(['-c', code], { cwd: folder });

function writeBoth(stem, spec) {
  const problem = generate(spec);
  for (const extension of ['py', 'h'])
    expect(writeProblem(path(`${stem}.${extension}`), problem).warnings).toEqual([]);
  return problem;
}

async function compiled(code, compiler = ['cc', '-std=c99']) {
  const [command, ...flags] = compiler;
  await output(command, [
    ...flags,
    ...WARNINGS,
    `-I${ROOT}clients`,
    write('main.c', code),
    '-o',
    path('main'),
    '-lm',
  ]);
  return path('main');
}

const withoutCheck = (code) => code.replace(/def check\([^]*?\n {4}def /, '');

test('a tiny problem is a short file, which starts with its formula, its spec and its licence', () => {
  const problem = writeBoth('tiny', { base: 'rosenbrock', partition: { lower: [0] } });
  const lines = read('tiny.py').trimEnd().split('\n');
  expect(lines.length).toBeLessThan(50);
  expect(read('tiny.py')).toContain('t1 = x[1] - x[0]**2');
  for (const file of ['tiny.py', 'tiny.h']) {
    const heading = read(file).split('\n').slice(0, 6).join('\n');
    expect(heading).toContain('100*(x[2] - x[1]^2)^2 + (1 - x[1])^2');
    expect(heading).toContain('may be used, copied and changed freely');
    expect(readSpec(write('spec.json', heading.match(/Spec: (.*)/)[1]))).toEqual(problem.spec);
  }
});

test('powers by the index of a tiny problem are written out', () => {
  writeBoth('beale', { base: 'beale' });
  expect(withoutCheck(read('beale.py'))).not.toMatch(/np\.(power|where)/);
});

test('tests and constants are written as people would write them', () => {
  const formula = 'sum(i=1..3){ (x[1]*t[i]^x[2] - i)^2 }';
  const codeFor = (t) => {
    writeProblem(path('fit.py'), generate({ base: { formula, data: { t }, start: 1 }, n: 2 }));
    return read('fit.py');
  };
  expect(codeFor([0, 1, 2])).toContain('t1 == 0');
  expect(codeFor([0, 1, 2])).not.toMatch(/logical_not|1\.0, 0\.0\)|<= 0\) & /);
  expect(codeFor([3, 1, 2])).not.toContain('t1 == 0');
  writeBoth('wood', { base: 'wood' });
  expect(withoutCheck(read('wood.py'))).not.toMatch(/np\.(maximum|minimum)/);
  expect(read('wood.h')).not.toMatch(/_(later|earlier)\(\d+, \d+\)/);
});

test.each([
  ['my - grid', 'my_grid'],
  ['_café', 'caf'],
  ['2d', 'problem_2d'],
  ['日本', 'problem'],
])('the header %s.h defines %s_cases', (stem, name) => {
  writeBoth(stem, { base: 'beale' });
  expect(read(`${stem}.h`)).toContain(` boxgen_case ${name}_cases[`);
});

test('only the data grow with n, and the problems of a base share its code', () => {
  const codeOf = (name) =>
    read(name)
      .split('PROBLEMS')[0]
      .replace(/^#.*\n/gm, '')
      .replace(/\d+/g, '0');
  for (const n of [400, 10_000]) writeProblem(path(`n${n}.py`), generate({ base: 'torsion', n }));
  expect(codeOf('n10000.py')).toBe(codeOf('n400.py'));

  writeSuite(path('shared.py'), { bases: ['genrose', 'bdqrtic'], sizes: [10, 50, 101], seeds: [1, 2] });
  expect(read('shared.py').match(/def base_gradient/g)).toHaveLength(2);
});

describe('what no source file can hold is refused, and leaves the file as it was', () => {
  const own = { value: ([a]) => a * a, gradient: ([a], out) => void (out[0] = 2 * a), solution: [0], n: 1 };
  test.each([
    [{ base: own }, 'unsupported', 'your own JavaScript'],
    [{ base: 'genrose', n: 4, evaluation: { noise: { value: 1e-3 } } }, 'unsupported', 'evaluation.noise'],
    [{ base: 'genrose', n: 1_000_000 }, 'too-large', 'at most 10,000,000 numbers'],
  ])('%#', (spec, code, cause) => {
    const file = write('kept.h', 'as it was');
    const message = expect.stringContaining(cause);
    expect(errorOf(() => writeProblem(file, generate(spec)))).toMatchObject({ code, message });
    expect(errorOf(() => writeSuite(file, [{ base: 'beale' }, spec]))).toMatchObject({ code, message });
    expect(read('kept.h')).toBe('as it was');
  });

  test('a suite names the problem at fault', () => {
    const suite = [{ base: 'beale' }, { base: own, label: 'mine' }];
    expect(errorOf(() => writeSuite(path('a.py'), suite)).message).toMatch(
      /^Problem 1 of the suite, "mine": /,
    );
    expect(errorOf(() => writeSuite(path('a.nl'), 'edge')).message).toContain('written as .py or .h');
  });
});

test('the command writes a suite, and refuses what does not go with one', async () => {
  write('suite.json', { bases: ['genrose'], sizes: [4, 5] });
  const { stdout } = await boxgen('generate --suite suite.json --out s.py --out s.h --json');
  expect(JSON.parse(stdout)).toEqual({
    suite: 'suite.json',
    problems: 2,
    warnings: [],
    written: ['s.py', 's.h'],
  });
  expect(read('s.h')).toContain('enum { s_count = 2 };');

  const refusals = {
    '--suite edge': 'needs a file to write',
    '--suite edge --n 5 --out no.py': 'cannot be given together',
    '--suite edge --out no.py --out no.npz': 'written as .py or .h',
  };
  for (const [line, cause] of Object.entries(refusals))
    expect(await boxgen(`generate ${line}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  expect(existsSync(path('no.py'))).toBe(false);
});

describe.skipIf(!hasLanguages)('in both languages', () => {
  test('two headers and the client can be included together, in C and in C++', async () => {
    writeSuite(path('edge.h'), 'edge');
    writeBoth('2 my-grid', { base: 'minimal-surface', n: 16, h: 'seven-thirds' });
    const code = `#include "boxgen.h"
      #include "edge.h"
      #include "2 my-grid.h"
      #include "edge.h"
      int main(void) {
        int solved = problem_2_my_grid_cases[0].check(problem_2_my_grid_cases[0].solution);
        for (int k = 0; k < edge_count; k++) solved += edge_cases[k].check(edge_cases[k].solution);
        printf("%d of %d", solved, edge_count + problem_2_my_grid_count);
        return 0;
      }`;
    for (const compiler of [
      ['cc', '-std=c99', '-O1'],
      ['c++', '-x', 'c++'],
    ])
      expect(await output(await compiled(code, compiler), [])).toBe('52 of 52');
  });

  test('a header compiles where INFINITY is no constant, and refuses -ffast-math', async () => {
    writeBoth('open', { base: 'tridia', n: 4, ...UNCONSTRAINED });
    const code = `#include <math.h>
      #include <stdio.h>
      #include <stdlib.h>
      #include <string.h>
      #undef INFINITY
      #define INFINITY atof("inf")
      #define _MSC_VER 1942
      #include "open.h"
      int main(void) { return printf("%g %g", open_cases[0].lower[0], open_cases[0].upper[0]) < 0; }`;
    expect(await output(await compiled(code), [])).toBe('-inf inf');
    const { stderr } = await run('cc', ['-fsyntax-only', '-ffast-math', path('main.c')]);
    expect(stderr).toContain('without -ffast-math');
  });

  test("lgamma in C has libm's values, and leaves its global variable alone", async () => {
    writeBoth('gamma', { base: { formula: 'lgamma(x[1]^2 + 1) + x[1]^2' }, n: 1 });
    const code = `#define _XOPEN_SOURCE 700
      #include "gamma.h"
      int main(void) {
        double worst = 0;
        int writes = 0;
        for (double a = 1e-9; a < 1e9; a *= 1.0001) {
          signgam = 7;
          const double own = gamma_lgamma(a);
          writes += signgam != 7;
          worst = fmax(worst, fabs(own/lgamma(a) - 1));
        }
        return printf("[%d, %g]", writes, worst) < 0;
      }`;
    const [writes, worst] = JSON.parse(await output(await compiled(code), []));
    expect(writes).toBe(0);
    expect(worst).toBeLessThan(8 * Number.EPSILON);
  });

  test('two different headers of one name do not compile, and two copies of one header do', async () => {
    writeBoth('a-b', { base: 'beale' });
    writeBoth('a.b', { base: 'beale' });
    writeBoth('a_b', { base: 'beale', seed: 2 });
    const withSecond = (stem) => `#include "a-b.h"\n#include "${stem}.h"\nint main(void) { return 0; }`;
    await compiled(withSecond('a.b'));
    const { status, stderr } = await run('cc', ['-fsyntax-only', write('two.c', withSecond('a_b'))]);
    expect(status).not.toBe(0);
    expect(stderr).toContain('Two different headers define a_b_cases');
  });

  test('an infinite entry of a tiny Hessian spoils no other, and a tiny problem has a repr and refuses a complex x', async () => {
    const formula = 'x[1]^1.5 + x[1] + (x[2] - 1)^2 + x[1]*x[2]';
    const spec = { base: { formula, start: 2 }, n: 2, box: { lower: 0, upper: 3 } };
    writeProblem(path('steep.py'), generate(spec));
    writeSuite(path('steeps.py'), [spec, { base: 'beale' }]);
    const said = await inPython(`import steep, steeps
for p in steep.PROBLEMS[0], steeps.PROBLEMS[0]:
    try: p.value(p.x0 + 1e-20j)
    except ValueError as error: print(p, p.hessian_matrix([0, 1]).toarray().tolist(), error)`);
    const line = "<Problem 'formula', n=2> [[inf, 1.0], [1.0, 2.0]] A vector must be real, but is complex.\n";
    expect(said).toBe(line + line);
  });

  test("a user's text stays text", async () => {
    const label = 'coding: rot13 """ \' \\" */ #error /* ??/ @count %s\n\r\u2028\u202e π 😀 \\';
    const formula = '# coding: rot13 */ #error ??/\n(x[1] - _y[1])^2 + sum(i=1..2){ _y[i]*x[i]^2 } # /* \\';
    writeBoth('text', { base: { formula, data: { _y: [1, 2] } }, n: 2, label });
    expect(JSON.parse(await inPython('import json, text; print(json.dumps(text.PROBLEMS[0].label))'))).toBe(
      label,
    );
    const program = await compiled(
      '#include "text.h"\nint main(void) { return fputs(text_cases[0].label, stdout) < 0; }',
    );
    expect(await output(program, [])).toBe(label);
    expect(JSON.parse(read('text.h').match(/Spec: (.*)/)[1])).toMatchObject({ label, base: { formula } });
  });

  test.each([2, 6])('f is NaN outside the box if the spec says so, with n = %i', async (n) => {
    const problem = writeBoth('guarded', { base: 'genrose', n, evaluation: { outside: 'nan' } });
    const beyond = problem.upper.map((bound, i) => (i === 1 ? bound + 1e-13 : bound));
    const results = await evaluated(
      path('guarded'),
      [beyond, problem.upper].map((x) => ({ k: 0, x })),
    );
    for (const [outside, inside] of Object.values(results)) {
      const { value, gradient, product, matrixTimesV } = outside;
      expect(
        [value, ...gradient, ...product, ...matrixTimesV].filter((entry) => !Number.isNaN(entry)),
      ).toEqual([]);
      expectClose(inside.value, problem.value(problem.upper), 1e-14);
    }
  });

  test('or an error', async () => {
    writeBoth('strict', { base: 'genrose', n: 6, evaluation: { outside: 'throw' } });
    const said = await inPython(`from strict import PROBLEMS
p, = PROBLEMS
print(p.check(p.upper + 1))
try: p.gradient(p.upper + 1)
except ValueError as error: print(error)`);
    expect(said).toMatch(/^False\nx\[0\] is .*, outside its bounds/);

    const code = `#include "strict.h"
      int main(void) { double x[6] = {0, 0, 1e9, 0, 0, 0}, g[6]; return isnan(strict_cases[0].value_and_gradient(x, g)) ? 7 : 0; }`;
    expect(await run(await compiled(code), [])).toMatchObject({
      status: null,
      stderr: expect.stringContaining('outside its bounds'),
    });
    expect(await run(await compiled(`#define BOXGEN_OUTSIDE(i, value) (void)0\n${code}`), [])).toMatchObject({
      status: 7,
    });
  });

  test('a Python problem takes lists and views, refuses a wrong size, and can be written into and pickled', async () => {
    writeBoth('plain', { base: 'torsion', n: 16 });
    const said = await inPython(`import pickle, numpy as np
from plain import PROBLEMS
p, = PROBLEMS
best, before = p.solution.x.copy(), p.value(p.x0.tolist())
p.solution.x[:] += 1
p.lower[:] = 9
print(p, p.check(best), p.check(p.solution.x), pickle.loads(pickle.dumps(p)).value(np.repeat(p.x0, 2)[::2]) == before)
try: p.value([1, 2])
except ValueError: print("refused")`);
    expect(said).toBe("<Problem 'torsion', n=16> True False True\nrefused\n");
  });

  test('n = 100,000 is within the limit, and a Hessian that is too large is left out with a warning', async () => {
    const problem = generate({ base: 'power', n: 100_000, ...UNCONSTRAINED });
    for (const file of ['large.py', 'large.h'])
      expect(writeProblem(path(file), problem).warnings).toEqual([
        expect.stringContaining('only Hessian products'),
      ]);
    const said = await inPython(`from large import PROBLEMS
p, = PROBLEMS
try: p.hessian_matrix(p.x0)
except ValueError: print(p.value(p.x0))`);
    const program = await compiled(`#include "large.h"
      static double g[100000];
      int main(void) {
        printf("%.17g", large_cases->value_and_gradient(large_cases->x0, g));
        return large_cases->hessian_entries != 0 || large_cases->hessian_values != NULL;
      }`);
    for (const value of [said, await output(program, [])])
      expectClose(Number(value), problem.value(problem.x0), 1e-13);
  });
});

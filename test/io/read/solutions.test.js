// The round trip through a solver: boxgen's export goes in, and `boxgen verify` reads what comes out.
import { existsSync, readFileSync } from 'node:fs';
import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readPoint, writeProblem } from '../../../src/io/index.js';
import { errorOf, expectClose } from '../../support/numbers.js';
import { commandIn, firstThatRuns, needed, output, scratch } from '../../support/system.js';

const AMPL_HEADERS = '/usr/include/ampl-netlib-solvers';

const { path, write, folder } = scratch();
const boxgen = commandIn(folder);
const clp = needed(firstThatRuns(['clp'], ['-quit']), 'install Clp (apt-get install coinor-clp).');
const cc = needed(
  existsSync(AMPL_HEADERS) && firstThatRuns(['cc'], ['--version']),
  "install a C compiler and AMPL's solver library (apt-get install gcc libamplsolver-dev).",
);
const inFolder = (command, line) => output(command, line.split(' '), { cwd: folder });
const verify = async (file, flags = '') =>
  JSON.parse((await boxgen(`verify qp.json ${file} --json ${flags}`)).stdout);
const read = (text, n) => [...readPoint(write('x.sol', text), n)];

function exported(spec) {
  const problem = generate({ base: { name: 'quadratic', condition: 10 }, h: 'linear', ...spec });
  for (const name of ['qp.json', 'qp.mps']) writeProblem(path(name), problem);
  return problem;
}

test('HiGHS, in its raw and its pretty style', async () => {
  const { solution } = exported({ n: 12, solution: { uniform: [-2, 2] } });
  const highs = await loadHighs();
  highs.withModel({ format: 'mps', data: readFileSync(path('qp.mps')) }, (model) => {
    write('unsolved.sol', model.exportSolution());
    model.run();
    write('raw.sol', model.exportSolution());
    write('pretty.sol', model.exportSolution(true));
  });
  expect((await verify('raw.sol')).status).toBe('solved');
  expectClose(readPoint(path('pretty.sol'), 12), solution.x, 1e-5);
  expect(errorOf(() => readPoint(path('unsolved.sol'), 12)).message).toContain('found no solution');
  expect(errorOf(() => readPoint(path('raw.sol'), 13)).message).toContain('has 12 variables');
});

describe.skipIf(!clp)('Clp', () => {
  test('prints 8 digits, and verify says when that explains its verdict', async () => {
    exported({ n: 12, solution: { uniform: [1, 2] } });
    await inFolder(clp, 'qp.mps -solve -solution clp.sol');
    expect(await verify('clp.sol')).toMatchObject({
      status: 'infeasible',
      notes: [expect.stringContaining('at most 8 digits')],
    });
    expect((await verify('clp.sol', '--feasibility-tolerance 1e-7')).status).toBe('solved');
  });

  test('leaves out the zeros of a larger problem', async () => {
    const solution = Array.from({ length: 60 }, (_, i) => i % 3);
    exported({ n: 60, solution });
    await inFolder(clp, 'qp.mps -solve -solution clp.sol');
    expect(await verify('clp.sol')).toMatchObject({
      status: 'solved',
      notes: [expect.stringMatching(/lists \d+ of the 60 variables/)],
    });
  });
});

test('rounding is blamed only where it can be the cause', async () => {
  const { x } = exported({ n: 6, solution: { uniform: [1, 2] } }).solution;
  const notesFor = async (point) => (await verify(write('x.txt', point.join('\n')))).notes;
  expect(await notesFor([...x].map((value) => value.toFixed(4)))).toEqual([
    expect.stringContaining('5 digits'),
  ]);
  expect(await notesFor(Float32Array.from(x))).toEqual([expect.stringContaining('single precision')]);
  expect(await notesFor([...x].map((value) => (value + 0.001).toFixed(4)))).toBeUndefined();
});

test("Ipopt's options are blamed only where they can be the cause", async () => {
  const { solution, partition } = exported({ n: 4, solution: { uniform: [1, 2] } });
  const [onBound] = partition.lower;
  async function notesFor(message, index, step) {
    const x = solution.x.with(index, solution.x[index] + step);
    const text = [`${message}\n`, 'Options', 3, 1, 1, 0, 0, 0, 4, 4, ...x, 'objno 0 0\n'].join('\n');
    const { status, notes } = await verify(write('x.sol', text));
    expect(status).not.toBe('solved');
    return notes;
  }
  const optimal = 'Ipopt 3.14.19: Optimal Solution Found';
  expect(await notesFor(optimal, onBound, -1e-8)).toEqual([expect.stringContaining('relaxes the bounds')]);
  expect(await notesFor(optimal, onBound, 1e-4)).toEqual([expect.stringContaining('default tolerances')]);
  expect(await notesFor(optimal, onBound, -1e-6)).toBeUndefined();
  expect(await notesFor(optimal, onBound, 0.5)).toBeUndefined();
  expect(await notesFor(optimal, partition.free[0], 1e-4)).toBeUndefined();
  expect(await notesFor('Ipopt 3.14.19: Maximum CPU Time Exceeded.', onBound, 1e-4)).toBeUndefined();
  expect(await notesFor('MINOS 5.51: optimal solution found.', onBound, -1e-8)).toBeUndefined();
});

test.skipIf(!cc)("AMPL's write_sol, with and without a tolerance among the options", async () => {
  write(
    'solver.c',
    `#include "asl.h"
    int main(int argc, char **argv) {
      ASL *asl = ASL_alloc(ASL_read_f);
      real x[] = {1.0 / 3, -2e-30};
      f_read(jac0dim(argv[1], strlen(argv[1])), 0);
      amplflag = 1;
      solve_result_num = 0;
      write_sol("Done after\\n\\n12\\nsteps", x, 0, 0);
      return 0;
    }`,
  );
  await inFolder(cc, `solver.c -I${AMPL_HEADERS} -lamplsolver -lm -o solver`);
  for (const options of ['g3 1 1 0', 'g3 1 3 0 1e-6']) {
    const sizes = '2 0 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n0 2\n0 0\n0 0 0 0 0';
    write('p.nl', `${options}\n${sizes}\nO0 0\nn0\nb\n3\n3\nk1\n0\nG0 2\n0 1\n1 1\n`);
    await inFolder(path('solver'), 'p');
    expect([...readPoint(path('p.sol'), 2)]).toEqual([1 / 3, -2e-30]);
  }
});

const CLP = 'Stopped on iterations - objective value 3\n';
const HIGHS = 'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3\n# Columns';
const AMPL = 'done\n\nOptions\n3\n1\n1\n0\n';

test.each([
  `${CLP}      0 X0 0 9\n**      1 X1 2.5 9\n`,
  `${HIGHS} -1\nX1 2.5 1\n# Rows 0\n`,
  `${HIGHS} 2\nX1 2.5\nX0 0\n# Rows 0\n`,
  `\b\b${AMPL}1\n1\n2\n2\n9\n0\n2.5\nobjno 0 0\nsuffix 4 1 4 0 0\nabc\n0 9\n`,
])('%j is read', (text) => expect(read(text, 2)).toEqual([0, 2.5]));

test.each([
  [`${CLP}0 X0 1 0\n`, /X1 is missing/],
  [`${CLP}0 X0 1 0\n1 X1 2.`, /:3: Expected Clp's/],
  [`${CLP}0 X1 1 0\n`, /not boxgen's export/],
  [`${CLP}0 X0 1 0\n1 X1 1 0\n2 X2 1 0`, /"X2" is not a variable/],
  [`${HIGHS} 2\nX0 1\n`, /ends after 1 of its 2/],
  [`${HIGHS} 2\nX0 1\nX0 1`, /X0 is given twice/],
  [`${AMPL}0\n0\n3\n3\n1\n2\n3\n`, /has 3 variables/],
  [`${AMPL}0\n0\n2\n0\nobjno 0 500\n`, /values for 0 of the 2/],
  [`${AMPL}0\n0\n2\n2\n1\n`, /ends before the last/],
  [`${AMPL}0\n0\n2\n2\n1\n2\n3\n`, /Expected "objno"/],
])('%j is refused', (text, message) => expect(errorOf(() => read(text, 2)).message).toMatch(message));

// The Python client and its example where the software around them differs.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, findPython, firstThatRuns, ROOT, scratch } from '../support/system.js';
import { benchIn, pythonIn } from './support.js';

const { folder, path, write } = scratch();
const python = findPython();
const withNlopt = firstThatRuns([process.env.BOXGEN_PYTHON, '/usr/bin/python3'], ['-c', 'import nlopt']);

test.skipIf(!python)('a command may be a script for Node, and one that cannot start is named', async () => {
  const script = write('not-executable.js', `import(${JSON.stringify(CLI)});`);
  const found = await pythonIn(
    python,
    folder,
  )(`
error = error_of(lambda: boxgen.Problem(base="wood", command=[${JSON.stringify(path('missing'))}]))
show([boxgen.Problem(base="wood", command=[${JSON.stringify(script)}]).n, error.code, str(error)])`);
  expect(found).toEqual([
    4,
    'no-connection',
    expect.stringMatching(/missing" could not be started: No such file/),
  ]);
});

test.runIf(withNlopt)("the example for NLopt's Python module solves", async () => {
  const example = join(ROOT, 'clients/examples/nlopt_solver.py');
  const runs = await benchIn(
    folder,
    [{ base: 'tridia', n: 6 }],
    `exec:${withNlopt} -B "${example}" LD_LBFGS`,
  );
  expect(runs).toMatchObject([{ outcome: 'solved', claimedSuccess: true }]);
});

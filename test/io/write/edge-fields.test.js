// Fixed variables, the factor and `evaluation` in files, the command and Python.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readSpec, writeProblem } from '../../../src/io/index.js';
import { CLI, findPython, output, ROOT, scratch } from '../../support/system.js';

const { path, read } = scratch();
const python = findPython();

const EXACT = {
  base: 'tridia',
  n: 8,
  h: 'linear',
  bounds: { fixed: 0.5 },
  start: 'outside',
  transform: { factor: 1e3 },
};
const EVALUATION = { outside: 'throw', noise: { value: 0.1, gradient: 0.2, relative: true } };
const SPEC = { ...EXACT, evaluation: EVALUATION };

test.each(['csv', 'mtx', 'mps', 'nl'])('a .%s file holds the exact f, and says so', (extension) => {
  const ofExact = writeProblem(path(`exact.${extension}`), generate(EXACT)).warnings;
  const { warnings } = writeProblem(path(`noisy.${extension}`), generate(SPEC));
  expect(read(`noisy.${extension}`)).toBe(read(`exact.${extension}`));
  expect(ofExact).toEqual(extension === 'mps' ? [expect.stringContaining('cannot hold a start')] : []);
  expect(warnings).toEqual([
    expect.stringContaining('cannot hold evaluation.outside'),
    expect.stringContaining('cannot hold evaluation.noise'),
    ...ofExact,
  ]);
});

test('the flags of the command add to a spec file', async () => {
  writeProblem(path('first.json'), generate({ base: 'tridia', n: 8, evaluation: { noise: { value: 0.1 } } }));
  const flags =
    '--h linear --fixed 0.5 --start outside --factor 1e3 --outside throw --gradient-noise 0.2 --relative-noise';
  const words = [
    CLI,
    'generate',
    path('first.json'),
    ...flags.split(' '),
    '--out',
    path('second.json'),
    '--json',
  ];
  expect(JSON.parse(await output(process.execPath, words))).toMatchObject({ fixed: 2, warnings: [] });
  expect(readSpec(path('second.json'))).toEqual(generate(SPEC).spec);
});

test.skipIf(!python)('Python gets the same partition, noise and refusal', async () => {
  const code = `
import json, sys
sys.path.insert(0, sys.argv[1])
import boxgen
p = boxgen.Problem(json.loads(sys.argv[2]), command=sys.argv[3:])
x = p.project(p.x0)
values = [p.value(x), p.value(x)]
p.reset_counters()
values.append(p.value(x))
try:
    p.value(p.x0)
except boxgen.BoxgenError as error:
    print(json.dumps([p.partition["fixed"].tolist(), values, error.field]))`;
  const printed = await output(python, [
    '-B',
    '-c',
    code,
    join(ROOT, 'python'),
    JSON.stringify(SPEC),
    process.execPath,
    CLI,
  ]);
  const { partition, project, value, x0 } = generate(SPEC);
  const [first, second] = [value(project(x0)), value(project(x0))];
  expect(JSON.parse(printed)).toEqual([[...partition.fixed], [first, second, first], 'x[0]']);
});

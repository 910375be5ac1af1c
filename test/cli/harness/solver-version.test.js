// Which files a solver's version covers. One that is missed lets old runs stand for new code.
import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as follow from '../../../src/cli/harness/version/dependencies/follow.js';
import { findPython, firstThatRuns, output, scratch } from '../../support/system.js';

const { folder, path, write } = scratch();
const python = findPython();
const filesOfCommand = (line) => [...follow.filesOfCommand(line).paths];
const filesOfModule = (module) => [...follow.filesOfModule(module).paths];
const filesOf = (line) => filesOfCommand(`cd ${folder} && ${line}`);
afterEach(() => vi.unstubAllEnvs());

/** Everything is executable, as on a Windows disk under Linux. */
function put(name, text = '') {
  mkdirSync(dirname(path(name)), { recursive: true });
  chmodSync(write(name, text), 0o755);
  return path(name);
}

test('a command stands for the files that it reads', () => {
  const names = ['my solver.py', 'settings.json', 'helper.py'];
  for (const name of [...names, 'out.txt', 'run.log']) write(name, 'import os, helper as h');
  const line = "python3 'my solver.py' --config=settings.json --log run.log 2> out.txt";
  expect(filesOf(line)).toEqual(names.map(path));
});

test('a program on the PATH counts, unless it only runs a script', () => {
  const program = put('bin/tool', '#!/bin/sh');
  vi.stubEnv('PATH', [path('bin'), process.env.PATH].join(delimiter));
  const [data, script] = [put('tool.json'), put('tool.jl')];
  expect(filesOf('SEED=1 tool tool.json')).toEqual([data, program]);
  expect(filesOf('tool tool.jl')).toEqual([script]);
});

test('a script stands for the code that it names, and not for its output', () => {
  const wrapper = put('w/run', '#!/bin/sh\n/usr/bin/env Rscript "$(dirname "$0")/main.R" >> trace.txt');
  const used = [put('w/main.R', 'source("w/step.R")'), put('w/step.R')];
  put('trace.txt', 'a line');
  expect(filesOf('w/run')).toEqual([wrapper, ...used]);
});

test('a module stands for the version of an installed package, and for the code of a linked one', () => {
  const module = put(
    'js/mine.mjs',
    'import "installed/part"; import x from "@me/linked"; import "boxgen"; import "fs";',
  );
  const manifest = put('js/node_modules/installed/package.json');
  put('js/node_modules/boxgen/package.json');
  put('linked/package.json');
  const code = put('linked/lib/step.js');
  mkdirSync(path('js/node_modules/@me'));
  symlinkSync(path('linked'), path('js/node_modules/@me/linked'));
  expect(filesOfModule(module)).toEqual([module, manifest, code]);
});

test.each([
  ["createRequire(import.meta.url)('./step')", 'step.js'],
  ["const load = module.createRequire(new URL(import.meta.url)); load('./weights.json')", 'weights.json'],
  ['const _require = createRequire(import.meta.url); _require(name)', 'computed.cjs'],
  ["execFileSync('python', ['./core.py']); writeFileSync('./trace.txt', '')", 'core.py'],
  ['spawnSync(`${import.meta.dirname}/kernel`)', 'kernel'],
  ["execFileSync(path.join(import.meta.dirname, 'impl'))", 'impl'],
  ["execFileSync('python', ['-u', join(here, 'py', 'joined.py')])", 'py/joined.py'],
  ["execFileSync('python', ['-B', '-m', 'steps.main'])", 'steps/main.py'],
  ["execSync('python -m whole')", 'whole/__main__.py'],
  ["execSync('python -mglued')", 'glued.py'],
  ["execFileSync('python', ['folder'])", 'folder/__main__.py'],
  ["const cwd = join(here, 'work'); spawnSync('python', ['there.py'], { cwd })", 'work/there.py'],
])('a module stands for the code that it loads or starts: %s', (text, name) => {
  const [module, used] = [put(`uses-${name}/mine.mjs`, text), put(`uses-${name}/${name}`, '#!/bin/sh')];
  put(`uses-${name}/trace.txt`, 'a line');
  expect(filesOfModule(module)).toEqual([module, used]);
});

test('a link to a shared folder is not followed', () => {
  const module = put('linking/mine.mjs', 'import(name)');
  symlinkSync(tmpdir(), path('linking/all'));
  put('elsewhere/other.mjs');
  expect(filesOfModule(module)).toEqual([module]);
});

describe('code that is loaded by a computed name', () => {
  let count = 0;
  /** The files that count for a solver in app/, among the others in a project of its own. */
  function covered(main, text, others) {
    const root = `project${count++}`;
    put(`${root}/app/${main}`, text);
    for (const name of others) put(`${root}/${name}`);
    const files = filesOfCommand(`cd ${path(root)} && run app/${main}`);
    return others.filter((name) => files.includes(path(`${root}/${name}`)));
  }

  test.each([
    ['main.py', 'import sys;sys.path.insert(0,"lib")', 'lib/algo.py'],
    ['main.py', 'sys.path.append(os.path.join(os.path.dirname(__file__), "..", "lib"))', 'lib/algo.py'],
    ['main.py', 'HERE = Path(__file__).parent\nsys.path.append(str(HERE.parent))', 'algo.py'],
    ['main.py', 'sys.path.append(str(Path(__file__).parents[1]))', 'algo.py'],
    ['main.py', 'sys.path.append(f"{here}/../lib")', 'lib/algo.py'],
    ['main.py', 'importlib.import_module(name)', 'app/steps/algo.py'],
    ['main.mjs', 'await import(`./${name}.mjs`)', 'app/algo.mjs'],
    ['main.cjs', 'require("../lib/algo_" + name)', 'lib/algo_a.js'],
    ['main.R', 'source(file.path("lib", name))', 'lib/algo.R'],
    ['main.jl', 'push!(LOAD_PATH, "lib")', 'lib/Algo.jl'],
    ['main.m', "addpath('lib')", 'lib/algo.m'],
  ])('counts in %s with %j', (main, text, used) => expect(covered(main, text, [used])).toEqual([used]));

  test('is no other language, output, installed package or hidden file, and in no folder that is not named', () => {
    const others = ['app/a.js', 'app/out.csv', 'app/.old/a.py', 'app/node_modules/a.py', 'far/a.py'];
    const environment = ['app/env/pyvenv.cfg', 'app/env/bin/a.py'];
    expect(
      covered('main.py', '__import__(name.split("/")[0])', [...others, ...environment, 'app/a.py']),
    ).toEqual(['app/a.py']);
  });

  test.each([
    ['main.py', 'import sys\nsys.path.insert(0, "boxgen/python")\nimport boxgen'],
    ['main.mjs', 'await import("node:fs")'],
  ])('is not suspected in %s with %j', (main, text) => {
    const others = [
      'app/plot.py',
      'app/plot.mjs',
      'boxgen/python/boxgen.py',
      'boxgen/python/scipy_solver.py',
    ];
    expect(covered(main, text, others)).toEqual([]);
  });
});

describe.skipIf(!python)('Python', () => {
  const ownFilesOf = (line) => filesOf(line).filter((file) => file.startsWith(folder));

  test('a package counts whole, also after -m', () => {
    const files = ['pack/__init__.py', 'pack/__main__.py', 'pack/deep/step.py'].map((name) => put(name));
    expect(ownFilesOf(`${python} -m pack`)).toEqual(files);
  });

  test('what the interpreter finds elsewhere counts, but for its own library', () => {
    const script = put(
      'py/main.py',
      'import json, math, missing, boxgen\nfrom edited.sub import step\nimport numpy',
    );
    const files = ['src/edited/__init__.py', 'src/edited/sub.py'].map((name) => put(name));
    const line = `PYTHONPATH=src ${python} py/main.py`;
    expect(ownFilesOf(line)).toEqual([script, ...files]);
    expect(filesOf(line)).toContainEqual(expect.stringMatching(/numpy\/version\.py$/));
    expect(filesOf(line)).not.toContainEqual(expect.stringMatching(/\/json\//));
  });
});

test.runIf(process.platform === 'linux' && firstThatRuns(['cc'], ['--version']))(
  "a compiled program stands for its shared libraries, but not for the system's",
  async () => {
    const cc = (...words) => output('cc', words, { cwd: folder });
    await cc('-shared', put('lib/step.c', 'int step(void) { return 0; }'), '-o', 'lib/libstep.so');
    await cc(
      put('main.c', 'int step(void); int main(void) { return step(); }'),
      '-Llib',
      '-lstep',
      '-o',
      'main',
    );
    expect(filesOf('LD_LIBRARY_PATH=lib ./main')).toEqual([path('main'), path('lib/libstep.so')]);
  },
);

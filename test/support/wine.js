// Windows programs under Wine. BOXGEN_WINDOWS names a folder with node.exe, and python.exe with NumPy, as conda makes it.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstThatRuns } from './system.js';

const WINDOWS = process.env.BOXGEN_WINDOWS;

export const hasWine = Boolean(
  WINDOWS && existsSync(join(WINDOWS, 'node.exe')) && firstThatRuns(['wine'], ['--version']),
);

export const onWindows = (path) => `Z:${path.replaceAll('/', '\\')}`;

/** Windows programs cannot use the pipes of Linux, so this runs one with pipes of its own, and answers in a file. */
const LAUNCHER = `
  const fs = require('node:fs');
  const { words, env } = JSON.parse(fs.readFileSync(process.argv[1]));
  const options = { encoding: 'utf8', maxBuffer: 1e8, env: { ...process.env, ...env } };
  const { status, stdout, stderr } = require('node:child_process').spawnSync(words[0], words.slice(1), options);
  fs.writeFileSync(process.argv[1], JSON.stringify({ status, stdout, stderr }));`;

/** A way to run a program in a folder. `bin` comes first on its PATH. */
export const wineIn =
  (cwd) =>
  async (words, { env = {}, bin = cwd } = {}) => {
    const job = join(cwd, `${randomUUID()}.job`);
    writeFileSync(job, JSON.stringify({ words, env }));
    const wine = spawn('wine', [join(WINDOWS, 'node.exe'), '-e', LAUNCHER, onWindows(job)], {
      cwd,
      stdio: 'ignore',
      env: {
        ...process.env,
        WINEPATH: [bin, WINDOWS, join(WINDOWS, 'Library/bin')].map(onWindows).join(';'),
        // Wine's own C library lacks functions that NumPy needs, and its debugger would wait for a person.
        WINEDLLOVERRIDES: 'ucrtbase=n,b;winedbg.exe=d',
        NODE_EXTRA_CA_CERTS: undefined,
        PYTHONPATH: undefined,
      },
    });
    await once(wine, 'exit');
    return JSON.parse(readFileSync(job, 'utf8'));
  };

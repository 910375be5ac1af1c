// The two tests that docs/source.md shows, as they stand there.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { writeSuite } from '../../../src/io/index.js';
import { findPytest, needed, output, ROOT, run, scratch } from '../../support/system.js';
import { hasLanguages } from './support.js';

const { path, folder, write } = scratch();
const pytest = findPytest();
const IPOPT = '/usr/include/coin';
const hasIpopt = needed(
  existsSync(`${IPOPT}/IpStdCInterface.h`),
  'install Ipopt (apt-get install coinor-libipopt-dev).',
);

describe.skipIf(!hasLanguages)('the sample', () => {
  beforeAll(() => {
    const page = readFileSync(join(ROOT, 'docs/source.md'), 'utf8');
    for (const [, title, code] of page.matchAll(/^```\w+ title=(\S+)\n([^]*?)^```/gm)) write(title, code);
    for (const file of ['edge.py', 'edge.h']) writeSuite(path(file), 'edge');
  });

  // The suite is made to break solvers, so some problems may fail.
  test.skipIf(!pytest)('for pytest runs SciPy on every problem', async () => {
    const { stdout } = await run(pytest, ['-B', '-m', 'pytest', '-v', '--tb=line', 'test_solver.py'], {
      cwd: folder,
    });
    expect(stdout).toMatch(/test_solves\[an ordinary box0\] PASSED/);
    expect(stdout.match(/ PASSED/g).length).toBeGreaterThan(40);
  });

  test.skipIf(!hasIpopt)('in C runs Ipopt on every problem', async () => {
    await output(
      'cc',
      ['-Wall', '-Werror', `-I${IPOPT}`, 'test_ipopt.c', '-lipopt', '-lm', '-o', 'test_ipopt'],
      { cwd: folder },
    );
    const { stdout } = await run(path('test_ipopt'), []);
    expect(stdout).toContain('51 of 51 solved');
  });
});

// Every engine gives the bits that this one does.
import * as core from 'boxgen';
import * as benchmark from 'boxgen/benchmark';
import { beforeAll, describe, expect, test } from 'vitest';
import { firefox, inFirefox } from '../../support/firefox.js';
import { CLI, findEngines, output, ROOT, scratch } from '../../support/system.js';
import { fingerprints, threadedFingerprints } from '../browser/fingerprints.js';

const PROGRAM = 'test/core/browser/print-fingerprints.js';
const engines = findEngines();

let here;
beforeAll(async () => {
  here = { plain: await fingerprints(core, benchmark), threaded: await threadedFingerprints(core, 1) };
});

test.runIf(firefox)('Firefox has the same bits', { timeout: 300_000 }, async () => {
  const there = await inFirefox(`
    const { fingerprints } = await import('/test/core/browser/fingerprints.js');
    return fingerprints(await import('/dist/index.js'), await import('/dist/benchmark.js'));`);
  expect(there).toEqual(here.plain);
});

describe.skipIf(engines.length === 0)('other engines', () => {
  test.each(engines)('$name has the same bits, on one thread and on two', async ({ command, flags }) => {
    const there = JSON.parse(await output(command, [...flags, PROGRAM], { cwd: ROOT }));
    expect(there.plain).toEqual(here.plain);
    expect(there.threaded).toEqual(here.threaded.map((found) => ({ ...found, threads: 2 })));
  });

  const { path, read } = scratch();
  test.each(engines)('a run says that $name ran it', async ({ name, command }) => {
    const [version] = name.match(/[\d.]+/);
    const flags = name.startsWith('deno') ? ['run', '--allow-all'] : [];
    const bench = [
      'bench',
      '--spec',
      '{"base":"tridia","n":5}',
      '--solver',
      'spg',
      '--out',
      path(`${version}.jsonl`),
    ];
    await output(command, [...flags, CLI, ...bench]);
    expect(JSON.stringify(JSON.parse(read(`${version}.jsonl`)).solverSoftware)).toContain(` ${version}`);
  });
});

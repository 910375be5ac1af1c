// Nothing that a user has is lost: not to a slip of the hand, another command, a kill or a full disk.
import { spawnSync } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readdirSync, symlinkSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { describe, expect, test, vi } from 'vitest';
import { readRuns, readSpec } from '../../../src/io/index.js';
import { CLI, commandIn, run, scratch, start } from '../../support/system.js';

const { folder, path, read, write } = scratch();
const boxgen = commandIn(folder);
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });
const locksIn = (name = '.') => readdirSync(path(name)).filter((file) => file.endsWith('.boxgen-lock'));
const begin = (line, env) =>
  start(process.execPath, [CLI, ...line.split(' ')], { cwd: folder, env: { ...process.env, ...env } });

write('one.json', { base: 'tridia', n: 6 });

describe('a file that was read', () => {
  const TABLE = 't,y\n1,9.1\n2,7.4\n3,6.2\n';
  const formula = 'sum(i=1..3){ (x[1] + x[2]*t[i] - y[i])^2 }';
  write('d.csv', TABLE);
  write('fit.json', { base: { formula, data: 'd.csv' }, n: 2 });
  mkdirSync(path('below'));
  symlinkSync('d.csv', path('soft.json'));
  linkSync(path('d.csv'), path('hard.csv'));

  test.each(['d.csv', './below/../d.csv', path('d.csv'), 'soft.json', 'hard.csv'])(
    'is not written over, however it is named (%#)',
    async (out) => {
      for (const source of [['fit.json'], ['--formula', formula, '--data', 'd.csv', '--n', '2']]) {
        expect(await boxgen('generate', ...source, '--out', 'first.npz', '--out', out)).toMatchObject({
          status: 2,
          stderr: expect.stringContaining('this command has read it'),
        });
      }
      expect([read('d.csv'), existsSync(path('first.npz'))]).toEqual([TABLE, false]);
    },
  );

  test('may be a spec that is written as a spec, and nothing else', async () => {
    write('again.json', { base: 'tridia', n: 6 });
    expect((await boxgen('generate again.json --n 7 --out ./again.json')).status).toBe(0);
    expect(readSpec(path('again.json')).n).toBe(7);
    write('spec.py', { base: 'tridia', n: 6 });
    expect((await boxgen('generate spec.py --out spec.py')).status).toBe(2);
    expect((await boxgen('generate --suite spec.py --out spec.py')).status).toBe(2);
  });

  test('is safe from report and compare too', async () => {
    await boxgen('bench --suite one.json --solver spg --solver newton-cg --out runs.csv');
    symlinkSync('runs.csv', path('runs.md'));
    expect((await boxgen('report runs.csv --csv runs.csv')).status).toBe(2);
    expect((await boxgen('compare runs.csv spg newton-cg --out runs.md')).status).toBe(2);
    expect(readRuns(path('runs.csv'))).toHaveLength(2);
  });

  test('and one output does not replace another', async () => {
    await boxgen('bench --suite one.json --solver spg --out twice.jsonl');
    symlinkSync('.', path('here'));
    const { stderr } = await boxgen('report twice.jsonl --csv twice.csv --profiles-csv here/twice.csv');
    expect(stderr).toContain('is named twice');
  });
});

describe('two commands with one output', () => {
  // The solver holds the output until it is told to go.
  write(
    'holds.mjs',
    `import fs from 'node:fs';
    export default async (p) => {
      fs.writeFileSync(process.env.NAME + '.writing', '');
      while (!fs.existsSync(process.env.GO)) await new Promise((resolve) => setTimeout(resolve, 20));
      return p.x0;
    };`,
  );
  const ended = spawnSync(process.execPath, ['-e', '']).pid;

  function leaveLock(file, pid, host = hostname()) {
    mkdirSync(path(`${file}.boxgen-lock`), { recursive: true });
    return write(`${file}.boxgen-lock/${pid}-0@${encodeURIComponent(host)}`, '');
  }

  test.each([
    ['bench --suite one.json', 'race.jsonl', 'race.jsonl'],
    ['hunt --trials 1 --time-limit 100', 'race', 'race/failures.json'],
  ])('of several that start together after a kill, one goes ahead: %s', async (line, out, locked) => {
    leaveLock(locked, ended);
    const GO = `${out}.go`;
    const commands = [1, 2, 3, 4].map((k) =>
      begin(`${line} --solver holds.mjs --out ${out}`, { NAME: `${out}-${k}`, GO }),
    );
    const refused = [];
    for (const { done } of commands) void done.then((result) => refused.push(result));
    await until(() => refused.length === 3);
    for (const result of refused)
      expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('Another command') });

    write(GO, '');
    await Promise.all(commands.map(({ done }) => done));
    expect(readdirSync(folder).filter((name) => name.startsWith(`${out}-`))).toHaveLength(1);
    expect(existsSync(path(`${locked}.boxgen-lock`))).toBe(false);
  });

  test('a hard link is the same output', async () => {
    linkSync(write('linked.jsonl', ''), path('link.jsonl'));
    const line = 'bench --suite one.json --solver holds.mjs --out';
    const first = begin(`${line} linked.jsonl`, { NAME: 'linked', GO: 'linked.go' });
    await until(() => existsSync(path('linked.writing')));
    const second = await boxgen('bench --suite one.json --solver spg --out link.jsonl');
    write('linked.go', '');
    await first.done;
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('Another command') });
  });

  test('a lock from another machine holds until it has not been touched for a minute', async () => {
    const entry = leaveLock('far.npz', ended, 'elsewhere');
    const line = 'generate one.json --out far.json --out far.npz';
    expect(await boxgen(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('on elsewhere') });
    expect(existsSync(path('far.json'))).toBe(false);
    const before = new Date(Date.now() - 61_000);
    utimesSync(entry, before, before);
    expect((await boxgen(line)).status).toBe(0);
  });
});

describe('a kill', () => {
  test('leaves a draft only until the next write beside it', async () => {
    mkdirSync(path('killed'));
    const { child, done } = begin('generate tridia --n 2000000 --out killed/large.csv');
    await until(() => locksIn('killed').length > 0);
    child.kill('SIGKILL');
    await done;
    expect(readdirSync(path('killed'))).toEqual(['large.csv.boxgen-lock']);
    await boxgen('generate one.json --out killed/small.csv');
    expect(readdirSync(path('killed'))).toEqual(['small.csv']);
  });

  test('loses no finding that a hunt has announced', async () => {
    write('clumsy.mjs', 'export default (p) => { if (p.n > 1) throw new Error("two"); return p.x0; };');
    const { child, done } = begin('hunt --solver ./clumsy.mjs --seconds 100 --out announced');
    child.stderr.on('data', (text) => /Trial \d+: it/.test(text) && child.kill('SIGKILL'));
    const spec = JSON.parse(/^ {2}(\{.*)/m.exec((await done).stderr)[1]);
    expect(JSON.parse(read('announced/failure_1.json'))).toMatchObject(spec);
    expect(JSON.parse(read('announced/failures.json')).specs[0]).toMatchObject(spec);
    expect(read('announced/failure_1.h')).toContain('failure_1');
  });
});

describe.skipIf(!existsSync('/dev/full'))('a write that fails', () => {
  const inShell = (script) => run('sh', ['-c', script, process.execPath, CLI], { cwd: folder });
  /** Files can then have so many blocks of 512 bytes, as on a disk that fills up. */
  const withRoom = (blocks, line) => inShell(`ulimit -f ${blocks}; "$0" "$1" ${line}`);

  test.each(['generate genrose --n 10 --json', 'generate genrose --n 10', 'list', '--help'])(
    'ends %s at once, with the cause',
    async (line) => {
      expect(await inShell(`"$0" "$1" ${line} >/dev/full`)).toMatchObject({
        status: 2,
        stderr: 'error: Cannot write to standard output: the disk is full.\n',
      });
    },
  );

  test('ends a bench whose result file is a full device', async () => {
    expect(await boxgen('bench --suite one.json --solver spg --out /dev/full')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the disk is full'),
    });
  });

  test('is noticed on standard error, and where only a part of the output fits', async () => {
    expect((await inShell('"$0" "$1" generate nonsense 2>/dev/full')).status).toBe(2);
    expect((await withRoom(1, 'list --json >part.json')).status).toBe(2);
  });

  test.each([0, 1])('keeps no later bench out, with room for %i blocks', async (blocks) => {
    const line = `bench --suite one.json --solver spg --out full-${blocks}.jsonl`;
    expect(await withRoom(blocks, line)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Cannot write'),
    });
    expect((await boxgen(line)).status).toBe(0);
    expect(readRuns(path(`full-${blocks}.jsonl`))).toHaveLength(1);
  });

  test('makes a hunt print its finding, and claim no file', async () => {
    write('throws.mjs', 'export default () => { throw new Error("no"); };');
    const { status, stdout, stderr } = await withRoom(
      0,
      'hunt --solver ./throws.mjs --trials 3 --out no-room',
    );
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/Trial 1: it fails.*\n {2}\{"base".*\nerror: Cannot write/);
    expect(readdirSync(path('no-room'))).toEqual([]);
  });
});

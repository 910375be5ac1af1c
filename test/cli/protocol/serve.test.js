// The protocol byte by byte, as docs/protocol.md states it.
import { constants } from 'node:buffer';
import { expect, test } from 'vitest';
import { expandSuite } from '../../../src/benchmark/index.js';
import { generate, listBases } from '../../../src/core/index.js';
import { FrameReader } from '../../../src/cli/protocol/frames.js';
import { jsonParts } from '../../../src/cli/protocol/json-parts.js';
import { stringify } from '../../../src/io/formats/json.js';
import { CLI, run, scratch } from '../../support/system.js';

const { write } = scratch();
const spec = { base: 'genrose', n: 3, bounds: { upper: 0 }, partition: { lower: [0] } };
const problem = generate(spec);
const x = [1.5, 2, 3];

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);
const frame = (code, ...parts) => Buffer.concat([words(code, Buffer.concat(parts).length), ...parts]);
const hello = (version, ...more) => frame(0, Buffer.from('BOXG'), words(version), ...more);

async function session(...frames) {
  const { status, bytes } = await run(process.execPath, [CLI, 'serve', write('spec.json', spec)], {
    input: Buffer.concat(frames),
  });
  const replies = [];
  for (let at = 0; at < bytes.length; at += 8 + bytes.readUInt32LE(at + 4))
    replies.push([bytes.readUInt32LE(at), bytes.subarray(at + 8, at + 8 + bytes.readUInt32LE(at + 4))]);
  return { status, replies };
}

test('every request gets its reply, and a bad one does not end the session', async () => {
  const point = doubles(...x);
  const hessian = problem.hessian(x);
  const { solution } = problem;
  const {
    status,
    replies: [greeting, wrong, unknown, verdict, ...replies],
  } = await session(
    hello(1),
    frame(2, doubles(1)),
    frame(99),
    frame(8, point),
    frame(1),
    ...[2, 3, 4].map((code) => frame(code, point)),
    frame(5, point, point),
    frame(6, point),
    frame(7, point),
    frame(9),
  );
  expect([status, JSON.parse(greeting[1]), JSON.parse(verdict[1])]).toMatchObject([
    0,
    { protocol: 1, n: 3, spec: problem.spec },
    problem.verify(x),
  ]);
  expect([wrong, unknown].map(([code, text]) => `${code} ${text}`)).toEqual([
    expect.stringMatching(/^1 .*24 bytes, but has 8/),
    expect.stringMatching(/^1 .*no request 99/),
  ]);
  expect(replies).toEqual(
    [
      doubles(...problem.lower, ...problem.upper, ...problem.x0),
      doubles(problem.value(x)),
      doubles(...problem.gradient(x)),
      doubles(problem.value(x), ...problem.gradient(x)),
      doubles(...problem.hessianVector(x, x)),
      doubles(...problem.hessianDiagonal(x)),
      Buffer.concat([doubles(...hessian.values), words(...hessian.columns, ...hessian.rowStart)]),
      doubles(solution.value, ...solution.x, ...solution.lowerMultipliers, ...solution.upperMultipliers),
    ].map((payload) => [0, payload]),
  );
});

test('errors come as JSON on request, and bases and suites need no problem', async () => {
  const text = (value) => Buffer.from(JSON.stringify(value));
  const { replies } = await session(
    frame(11),
    frame(13, text({ convex: true })),
    frame(14, text('smoke')),
    frame(13, text({ name: 'genros' })),
    hello(1),
    frame(12),
  );
  const [, bases, suite, refusal, , partition] = replies.map(([, bytes]) => JSON.parse(`${bytes}` || 'null'));
  expect(replies.map(([code]) => code)).toEqual([0, 0, 0, 1, 0, 0]);
  expect(bases).toEqual(listBases({ convex: true }));
  expect(suite).toEqual(expandSuite('smoke'));
  expect(refusal).toEqual({
    code: 'unknown-base',
    field: 'base',
    message: expect.stringContaining('genrose'),
  });
  expect(partition).toMatchObject({ lower: [0], free: [1, 2], upper: [] });
});

test('a tolerance may be infinite', async () => {
  const { replies } = await session(
    hello(1),
    frame(8, doubles(-9, 2, 3), Buffer.from('{"feasibility":"Infinity"}')),
  );
  expect(problem.verify([-9, 2, 3]).status).toBe('infeasible');
  expect(JSON.parse(replies[1][1]).status).toBe('not-stationary');
});

test('a bad spec file gives status 2 even if no client speaks', async () => {
  const { status, stderr } = await run(process.execPath, [
    CLI,
    'serve',
    write('bad.json', { base: 'genros' }),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Did you mean "genrose"')]);
});

test.each([
  [[hello(2)], /speaks protocol 2/],
  [[frame(1)], /must be Hello/],
  [[hello(1, Buffer.from('{}'))], /given once/],
  [[Buffer.from('hello there\n')], /Expected a frame.*hello there/],
  [[hello(1), words(2, 0xffffffff)], /announces 4294967295 bytes/],
])('broken session %# ends with an error reply and status 2', async (frames, message) => {
  const { status, replies } = await session(...frames);
  expect([status, replies.at(-1)[0], replies.at(-1)[1].toString()]).toEqual([
    2,
    1,
    expect.stringMatching(message),
  ]);
});

test('frames are found however the stream is cut', () => {
  const stream = Buffer.concat([frame(1), frame(2, doubles(1, 2)), frame(9)]);
  for (let size = 1; size <= stream.length; size++) {
    const reader = new FrameReader(() => 16);
    const found = [];
    for (let at = 0; at < stream.length; at += size)
      found.push(...reader.read(stream.subarray(at, at + size)));
    expect(found.map(({ code, payload }) => frame(code, payload))).toEqual([
      frame(1),
      frame(2, doubles(1, 2)),
      frame(9),
    ]);
  }
});

test('JSON in parts is the same text as JSON in one string', () => {
  const long = Array.from({ length: 100_000 }, (_, i) => i / 7);
  const value = { long, rows: [[], [1, -Infinity], { 'a"b': NaN }, null], absent: undefined, text: 'é\n' };
  const parts = jsonParts(value);
  expect(parts.length).toBeGreaterThan(1);
  expect(Buffer.concat(parts).toString()).toBe(stringify(value));
});

test('JSON in parts can be longer than any string', () => {
  const text = 'x'.repeat(1 << 20);
  const count = Math.ceil(constants.MAX_STRING_LENGTH / text.length);
  const parts = jsonParts({ rows: Array(count).fill([text]) });
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  expect(length).toBe('{"rows":[]}'.length + count * (text.length + '[""],'.length) - 1);
});

test('Open keeps several problems, and one that is refused changes nothing', async () => {
  const other = { base: 'tridia', n: 2 };
  const open = (slot, sent) => frame(15, words(slot), Buffer.from(sent ? JSON.stringify(sent) : ''));
  const { status, bytes } = await run(process.execPath, [CLI, 'serve'], {
    input: Buffer.concat([
      ...[open(0, spec), open(15, other), open(16, other), open(3), open(15, { base: 'nothing' })],
      ...[
        frame(2, doubles(1, 2)),
        open(0),
        frame(2, doubles(...x)),
        frame(16, Buffer.from('{"gradient": -1}')),
      ],
    ]),
  });
  const replies = [...new FrameReader(() => Infinity).read(bytes)];
  expect([status, ...replies.map(({ code }) => code)]).toEqual([0, 0, 0, 1, 1, 1, 0, 0, 0, 1]);
  expect(JSON.parse(replies[1].payload)).toMatchObject({ protocol: 1, n: 2, spec: other });
  const values = [replies[5], replies[7]].map(({ payload }) => payload.readDoubleLE());
  expect(values).toEqual([generate(other).value([1, 2]), problem.value(x)]);
});

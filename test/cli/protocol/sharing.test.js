// The shared file byte by byte, as docs/protocol.md states it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Conversation } from '../../../src/cli/protocol/conversation.js';
import { encode } from '../../../src/cli/protocol/frames.js';
import { generate } from '../../../src/core/index.js';

const spec = { base: 'genrose', n: 5 };
const problem = generate(spec);
const x = [1.5, 2, 3, -1, 0];

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);
const overwrite = (path, bytes) => writeFileSync(path, bytes, { flag: 'r+' });

function connect() {
  const conversation = new Conversation((sent) => ({ problem: generate(sent), facts: {} }), {});
  onTestFinished(() => conversation.close());

  function ask(code, ...parts) {
    const [frame] = encode(conversation.respond({ code, payload: Buffer.concat(parts) }));
    return frame.readUInt32LE(0) === 0 ? frame.subarray(8) : frame.toString('utf8', 8);
  }
  function share() {
    const { path, token } = JSON.parse(ask(18));
    overwrite(path, Buffer.alloc(token.length));
    expect(ask(19)).toHaveLength(0);
    return path;
  }
  const open = (slot, sent) => ask(15, words(slot), Buffer.from(JSON.stringify(sent)));
  open(0, spec);
  return { conversation, ask, share, open };
}

describe.skipIf(process.platform !== 'linux')('the shared file', () => {
  test('carries the vectors, while f stays on the pipe', () => {
    const { conversation, ask, share } = connect();
    const path = share();
    overwrite(path, doubles(...x));
    expect(ask(128 + 4)).toEqual(Buffer.concat([words(40), doubles(problem.value(x))]));
    expect(readFileSync(path).subarray(0, 40)).toEqual(doubles(...problem.gradient(x)));

    expect(ask(128 + 1)).toEqual(words(120));
    expect(readFileSync(path)).toEqual(doubles(...problem.lower, ...problem.upper, ...problem.x0));
    conversation.close();
    expect(existsSync(path)).toBe(false);
  });

  test('is used only once the client has erased the token', () => {
    const { ask } = connect();
    expect(ask(19)).toMatch(/must follow Share/);
    const { path, bytes, token } = JSON.parse(ask(18));
    expect(readFileSync(path, 'latin1')).toBe(token.padEnd(bytes, '\0'));
    expect(ask(128 + 2)).toMatch(/needs a shared file/);
    expect(ask(19)).toMatch(/not shared/);
    expect(existsSync(path)).toBe(false);
    expect(ask(2, doubles(...x))).toEqual(doubles(problem.value(x)));
  });

  test('refuses vectors on the pipe, and a problem that does not fit', () => {
    const { ask, share, open } = connect();
    share();
    expect(ask(128 + 2, doubles(...x))).toMatch(/takes 0 doubles/);
    open(1, { ...spec, n: 50 });
    expect(ask(128 + 2)).toMatch(/too short/);
  });
});

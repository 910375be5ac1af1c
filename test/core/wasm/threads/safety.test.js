// What it rests on that threads can share one memory.
import binaryen from 'assemblyscript/binaryen';
import { describe, expect, test, vi } from 'vitest';
import { checkSafeToInstantiateAgain } from '../../../../scripts/compiler/statics.js';
import { nearestSize } from '../../../../src/core/bases/catalogue/sizes.js';
import { listedBase } from '../../../../src/core/bases/listed.js';
import { findEntry } from '../../../../src/core/bases/catalogue/catalogue.js';
import { formulaBase } from '../../../../src/core/bases/formula.js';
import { listBases } from '../../../../src/core/index.js';
import { MAX_N } from '../../../../src/core/support/limits.js';
import { anyExports } from '../../../../src/core/wasm/arena.js';
import { CHUNK_SIZE, Op } from '../../../../src/core/wasm/boundary.js';
import { Evaluator } from '../../../../src/core/wasm/evaluator.js';
import { install } from '../../../../src/core/wasm/layout.js';
import { CHUNK_MASK } from '../../../../src/core/wasm/threads/control.js';
import { pool } from '../../../../src/core/wasm/threads/pool.js';
import { noise } from '../../../support/numbers.js';

const scalable = listBases({ scalable: true });
const baseNear = ({ name, sizes }, n) => listedBase(findEntry(name, []), nearestSize(sizes, n));

describe('the build refuses a binary', () => {
  const BUFFERS = [{ from: 16, to: 32 }];
  const check = (fields) => () =>
    checkSafeToInstantiateAgain(binaryen.parseText(`(module (memory 1) ${fields})`).emitBinary(), BUFFERS);

  test('whose data reaches into a static buffer', () => {
    expect(check('(data (i32.const 14) "ab") (data (i32.const 32) "c")')).not.toThrow();
    expect(check('(data (i32.const 14) "abc")')).toThrow(/static buffer at 16/);
  });

  test('that has a start function', () => expect(check('(func $f) (start $f)')).toThrow(/start function/));
});

test('a ticket can count the chunks of every base at the largest n', () => {
  const exports = anyExports();
  const job = 64 * Math.ceil(exports.heapBase() / 64);
  for (const info of scalable) {
    const { blueprint } = baseNear(info, MAX_N);
    install(exports, job, blueprint);
    expect(Math.ceil(blueprint.n / exports.chunkSize(job)), info.name).toBeLessThanOrEqual(CHUNK_MASK);
  }
});

test('a round with more chunks than that is refused', () => {
  expect(() => pool.shareOut(undefined, 0, 2, 0, CHUNK_MASK + 1)).toThrow(/4096 chunks/);
});

test('no chunk writes to static memory', () => {
  const n = 6 * CHUNK_SIZE;
  const formula = 'sum(i=1..n-1){ exp(x[i] * x[i+1]) } + sum(i=1..n){ x[i]^2 }^2';
  const bases = [...scalable.map((info) => baseNear(info, n)), formulaBase({ formula }, n)];
  const shareOut = pool.shareOut.bind(pool);
  const checked = new Set();
  const writers = new Set();

  for (const base of bases) {
    const evaluator = new Evaluator(base.blueprint, { threads: 2 });
    if (evaluator.threads === 1) continue;
    const statics = Buffer.from(evaluator.buffer, 0, anyExports().heapBase());
    vi.spyOn(pool, 'shareOut').mockImplementation((...round) => {
      const before = Buffer.from(statics);
      shareOut(...round);
      checked.add(base.name);
      if (!before.equals(statics)) writers.add(base.name);
    });
    base.load?.(evaluator);
    const x = noise(evaluator.n);
    const out = evaluator.createVector();
    evaluator.value(x);
    for (const op of [Op.Gradient, Op.Product, Op.Diagonal]) evaluator.derivative(op, x, x, out);
    if (evaluator.hessianEntries < Infinity) evaluator.assemble(x, evaluator.createHessianValues());
  }
  vi.restoreAllMocks();
  expect([...writers]).toEqual([]);
  expect(checked.size).toBeGreaterThan(bases.length / 2);
});

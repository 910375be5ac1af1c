// node bench/compare.js BASE N KIND: times boxgen beside the baselines, in a process of its own so that no other
// problem has shaped the compiled code. Prints nanoseconds per call as JSON. Fails if a baseline computes something else.
import { checkAgreement } from './agreement.js';
import { runNative } from './baselines/native.js';
import split from './baselines/plain.js';
import fused from './baselines/plain.js?fused';
import { data, hessian, problem } from './subject.js';
import { timeCalls } from './timing.js';

const { n } = problem;
const [x, v, out] = [0, 1, 2].map(() => problem.createVector());
const plainOut = new Float64Array(n);
const plainValues = hessian?.values.slice();
x.set(data.x);
v.set(data.v);

const operations = {
  gradient: {
    output: out,
    calls: {
      boxgen: () => problem.valueAndGradient(x, out),
      copied: () => problem.valueAndGradient(data.x, plainOut),
      fused: () => fused.gradient(plainOut),
      split: () => split.gradient(plainOut),
    },
  },
  product: {
    output: out,
    calls: {
      boxgen: () => problem.hessianVector(x, v, out),
      copied: () => problem.hessianVector(data.x, data.v, plainOut),
      fused: () => fused.product(plainOut),
      split: () => split.product(plainOut),
    },
  },
  ...(hessian && {
    hessian: {
      output: hessian.values,
      calls: {
        boxgen: () => problem.hessian(x, hessian),
        fused: () => fused.hessian(plainValues),
        split: () => split.hessian(plainValues),
      },
    },
  }),
};

function checkEqual(who, operation, value, output) {
  const { output: ours, calls } = operations[operation];
  checkAgreement(who, operation, [value, output], [calls.boxgen(), ours]);
}

const result = { entries: hessian?.values.length };
for (const [operation, { calls }] of Object.entries(operations)) {
  for (const name of ['fused', 'split'])
    checkEqual(
      `JavaScript (${name})`,
      operation,
      calls[name](),
      operation === 'hessian' ? plainValues : plainOut,
    );
  const { boxgen, copied, ...plain } = timeCalls(calls, n);
  result[operation] = { boxgen, copied, fused: plain.fused, javascript: Math.min(plain.fused, plain.split) };
}

for (let written of runNative()) {
  for (const [operation, { output }] of Object.entries(operations)) {
    checkEqual('C', operation, written[1], written.subarray(2, 2 + output.length));
    result[operation].c = Math.min(result[operation].c ?? Infinity, written[0]);
    written = written.subarray(2 + output.length);
  }
}

// Value and gradient read x and, in a uniform list, 12 bytes for each active variable, and write the gradient.
// A copy of half that many bytes reads and writes as much.
const half = (16 * n + 12 * data.active.length) / 2;
const [from, to] = [0, 1].map(() => new Uint8Array(half).fill(1));
result.stream = timeCalls({ stream: () => to.set(from) }, n).stream;
console.log(JSON.stringify(result));

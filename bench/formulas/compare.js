// node bench/formulas/compare.js BASE N KIND: times a base's formula beside its hand-written kernel and JavaScript.
// Prints nanoseconds per call as JSON. Fails if any of them computes something else.
import split from '../baselines/plain.js';
import fused from '../baselines/plain.js?fused';
import { checkAgreement } from '../agreement.js';
import { problem } from '../subject.js';
import { timeCalls } from '../timing.js';
import { callsOf, plainCallsOf } from '../ways.js';
import { twinOf } from './subjects.js';

const ways = {
  kernel: callsOf(problem),
  formula: callsOf(twinOf(problem)),
  fused: plainCallsOf(fused),
  split: plainCallsOf(split),
};

const result = {};
for (const [operation, known] of Object.entries(ways.kernel)) {
  const calls = {};
  for (const [name, { [operation]: way }] of Object.entries(ways)) {
    if (!way) continue;
    checkAgreement(name, operation, [way.call(), way.output], [known.call(), known.output]);
    calls[name] = way.call;
  }
  const { kernel, formula, ...plain } = timeCalls(calls, problem.n);
  result[operation] = { kernel, formula, javascript: Math.min(plain.fused, plain.split) };
}
console.log(JSON.stringify(result));

import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { Graph } from '../../../src/core/formula/expression/graph.js';
import { Interpreter } from '../../../src/core/formula/expression/interpreter.js';
import { Allowance, LIMITS } from '../../../src/core/formula/expression/limits.js';
import { Formula } from '../../../src/core/formula/language/formula.js';
import { checkSizeOfPlan } from '../../../src/core/formula/plan/plan-census.js';
import { NumberList } from '../../../src/core/formula/plan/number-list.js';
import { PackedList } from '../../../src/core/formula/plan/packed-list.js';
import { planOf } from '../../../src/core/formula/plan/plan.js';
import { safeguarded } from '../../../src/core/formula/safeguards/safeguarded.js';
import { generate } from '../../../src/core/index.js';
import { errorOf } from '../../support/numbers.js';
import { inFreshProcess } from '../../support/system.js';
import { compiled } from './support.js';

const TERMS = 'terms';
const RANGES = 'ranges of an innermost index';
const VALUES = 'values of inner sums';
const STORED = 'stored subscripts and coefficients';
const DATA_TERMS = 'terms in sums of data alone';
const OPERATIONS = 'operations in one term, with its derivatives';
const CODE = 'bytes of code for one term';
const COUNTED = [TERMS, RANGES, VALUES, STORED, DATA_TERMS];
const REAL_LIMITS = { ...LIMITS };

/** An inner sum that is too long to be written out. */
const inner = (indices) => `sum(k=1..20){ x[k]*(${indices}) }`;

/** A sum of variables that is written out, in brackets that keep it shallow. */
function wide(hundreds) {
  const hundred = (_, h) => `(${Array.from({ length: 100 }, (_, k) => `x[${100 * h + k + 1}]`).join('+')})`;
  return `(${Array.from({ length: hundreds }, hundred).join('+')})`;
}

afterEach(() => {
  Object.assign(LIMITS, REAL_LIMITS);
});

/** Runs `work`, and returns what it took of each allowance. */
function spentBy(work) {
  const spent = Object.fromEntries(COUNTED.map((limit) => [limit, 0]));
  const { spend } = Allowance.prototype;
  // A spy would record every call.
  Allowance.prototype.spend = function (count) {
    spend.call(this, count);
    if (this.limit in spent) spent[this.limit] += count;
  };
  try {
    work();
  } finally {
    Allowance.prototype.spend = spend;
  }
  return spent;
}

/** Runs `work`, and returns how many numbers it stored, and how many terms of sums of data it evaluated. */
function workDoneBy(work) {
  const done = { stored: 0, evaluated: 0 };
  const { push } = NumberList.prototype;
  const { chargeFor } = Interpreter.prototype;
  NumberList.prototype.push = function (value) {
    done.stored++;
    push.call(this, value);
  };
  Interpreter.prototype.chargeFor = function (first, last) {
    chargeFor.call(this, first, last);
    // The census has an interpreter of another class, which only charges.
    if (this.constructor === Interpreter) done.evaluated += last - first + 1;
  };
  try {
    work();
  } finally {
    NumberList.prototype.push = push;
    Interpreter.prototype.chargeFor = chargeFor;
  }
  return done;
}

describe('a formula past a limit is refused before much of it is planned', () => {
  const lengths = Float64Array.from({ length: 200_000 }, (_, row) => row % 1200);

  const sines = Array.from({ length: 150 }, (_, k) => `sin(${k + 2}*x[i]*x[${k + 1}])`).join('*');

  function expectEarlyRefusal(limit, work) {
    const { stored, evaluated } = workDoneBy(() =>
      expect(errorOf(work)).toMatchObject({
        code: 'too-large',
        message: expect.stringContaining(`${LIMITS[limit].toLocaleString('en-US')} ${limit}.`),
      }),
    );
    expect(stored).toBeLessThan(1e6);
    expect(evaluated).toBeLessThan(1e6);
  }

  test.each([
    [VALUES, `sum(i=1..4000, j=1..4000){ (sin(i*j) - ${inner('i + j')})^2 }`],
    [VALUES, `sum(i=1..5000, j=1..i){ ${inner('i + j')}^2 }`],
    [VALUES, `sum(i=1..5000, j=1..5000){ if mod(i + j, 2) == 0 then ${inner('i + j')}^2 else 0 }`],
    [VALUES, `sum(i=1..4000){ sum(j=1..4000){ ${inner('i + j')}^2 }^2 }`],
    [VALUES, `sum(l=1..3, i=1..4000, j=1..4000){ (l + ${inner('i + j')})^2 }`],
    [VALUES, `sum(i=1..5000, j=4000*i..4000*i + 3999){ (i + ${inner('j')})^2 }`],
    [VALUES, `sum(i=1..5000, j=4000*(5000 - i)..4000*(5000 - i) + 3999){ (i + ${inner('j')})^2 }`],
    [VALUES, `g(t) = ${inner('t')}; f = sum(i=1..6e6){ g(i)^2 } + sum(i=6e6+1..12e6){ g(i)^4 }`],
    [
      VALUES,
      `sum(l=0..3, i=1..4000, j=1..4000){ if mod(i + j, 4) == l then (l + ${inner('i + j')})^2 else 0 }`,
    ],
    [OPERATIONS, `sum(i=1..9e6){ ${inner('i')}^2 } + sum(i=1..n){ ${sines} }`],
    [CODE, `sum(i=1..n){ sin(${wide(11)} + x[i]) }`],
    [CODE, `sum(i=1..n){ sin(${wide(20)} + x[i]) }`],
    [STORED, 'sum(i=1..2e7, j=1..20){ if mod(i, 4) > 0 and j < 15 then x[1]*x[j]*x[j+1]*i else 0 }'],
    [TERMS, 'sum(i=1..1e6, j=1..floor(i/100)){ x[1]*i*j }'],
    [RANGES, 'sum(i=1..1e4, j=1..i, k=1..20){ x[i]*x[j]*x[k] }'],
    [STORED, 'sum(i=1..2e5, j=1..lengths[i]){ x[mod(i*j, n) + 1] }'],
    [STORED, 'sum(i=1..3000, j=1..3000){ sum(k=1..20){ x[mod(i*k + j, n) + 1] }^2 }'],
    [DATA_TERMS, 'sum(i=1..2e4){ x[1]*sum(k=1..i){ sin(k) } }'],
    [DATA_TERMS, 'sum(i=1..1e3, j=1..1e3){ x[i]*x[j]*sum(k=1..1e3){ sin(j*k) } }'],
    [DATA_TERMS, 'sum(i=1..2e4, j=1..floor(sum(k=1..i){ 1/k })){ x[j] }'],
    [DATA_TERMS, 'sum(i=1..2e4, j=1..100){ if j < sum(k=1..i){ 1/k } then x[j] else 0 }'],
  ])('%s, formula %#', (limit, formula) => {
    expectEarlyRefusal(limit, () => compiled(formula, 10_000, { lengths }));
  });

  test.each([
    [
      'a factorisation',
      'sum(i=1..4000, j=1..4000){ (1 - sum(k=1..20){ x[20*i + k]*x[80000 + 20*j + k] })^2 }',
    ],
    ['long products', 'sum(i=1..4){ prod(j=1..n){ x[j] + i } }'],
    ['a term with too many pairs', `sum(i=1..n){ sin(${wide(11)} + x[i]) }`],
  ])('and within 300 MB: %s', async (_, formula) => {
    const { code, bytes } = await inFreshProcess(`
      import { generate } from 'boxgen';
      try {
        generate({ base: { formula: '${formula}' }, n: 2e7 });
      } catch ({ code }) {
        console.log(JSON.stringify({ code, bytes: 1024 * process.resourceUsage().maxRSS }));
      }`);
    expect(code).toBe('too-large');
    expect(bytes).toBeLessThan(300e6);
  });

  test.each(['start', 'solution'])('in base.%s', (field) => {
    const base = { formula: 'sum(i=1..n){ x[i]^2 }', [field]: 'sum(k=1..i){ sin(k) }' };
    expectEarlyRefusal(DATA_TERMS, () => generate({ base, n: 20_000 }));
  });

  test.each([
    ['base.start', { start: 'sum(k=1..i){ sin(k) }' }, undefined],
    ['box.upper', {}, { lower: '-sum(k=1..20){ k*i }', upper: 'sum(k=1..i){ k }' }],
  ])('in %s, of a formula with a large plan', (_, points, box) => {
    const base = { formula: 'sum(i=1..n){ x[mod(3*i, n) + 1]^2 }', ...points };
    expectEarlyRefusal(DATA_TERMS, () => generate({ base, box, n: 2e6 }));
  });

  test('but not in a point that the spec replaces', () => {
    const [formula, huge] = ['sum(i=1..n){ x[i]^2 }', 'sum(k=1..1e9){ k }'];
    expect(generate({ base: { formula, solution: huge }, n: 1, solution: 3 }).solution.x[0]).toBe(3);
    expect(generate({ base: { formula, start: huge }, box: { lower: 1 }, start: [2] }).solution.x[0]).toBe(1);
  });
});

describe('other faults are reported as they are', () => {
  test.each([
    ['sum(i=1..1e6, j=1..1e6){ x[i + j] }', /reads x\[1000001\] for i = 1, j = 1000000/],
    ['sum(i=1..1e5, j=1..y[i]){ x[j] }', /reads y\[90001\] for i = 90001/],
    ['sum(i=1..1e5, j=1..if i < 9e4 then 20 else 20.5){ x[j] }', /ends at 20.5 for i = 90000/],
  ])('%s', (formula, message) => {
    const y = new Float64Array(90_000).fill(20);
    expect(errorOf(() => compiled(formula, 100, { y })).message).toMatch(message);
  });
});

test('a packed list gives back what it was given', () => {
  const givesBack = (values) => {
    const list = new PackedList();
    const repeated = Array(500).fill(values).flat();
    for (const value of repeated) list.push(value);
    expect(repeated.map(list.reader())).toEqual(repeated);
  };
  fc.assert(fc.property(fc.array(fc.oneof(fc.integer(), fc.maxSafeInteger())), givesBack), { seed: 1 });
});

describe('the census against the planner', () => {
  const n = 40;

  /** What planning spends, and a census under other limits. */
  function subject(text) {
    const graph = new Graph();
    const objective = safeguarded(graph, new Formula(text).objective(graph, n));
    const before = graph.copy();
    const census = (limits) => () => {
      Object.assign(LIMITS, limits);
      try {
        checkSizeOfPlan(before, objective, n);
      } finally {
        Object.assign(LIMITS, REAL_LIMITS);
      }
    };
    return { spent: spentBy(() => planOf(graph, objective, n)), census };
  }

  function expectExact(text) {
    const { spent, census } = subject(text);
    expect(census(spent)).not.toThrow();
    for (const limit of COUNTED.filter((each) => spent[each] > 0))
      expect(census({ [limit]: spent[limit] - 1 })).toThrow(limit);
  }

  test.each([
    'sum(i=1..3){ prod(j=i..300){ x[1] + i*j } + logsumexp(j=1..n){ i*x[j] } }',
    `sum(i=1..n, j=1e12*mod(7*i, 11)..1e12*mod(7*i, 11) + i){ (i + ${inner('j')})^2 }`,
    `sum(i=1..n, j=-i..i){ (i + ${inner('j')})^2 }`,
    `sum(i=1..n, j=1..n){ (sin(i*j) - ${inner('i + j')})^2 }`,
    `sum(i=1..n, j=1..i){ (i + ${inner('j')})^2 }`,
    `sum(i=1..n, j=i..n){ (i + ${inner('j')})^2 }`,
    `sum(i=1..n, j=1..n){ if 1 < i < n then (i + ${inner('j')})^2 else 0 }`,
    `sum(i=1..n, j=1..n){ if mod(i*j, 3) == 1 then ${inner('i + j')}^2 else x[j] }`,
    `sum(i=1..n, j=1..n){ ((if j > i then 0 else 1)*${inner('i + j')})^2 }`,
    `sum(i=1..n){ sum(j=1..i){ ${inner('i + j')}^2 }^2 }`,
    `g(t) = ${inner('t')}; f = sum(i=1..n, j=1..n){ (j + g(i))^2 } + sum(i=1..9){ g(i)^4 }`,
    'sum(i=1..n){ x[i]*sum(j=5..i){ sum(k=1..j){ i*k } } }',
  ])('is exact for %s', expectExact);

  /** Sums in all the places where they can stand, with indices that they use or ignore. */
  function randomFormula(pick) {
    const choose = (...makers) => pick(fc.constantFrom, ...makers)();
    const index = (names) => pick(fc.constantFrom, '2', ...names, ...names);

    function sum(names, body) {
      const [i, j, own] = [index(names), index(names), `i${names.length}`];
      const ranges = ['1..3', '1..13', `1..${i}`, `${i}..6`, `${i}..${j}`, `${i}..${i} + 12`];
      ranges.push(`3*${i}..floor(3*${i} + 2)`, `9 - ${i}..7`, `1..mod(${i} + ${j}, 3)`, `1..mod(d(${i}), 4)`);
      return `sum(${own}=${pick(fc.constantFrom, ...ranges)}){ ${body([...names, own])} }`;
    }

    function condition(names) {
      const [i, j] = [index(names), index(names)];
      return pick(fc.constantFrom, `${i} < ${j}`, `${i} == 3`, `mod(${i} + ${j}, 2) == 0`, `${i} < d(${j})`);
    }

    function data(names, depth) {
      if (depth === 0) return index(names);
      const below = (inside = names) => data(inside, depth - 1);
      return choose(
        () => `d(${index(names)})`,
        () => sum(names, below),
        () => `(${below()} + ${below()})`,
        () => `(if ${condition(names)} then ${below()} else 0)`,
      );
    }

    function term(names, depth) {
      if (depth === 0) return pick(fc.constantFrom, 'x[1]', `g(${index(names)})`);
      const below = (inside = names) => term(inside, depth - 1);
      return choose(
        () => sum(names, below),
        () => `${sum(names, below)}^2`,
        () => `(${below()} + ${below()})`,
        () => `(${data(names, 2)}*${below()})`,
        () => `(x[mod(${data(names, 1)}, n) + 1]*${below()})`,
        () => `(if ${condition(names)} then ${below()} else 0)`,
      );
    }

    const body = sum([], (outer) => sum(outer, (names) => term(names, 3)));
    return `d(t) = sum(k=1..t){ k }; g(t) = sum(k=1..t){ x[1]*k }; f = x[1] + ${body}`;
  }

  test('is exact for random formulas', () => {
    const isExact = (pick) => expectExact(randomFormula(pick));
    fc.assert(fc.property(fc.gen(), isExact), { numRuns: 300, seed: 1 });
  });
});

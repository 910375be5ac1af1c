import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { Graph } from '../../../src/core/formula/expression/graph.js';
import { Allowance, LIMITS } from '../../../src/core/formula/expression/limits.js';
import { Formula } from '../../../src/core/formula/language/formula.js';
import { checkSizeOfPlan } from '../../../src/core/formula/plan/plan-census.js';
import { planOf } from '../../../src/core/formula/plan/plan.js';
import { generate } from '../../../src/core/index.js';
import { errorOf } from '../../support/numbers.js';
import { inFreshProcess } from '../../support/system.js';
import { compiled } from './support.js';

const TERMS = 'terms';
const RANGES = 'ranges of an innermost index';
const VALUES = 'values of inner sums';
const STORED = 'stored subscripts and coefficients';
const DATA_TERMS = 'terms in sums of data alone';
const COUNTED = [TERMS, RANGES, VALUES, STORED, DATA_TERMS];
const REAL_LIMITS = { ...LIMITS };

/** An inner sum that is too long to be written out. */
const inner = (indices) => `sum(k=1..20){ x[k]*(${indices}) }`;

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

describe('a formula past a limit is refused before much of it is planned', () => {
  const lengths = Float64Array.from({ length: 200_000 }, (_, row) => row % 1200);

  function expectEarlyRefusal(limit, work) {
    const spent = spentBy(() =>
      expect(errorOf(work)).toMatchObject({
        code: 'too-large',
        message: expect.stringContaining(`${LIMITS[limit].toLocaleString('en-US')} ${limit}.`),
      }),
    );
    expect(spent[VALUES]).toBeLessThan(1e6);
    expect(spent[STORED]).toBeLessThan(1e6);
    expect(spent[DATA_TERMS]).toBeLessThan(1e6);
  }

  test.each([
    [VALUES, `sum(i=1..4000, j=1..4000){ (sin(i*j) - ${inner('i + j')})^2 }`],
    [VALUES, `sum(i=1..5000, j=1..i){ ${inner('i + j')}^2 }`],
    [VALUES, `sum(i=1..5000, j=1..5000){ if mod(i + j, 2) == 0 then ${inner('i + j')}^2 else 0 }`],
    [VALUES, `sum(i=1..4000){ sum(j=1..4000){ ${inner('i + j')}^2 }^2 }`],
    [VALUES, `sum(l=1..3, i=1..4000, j=1..4000){ (l + ${inner('i + j')})^2 }`],
    [VALUES, `sum(i=1..5000, j=4000*i..4000*i + 3999){ (i + ${inner('j')})^2 }`],
    [TERMS, 'sum(i=1..1e6, j=1..floor(i/100)){ x[1]*i*j }'],
    [RANGES, 'sum(i=1..1e4, j=1..i, k=1..j){ x[i]*x[j]*x[k] }'],
    [STORED, 'sum(i=1..2e5, j=1..lengths[i]){ x[mod(i*j, n) + 1] }'],
    [STORED, 'sum(i=1..3000, j=1..3000){ sum(k=1..20){ x[mod(i*k + j, n) + 1] }^2 }'],
    [DATA_TERMS, 'sum(i=1..2e4){ x[1]*sum(k=1..i){ sin(k) } }'],
    [DATA_TERMS, 'sum(i=1..1e3, j=1..1e3){ x[i]*x[j]*sum(k=1..1e3){ sin(j*k) } }'],
    [DATA_TERMS, 'sum(i=1..2e4, j=1..floor(sum(k=1..i){ 1/k })){ x[j] }'],
    [DATA_TERMS, 'sum(i=1..2e4, j=1..100){ if j < sum(k=1..i){ 1/k } then x[j] else 0 }'],
  ])('%s: %s', (limit, formula) => {
    expectEarlyRefusal(limit, () => compiled(formula, 10_000, { lengths }));
  });

  test('and within 300 MB', async () => {
    const product = 'sum(k=1..20){ x[20*(i-1)+k]*x[80000+20*(j-1)+k] }';
    const formula = `sum(i=1..4000, j=1..4000){ (sin(i*j) - ${product})^2 }`;
    const { code, bytes } = await inFreshProcess(`
      import { generate } from 'boxgen';
      try {
        generate({ base: { formula: '${formula}' }, n: 160000 });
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

describe('the census against the planner', () => {
  const n = 40;

  /** What planning spends, and a census under other limits. */
  function subject(text) {
    const graph = new Graph();
    const objective = new Formula(text).objective(graph, n);
    const census = (limits) => () => {
      Object.assign(LIMITS, limits);
      try {
        checkSizeOfPlan(objective, n);
      } finally {
        Object.assign(LIMITS, REAL_LIMITS);
      }
    };
    return { spent: spentBy(() => planOf(graph, objective, n)), census };
  }

  test.each([
    `sum(i=1..n, j=1..n){ (sin(i*j) - ${inner('i + j')})^2 }`,
    `sum(i=1..n, j=1..i){ (i + ${inner('j')})^2 }`,
    `sum(i=1..n, j=i..n){ (i + ${inner('j')})^2 }`,
    `sum(i=1..n, j=1..n){ if 1 < i < n then (i + ${inner('j')})^2 else 0 }`,
    `sum(i=1..n, j=1..n){ if mod(i*j, 3) == 1 then ${inner('i + j')}^2 else x[j] }`,
    `sum(i=1..n, j=1..n){ ((if j > i then 0 else 1)*${inner('i + j')})^2 }`,
    `sum(i=1..n){ sum(j=1..i){ ${inner('i + j')}^2 }^2 }`,
    `g(t) = ${inner('t')}; f = sum(i=1..n, j=1..n){ (j + g(i))^2 } + sum(i=1..9){ g(i)^4 }`,
    'sum(i=1..n){ x[i]*sum(j=5..i){ sum(k=1..j){ i*k } } }',
  ])('is exact for %s', (text) => {
    const { spent, census } = subject(text);
    expect(census(spent)).not.toThrow();
    for (const limit of COUNTED.filter((each) => spent[each] > 0))
      expect(census({ [limit]: spent[limit] - 1 })).toThrow(limit);
  });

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

  test('never counts too high', () => {
    const isNeverTooHigh = (pick) => {
      const { spent, census } = subject(randomFormula(pick));
      expect(census(spent)).not.toThrow();
    };
    fc.assert(fc.property(fc.gen(), isNeverTooHigh), { numRuns: 100, seed: 1 });
  });
});

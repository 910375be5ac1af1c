// Random formulas, each with an evaluator that shares nothing with boxgen: it walks the formula as written, and carries
// a dense gradient and Hessian along.
import fc from 'fast-check';

export class Jet {
  constructor(value, gradient, hessian) {
    Object.assign(this, { value, gradient, hessian });
  }

  static constant(value, n) {
    return new Jet(value, new Float64Array(n), new Float64Array(n * n));
  }

  /** A function of this and another, from its value and its partial derivatives. */
  combine(other, value, [a, b = 0], [aa = 0, ab = 0, bb = 0] = []) {
    const n = this.gradient.length;
    const [p, q] = [this.gradient, other.gradient];
    const hessian = this.hessian.map((entry, at) => {
      const [i, j] = [Math.floor(at / n), at % n];
      return (
        a * entry +
        b * other.hessian[at] +
        aa * p[i] * p[j] +
        ab * (p[i] * q[j] + q[i] * p[j]) +
        bb * q[i] * q[j]
      );
    });
    return new Jet(
      value,
      p.map((entry, i) => a * entry + b * q[i]),
      hessian,
    );
  }

  map(value, slope, curvature) {
    return this.combine(this, value, [slope], [curvature]);
  }
}

const add = (a, b) => a.combine(b, a.value + b.value, [1, 1]);
const times = (a, b) => a.combine(b, a.value * b.value, [b.value, a.value], [0, 1, 0]);
const power = (a, e) =>
  a.map(a.value ** e, e && e * a.value ** (e - 1), e * (e - 1) && e * (e - 1) * a.value ** (e - 2));
const exp = (a) => a.map(Math.exp(a.value), Math.exp(a.value), Math.exp(a.value));
const log = (a) => a.map(Math.log(a.value), 1 / a.value, -1 / a.value ** 2);
const sin = (a) => a.map(Math.sin(a.value), Math.cos(a.value), -Math.sin(a.value));
const shifted = (a, by) => a.map(a.value + by, 1, 0);
const aboveOne = (a) => a.map(1.5 + a.value ** 2, 2 * a.value, 2);

function tan(a) {
  const t = Math.tan(a.value);
  return a.map(t, 1 + t * t, 2 * t * (1 + t * t));
}

function tanh(a) {
  const t = Math.tanh(a.value);
  return a.map(t, 1 - t * t, -2 * t * (1 - t * t));
}

const UNARY = [
  [(a) => `-${a}^2`, (a) => a.map(-(a.value ** 2), -2 * a.value, -2)],
  [(a) => `${a}**3/8`, (a) => a.map(a.value ** 3 / 8, (3 * a.value ** 2) / 8, (6 * a.value) / 8)],
  [(a) => `sin(${a})`, sin],
  [(a) => `cos(${a})`, (a) => a.map(Math.cos(a.value), -Math.sin(a.value), -Math.cos(a.value))],
  [(a) => `tan(sin(${a}))`, (a) => tan(sin(a))],
  [(a) => `exp(sin(${a}))`, (a) => exp(sin(a))],
  [(a) => `tanh(${a})`, tanh],
  [
    (a) => `atan(${a})`,
    (a) => a.map(Math.atan(a.value), 1 / (1 + a.value ** 2), (-2 * a.value) / (1 + a.value ** 2) ** 2),
  ],
  [(a) => `log(1.5 + ${a}^2)`, (a) => log(aboveOne(a))],
  [(a) => `sqrt(1.5 + ${a}^2)`, (a) => power(aboveOne(a), 0.5)],
  [(a) => `(1.5 + ${a}^2)^-1.3`, (a) => power(aboveOne(a), -1.3)],
  [
    (a) => `abs(sin(${a}))^3`,
    (a) => power(sin(a).map(Math.abs(Math.sin(a.value)), Math.sign(Math.sin(a.value)), 0), 3),
  ],
  [(a) => `softplus(sin(${a}))`, (a) => log(shifted(exp(sin(a)), 1))],
  [(a) => `expm1(sin(${a})) + 1`, (a) => exp(sin(a))],
  [(a) => `sinh(sin(${a})) + cosh(sin(${a}))`, (a) => exp(sin(a))],
  [(a) => `log1p(0.5 + ${a}^2)`, (a) => log(aboveOne(a))],
  // The branch not taken is NaN.
  [(a) => `if ${a} > 0.1234 then log(${a}) else ${a}`, (a) => (a.value > 0.1234 ? log(a) : a)],
];

const BINARY = [
  [(a, b) => `${a} + ${b}`, add],
  [(a, b) => `${a} - ${b}`, (a, b) => a.combine(b, a.value - b.value, [1, -1])],
  [(a, b) => `${a}*${b}`, times],
  [(a, b) => `max(${a}, ${b} + 0.1234)`, (a, b) => (a.value >= b.value + 0.1234 ? a : shifted(b, 0.1234))],
  [(a, b) => `min(${a}, ${b} + 0.1234)`, (a, b) => (a.value <= b.value + 0.1234 ? a : shifted(b, 0.1234))],
  [(a, b) => `${a}/(1.5 + ${b}^2)`, (a, b) => times(a, power(aboveOne(b), -1))],
  [(a, b) => `(1.5 + ${a}^2)^sin(${b})`, (a, b) => exp(times(sin(b), log(aboveOne(a))))],
];

const mod = (a, b) => a - b * Math.floor(a / b);

/** Whole numbers from two indices. Each stays from 1 to n if they do. */
const SAFE_SUBSCRIPTS = [
  [(i) => i, (i) => i],
  [() => '1', () => 1],
  [() => 'n', (_i, _j, { n }) => n],
  [(i) => `n + 1 - ${i}`, (i, _j, { n }) => n + 1 - i],
  [(i) => `min(${i} + 2, n)`, (i, _j, { n }) => Math.min(i + 2, n)],
  [(i, j) => `mod(3*${i} + ${j}, n) + 1`, (i, j, { n }) => mod(3 * i + j, n) + 1],
  [(i) => `floor((${i} + 1)/2)`, (i) => Math.floor((i + 1) / 2)],
  [(i) => `link[${i}]`, (i, _j, { data }) => data.link[i - 1]],
];

const CONDITIONS = [
  [(i) => `${i} > 2`, (i) => i > 2],
  [(i, j) => `${i} == ${j} or ${i} >= n - 1`, (i, j, { n }) => i === j || i >= n - 1],
  [(i) => `mod(${i}, 3) != 0`, (i) => i % 3 !== 0],
  [(i) => `${i} < n and y[${i} + 1] > 0`, (i, _j, { n, data }) => i < n && data.y[i] > 0],
  [(i) => `1 < 0.3*${i} <= 3.1`, (i) => 1 < 0.3 * i && 0.3 * i <= 3.1],
];

const RANGES = [
  [() => '1..n', (_i, n) => [1, n]],
  [() => '2..n - 1', (_i, n) => [2, n - 1]],
  [(i) => `1..${i}`, (i) => [1, i]],
  [(i) => `${i} + 1..n`, (i, n) => [i + 1, n]],
  [(i) => `max(1, ${i} - 1)..min(n, ${i} + 2)`, (i, n) => [Math.max(1, i - 1), Math.min(n, i + 2)]],
  [() => '1..min(n, 3)', (_i, n) => [1, Math.min(n, 3)]],
];

const total = (terms, n) => terms.reduce(add, Jet.constant(0, n));
const MEAN = [
  (range, term) => `sum(${range}){ ${term} }/n`,
  (terms, n) => times(total(terms, n), Jet.constant(1 / n, n)),
];

/** Of any terms, each gives a number of moderate size. */
const REDUCTIONS = [
  MEAN,
  MEAN,
  MEAN,
  [
    (range, term) => `prod(${range}){ sin(${term}) + 0.75 }`,
    (terms, n) => terms.map((term) => shifted(sin(term), 0.75)).reduce(times, Jet.constant(1, n)),
  ],
  [
    (range, term) => `if sum(${range}){ 1 } > 0 then logsumexp(${range}){ sin(${term}) } else 0`,
    (terms, n) => (terms.length > 0 ? log(total(terms.map(sin).map(exp), n)) : Jet.constant(0, n)),
  ],
];

/** The operations on jets, for other evaluators. */
export const JETS = { add, times, power, exp, log, sin, tanh };

function variable(subscript, { n, x }) {
  const jet = Jet.constant(x[subscript - 1], n);
  jet.gradient[subscript - 1] = 1;
  return jet;
}

/** `draw(k)` gives a whole number below k. Outside all sums, the "index" is 1. */
function expression(draw, names, depth) {
  const choose = (list) => list[draw(list.length)];
  const [i, j] = [choose(names), names.at(-1)];
  const part = (text, evaluate) => ({ text: `(${text})`, evaluate });
  const below = (inner = names) => expression(draw, inner, depth - 1);
  const kind = depth <= 0 ? draw(4) : 2 + draw(12);

  if (kind === 0) {
    const text = `y[${i}]*${j}/n + A[${j},${i}]*x[${j}]`;
    return part(text, (at) => {
      const slope = at.data.A[at[j] - 1][at[i] - 1];
      return variable(at[j], at).map(
        (at.data.y[at[i] - 1] * at[j]) / at.n + slope * at.x[at[j] - 1],
        slope,
        0,
      );
    });
  }
  if (kind === 1) return part(`x[${i}]^mod(${j}, 4)`, (at) => power(variable(at[i], at), at[j] % 4));
  if (kind === 2) {
    const [text, subscript] = choose(SAFE_SUBSCRIPTS);
    return part(`x[${text(i, j)}]`, (at) => variable(subscript(at[i], at[j], at), at));
  }
  if (kind === 3) {
    const [stride, shift] = [choose([1, 1, 1, 2, 3, 4, 5, -2]), draw(13) - 6];
    const text = `${stride}*${j} + ${shift}`;
    return part(`if ${text} < 1 or ${text} > n then 0.5 else x[${text}]`, (at) => {
      const subscript = stride * at[j] + shift;
      return subscript < 1 || subscript > at.n ? Jet.constant(0.5, at.n) : variable(subscript, at);
    });
  }
  if (kind <= 6) {
    const [[text, apply], a] = [choose(UNARY), below()];
    return part(text(a.text), (at) => apply(a.evaluate(at)));
  }
  if (kind === 7) {
    const [[text, holds], a, b] = [choose(CONDITIONS), below(), below()];
    return part(`if ${text(i, j)} then ${a.text} else ${b.text}`, (at) =>
      (holds(at[i], at[j], at) ? a : b).evaluate(at),
    );
  }
  if (kind <= 10 || names.length > 2) {
    const [[text, apply], a, b] = [choose(BINARY), below(), below()];
    return part(text(a.text, b.text), (at) => apply(a.evaluate(at), b.evaluate(at)));
  }
  return sumOver(draw, names, depth);
}

function sumOver(draw, names, depth) {
  const [text, range] = RANGES[draw(names.length === 1 ? 2 : RANGES.length)];
  const outer = names.at(-1);
  const name = 'ij'[names.length - 1];
  const term = expression(draw, [...names, name], depth - 1);
  const [write, reduce] = REDUCTIONS[draw(REDUCTIONS.length)];
  return {
    text: `(${write(`${name}=${text(outer)}`, term.text)})`,
    evaluate(at) {
      const [from, to] = range(at[outer], at.n);
      const terms = [];
      for (let index = from; index <= to; index++) terms.push(term.evaluate({ ...at, [name]: index }));
      return reduce(terms, at.n);
    },
  };
}

function drawsOf(seed, n) {
  let state = seed;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const draw = (count) => Math.floor(uniform() * count);
  const numbers = () => Array.from({ length: n }, () => 2 * uniform() - 1);
  uniform();
  const data = { y: numbers(), A: numbers().map(numbers), link: numbers().map(() => 1 + draw(n)) };
  return { draw, numbers, data };
}

function caseOf(seed, n) {
  const { draw, numbers, data } = drawsOf(seed, n);
  const [first, second] = [sumOver(draw, ['one'], 4), expression(draw, ['one'], 3)];
  const x = numbers();
  return {
    formula: `one = 1; f = ${first.text} + ${second.text} + x[1]`,
    n,
    data,
    x,
    v: numbers(),
    expected() {
      const at = { n, x, data, one: 1 };
      return add(add(first.evaluate(at), second.evaluate(at)), variable(1, at));
    },
  };
}

/** A sum of squares, whose `expected` gives a jet for each residual. */
function fitOf(seed, n) {
  const { draw, numbers, data } = drawsOf(seed, n);
  const [term, single] = [expression(draw, ['one', 'i'], 4), expression(draw, ['one'], 3)];
  const x = numbers();
  return {
    formula: `one = 1; f = sum(i=1..n){ i*(${term.text} + x[i])^2 } + (${single.text} - x[1])^2`,
    n,
    data,
    x,
    expected() {
      const at = { n, x, data, one: 1 };
      const ofSum = x.map((_, k) => add(term.evaluate({ ...at, i: k + 1 }), variable(k + 1, at)));
      return [
        ...ofSum.map((root, k) => times(root, Jet.constant(Math.sqrt(k + 1), n))),
        add(single.evaluate(at), times(variable(1, at), Jet.constant(-1, n))),
      ];
    },
  };
}

const seedAndSize = fc.tuple(
  fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2e9 }))),
  fc.noBias(fc.integer({ min: 1, max: 17 })),
);

export const randomCase = seedAndSize.map(([seed, n]) => caseOf(seed, n));
export const randomFit = seedAndSize.map(([seed, n]) => fitOf(seed, n));

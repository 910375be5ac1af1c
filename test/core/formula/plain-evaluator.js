// Value, gradient and Hessian of the texts of random-objectives.js, by code that shares nothing with boxgen.
import { Jet, JETS } from './random-formulas.js';

const { add, times, power, exp, log, sin, tanh } = JETS;
const negated = (a) => a.map(-a.value, -1, 0);

const FUNCTIONS = {
  exp,
  log,
  sin,
  tanh,
  cos: (a) => a.map(Math.cos(a.value), -Math.sin(a.value), -Math.cos(a.value)),
  atan: (a) => a.map(Math.atan(a.value), 1 / (1 + a.value ** 2), (-2 * a.value) / (1 + a.value ** 2) ** 2),
  sqrt: (a) => power(a, 0.5),
  abs: (a) => (a.value < 0 ? negated(a) : a),
};

export function evaluate(text, point) {
  const tokens = text.match(/[\d.]+|[a-z]\w*|\S/g);
  let at = 0;
  const takes = (token) => tokens[at] === token && ++at;

  function primary() {
    const token = tokens[at++];
    if (token === '(') return [sum(), at++][0];
    if (token === 'if') return choice();
    if (token in FUNCTIONS) return FUNCTIONS[token](primary());
    if (token[0] !== 'v') return Jet.constant(Number(token), point.length);
    const jet = Jet.constant(point[token.slice(1) - 1], point.length);
    jet.gradient[token.slice(1) - 1] = 1;
    return jet;
  }
  function choice() {
    const [left, relation, right] = [sum(), tokens[at++], sum()];
    const [yes, no] = [takes('then') && sum(), takes('else') && sum()];
    return (relation === '<' ? left.value < right.value : left.value > right.value) ? yes : no;
  }
  function signed() {
    if (takes('-')) return negated(signed());
    const base = primary();
    return takes('^') ? power(base, signed().value) : base;
  }
  function product() {
    let result = signed();
    while (['*', '/'].includes(tokens[at]))
      result = times(result, tokens[at++] === '*' ? signed() : power(signed(), -1));
    return result;
  }
  function sum() {
    let result = product();
    while (['+', '-'].includes(tokens[at]))
      result = add(result, tokens[at++] === '+' ? product() : negated(product()));
    return result;
  }
  return sum();
}

/** The least pivot of a dense symmetric matrix, as a share of its diagonal entry. Positive if it is definite. */
export function leastPivot(matrix) {
  const n = Math.sqrt(matrix.length);
  const rest = Array.from(matrix);
  let least = Infinity;
  for (let k = 0; k < n && least > 0; k++) {
    least = Math.min(least, rest[k * n + k] / Math.abs(matrix[k * n + k]) || 0);
    for (let i = k + 1; i < n; i++)
      for (let j = k + 1; j < n; j++)
        rest[i * n + j] -= (rest[i * n + k] * rest[k * n + j]) / rest[k * n + k];
  }
  return least;
}

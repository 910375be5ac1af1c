// Random functions of a few variables, of the kinds that people minimise: fits, wells, poles, logarithms and hinges.
// Most have a minimiser, and many have several. A fixture holds results for these seeds, so never change the draws.

/** Each takes an expression and a positive constant. */
const INNER = [
  (a) => a,
  (a) => a,
  (a, c) => `sin(${c}*${a})`,
  (a) => `cos(${a})`,
  (a) => `tanh(${a})`,
  (a) => `atan(${a})`,
  (a) => `exp(${a}/3)`,
  (a) => `${a}^2`,
  (a, c) => `1/(${c} + ${a}^2)`,
  (a) => `1/(1 + exp(-${a}))`,
];

/** Each is bounded below. */
const LOSSES = [
  (a) => `${a}^2`,
  (a) => `${a}^2`,
  (a) => `${a}^2`,
  (a) => `${a}^4`,
  (a, c) => `(${a}^2 - ${c})^2`,
  (a, c) => `sqrt(${c} + ${a}^2)`,
  (a) => `log(1 + ${a}^2)`,
  (a) => `log(1 + exp(${a})) - 0.3*${a}`,
  (a) => `log(exp(${a}) + exp(-2*${a}))`,
  (a, c) => `exp(${a}) - ${c}*${a}`,
  (a, c) => `${a}^2/4 + cos(${c}*${a})`,
  (a, c) => `${a}^2 + ${c}/${a}^2`,
  (a, c) => `${a}^2 - ${c}*log(${a}^2)`,
  (a) => `if abs(${a}) < 1 then ${a}^2/2 else abs(${a}) - 0.5`,
  (a) => `if ${a} > 0 then ${a}^2 else 0`,
];

export function drawsOf(seed) {
  let state = (seed * 7919 + 104729) % 2147483647;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const below = (count) => Math.floor(uniform() * count);
  for (let k = 0; k < 3; k++) uniform();
  return {
    below,
    choose: (list) => list[below(list.length)],
    between: (low, high) => Number((low + (high - low) * uniform()).toFixed(2)),
  };
}

/** The formula is in the names v1 to vn, so that a caller can put in whatever it likes for them. */
export function randomObjective(seed) {
  const { below, choose, between } = drawsOf(seed);
  const n = 1 + below(5);
  const positive = () => between(0.3, 3);
  const anyVariable = () => `v${1 + below(n)}`;
  const residual = (variable) =>
    choose([
      () => `${variable} - ${between(-3, 3)}`,
      () => `${variable} + ${between(-2, 2)}*${anyVariable()} - ${between(-3, 3)}`,
      () => `${variable}*${anyVariable()} - ${between(-3, 3)}`,
      () => `${variable} - ${choose(INNER)(anyVariable(), positive())}`,
      () => `${choose(INNER)(variable, positive())} + ${between(-1, 1)}*${anyVariable()}`,
      () => `${choose(INNER)(variable, positive())} - ${between(0, 1.1)}`,
    ])();
  const terms = Array.from({ length: n + below(3) }, (_, k) => {
    const loss = choose(LOSSES)(`(${residual(`v${1 + (k % n)}`)})`, positive());
    return `${positive()}*(${loss})`;
  });
  const start = Array.from({ length: n }, () => between(-4, 4));
  return { n, text: terms.join(' + '), start: below(6) === 0 ? start.map(() => 0) : start };
}

export const inX = (text) => text.replace(/v(\d)/g, 'x[$1]');

// The two distributions that comparisons need. The packages that have them are inexact, random or bound to Node.

/**
 * A bound on the chance of `hits` or more in independent trials of which `expected` hit on average. It is the binomial
 * tail, which also bounds trials of unequal chances from one hit above the mean on (Hoeffding, 1956).
 */
export function chanceOfAtLeast(hits: number, trials: number, expected: number): number {
  if (hits < expected + 1) return 1;
  const chance = expected / trials;
  // In logarithms, since the first terms underflow when there are many trials.
  let logTerm = trials * Math.log(chance);
  let tail = 0;
  for (let count = trials; count >= hits; count--) {
    tail += Math.exp(logTerm);
    logTerm += Math.log((count / (trials - count + 1)) * ((1 - chance) / chance));
  }
  return tail;
}

/**
 * The chance that |T| <= sqrt(degrees) tan(angle), where T has Student's distribution. For whole degrees of freedom this
 * is a finite series (Abramowitz and Stegun, 26.7.3 and 26.7.4).
 */
function studentChanceWithin(angle: number, degrees: number): number {
  const cosine = Math.cos(angle);
  const isOdd = degrees % 2 === 1;
  let term = isOdd ? cosine : 1;
  let sum = 0;
  for (let power = degrees % 2; power <= degrees - 2; power += 2) {
    sum += term;
    term *= ((power + 1) / (power + 2)) * cosine * cosine;
  }
  const series = Math.sin(angle) * sum;
  return isOdd ? (2 / Math.PI) * (angle + series) : series;
}

const BISECTIONS = 60;

/** The t for which |T| <= t has the given chance. */
export function studentQuantile(chance: number, degrees: number): number {
  let low = 0;
  let high = Math.PI / 2;
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (low + high) / 2;
    if (studentChanceWithin(middle, degrees) < chance) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

/**
 * Values of f below xbar's, by problem and n. Each is taken at a point of the box, but none need be the least.
 * Those at the sizes of the two suites are from `node bench/cutest/restarts.js`, and the tests' reference has two more.
 */
export const LOWEST_SEEN: Record<string, Record<number, number> | undefined> = {
  CHARDIS02: { 100: 1940.7883762836 },
  CHEBYQAD: { 100: 0.0042802172057772 },
  DGOSPEC: { 3: -996.95921099222 },
  EG1: { 3: -1.4293067535754 },
  ELATVIDUB: { 2: 1.7127803548622 },
  EXPLIN: { 120: -723756.26549257 },
  // f is 0 at a Hadamard matrix, and there is one of each of the orders 8, 12, ..., 32.
  HADAMALS: { 64: 0, 144: 0, 256: 0, 400: 0, 576: 0, 784: 0, 1024: 0 },
  HIMMELP1: { 2: -62.05386937543 },
  HS2: { 2: 0.050426187893607 },
  NCVXBQP3: { 50: -183479.09275862, 100: -670848.71734756, 10000: -6559481840.6131 },
  POWELLBC: { 20: 64.40610673766, 1000: 310426.61258797 },
  QRTQUAD: { 12: -3573.3571090547, 5000: -1219062763.7176 },
};

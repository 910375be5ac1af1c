// Exponentials, logarithms, roots and the functions of angles.
import {
  inCore,
  saturatesBeyond,
  sideOf,
  square,
  type Algebra,
  type ElementaryName,
  type FunctionEntry,
} from './entry.js';
import {
  absolute,
  exponential,
  falling,
  holdsZero,
  logarithm,
  rising,
  valley,
  wave,
  within,
} from './interval.js';

const EDGE_OF_LOGARITHM: FunctionEntry['hazard'] = {
  kind: 'edge',
  isIn: ({ low }) => low <= 0,
  where: 'the argument of a logarithm is not positive',
  isPole: true,
};

const edgeOfArc = (name: string): FunctionEntry['hazard'] => ({
  kind: 'edge',
  isIn: ({ low, high }) => low <= -1 || high >= 1,
  where: `the argument of ${name} is not between -1 and 1`,
});

/** sqrt(1 - a²). As a difference it cancels near 1, and as a product its derivative cancels near 0. */
function otherLeg<T>(m: Algebra<T>, a: T): T {
  const difference = m.apply('sub', m.one, square(m, a));
  const product = m.apply('mul', m.apply('sub', m.one, a), m.apply('add', m.one, a));
  const isSmall = m.apply('less', square(m, a), m.constant(0.5));
  return m.apply('sqrt', m.select(isSmall, difference, product));
}

/** 1 - tanh(a)². Far out that cancels, and the equal exp(-2|a|) (1 + |tanh(a)|)² keeps its digits. */
export function slopeOfTanh<T>(m: Algebra<T>, a: T, tanh: T): T {
  const near = m.apply('sub', m.one, square(m, tanh));
  if (m.isSparing) return near;
  const size = m.apply('abs', a);
  const decay = m.apply('exp', m.apply('mul', m.constant(-2), size));
  const far = m.apply('mul', decay, square(m, m.apply('add', m.one, m.apply('abs', tanh))));
  return m.select(m.apply('less', size, m.one), near, far);
}

export const ELEMENTARY: Record<ElementaryName, FunctionEntry> = {
  exp: {
    evaluate: inCore('scalarExp'),
    instruction: { call: 'vectorExp' },
    slope: (_m, _a, result) => ({ factor: result }),
    range: exponential,
    hazard: saturatesBeyond(700),
    levelsOff: true,
    nlOpcode: 44,
  },
  expm1: {
    evaluate: inCore('scalarExpm1'),
    instruction: { call: 'vectorExpm1' },
    slope: (m, a) => ({ factor: m.apply('exp', a) }),
    range: rising(inCore('scalarExpm1')),
    hazard: saturatesBeyond(700),
    levelsOff: true,
    bendOn: () => ({ curvature: 1, trend: 1 }),
    nlOpcode: null,
  },
  log: {
    evaluate: inCore('scalarLog'),
    instruction: { call: 'vectorLog' },
    slope: (m, a) => ({ factor: m.one, divisor: a }),
    range: logarithm,
    hazard: EDGE_OF_LOGARITHM,
    levelsOff: false,
    nlOpcode: 43,
  },
  log10: {
    evaluate: inCore('scalarLog10'),
    instruction: { call: 'vectorLog10' },
    slope: (m, a) => ({ factor: m.constant(Math.LOG10E), divisor: a }),
    range: within(0, Infinity, rising(inCore('scalarLog10'))),
    hazard: EDGE_OF_LOGARITHM,
    levelsOff: false,
    nlOpcode: 42,
  },
  log1p: {
    evaluate: inCore('scalarLog1p'),
    instruction: { call: 'vectorLog1p' },
    slope: (m, a) => ({ factor: m.one, divisor: m.apply('add', m.one, a) }),
    range: within(-1, Infinity, rising(inCore('scalarLog1p'))),
    hazard: {
      kind: 'edge',
      isIn: ({ low }) => low <= -1,
      where: 'the argument of log1p is not above -1',
      isPole: true,
    },
    levelsOff: false,
    bendOn: () => ({ curvature: -1, trend: 1 }),
    nlOpcode: null,
  },
  sqrt: {
    evaluate: Math.sqrt,
    instruction: { simd: 239 },
    slope: (m, _a, result) => ({ factor: m.constant(0.5), divisor: result }),
    range: rising((a) => Math.sqrt(Math.max(a, 0))),
    hazard: { kind: 'edge', isIn: ({ low }) => low <= 0, where: 'the argument of a root is not positive' },
    levelsOff: false,
    nlOpcode: 39,
  },
  sin: {
    evaluate: inCore('scalarSin'),
    instruction: { ofAngle: 'sin' },
    slope: (m, a) => ({ factor: m.apply('cos', a) }),
    range: wave(inCore('scalarSin'), Math.PI / 2),
    hazard: null,
    levelsOff: false,
    nlOpcode: 41,
  },
  cos: {
    evaluate: inCore('scalarCos'),
    instruction: { ofAngle: 'cos' },
    slope: (m, a) => ({ factor: m.apply('neg', m.apply('sin', a)) }),
    range: wave(inCore('scalarCos'), 0),
    hazard: null,
    levelsOff: false,
    nlOpcode: 46,
  },
  asin: {
    evaluate: inCore('scalarAsin'),
    instruction: { call: 'vectorAsin' },
    slope: (m, a) => ({ factor: m.one, divisor: otherLeg(m, a) }),
    range: within(-1, 1, rising(inCore('scalarAsin'))),
    hazard: edgeOfArc('asin'),
    levelsOff: false,
    bendOn: (a) => ({ curvature: sideOf(a), trend: 1 }),
    nlOpcode: 51,
  },
  acos: {
    evaluate: inCore('scalarAcos'),
    instruction: { call: 'vectorAcos' },
    slope: (m, a) => ({ factor: m.constant(-1), divisor: otherLeg(m, a) }),
    range: within(-1, 1, falling(inCore('scalarAcos'))),
    hazard: edgeOfArc('acos'),
    levelsOff: false,
    bendOn: (a) => ({ curvature: -sideOf(a), trend: -1 }),
    nlOpcode: 53,
  },
  atan: {
    evaluate: inCore('scalarAtan'),
    instruction: { call: 'vectorAtan' },
    slope: (m, a) => ({ factor: m.one, divisor: m.apply('add', m.one, square(m, a)) }),
    range: rising(inCore('scalarAtan')),
    hazard: null,
    levelsOff: true,
    nlOpcode: 49,
  },
  sinh: {
    evaluate: inCore('scalarSinh'),
    instruction: { call: 'vectorSinh' },
    slope: (m, a) => ({ factor: m.apply('cosh', a) }),
    range: rising(inCore('scalarSinh')),
    hazard: null,
    levelsOff: false,
    bendOn: (a) => ({ curvature: sideOf(a), trend: 1 }),
    nlOpcode: 40,
  },
  cosh: {
    evaluate: inCore('scalarCosh'),
    instruction: { call: 'vectorCosh' },
    slope: (m, a) => ({ factor: m.apply('sinh', a) }),
    range: valley(inCore('scalarCosh'), 0),
    hazard: null,
    levelsOff: false,
    bendOn: (a) => ({ curvature: 1, trend: sideOf(a) }),
    nlOpcode: 45,
  },
  tanh: {
    evaluate: inCore('scalarTanh'),
    instruction: { call: 'vectorTanh' },
    slope: (m, a, result) => ({ factor: slopeOfTanh(m, a, result) }),
    range: rising(inCore('scalarTanh')),
    hazard: saturatesBeyond(18),
    levelsOff: true,
    nlOpcode: 37,
  },
  abs: {
    evaluate: Math.abs,
    instruction: { simd: 236 },
    // One-sided at 0, which gives abs(x)^2 its right curvature there.
    slope: (m, a) => ({ factor: m.select(m.apply('less', a, m.zero), m.apply('neg', m.one), m.one) }),
    range: absolute,
    hazard: { kind: 'seam', isIn: holdsZero, where: 'the argument of abs is 0' },
    levelsOff: false,
    nlOpcode: 15,
  },
  floor: {
    evaluate: Math.floor,
    instruction: { simd: 117 },
    slope: null,
    range: rising(Math.floor),
    hazard: null,
    levelsOff: false,
    nlOpcode: 13,
  },
};

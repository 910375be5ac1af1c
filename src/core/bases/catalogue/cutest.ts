// Scalable functions of CUTEst, as S2MPJ (Gratton and Toint) defines them with default parameters.
import { sin } from '../../wasm/maths.js';
import type { Entry, ByIndex, Recipe } from './entry.js';
import { byNewton, byStretching } from './recipes/newton.js';
import { sinquadMinimiser } from './recipes/special.js';
import { from, squaresFrom } from './sizes.js';

const ramp: ByIndex = (i, n) => i / (n + 1);

/** 2^(1 - i), down through the subnormals to 0. */
function halving(i: number): number {
  let value = i > 1075 ? 0 : 1;
  for (let k = 1; k < i && value > 0; k++) value /= 2;
  return value;
}

/** At its smallest size a function may have an exact minimiser that Newton's method finds badly. */
const exactOr = (exact: number[], recipe: Recipe): Recipe => ({
  solve: (context) => (context.base.n === exact.length ? Float64Array.from(exact) : recipe.solve(context)),
});

/** A point with its own first and last entries, and a pattern that repeats between them. */
const withEnds =
  (first: number[], middle: number[], last: number[] = []): ByIndex =>
  (i, n) => {
    if (i <= first.length) return first[i - 1];
    if (i > n - last.length) return last[i - 1 - (n - last.length)];
    return middle[(i - 1) % middle.length];
  };

const nearCragglvyMinimiser = withEnds([-0.45, 0.4], [0.3, 0.6], [0.9, 1]);

/** Limits for each pair (c, d) after the first, which keep c - d within 1.55 of 0 and so short of the poles at pi/2. */
const cragglvyLimit =
  (way: number): ByIndex =>
  (i, n) =>
    i <= 2 ? way * Infinity : (i >= n - 1 ? 1 : 0.48) + way * 0.775;

function curly(reach: number): Entry {
  // The largest root of 4 q^3 - 40 q - 0.1, once in every window.
  const xbar: ByIndex = (i, n) => ((n - i) % (reach + 1) === 0 ? 3.163526919789791 : 0);
  return {
    name: `curly${reach}`,
    kernel: 'curly',
    parameters: [reach],
    sizes: from(reach + 1),
    structure: 'banded',
    minimiser: 'global',
    start: (i, n) => (0.0001 * i) / (n + 1),
    xbar,
  };
}

const DIXMAAN_WEIGHTS = [
  [0, 0.125],
  [0.0625, 0.0625],
  [0.125, 0.125],
  [0.26, 0.26],
];

function dixmaan(letter: string, k: number): Entry {
  const [beta, gamma] = DIXMAAN_WEIGHTS[k % 4];
  const name = `dixmaan${letter}`;
  return {
    ...(beta === 0 ? { name: `${name}1`, aliases: [name] } : { name }),
    kernel: 'dixmaan',
    parameters: [beta, gamma, Math.floor(k / 4)],
    sizes: from(3, 3),
    structure: 'strided',
    minimiser: 'global',
    start: 2,
    xbar: 0,
  };
}

/** A plane on the boundary of the grid, and 0 inside. */
function tiltedRim(k: number, n: number): number {
  const side = Math.sqrt(n);
  const i = (k - 1) % side;
  const j = Math.floor((k - 1) / side);
  return Math.min(i, j) === 0 || Math.max(i, j) === side - 1 ? 1 + (8 * i + 4 * j) / (side - 1) : 0;
}

const chain = { sizes: from(2), structure: 'tridiagonal' } as const;
const arrowhead = { sizes: from(2), structure: 'arrowhead' } as const;
const scattered = { sizes: from(2), structure: 'scattered' } as const;
// A third of the positive root of t = 2 sin t.
const noncvx = {
  ...scattered,
  minimiser: 'global',
  hessian: 'flat',
  start: (i: number) => i,
  xbar: 0.6318314223446603,
} as const;
const surface = {
  sizes: squaresFrom(4),
  minimiser: 'global',
  hessian: 'flat',
  convex: true,
  start: tiltedRim,
  xbar: 0,
} as const;

export const cutest: Entry[] = [
  {
    name: 'dqrtic',
    sizes: from(1),
    structure: 'diagonal',
    minimiser: 'unique',
    hessian: 'singular',
    start: 2,
    xbar: (i) => i,
  },
  {
    name: 'qing',
    sizes: from(1),
    structure: 'diagonal',
    minimiser: 'global',
    start: 1,
    xbar: (i) => Math.sqrt(i),
  },
  {
    name: 'woods',
    sizes: from(4, 4),
    structure: 'block-diagonal',
    minimiser: 'global',
    start: [-3, -1],
    xbar: 1,
  },

  {
    name: 'cosine',
    kernel: 'chainedCosine',
    ...chain,
    minimiser: 'global',
    hessian: 'flat',
    start: 1,
    xbar: (1 + Math.sqrt(1 + 16 * Math.PI)) / 4,
  },
  {
    name: 'cragglvy',
    sizes: from(4, 2),
    structure: 'tridiagonal',
    minimiser: 'local',
    globalAt: [4],
    hessian: 'singular',
    start: (i) => (i === 1 ? 1 : 2),
    xbar: exactOr([0, 1, 1, 1], byStretching(nearCragglvyMinimiser)),
    domain: { lower: cragglvyLimit(-1), upper: cragglvyLimit(1), beyond: 'f may have poles' },
  },
  { name: 'dixon3dq', ...chain, minimiser: 'unique', quadratic: true, start: -1, xbar: 1 },
  {
    name: 'edensch',
    ...chain,
    minimiser: 'local',
    start: 8,
    xbar: byStretching(withEnds([2], [1], [-0.5])),
  },
  { name: 'engval1', ...chain, minimiser: 'unique', start: 2, xbar: exactOr([1, 0], byStretching(0.63)) },
  { name: 'extrosnb', ...chain, minimiser: 'global', hessian: 'singular', start: -1, xbar: 1 },
  { name: 'fletcbv2', ...chain, minimiser: 'unique', start: ramp, xbar: byNewton(ramp) },
  { name: 'fletchcr', ...chain, minimiser: 'global', start: 0, xbar: 1 },
  {
    name: 'freuroth',
    ...chain,
    minimiser: 'local',
    start: withEnds([0.5, -2], [0]),
    xbar: byStretching(withEnds([12, -0.85], [-1.5])),
  },
  { name: 'genhumps', ...chain, minimiser: 'global', start: (i) => (i === 1 ? -506 : -506.2), xbar: 0 },
  { name: 'genrose', ...chain, minimiser: 'global', start: ramp, xbar: 1 },
  {
    name: 'modbeale',
    sizes: from(2, 2),
    structure: 'tridiagonal',
    minimiser: 'global',
    start: 1,
    xbar: [3, 0.5],
  },
  { name: 'tridia', ...chain, minimiser: 'unique', quadratic: true, start: 1, xbar: halving },

  {
    name: 'schmvett',
    sizes: from(3),
    structure: 'banded',
    minimiser: 'global',
    start: 0.5,
    xbar: Math.PI / 4.141593,
    domain: { lower: (i, n) => (i === 1 || i === n ? -Infinity : 0), open: true, beyond: 'f is undefined' },
  },
  // Flat only at n = 3.
  {
    name: 'tointgss',
    sizes: from(3),
    structure: 'banded',
    minimiser: 'global',
    hessian: 'flat',
    start: 3,
    xbar: 0,
  },
  ...[10, 20, 30].map(curly),
  {
    name: 'spmsrtls',
    sizes: from(10, 3),
    structure: 'banded',
    minimiser: 'global',
    start: (i) => 0.2 * sin(i * i),
    xbar: (i) => sin(i * i),
  },

  { name: 'arwhead', ...arrowhead, minimiser: 'unique', start: 1, xbar: (i, n) => (i < n ? 1 : 0) },
  { name: 'liarwhd', ...arrowhead, minimiser: 'global', start: 4, xbar: 1 },
  { name: 'nondia', ...arrowhead, minimiser: 'global', hessian: 'flat', start: -1, xbar: 1 },
  { name: 'tquartic', ...arrowhead, minimiser: 'global', start: 0.1, xbar: 1 },
  {
    name: 'eg2',
    ...arrowhead,
    minimiser: 'global',
    start: 0,
    xbar: (i, n) => (i < n ? (Math.sqrt(5 + 6 * Math.PI) - 1) / 2 : Math.sqrt((3 * Math.PI) / 2)),
  },
  { name: 'sinquad', ...arrowhead, sizes: from(3), minimiser: 'local', start: 0.1, xbar: sinquadMinimiser },
  {
    name: 'sinquad2',
    ...arrowhead,
    sizes: from(3),
    minimiser: 'global',
    hessian: 'singular',
    start: 0.1,
    xbar: 1,
  },
  {
    name: 'nondquar',
    ...arrowhead,
    sizes: from(4, 2),
    minimiser: 'unique',
    hessian: 'singular',
    start: [1, -1],
    xbar: 0,
  },
  { name: 'bdqrtic', ...arrowhead, sizes: from(5), minimiser: 'unique', start: 1, xbar: byStretching(0.3) },

  ...[...'abcdefghijkl'].map(dixmaan),

  { name: 'noncvxun', ...noncvx },
  { name: 'noncvxu2', ...noncvx },
  { name: 'sparsine', ...scattered, minimiser: 'global', hessian: 'flat', start: 0.5, xbar: 0 },
  { name: 'sparsqur', ...scattered, minimiser: 'unique', hessian: 'singular', start: 0.5, xbar: 0 },

  { name: 'fminsrf2', structure: 'grid', ...surface },
  { name: 'fminsurf', structure: 'dense', ...surface },
  {
    name: 'power',
    sizes: from(1),
    structure: 'dense',
    minimiser: 'unique',
    hessian: 'singular',
    start: 1,
    xbar: 0,
  },
];

// The methods of a problem that no formula decides. Each has only the lines that some problem of the file needs.
import { FINE, LAST_NODE } from '../../../core/judge/index.js';
import { CHECK_NUMBERS, CHECK_VECTORS, hasInset, type CheckLimits } from '../check.js';
import { TINY } from '../lower/base.js';
import { operationsOf } from '../program/walk.js';
import { listsHessian, type SourceFile } from '../source-file.js';

const linesOf = (text: string): string[] => text.split('\n').slice(1);

export const isTiny = ({ problems }: SourceFile): boolean => problems.every(({ n }) => n <= TINY);

export const guardsBox = ({ problems }: SourceFile): boolean =>
  problems.some(({ outside }) => outside !== 'evaluate');

const POLYNOMIAL = ['add', 'sub', 'mul', 'neg', 'square'];

/** NumPy would warn of an overflow, and of a branch that is computed and thrown away. A tiny polynomial can do without. */
export function decoratorsOf(file: SourceFile): string[] {
  const code = [file.objective, ...file.bases.map(({ routines }) => routines)];
  const isPolynomial = [...operationsOf(code)].every((op) => POLYNOMIAL.includes(op));
  return isTiny(file) && isPolynomial ? [] : ['@np.errstate(all="ignore")'];
}

/** The arrays that users get are theirs to write into, so the methods read copies. */
export const CONSTRUCTOR = linesOf(`
def __init__(self, lower, upper, **data):
    vars(self).update(data, lower=lower, upper=upper, bounds=np.column_stack([lower, upper]), box=(lower.copy(), upper.copy()), xbar=data["solution"].x.copy())`);

export const SHORTHANDS = linesOf(`
def value(self, x): return self.value_and_gradient(x)[0]
def gradient(self, x): return self.value_and_gradient(x)[1]
def __repr__(self): return f"<Problem {self.label!r}, n={self.n}>"`);

export const vectorMethod = ({ objective }: SourceFile): string[] =>
  linesOf(`
def vector(self, x${objective.residuals ? ', length=None' : ''}):
    if np.iscomplexobj(x): raise ValueError("A vector must be real, but is complex.")
    return np.ascontiguousarray(x, float).reshape(${objective.residuals ? 'length or ' : ''}self.n)`);

const GUARDS = {
  always: linesOf(`
def is_defined_at(self, x):
    x, (lower, upper) = self.vector(x), self.box
    beyond = np.flatnonzero(~((lower <= x) & (x <= upper))) if self.outside != "evaluate" else []
    if len(beyond) and self.outside == "throw":
        i = beyond[0]
        raise ValueError(f"x[{i}] is {x[i]}, outside its bounds [{lower[i]}, {upper[i]}].")
    return len(beyond) == 0

def value_and_gradient(self, x):
    return self.exact_value_and_gradient(x) if self.is_defined_at(x) else (np.nan, np.full(self.n, np.nan))

def hessian_vector(self, x, v):
    return self.exact_hessian_vector(x, v) if self.is_defined_at(x) else np.full(self.n, np.nan)`),
  listed: linesOf(`

def hessian_values(self, x):
    return self.exact_hessian_values(x) if self.is_defined_at(x) else np.full(self.entries, np.nan)`),
};

export const guardsOf = (file: SourceFile): string[] =>
  guardsBox(file) ? [...GUARDS.always, ...(file.objective.entries ? GUARDS.listed : [])] : [];

const RESIDUAL_GUARDS = linesOf(`
def residuals(self, x):
    return self.exact_residuals(x) if self.is_defined_at(x) else np.full(self.m, np.nan)

def jacobian_vector(self, x, v):
    return self.exact_jacobian_vector(x, v) if self.is_defined_at(x) else np.full(self.m, np.nan)

def jacobian_transpose_vector(self, x, u):
    return self.exact_jacobian_transpose_vector(x, u) if self.is_defined_at(x) else np.full(self.n, np.nan)
`);

const JACOBIAN = linesOf(`
def jacobian(self, x):
    """Columns of one colour have no row in common, so one product gives them all."""
    from scipy import sparse
    rows, values = np.repeat(np.arange(self.m), np.diff(self.jacobian_row_start)), np.empty(len(self.jacobian_columns))
    colours = self.colours[self.jacobian_columns]
    for colour in range(self.colour_count):
        values[colours == colour] = self.jacobian_vector(x, self.colours == colour)[rows[colours == colour]]
    return sparse.csr_matrix((values, self.jacobian_columns, self.jacobian_row_start), (self.m, self.n), copy=True)

m = 0
least_squares = property(lambda self: self if self.m else None)`);

export function leastSquaresMethods(file: SourceFile): string[] {
  if (!file.objective.residuals) return [];
  return [...(guardsBox(file) ? RESIDUAL_GUARDS : []), ...JACOBIAN];
}

const BAND = linesOf(`
def hessian_band(self, x):
    """Columns that lie more than twice the band apart have no row in common, so one product gives them all."""
    i, width = np.arange(self.n), min(2*self.band + 1, self.n)
    products = np.array([self.hessian_vector(x, i % width == k) for k in range(width)])
    rows = np.concatenate([i[k:] for k in range(self.band + 1)])
    columns = np.concatenate([i[:self.n - k] for k in range(self.band + 1)])
    return products[columns % width, rows], (rows, columns)
`);

export function hessianMethods(file: SourceFile): string[] {
  const has = (kind: string): boolean => file.problems.some(({ hessian }) => hessian.kind === kind);
  const listed = '(self.hessian_values(x), self.hessian_pattern())';
  const ways = [
    ...(has('band') ? ['self.hessian_band(x)'] : []),
    ...(file.problems.some(listsHessian) ? [listed] : []),
  ];
  const refusal = [
    '    if self.entries == 0:',
    '        raise ValueError("This Hessian is too large to assemble. Use hessian_vector.")',
  ];
  const assembly = [
    '    from scipy import sparse',
    `    lower = sparse.csr_matrix(${ways.join(' if self.band >= 0 else ')}, shape=(self.n, self.n))`,
    '    return lower + sparse.tril(lower, -1).T',
  ];
  return [
    ...(has('band') ? BAND : []),
    'def hessian_matrix(self, x):',
    ...(has('too-large') ? refusal : []),
    ...(ways.length > 0 ? assembly : []),
  ];
}

const integratedExcess = (evaluate: string): string[] =>
  linesOf(`

def integrated_excess(self, x):
    """f(x) - f* as the integral of the slope from the solution, by the tanh-sinh rule. No constant in f rounds that away."""
    t, step = np.arange(-${LAST_NODE * FINE}, ${LAST_NODE * FINE + 1})/${FINE}, x - self.xbar
    shares = 1/(1 + np.exp(-np.pi*np.sinh(t)))
    slopes = [${evaluate}(self.xbar + share*step)[1] @ step for share in shares]
    excess = np.pi*np.cosh(t)*shares*(1 - shares)/${FINE} @ slopes
    return 0 if abs(excess) <= self.integral_rounding else excess`);

/** The limits that the test needs, with its text. */
export function checkOf(file: SourceFile): { names: (keyof CheckLimits)[]; lines: string[] } {
  const limits = file.problems.map((problem) => problem.limits);
  const isBlind = limits.some(({ blind }) => blind);
  const evaluate = `self.${guardsBox(file) ? 'exact_' : ''}value_and_gradient`;
  const fromInside = `
    if np.any(self.inset): g = ${evaluate}(np.clip(x, lower + self.inset, upper - self.inset))[1]`;
  const integrating = `
    if self.blind and stationary and excess == 0 and np.any(d > self.radius): excess = self.integrated_excess(x)`;
  const offValleys = limits.some(({ radii }) => radii < Infinity)
    ? ' and excess/self.radii <= slope @ np.minimum(room, self.radius)'
    : '';
  const lines = linesOf(`
def check(self, x):  # stationary, near the solution or as good, in the box, and at the solution's level
    x, (f, g), (lower, upper) = self.vector(x), ${evaluate}(x), self.box${limits.some(hasInset) ? fromInside : ''}
    d, excess, slope, room = abs(x - self.xbar), f - self.solution.value, np.minimum(abs(g), 1e308), abs(np.where(g > 0, x - lower, upper - x))
    excess, settled, step = excess*(abs(excess) > self.rounding), (slope <= self.slope) | (room <= self.reach), np.minimum(slope/self.curvature, room)
    fall, inside = slope @ np.minimum(step, self.radius), np.isfinite(f) and np.all(np.maximum(lower - x, x - upper) <= self.slack)
    stationary = np.all(settled) or np.all(settled | (step <= self.radius)) and fall <= self.hidden_fall${isBlind ? integrating : ''}
    good = (np.all(d <= self.radius) or abs(excess) <= self.good_excess + fall${offValleys}) and abs(excess) <= self.level + self.leverage*(slope @ np.minimum(d, room))
    return bool(not d.any() or inside and (stationary and good or self.solution.value - f > self.refuting + 2*fall))`);
  const text = isBlind ? [...lines, ...integratedExcess(evaluate)] : lines;
  return {
    lines: text,
    names: [...CHECK_VECTORS, ...CHECK_NUMBERS].filter((name) => text.join().includes(`self.${name}`)),
  };
}

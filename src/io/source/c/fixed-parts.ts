// The parts of a header that no formula decides.
import { FINE, LAST_NODE } from '../../../core/judge/index.js';
import type { SourceFile } from '../source-file.js';

/** Headers of every version share this, so that any two can be included together. It must never change. */
export const CASE_TYPE = `#ifndef BOXGEN_CASE_DEFINED
#define BOXGEN_CASE_DEFINED

/* All vectors have n entries, and no result may overlap an argument. The functions may be called from any thread. */
typedef struct boxgen_case {
  int n;
  const char *label;
  const double *lower, *upper; /* an absent bound is INFINITY, with its sign */
  const double *x0, *solution;
  const double *lower_multipliers, *upper_multipliers;
  double value;     /* of f at the solution */
  double tolerance; /* what to ask of a solver, for the max norm of the projected gradient */
  double (*value_and_gradient)(const double *x, double *g);
  void (*hessian_vector)(const double *x, const double *v, double *out);
  /* The Hessian's lower triangle, as a list that counts from 0. Entries with the same row and column add up.
     Where it is too large, there are no entries, and the two functions are NULL. */
  int hessian_entries;
  void (*hessian_pattern)(int *rows, int *columns);
  void (*hessian_values)(const double *x, double *values);
  int (*check)(const double *x); /* 1 if x is the solution, to the tolerances */
} boxgen_case;

#if defined(__GNUC__) || defined(_MSC_VER)
#define BOXGEN_RESTRICT __restrict
#else
#define BOXGEN_RESTRICT
#endif

#ifdef __GNUC__
#define BOXGEN_MAYBE_UNUSED __attribute__((unused))
#else
#define BOXGEN_MAYBE_UNUSED
#endif

#endif`;

/** Stands before all other code. */
export const PORTABILITY = `#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "Compile this file without -ffast-math and -Ofast, which break infinite bounds and NaN."
#endif

/* For initialisers. In some of Microsoft's headers, INFINITY and NAN are no constants. */
#ifndef BOXGEN_INF
#ifdef _MSC_VER
#define BOXGEN_INF (1e300*1e300)
#define BOXGEN_NAN (BOXGEN_INF*0)
#else
#define BOXGEN_INF INFINITY
#define BOXGEN_NAN NAN
#endif
#endif`;

const GUARD = `/* What happens where evaluation.outside is "throw". If a definition of your own returns, the results are NaN. */
#ifndef BOXGEN_OUTSIDE
#define BOXGEN_OUTSIDE(i, value) (fprintf(stderr, "x[%d] is %.17g, outside its bounds.\\n", i, value), abort())
#endif

/* Whether f is undefined at x. If so, the results are filled with NaN. */
static int @refuses(const @data *p, const double *x, double *results, int count) {
  for (int i = 0; p->outside != 0 && i < p->n; i++) {
    if (x[i] >= p->lower[i] && x[i] <= p->upper[i]) continue;
    if (p->outside == 2) BOXGEN_OUTSIDE(i, x[i]);
    for (int k = 0; k < count; k++) results[k] = NAN;
    return 1;
  }
  return 0;
}`;

export const OUTSIDE_CODES = { evaluate: 0, nan: 1, throw: 2 } as const;

const BAND = `static void @band_pattern(const @data *p, int *rows, int *columns) {
  for (int j = 0, k = 0; j < p->n; j++) {
    for (int i = j; i < p->n && i <= j + p->band; i++, k++) {
      rows[k] = i;
      columns[k] = j;
    }
  }
}

/* Columns that lie more than twice the band apart have no row in common, so one product gives them all. */
static void @band_entries(const @data *p, const double *x, double *values) {
  const int n = p->n, width = @earlier(2*p->band + 1, n);
  double *v = (double *)@room(n, sizeof(double)), *out = (double *)@room(n, sizeof(double));
  for (int first = 0; first < width; first++) {
    for (int j = 0; j < n; j++) v[j] = j % width == first;
    @product(p, x, v, out);
    for (int j = 0, k = 0; j < n; j++) {
      const int count = @earlier(p->band + 1, n - j);
      if (v[j] != 0) memcpy(values + k, out + j, sizeof(double)*count);
      k += count;
    }
  }
  free(v);
  free(out);
}`;

const CHECK = `/* f(x) - f* as the integral of the slope from the solution, by the tanh-sinh rule. No constant in f rounds that away. */
static double @integrated_excess(const @data *p, const double *x, double *y, double *g) {
  double excess = 0;
  for (int k = -${LAST_NODE * FINE}; k <= ${LAST_NODE * FINE}; k++) {
    const double t = k/${FINE}.0, pi = 3.141592653589793, share = 1/(1 + exp(-pi*sinh(t)));
    double slope = 0;
    for (int i = 0; i < p->n; i++) y[i] = p->xbar[i] + share*(x[i] - p->xbar[i]);
    @gradient(p, y, g);
    for (int i = 0; i < p->n; i++) slope += g[i]*(x[i] - p->xbar[i]);
    excess += pi*cosh(t)*share*(1 - share)/${FINE}*slope;
  }
  return fabs(excess) <= p->integral_rounding ? 0 : excess;
}

/* Whether x solves the problem: in the box, stationary, near the solution or as good, and at its level. */
static int @check(const @data *p, const double *x) {
  double *g = (double *)@room(p->n, sizeof(double)), *y = (double *)@room(p->n, sizeof(double));
  double excess = @gradient(p, x, g) - p->value, fall = 0, rise = 0, explained = 0;
  int inside = isfinite(excess), same = 1, close_by = 1, settled = 1, short_steps = 1;
  if (p->has_inset) {
    for (int i = 0; i < p->n; i++) y[i] = @min(@max(x[i], p->lower[i] + p->inset[i]), p->upper[i] - p->inset[i]);
    @gradient(p, y, g);
  }
  for (int i = 0; i < p->n; i++) {
    const double d = fabs(x[i] - p->xbar[i]), slope = isinf(g[i]) ? 1e308 : fabs(g[i]);
    const double room = fabs(g[i] > 0 ? x[i] - p->lower[i] : p->upper[i] - x[i]), step = @min(room, slope/p->curvature[i]);
    const int is_settled = slope <= p->slope[i] || room <= p->reach[i];
    inside = inside && p->lower[i] - x[i] <= p->slack[i] && x[i] - p->upper[i] <= p->slack[i];
    same = same && d == 0;
    close_by = close_by && d <= p->radius[i];
    settled = settled && is_settled;
    short_steps = short_steps && (is_settled || step <= p->radius[i]);
    fall += slope*@min(step, p->radius[i]);
    rise += slope*@min(room, p->radius[i]);
    explained += slope*@min(d, room);
  }
  const int stationary = inside && (settled || (short_steps && fall <= p->hidden_fall));
  const int below = inside && -excess > p->refuting + 2*fall;
  if (fabs(excess) <= p->rounding) excess = stationary && p->blind && !close_by ? @integrated_excess(p, x, y, g) : 0;
  free(g);
  free(y);
  const int as_good = fabs(excess) <= p->good_excess + fall && excess/p->radii <= rise;
  return same || below || (stationary && (close_by || as_good) && fabs(excess) <= p->level + p->leverage*explained);
}`;

/** They call the routines of f, and so stand after those. */
export function fixedPartsOf({ problems }: SourceFile): string[] {
  return [
    ...(problems.some(({ outside }) => outside !== 'evaluate') ? [GUARD] : []),
    ...(problems.some(({ hessian }) => hessian.kind === 'band') ? [BAND] : []),
    CHECK,
  ];
}

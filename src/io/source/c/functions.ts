// Each function in C. What libm lacks is written into the file, if the file needs it.
import type { Callable } from '../program/program.js';

/** Stands for the file's name and an underscore, which begin every name that it defines. */
export const OWN = '@';

export const FUNCTIONS: Record<Callable | 'earlier' | 'later', string> = {
  exp: 'exp',
  log: 'log',
  sqrt: 'sqrt',
  sin: 'sin',
  cos: 'cos',
  atan: 'atan',
  tanh: 'tanh',
  abs: 'fabs',
  floor: 'floor',
  cbrt: 'cbrt',
  pow: 'pow',
  min: '@min',
  max: '@max',
  over: '@over',
  log10: 'log10',
  log1p: 'log1p',
  expm1: 'expm1',
  sinh: 'sinh',
  cosh: 'cosh',
  asin: 'asin',
  acos: 'acos',
  atan2: 'atan2',
  softplus: '@softplus',
  logistic: '@logistic',
  erf: 'erf',
  erfc: 'erfc',
  gaussian: '@gaussian',
  lgamma: '@lgamma',
  digamma: '@digamma',
  trigamma: '@trigamma',
  earlier: '@earlier',
  later: '@later',
};

/** By name. Each stands after those that it calls. */
export const HELPERS: Record<string, string> = {
  min: `
/* Unlike fmin, this passes a NaN on. */
static inline double @min(double a, double b) { return a < b || a != a ? a : b; }`,

  max: `
/* Unlike fmax, this passes a NaN on. */
static inline double @max(double a, double b) { return a > b || a != a ? a : b; }`,

  earlier: `
static inline int @earlier(int a, int b) { return a < b ? a : b; }`,

  later: `
static inline int @later(int a, int b) { return a > b ? a : b; }`,

  over: `
/* a/b, but NaN where a huge b makes that underflow, since the chain rule would go on to a wrong number. */
static inline double @over(double a, double b) {
  const double quotient = a*(1/b);
  return fabs(b) > 1e30 && fabs(quotient) < 2.3e-308 && a != 0 ? NAN : quotient;
}`,

  softplus: `
static inline double @softplus(double a) { return (a > 0 ? a : 0) + log1p(exp(-fabs(a))); }`,

  logistic: `
static inline double @logistic(double a) {
  const double tiny = exp(-fabs(a));
  return (a < 0 ? tiny : 1)/(1 + tiny);
}`,

  gaussian: `
static inline double @gaussian(double a) { return exp(-a*a); }`,

  polynomial: `
static inline double @polynomial(const double *coefficients, int count, double t) {
  double sum = 0;
  for (int k = 0; k < count; k++) sum = sum*t + coefficients[k];
  return sum;
}`,

  // The method and its coefficients are those of assembly/programs/gamma.ts.
  lgamma: `
/* libm's writes to a global variable. The zeros at 1 and 2 are factored out, and large numbers take Stirling's series. */
static inline double @lgamma(double a) {
  static const double from_one[24] = {
    -3.3634106716698643e-6, 5.243347943772127e-6, -3.141701075555155e-6, 4.939312310674292e-6,
    -1.1093831935230702e-5, 1.7455601766662794e-5, -2.628414257610881e-5, 4.159729145290115e-5,
    -6.633218881329272e-5, 0.00010565261976836096, -0.00016889233273334643, 0.00027127400224009565,
    -0.0004379952605342461, 0.0007115224750426455, -0.0011644144679247021, 0.0019229161306902386,
    -0.0032120740773551953, 0.005446457844800713, -0.009425622448467657, 0.01679709863118352,
    -0.03130848750101101, 0.06291140107456496, -0.14595989591430608, 0.4831289505409809};
  static const double from_two[16] = {
    3.837296246432096e-8, -1.0230126635728866e-7, 2.3569827439253872e-7, -6.362234576800235e-7,
    1.7455191572239572e-6, -4.787630972874606e-6, 1.3275734431780102e-5, -3.735322293315861e-5,
    0.00010710020772164708, -0.0003150592596629164, 0.0009610979286768733, -0.003095182293326841,
    0.010877001514194715, -0.04480584269738805, 0.2675817993988097, 0.5693657409458384};
  static const double stirling[8] = {
    -3617.0/122400, 1.0/156, -691.0/360360, 1.0/1188, -1.0/1680, 1.0/1260, -1.0/360, 1.0/12};
  double product = 1;
  if (!(a >= 0)) return NAN;
  if (a < 1) return a*(a - 1)*@polynomial(from_one, 24, a - 0.5) - log(a);
  if (a < 2) return (a - 1)*(a - 2)*@polynomial(from_one, 24, a - 1.5);
  if (a >= 12) return (a - 0.5)*(log(a) - 1) + (0.4189385332046727 + @polynomial(stirling, 8, 1/(a*a))/a);
  for (; a >= 3; a--) product *= a - 1;
  return (a - 2)*@polynomial(from_two, 16, a - 2.5) + log(product);
}`,

  digamma: `
/* By the asymptotic series at a + 12, and the recurrence back to a. */
static inline double @digamma(double a) {
  const double b = a + 12, t = 1/(b*b);
  const double series = t*(1.0/12 - t*(1.0/120 - t*(1.0/252 - t*(1.0/240 - t*(1.0/132 - t*(691.0/32760 - t/12))))));
  double steps = 0;
  for (int k = 11; k >= 0; k--) steps += 1/(a + k);
  return a >= 0 ? log(b) - 0.5/b - series - steps : NAN;
}`,

  trigamma: `
/* By the asymptotic series at a + 12, and the recurrence back to a. */
static inline double @trigamma(double a) {
  const double b = a + 12, t = 1/(b*b);
  const double series = t*(1.0/6 - t*(1.0/30 - t*(1.0/42 - t*(1.0/30 - t*(5.0/66 - t*(691.0/2730 - t*7/6))))));
  double total = (1 + 0.5/b + series)/b;
  for (int k = 11; k >= 0; k--) total += 1/((a + k)*(a + k));
  return a >= 0 ? total : NAN;
}`,

  total: `
/* In eight sums, which do not have to wait for each other. */
static inline double @total(const double *terms, int count) {
  double sums[8] = {0, 0, 0, 0, 0, 0, 0, 0}, rest = 0;
  for (; count >= 8; count -= 8, terms += 8)
    for (int k = 0; k < 8; k++) sums[k] += terms[k];
  for (int k = 0; k < count; k++) rest += terms[k];
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7])) + rest;
}`,

  room: `
static inline void *@room(size_t count, size_t size) {
  void *room = calloc(count, size);
  if (room) return room;
  fputs("There is no memory left to evaluate the problem.\\n", stderr);
  abort();
}`,
};

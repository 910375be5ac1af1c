/* As residuals.py. It reads x, v and u of each problem as doubles. The compiler is told HEADER, and NAME for its names. */
#include HEADER

#define JOINED(a, b) a##b
#define NAMED(a, b) JOINED(a, b)

static double *got(int count) {
  double *numbers = (double *)malloc(sizeof(double) * count);
  if (fread(numbers, sizeof(double), count, stdin) != (size_t)count) exit(1);
  return numbers;
}

/* Whatever a function leaves unwritten shows as NaN. */
static double *fresh(int count) { return (double *)memset(malloc(sizeof(double) * count), 255, sizeof(double) * count); }

static void put(const double *values, int count) {
  for (int k = 0; k < count; k++) isnan(values[k]) ? printf(",null") : printf(",%.17g", values[k]);
}

int main(void) {
  for (int k = 0; k < NAMED(NAME, _count); k++) {
    const boxgen_least_squares *fit = &NAMED(NAME, _least_squares)[k];
    const int n = NAMED(NAME, _cases)[k].n, m = fit->m;
    double *x = got(n), *v = got(n), *u = got(m), *out;
    printf("%s[%d", k ? "," : "[", m);
    if (m > 0) {
      printf(",%d", fit->is_linear);
      fit->residuals(x, out = fresh(m)), put(out, m);
      fit->jacobian_vector(x, v, out = fresh(m)), put(out, m);
      fit->jacobian_transpose_vector(x, u, out = fresh(n)), put(out, n);
      for (int i = 0; i <= m; i++) printf(",%d", fit->row_start[i]);
      for (int e = 0; e < fit->row_start[m]; e++) printf(",%d", fit->columns[e]);
      fit->jacobian(x, out = fresh(fit->row_start[m])), put(out, fit->row_start[m]);
    }
    printf("]");
  }
  printf("]\n");
  return 0;
}

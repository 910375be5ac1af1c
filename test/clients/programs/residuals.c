/* residuals SPEC: prints m, whether they are linear, and then at x0: r, J x0, J' r, and J's row starts, columns and values. */
#include "boxgen.h"

static void show(const double *numbers, int count) {
  for (int k = 0; k < count; k++) printf("%.17g\n", numbers[k]);
}

int main(int count, char **words) {
  boxgen_problem p;
  boxgen_matrix jacobian;
  int m, is_linear;
  if (count != 2 || boxgen_open(&p, words[1])) return 2;
  if (boxgen_residuals(&p, p.x0, NULL) != BOXGEN_ERROR) return 3;
  if (boxgen_describe_residuals(&p, &m, &is_linear)) return puts(p.error), 1;

  double *r = (double *)malloc(sizeof(double) * m), *out = (double *)malloc(sizeof(double) * (m + p.n));
  printf("%d\n%d\n", m, is_linear);
  if (boxgen_residuals(&p, p.x0, r) || boxgen_jacobian_vector(&p, p.x0, p.x0, out)) return 4;
  if (boxgen_jacobian_transpose_vector(&p, p.x0, r, out + m) || boxgen_jacobian(&p, p.x0, &jacobian)) return 5;
  show(r, m);
  show(out, m + p.n);
  for (int i = 0; i <= m; i++) printf("%d\n", jacobian.row_start[i]);
  for (int k = 0; k < jacobian.entries; k++) printf("%d\n", jacobian.columns[k]);
  show(jacobian.values, jacobian.entries);
  free(r);
  free(out);
  boxgen_close(&p);
  return 0;
}

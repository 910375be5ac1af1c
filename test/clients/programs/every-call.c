/* Makes every call on the problem of a spec file, and prints a line for each result. */
#include "boxgen.h"

static void show(const char *name, const double *numbers, int count) {
  printf("%s", name);
  for (int i = 0; i < count; i++) printf(" %.17g", numbers[i]);
  printf("\n");
}

static void show_indices(const char *name, const int32_t *indices, int count) {
  printf("%s", name);
  for (int i = 0; i < count; i++) printf(" %d", (int)indices[i]);
  printf("\n");
}

static int make_calls(boxgen_problem *p, double *a, double *b, double *c) {
  const int n = p->n;
  double f;
  boxgen_matrix hessian;
  boxgen_verdict verdict;
  show("lower", p->lower, n);
  show("upper", p->upper, n);
  show("x0", p->x0, n);

  if (boxgen_value(p, p->x0, &f)) return 1;
  show("value", &f, 1);
  if (boxgen_gradient(p, p->x0, a)) return 1;
  show("gradient", a, n);
  if (boxgen_value_and_gradient(p, p->x0, &f, b)) return 1;
  show("bothValue", &f, 1);
  show("bothGradient", b, n);
  if (boxgen_hessian(p, p->x0, &hessian)) return 1;
  if (boxgen_hessian_vector(p, p->x0, a, b)) return 1;
  show("product", b, n);
  if (boxgen_hessian_diagonal(p, p->x0, a)) return 1;
  show("diagonal", a, n);
  show("values", hessian.values, hessian.entries);
  show_indices("columns", hessian.columns, hessian.entries);
  show_indices("rowStart", hessian.row_start, n + 1);

  if (boxgen_solution(p, &f, a, b, c)) return 1;
  show("best", &f, 1);
  f = boxgen_solution_error(p);
  show("error", &f, 1);
  show("xbar", a, n);
  show("lowerMultipliers", b, n);
  show("upperMultipliers", c, n);
  for (int i = 0; i < n; i++) a[i] = p->x0[i] - 20;
  if (boxgen_verify(p, a, "{\"feasibility\": 1000}", &verdict)) return 1;
  const double measures[] = {verdict.value, verdict.projected_gradient_norm, verdict.value_gap, verdict.distance,
                             verdict.infeasibility};
  show(verdict.status, measures, 5);
  if (boxgen_verify(p, p->x0, NULL, &verdict)) return 1;
  printf("explanation %s\n", verdict.explanation);
  return 0;
}

int main(int count, char **words) {
  boxgen_problem p;
  if (count != 2) return 2;
  int failed = words[1][0] == '{' ? boxgen_open(&p, words[1]) : boxgen_open_file(&p, words[1]);
  if (!failed) {
    double *work = (double *)malloc(3 * sizeof(double) * (size_t)p.n);
    failed = make_calls(&p, work, work + p.n, work + 2 * p.n);
    free(work);
  }
  if (failed) puts(p.error);
  boxgen_close(&p);
  return failed;
}

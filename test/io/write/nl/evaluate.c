/* evaluate FILE...: prints what the AMPL Solver Library makes of each file at its start, as a line of JSON. */
#include "asl_pfgh.h"

static void print_list(const char *name, const double *values, int count) {
  printf(",\"%s\":[", name);
  for (int k = 0; k < count; k++) printf("%s%.17g", k ? "," : "", values[k]);
  printf("]");
}

static void evaluate(char *path) {
  ASL *asl = ASL_alloc(ASL_read_pfgh);
  FILE *file = jac0dim(path, strlen(path));
  want_xpi0 = 1;
  pfgh_read(file, ASL_findgroups);
  int n = n_var;
  double *gradient = malloc(n * sizeof(double));
  double *hessian = calloc(n * n, sizeof(double));
  printf("{\"value\":%.17g", objval(0, X0, NULL));
  objgrd(0, X0, gradient, NULL);

  double *entries = malloc((sphsetup(0, 0, 0, 1) + 1) * sizeof(double));
  sphes(entries, 0, NULL, NULL);
  for (int column = 0; column < n; column++) {
    for (int at = sputinfo->hcolstarts[column]; at < sputinfo->hcolstarts[column + 1]; at++) {
      hessian[sputinfo->hrownos[at] * n + column] = entries[at];
    }
  }
  for (int k = 0; k < 2 * n; k++) LUv[k] = LUv[k] < -1e300 ? -1e300 : LUv[k] > 1e300 ? 1e300 : LUv[k];
  print_list("x", X0, n);
  print_list("bounds", LUv, 2 * n);
  print_list("gradient", gradient, n);
  print_list("hessian", hessian, n * n);
  printf("}\n");
}

int main(int count, char **paths) {
  for (int k = 1; k < count; k++) evaluate(paths[k]);
  return 0;
}

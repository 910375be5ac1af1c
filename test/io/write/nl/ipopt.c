/* ipopt STUB -AMPL [NAME=NUMBER ...]: solves STUB.nl and writes STUB.sol,
   as Ipopt's own AMPL program does, which Debian lacks. */
#include "IpStdCInterface.h"
#include "asl_pfgh.h"

static ASL *asl;

static Bool value(Index n, Number *x, Bool is_new, Number *f, UserDataPtr data) {
  *f = objval(0, x, NULL);
  return TRUE;
}

static Bool gradient(Index n, Number *x, Bool is_new, Number *out, UserDataPtr data) {
  objgrd(0, x, out, NULL);
  return TRUE;
}

static Bool hessian(Index n, Number *x, Bool is_new, Number weight, Index m, Number *y, Bool is_new_y, Index count,
                    Index *rows, Index *columns, Number *values, UserDataPtr data) {
  if (values) {
    objval(0, x, NULL);
    sphes(values, -1, &weight, NULL);
    return TRUE;
  }
  for (int column = 0; column < n; column++) {
    for (int at = sputinfo->hcolstarts[column]; at < sputinfo->hcolstarts[column + 1]; at++) {
      rows[at] = column;
      columns[at] = sputinfo->hrownos[at];
    }
  }
  return TRUE;
}

static Bool no_constraints() { return TRUE; }

int main(int count, char **arguments) {
  asl = ASL_alloc(ASL_read_pfgh);
  FILE *file = jac0dim(arguments[1], strlen(arguments[1]));
  want_xpi0 = 1;
  LUv = malloc(n_var * sizeof(double));
  Uvx = malloc(n_var * sizeof(double));
  pfgh_read(file, ASL_findgroups);
  IpoptProblem problem = CreateIpoptProblem(n_var, LUv, Uvx, 0, NULL, NULL, 0, sphsetup(-1, 1, 0, 1), 0, value,
                                            no_constraints, gradient, no_constraints, hessian);
  AddIpoptIntOption(problem, "print_level", 0);
  /* The default from Ipopt 3.14 on. */
  AddIpoptStrOption(problem, "honor_original_bounds", "no");
  for (int k = 3; k < count; k++) {
    char *name = strtok(arguments[k], "=");
    if (!AddIpoptNumOption(problem, name, atof(strtok(NULL, "=")))) return 1;
  }
  solve_result_num = IpoptSolve(problem, X0, NULL, NULL, NULL, NULL, NULL, NULL) == Solve_Succeeded ? 0 : 500;
  amplflag = 1;
  write_sol(solve_result_num == 0 ? "Ipopt: Optimal Solution Found" : "Ipopt: Failed", X0, NULL, NULL);
  return 0;
}

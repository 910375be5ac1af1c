/* Ipopt with exact sparse Hessians as a solver for "boxgen bench". docs/protocol.md has the commands. */
#include <IpStdCInterface.h>
#include <IpoptConfig.h>

#include "boxgen.h"

typedef struct {
  boxgen_problem problem;
  boxgen_matrix hessian;
  int iterations;
} Run;

static Bool value(int n, double *x, Bool is_new, double *f, UserDataPtr run) {
  (void)n, (void)is_new;
  return boxgen_value(&((Run *)run)->problem, x, f) == BOXGEN_OK;
}

static Bool gradient(int n, double *x, Bool is_new, double *g, UserDataPtr run) {
  (void)n, (void)is_new;
  return boxgen_gradient(&((Run *)run)->problem, x, g) == BOXGEN_OK;
}

/* Ipopt asks once for the pattern, with no values, and from then on for the values. */
static Bool hessian(int n, double *x, Bool is_new, double factor, int m, double *lambda, Bool is_new_lambda,
                    int entries, int *rows, int *columns, double *values, UserDataPtr data) {
  (void)is_new, (void)m, (void)lambda, (void)is_new_lambda;
  Run *run = (Run *)data;
  if (values) {
    if (boxgen_hessian(&run->problem, x, &run->hessian)) return FALSE;
    for (int k = 0; k < entries; k++) values[k] = factor * run->hessian.values[k];
    return TRUE;
  }
  for (int row = 0; row < n; row++) {
    for (int k = run->hessian.row_start[row]; k < run->hessian.row_start[row + 1]; k++) {
      rows[k] = row;
      columns[k] = run->hessian.columns[k];
    }
  }
  return TRUE;
}

/* Ipopt wants these two even though there are only bounds. */
static Bool constraints(int n, double *x, Bool is_new, int m, double *g, UserDataPtr run) {
  (void)n, (void)x, (void)is_new, (void)m, (void)g, (void)run;
  return TRUE;
}

static Bool jacobian(int n, double *x, Bool is_new, int m, int entries, int *rows, int *columns,
                     double *values, UserDataPtr run) {
  (void)n, (void)x, (void)is_new, (void)m, (void)entries, (void)rows, (void)columns, (void)values, (void)run;
  return TRUE;
}

static Bool count_iteration(int mode, int iteration, double f, double primal, double dual, double mu, double step,
                            double regularisation, double dual_length, double primal_length, int trials,
                            UserDataPtr run) {
  (void)mode, (void)f, (void)primal, (void)dual, (void)mu, (void)step, (void)regularisation;
  (void)dual_length, (void)primal_length, (void)trials;
  ((Run *)run)->iterations = iteration;
  return TRUE;
}

static void set_options(IpoptProblem ipopt, const boxgen_problem *p) {
  AddIpoptIntOption(ipopt, "print_level", 0);
  AddIpoptIntOption(ipopt, "max_iter", p->max_evaluations);
  AddIpoptNumOption(ipopt, "tol", p->tolerance);
  /* "tol" applies to a scaled problem, and this to the problem itself. */
  AddIpoptNumOption(ipopt, "dual_inf_tol", p->tolerance);
  /* At a degenerate bound, the distance and the multiplier are both about the root of their product. */
  AddIpoptNumOption(ipopt, "compl_inf_tol", p->tolerance * p->tolerance);
  /* By default Ipopt widens the box a little, and evaluates outside it. */
  AddIpoptNumOption(ipopt, "bound_relax_factor", 0);
}

/* Ipopt moves a bound that a point comes too close to. 3.11 brings its answer back into the box, and 3.14 does not. */
static void project(const boxgen_problem *p, double *x) {
  for (int i = 0; i < p->n; i++) {
    if (x[i] < p->lower[i]) x[i] = p->lower[i];
    if (x[i] > p->upper[i]) x[i] = p->upper[i];
  }
}

/* Lower minus upper, written over the lower ones. A run that broke down may have no finite ones. */
static int report_multipliers(boxgen_problem *p, double *lower, const double *upper) {
  for (int i = 0; i < p->n; i++) {
    lower[i] -= upper[i];
    if (!isfinite(lower[i])) return BOXGEN_OK;
  }
  return boxgen_report_multipliers(p, lower);
}

static int give_up(boxgen_problem *p, const char *cause) {
  fprintf(stderr, "%s\n", cause);
  boxgen_close(p);
  return 1;
}

int main(void) {
  Run run;
  boxgen_problem *p = &run.problem;
  int status = boxgen_connect(p);
  if (status == BOXGEN_OK) status = boxgen_report_version(p, "Ipopt " IPOPT_VERSION);
  while (status == BOXGEN_OK) {
    /* The pattern comes with a Hessian, and so costs one evaluation. */
    if (boxgen_hessian(p, p->x0, &run.hessian)) return give_up(p, p->error);

    IpoptProblem ipopt = CreateIpoptProblem(p->n, p->lower, p->upper, 0, NULL, NULL, 0, run.hessian.entries, 0, value,
                                            constraints, gradient, jacobian, hessian);
    if (!ipopt) return give_up(p, "Ipopt refused the problem.");
    set_options(ipopt, p);
    SetIntermediateCallback(ipopt, count_iteration);
    run.iterations = 0;
    double *x = p->x0;
    double *multipliers = (double *)calloc(2 * (size_t)p->n, sizeof(double));
    if (!multipliers) return give_up(p, "There is no memory for the multipliers.");
    const int ending = IpoptSolve(ipopt, x, NULL, NULL, NULL, multipliers, multipliers + p->n, &run);
    FreeIpoptProblem(ipopt);
    project(p, x);

    char message[sizeof p->error + 64];
    snprintf(message, sizeof message, "Ipopt returned %d.%s%s", ending, *p->error ? " " : "", p->error);
    status = report_multipliers(p, multipliers, multipliers + p->n);
    free(multipliers);
    if (status || boxgen_report_count(p, "iterations", run.iterations)) return give_up(p, p->error);
    status = boxgen_finish_and_next(p, x, ending == Solve_Succeeded || ending == Solved_To_Acceptable_Level, message);
  }
  if (status != BOXGEN_NO_MORE) return give_up(p, p->error);
  boxgen_close(p);
  return 0;
}

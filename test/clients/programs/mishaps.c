/* Meets failures, and prints the status, the result and the message of each. */
#define _POSIX_C_SOURCE 200809L
#include "boxgen.h"

static void evaluate(boxgen_problem *p, const double *x) {
  double f = 0;
  const int status = boxgen_value(p, x, &f);
  printf("%d %s %s\n", status, isnan(f) ? "NaN" : "number", status ? p->error : "");
  fflush(stdout);
}

static void with_own_server(void) {
  boxgen_problem p;
  siginfo_t ended;
  if (boxgen_open(&p, "{\"base\": \"wood\"}")) return;
  evaluate(&p, NULL);

  if (fork() == 0) {
    evaluate(&p, p.x0);
    boxgen_close(&p);
    _exit(0);
  }
  wait(NULL);
  evaluate(&p, p.x0);

  kill((pid_t)p.server_, SIGKILL);
  waitid(P_PID, (id_t)p.server_, &ended, WEXITED | WNOWAIT);
  evaluate(&p, p.x0);
  boxgen_close(&p);
  boxgen_close(&p);
  evaluate(&p, p.x0);
}

static void as_solver(void) {
  boxgen_problem p;
  char message[200];
  double f;
  int status = boxgen_connect(&p);
  if (status) {
    puts(p.error);
    return;
  }
  printf("%d %.17g %d %s\n", p.n, p.tolerance, p.max_evaluations, p.json);
  fflush(stdout);
  while (!status) status = boxgen_value(&p, p.x0, &f);
  snprintf(message, sizeof message, "\"%d\"\\\n\xc3\xa9 %g %d", status, p.tolerance, p.max_evaluations);
  boxgen_finish(&p, p.x0, 0, message);
  boxgen_close(&p);
}

int main(int count, char **words) {
  signal(SIGPIPE, SIG_DFL);
  if (count > 1 && !strcmp(words[1], "solver")) as_solver();
  else with_own_server();
  return 0;
}

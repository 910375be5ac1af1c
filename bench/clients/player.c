/* player SPEC FOLDER CORES: as player.py, for the C client. */
#define _GNU_SOURCE
#include <sched.h>
#include <time.h>

#include "boxgen.h"

enum { SAMPLES = 5 };

static void fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  exit(1);
}

/* The last core, which is the one that JAX gets. The server inherits it. */
static void keep_to_one_core(void) {
#ifdef __linux__
  cpu_set_t cores;
  int last = CPU_SETSIZE - 1;
  if (sched_getaffinity(0, sizeof cores, &cores)) fail("The cores are not known.");
  while (!CPU_ISSET(last, &cores)) last--;
  CPU_ZERO(&cores);
  CPU_SET(last, &cores);
  if (sched_setaffinity(0, sizeof cores, &cores)) fail("The core cannot be chosen.");
#endif
}

static double *read_doubles(const char *folder, const char *name, size_t count) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "rb");
  double *doubles = malloc(count * sizeof *doubles);
  if (!file || !doubles || fread(doubles, sizeof *doubles, count, file) != count) fail("An array cannot be read.");
  fclose(file);
  return doubles;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e9 * time.tv_sec + time.tv_nsec;
}

static double sample(boxgen_problem *p, const double *x, double *value, double *gradient) {
  const double start = now();
  int calls = 0;
  for (; now() - start < 1e6; calls++) {
    if (boxgen_value_and_gradient(p, x, value, gradient)) fail(p->error);
  }
  return (now() - start) / calls;
}

static int ascending(const void *a, const void *b) {
  const double difference = *(const double *)a - *(const double *)b;
  return (difference > 0) - (difference < 0);
}

int main(int count, char **words) {
  boxgen_problem p;
  char line[256];
  if (count != 4) fail("It takes SPEC FOLDER CORES.");
  if (!strcmp(words[3], "one")) keep_to_one_core();
  if (boxgen_open(&p, words[1])) fail(p.error);

  const double *x = read_doubles(words[2], "x", p.n);
  const double *right_value = read_doubles(words[2], "value", 1);
  const double *right_gradient = read_doubles(words[2], "gradient", p.n);
  double *gradient = calloc(p.n, sizeof *gradient);
  while (fgets(line, sizeof line, stdin)) {
    double samples[SAMPLES];
    double value = NAN;
    for (int k = 0; k < SAMPLES; k++) samples[k] = sample(&p, x, &value, gradient);
    if (value != *right_value || memcmp(gradient, right_gradient, p.n * sizeof *gradient)) {
      fail("The C client's results differ from the library's.");
    }
    qsort(samples, SAMPLES, sizeof *samples, ascending);
    printf("%.0f\n", samples[SAMPLES / 2]);
    fflush(stdout);
  }
  boxgen_close(&p);
  return 0;
}

/* A client for boxgen's problems, in C99 or C++, for POSIX systems and Windows. Include it; there is nothing to link.
 * docs/protocol.md is the manual. MIT licence, like the rest of boxgen.
 *
 *     boxgen_problem p;
 *     double f;
 *     if (boxgen_open(&p, "{\"base\": \"genrose\", \"n\": 1000}") || boxgen_value(&p, p.x0, &f)) puts(p.error);
 *     boxgen_close(&p);
 *
 * Every call but boxgen_close returns a status, and none aborts. An evaluation that fails leaves NaN in its results.
 * Vectors have n entries. A problem serves one thread at a time, and only the process that opened it.
 * Names that end in an underscore are private.
 */
#ifndef BOXGEN_H
#define BOXGEN_H

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#include <io.h>
#include <process.h>
#include <windows.h>
#else
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

/* boxgen_fortran.c defines this as nothing, so that Fortran has symbols to link to. */
#ifndef BOXGEN_LINKAGE_
#define BOXGEN_LINKAGE_ static inline
#endif

#ifdef __cplusplus
extern "C" {
#endif

enum { BOXGEN_OK = 0, BOXGEN_ERROR = 1, BOXGEN_BUDGET_EXHAUSTED = 2, BOXGEN_NO_MORE = 3 };

/* boxgen.f90 repeats the layout of these three structs. */

typedef struct boxgen_problem {
  int n;
  double *lower; /* An absent bound is infinite. */
  double *upper;
  double *x0;
  double tolerance;    /* For the projected gradient. Under "boxgen bench" only; otherwise 0. */
  int max_evaluations; /* Likewise. At most INT_MAX. */
  char *json;          /* The whole reply to Hello. */
  char error[1024];    /* The cause of the latest failure. */

  int reader_;
  int writer_;
  long owner_;  /* The process that may use the connection, or 0 if there is none. */
  long server_; /* The process that boxgen_open started, or 0. */
  char *reply_;
  size_t reply_bytes_;
  char *hessian_;
  char *verdict_;
  char *shared_; /* The map of the shared file, or NULL if vectors go through the pipe. */
  size_t shared_bytes_;
  int shared_file_;
  int m_; /* The number of residuals, once it has been asked for. */
  char *jacobian_;
} boxgen_problem;

/* A Jacobian, or a Hessian's lower triangle, in compressed rows with indices from 0. The pattern is the same for every x. */
typedef struct boxgen_matrix {
  int entries;
  const double *values;
  const int32_t *columns;
  const int32_t *row_start; /* One more than there are rows. */
} boxgen_matrix;

typedef struct boxgen_verdict {
  char status[64]; /* "solved" if the point is. */
  double value;
  double projected_gradient_norm;
  double value_gap;
  double distance;
  double infeasibility;
  const char *json;      /* The whole verdict. */
  char explanation[512]; /* A sentence or two on what is wrong with the point. */
} boxgen_verdict;

/* These two start "boxgen serve": the program that BOXGEN_COMMAND names, or else boxgen on the PATH. Node runs a .js.
 * It evaluates a large problem with as many threads as BOXGEN_THREADS says: a number, or auto. */
BOXGEN_LINKAGE_ int boxgen_open(boxgen_problem *p, const char *spec_json);
BOXGEN_LINKAGE_ int boxgen_open_file(boxgen_problem *p, const char *path);
/* For a solver that "boxgen bench" has started. From here on, standard output goes to standard error,
 * and SIGPIPE is ignored. */
BOXGEN_LINKAGE_ int boxgen_connect(boxgen_problem *p);
/* Frees all that the problem owns. It is safe after a failure to open, and a second time. */
BOXGEN_LINKAGE_ void boxgen_close(boxgen_problem *p);

BOXGEN_LINKAGE_ int boxgen_value(boxgen_problem *p, const double *x, double *value);
BOXGEN_LINKAGE_ int boxgen_gradient(boxgen_problem *p, const double *x, double *gradient);
BOXGEN_LINKAGE_ int boxgen_value_and_gradient(boxgen_problem *p, const double *x, double *value, double *gradient);
BOXGEN_LINKAGE_ int boxgen_hessian_vector(boxgen_problem *p, const double *x, const double *v, double *product);
BOXGEN_LINKAGE_ int boxgen_hessian_diagonal(boxgen_problem *p, const double *x, double *diagonal);
/* The problem owns the arrays, until the next boxgen_hessian. After a failure they are NULL. */
BOXGEN_LINKAGE_ int boxgen_hessian(boxgen_problem *p, const double *x, boxgen_matrix *hessian);

/* Where f is the sum of the squares of m residuals. Otherwise it fails, and p->error names what is in the way.
 * Either result may be NULL. The four calls below need this one first. The residuals, and u, have m entries. */
BOXGEN_LINKAGE_ int boxgen_describe_residuals(boxgen_problem *p, int *m, int *is_linear);
BOXGEN_LINKAGE_ int boxgen_residuals(boxgen_problem *p, const double *x, double *residuals);
/* The problem owns the arrays, until the next boxgen_jacobian. After a failure they are NULL. */
BOXGEN_LINKAGE_ int boxgen_jacobian(boxgen_problem *p, const double *x, boxgen_matrix *jacobian);
BOXGEN_LINKAGE_ int boxgen_jacobian_vector(boxgen_problem *p, const double *x, const double *v, double *product);
BOXGEN_LINKAGE_ int boxgen_jacobian_transpose_vector(boxgen_problem *p, const double *x, const double *u,
                                                     double *product);

/* Not under "boxgen bench". The tolerances may be NULL. The problem owns verdict->json, until the next verdict. */
BOXGEN_LINKAGE_ int boxgen_verify(boxgen_problem *p, const double *x, const char *tolerances_json,
                                  boxgen_verdict *verdict);
/* Not under "boxgen bench". Any of the results may be NULL. */
BOXGEN_LINKAGE_ int boxgen_solution(boxgen_problem *p, double *value, double *x, double *lower_multipliers,
                                    double *upper_multipliers);
/* A bound on how far any variable of the solution is from the true one, as a share of its size.
 * Infinite if there is none, and NaN under "boxgen bench". */
BOXGEN_LINKAGE_ double boxgen_solution_error(const boxgen_problem *p);
/* These three add to the record of a run, and come before boxgen_finish. The multipliers are lower minus upper.
 * A count is one of the solver's own numbers, such as its "iterations". A malformed one fails the run. */
BOXGEN_LINKAGE_ int boxgen_report_multipliers(boxgen_problem *p, const double *multipliers);
BOXGEN_LINKAGE_ int boxgen_report_count(boxgen_problem *p, const char *name, double count);
BOXGEN_LINKAGE_ int boxgen_report_version(boxgen_problem *p, const char *version);
/* Hands in the answer, with the solver's own opinion of it. "boxgen bench" then ends the process. */
BOXGEN_LINKAGE_ int boxgen_finish(boxgen_problem *p, const double *x, int success, const char *message);
/* The same, but then replaces the problem by the next, so that "boxgen hunt" and "boxgen bench --reuse" need not start
 * a process for each. The old arrays are freed. Returns BOXGEN_NO_MORE if there is no next problem. */
BOXGEN_LINKAGE_ int boxgen_finish_and_next(boxgen_problem *p, const double *x, int success, const char *message);

/* ---- Reading JSON ---- */

/* Where the string whose opening quote is at `text` ends. */
static inline const char *boxgen_after_string_(const char *text) {
  for (text++; *text && *text != '"'; text++) {
    if (*text == '\\' && text[1]) text++;
  }
  return *text ? text + 1 : text;
}

/* The value of a key of the outermost object, or NULL. Objects within it may have keys of the same name. */
static inline const char *boxgen_find_(const char *json, const char *key) {
  const size_t length = strlen(key);
  int depth = 0;
  while (*json) {
    if (*json == '"') {
      const char *name = json + 1;
      json = boxgen_after_string_(json);
      if (depth == 1 && *json == ':' && !strncmp(name, key, length) && name + length + 1 == json) return json + 1;
    } else {
      depth += *json == '{' || *json == '[';
      depth -= *json == '}' || *json == ']';
      json++;
    }
  }
  return NULL;
}

/* Copies a string that holds no escapes. Empty if the key has none. */
static inline void boxgen_text_(const char *json, const char *key, char *out, size_t size) {
  const char *quoted = boxgen_find_(json, key);
  const char *text = quoted && *quoted == '"' ? quoted + 1 : "";
  snprintf(out, size, "%.*s", (int)strcspn(text, "\""), text);
}

/* NaN if the key has no number. Infinities and NaN come as strings, which strtod can read. */
static inline double boxgen_number_(const char *json, const char *key) {
  const char *text = boxgen_find_(json, key);
  char local[64];
  char *end;
  if (!text) return NAN;
  text += *text == '"';

  /* strtod wants the decimal point of the program's locale. */
  const int length = (int)strcspn(text, ",}\"");
  const int whole = (int)strcspn(text, ".,}\"");
  const int has_point = whole < length;
  const char *point = has_point ? localeconv()->decimal_point : "";
  snprintf(local, sizeof local, "%.*s%s%.*s", whole, text, point, length - whole - has_point, text + whole + has_point);
  const double number = strtod(local, &end);
  return end == local ? NAN : number;
}

/* ---- The system ---- */

static inline int boxgen_ends_in_(const char *text, const char *ending) {
  return strlen(text) >= strlen(ending) && !strcmp(text + strlen(text) - strlen(ending), ending);
}

/* The most bytes for one read or write, which some systems count in an int. */
static inline unsigned boxgen_portion_(size_t count) {
  return count < (1u << 30) ? (unsigned)count : 1u << 30;
}

#ifndef _WIN32

extern char **environ;

/* A copy that is none of the standard streams, and that programs started later do not inherit. */
static inline int boxgen_private_copy_(int descriptor) {
  const int copy = fcntl(descriptor, F_DUPFD, 3);
  if (copy >= 0) fcntl(copy, F_SETFD, FD_CLOEXEC);
  return copy;
}

/* Sockets, because only they can be written to without the risk of SIGPIPE. Returns 0 or an errno. */
static inline int boxgen_socket_pair_(int ends[2]) {
  int pair[2];
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, pair) < 0) return errno;
  int failure = 0;
  for (int k = 0; k < 2; k++) {
    ends[k] = boxgen_private_copy_(pair[k]);
    if (ends[k] < 0) failure = errno;
    close(pair[k]);
  }
  return failure;
}

/* Returns 0 or an errno. No shell is involved, so the words stay as they are. */
static inline int boxgen_spawn_(pid_t *server, const char *const words[], int input, int output) {
  posix_spawn_file_actions_t actions;
  posix_spawnattr_t attributes;
  int failure = posix_spawn_file_actions_init(&actions);
  if (failure) return failure;

  failure = posix_spawnattr_init(&attributes);
  if (!failure) {
    /* A Ctrl-C goes to the terminal's whole process group, so the server gets a group of its own. */
    failure = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    if (!failure) failure = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    if (!failure) failure = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!failure) failure = posix_spawnp(server, words[0], &actions, &attributes, (char *const *)words, environ);
    posix_spawnattr_destroy(&attributes);
  }
  posix_spawn_file_actions_destroy(&actions);
  return failure;
}

/* Starts the server, and fills in its process and the two ends. Returns NULL, or else the cause. */
static inline const char *boxgen_launch_(boxgen_problem *p, const char *const words[]) {
  int requests[2] = {-1, -1};
  int replies[2] = {-1, -1};
  pid_t server = 0;

  int failure = boxgen_socket_pair_(requests);
  if (!failure) failure = boxgen_socket_pair_(replies);
  if (!failure) failure = boxgen_spawn_(&server, words, requests[1], replies[1]);
  if (requests[1] >= 0) close(requests[1]);
  if (replies[1] >= 0) close(replies[1]);
  if (failure) {
    if (requests[0] >= 0) close(requests[0]);
    if (replies[0] >= 0) close(replies[0]);
    return strerror(failure);
  }

  p->writer_ = requests[0];
  p->reader_ = replies[0];
  p->server_ = (long)server;
  return NULL;
}

static inline long boxgen_own_process_(void) { return (long)getpid(); }
static inline int boxgen_has_terminal_(void) { return isatty(STDIN_FILENO); }

/* Keeps standard input and output for the protocol. Returns 0 if it cannot. */
static inline int boxgen_take_streams_(boxgen_problem *p) {
  signal(SIGPIPE, SIG_IGN);
  p->reader_ = boxgen_private_copy_(STDIN_FILENO);
  p->writer_ = boxgen_private_copy_(STDOUT_FILENO);
  return p->reader_ >= 0 && p->writer_ >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
}

static inline long boxgen_write_some_(const boxgen_problem *p, const char *bytes, size_t count) {
  if (p->server_) return (long)send(p->writer_, bytes, boxgen_portion_(count), MSG_NOSIGNAL);
  return (long)write(p->writer_, bytes, boxgen_portion_(count));
}

static inline long boxgen_read_some_(const boxgen_problem *p, char *bytes, size_t count) {
  return (long)read(p->reader_, bytes, boxgen_portion_(count));
}

static inline void boxgen_hang_up_(const boxgen_problem *p) {
  const int ends_server = p->server_ && p->owner_ == boxgen_own_process_();
  /* Unlike close, this reaches the server even if a forked child holds the sockets too. */
  if (ends_server) {
    shutdown(p->reader_, SHUT_RDWR);
    shutdown(p->writer_, SHUT_RDWR);
  }
  close(p->reader_);
  close(p->writer_);
  while (ends_server && waitpid((pid_t)p->server_, NULL, 0) < 0 && errno == EINTR) continue;
}

#if defined(__linux__) && !defined(MADV_NORMAL)
int madvise(void *start, size_t bytes, int advice); /* Strict C hides it. */
#endif

/* With them, the server reads and writes the file about three times as fast. Linux may refuse, which does no harm. */
static inline void boxgen_ask_for_huge_pages_(int file, size_t bytes) {
#ifdef __linux__
  enum { HUGE_PAGE = 1 << 21, COLLAPSE = 25 };
  if (bytes < HUGE_PAGE) return;
  /* It takes a map that starts at a huge page. A longer map finds room for that. */
  void *room = mmap(NULL, bytes + HUGE_PAGE, PROT_READ, MAP_SHARED, file, 0);
  if (room == MAP_FAILED) return;
  munmap(room, bytes + HUGE_PAGE);
  const uintptr_t aligned = ((uintptr_t)room + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
  void *start = mmap((void *)aligned, bytes, PROT_READ, MAP_SHARED, file, 0);
  if (start == MAP_FAILED) return;
  madvise(start, bytes, COLLAPSE);
  munmap(start, bytes);
#else
  (void)file, (void)bytes;
#endif
}

/* Maps the file that the server has offered, if `path` leads to it. On another machine it does not. */
static inline void boxgen_map_(boxgen_problem *p, const char *path, size_t bytes, const char *token) {
  struct stat found;
  if (stat(path, &found) || !S_ISREG(found.st_mode) || found.st_nlink != 0 || (size_t)found.st_size != bytes) return;
  const int opened = open(path, O_RDWR);
  if (opened < 0) return;
  const int file = boxgen_private_copy_(opened);
  close(opened);
  if (file < 0) return;

  void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (memory != MAP_FAILED && *token && !memcmp(memory, token, strlen(token))) {
    boxgen_ask_for_huge_pages_(file, bytes);
    p->shared_ = (char *)memory;
    p->shared_bytes_ = bytes;
    p->shared_file_ = file;
    return;
  }
  if (memory != MAP_FAILED) munmap(memory, bytes);
  close(file);
}

static inline void boxgen_unmap_(boxgen_problem *p) {
  if (!p->shared_) return;
  munmap(p->shared_, p->shared_bytes_);
  close(p->shared_file_);
  p->shared_ = NULL;
}

/* Reads the start of the shared file, which a long reply has made longer than the map. Returns 0 if it cannot. */
static inline int boxgen_read_shared_(const boxgen_problem *p, char *bytes, size_t count) {
  if (lseek(p->shared_file_, 0, SEEK_SET) != 0) return 0;
  while (count > 0) {
    const long received = (long)read(p->shared_file_, bytes, boxgen_portion_(count));
    if (received < 0 && errno == EINTR) continue;
    if (received <= 0) return 0;
    bytes += received;
    count -= (size_t)received;
  }
  return 1;
}

#else /* The same for Windows, where the two ends and the server are handles. Those fit in 32 bits. */

enum { BOXGEN_LONGEST_PATH_ = 4096, BOXGEN_LONGEST_LINE_ = 32768 };

/* Adds a word in quotes, as a program's start-up code reads them. Returns 0 if the line is full. */
static inline int boxgen_add_word_(char *line, const char *word) {
  size_t length = strlen(line);
  size_t backslashes = 0;
  if (length + 2 * strlen(word) + 4 > BOXGEN_LONGEST_LINE_) return 0;
  line[length++] = '"';
  for (;; word++) {
    /* Backslashes are doubled before a quote, the closing one too. */
    size_t escapes = *word == '"' ? backslashes + 1 : *word ? 0 : backslashes;
    for (; escapes > 0; escapes--) line[length++] = '\\';
    if (!*word) break;
    backslashes = *word == '\\' ? backslashes + 1 : 0;
    line[length++] = *word;
  }
  memcpy(line + length, "\" ", 3);
  return 1;
}

/* The script that npm's boxgen.cmd would run. A batch file would take parts of a path for commands. */
static inline int boxgen_npm_script_(const char *command, char *script) {
  const char *const places[] = {"node_modules\\boxgen\\dist\\cli.js", "..\\boxgen\\dist\\cli.js"};
  char *name = NULL;
  const DWORD length = SearchPathA(getenv("PATH"), command, ".cmd", BOXGEN_LONGEST_PATH_ - 64, script, &name);
  if (length == 0 || length >= BOXGEN_LONGEST_PATH_ - 64 || !name || _stricmp(name, "boxgen.cmd")) return 0;
  for (int k = 0; k < 2; k++) {
    memcpy(name, places[k], strlen(places[k]) + 1);
    if (GetFileAttributesA(script) != INVALID_FILE_ATTRIBUTES) return 1;
  }
  return 0;
}

/* Returns NULL, or else the cause. */
static inline const char *boxgen_command_line_(char *line, const char *const words[]) {
  char script[BOXGEN_LONGEST_PATH_];
  const char *extension = strrchr(words[0], '.');
  int fits = 1;
  *line = '\0';
  if (boxgen_npm_script_(words[0], script)) {
    fits = boxgen_add_word_(line, "node") && boxgen_add_word_(line, script);
    words++;
  } else if (extension && (!_stricmp(extension, ".cmd") || !_stricmp(extension, ".bat"))) {
    return "It is a batch file, and not boxgen's cli.js";
  }
  for (; *words; words++) fits = fits && boxgen_add_word_(line, *words);
  return fits ? NULL : "The command is too long";
}

static inline HANDLE boxgen_copy_(HANDLE handle, BOOL is_inherited) {
  HANDLE copy = NULL;
  DuplicateHandle(GetCurrentProcess(), handle, GetCurrentProcess(), &copy, 0, is_inherited, DUPLICATE_SAME_ACCESS);
  return copy;
}

/* Returns the process, or NULL. */
static inline HANDLE boxgen_spawn_(char *line, HANDLE input, HANDLE output) {
  STARTUPINFOA start;
  PROCESS_INFORMATION server;
  memset(&start, 0, sizeof start);
  start.cb = sizeof start;
  start.dwFlags = STARTF_USESTDHANDLES;
  start.hStdInput = boxgen_copy_(input, TRUE);
  start.hStdOutput = boxgen_copy_(output, TRUE);
  start.hStdError = boxgen_copy_(GetStdHandle(STD_ERROR_HANDLE), TRUE);
  /* In a group of its own, the server is not reached by a Ctrl-C. */
  const BOOL runs = CreateProcessA(NULL, line, NULL, NULL, TRUE, CREATE_NEW_PROCESS_GROUP, NULL, NULL, &start, &server);
  CloseHandle(start.hStdInput);
  CloseHandle(start.hStdOutput);
  CloseHandle(start.hStdError);
  if (!runs) return NULL;
  CloseHandle(server.hThread);
  return server.hProcess;
}

static inline const char *boxgen_launch_(boxgen_problem *p, const char *const words[]) {
  enum { PIPE_BYTES = 1 << 16 };
  char line[BOXGEN_LONGEST_LINE_];
  HANDLE input = NULL, writer = NULL, reader = NULL, output = NULL;
  const char *failure = boxgen_command_line_(line, words);
  if (failure) return failure;

  const int has_pipes = CreatePipe(&input, &writer, NULL, PIPE_BYTES) && CreatePipe(&reader, &output, NULL, PIPE_BYTES);
  const HANDLE server = has_pipes ? boxgen_spawn_(line, input, output) : NULL;
  CloseHandle(input);
  CloseHandle(output);
  if (!server) {
    CloseHandle(writer);
    CloseHandle(reader);
    return has_pipes ? "No such file, or it is no program" : "Windows would not make a pipe";
  }

  p->writer_ = HandleToLong(writer);
  p->reader_ = HandleToLong(reader);
  p->server_ = HandleToLong(server);
  return NULL;
}

static inline long boxgen_own_process_(void) { return (long)_getpid(); }
static inline int boxgen_has_terminal_(void) { return _isatty(0); }

static inline int boxgen_take_streams_(boxgen_problem *p) {
  p->reader_ = HandleToLong(boxgen_copy_(GetStdHandle(STD_INPUT_HANDLE), FALSE));
  p->writer_ = HandleToLong(boxgen_copy_(GetStdHandle(STD_OUTPUT_HANDLE), FALSE));
  return p->reader_ && p->writer_ && _dup2(2, 1) == 0;
}

static inline long boxgen_write_some_(const boxgen_problem *p, const char *bytes, size_t count) {
  DWORD sent = 0;
  return WriteFile(LongToHandle(p->writer_), bytes, boxgen_portion_(count), &sent, NULL) ? (long)sent : 0;
}

static inline long boxgen_read_some_(const boxgen_problem *p, char *bytes, size_t count) {
  DWORD received = 0;
  return ReadFile(LongToHandle(p->reader_), bytes, boxgen_portion_(count), &received, NULL) ? (long)received : 0;
}

static inline void boxgen_hang_up_(const boxgen_problem *p) {
  CloseHandle(LongToHandle(p->reader_));
  CloseHandle(LongToHandle(p->writer_));
  if (!p->server_) return;
  WaitForSingleObject(LongToHandle(p->server_), INFINITE);
  CloseHandle(LongToHandle(p->server_));
}

/* Windows has no shared file. */
static inline void boxgen_map_(boxgen_problem *p, const char *path, size_t bytes, const char *token) {
  (void)p, (void)path, (void)bytes, (void)token;
}

static inline void boxgen_unmap_(boxgen_problem *p) { (void)p; }

static inline int boxgen_read_shared_(const boxgen_problem *p, char *bytes, size_t count) {
  (void)p, (void)bytes, (void)count;
  return 0;
}

#endif

/* ---- Frames ---- */

enum {
  BOXGEN_HELLO_ = 0,
  BOXGEN_DESCRIBE_ = 1,
  BOXGEN_VALUE_ = 2,
  BOXGEN_GRADIENT_ = 3,
  BOXGEN_VALUE_AND_GRADIENT_ = 4,
  BOXGEN_HESSIAN_VECTOR_ = 5,
  BOXGEN_HESSIAN_DIAGONAL_ = 6,
  BOXGEN_HESSIAN_ = 7,
  BOXGEN_VERIFY_ = 8,
  BOXGEN_SOLUTION_ = 9,
  BOXGEN_FINISH_ = 10,
  BOXGEN_SHARE_ = 18,
  BOXGEN_CONFIRM_ = 19,
  BOXGEN_MULTIPLIERS_ = 20,
  BOXGEN_TELL_ = 21,
  BOXGEN_LEAST_SQUARES_ = 22,
  BOXGEN_RESIDUALS_ = 23,
  BOXGEN_JACOBIAN_ = 24,
  BOXGEN_JACOBIAN_VECTOR_ = 25,
  BOXGEN_JACOBIAN_TRANSPOSE_VECTOR_ = 26,
  BOXGEN_SHARED_ = 128 /* Added to the code of a request whose vectors are in the shared file. */
};

static inline int boxgen_fail_(boxgen_problem *p, const char *message) {
  snprintf(p->error, sizeof p->error, "%s", message);
  return BOXGEN_ERROR;
}

static inline void boxgen_disconnect_(boxgen_problem *p) {
  if (!p->owner_) return;
  boxgen_hang_up_(p);
  p->owner_ = 0;
  p->server_ = 0;
}

/* For failures after which a reply could be taken for that of another request. */
static inline int boxgen_break_(boxgen_problem *p, const char *message) {
  boxgen_disconnect_(p);
  return boxgen_fail_(p, message);
}

static inline int boxgen_lost_(boxgen_problem *p) {
  if (p->server_) return boxgen_break_(p, "The boxgen process has ended.");
  return boxgen_break_(p, "The connection has ended. Was this solver started by \"boxgen bench\"?");
}

static inline int boxgen_garbled_(boxgen_problem *p) {
  return boxgen_break_(p, "The reply does not follow the boxgen protocol.");
}

static inline int boxgen_write_(boxgen_problem *p, const char *bytes, size_t count) {
  while (count > 0) {
    const long sent = boxgen_write_some_(p, bytes, count);
    if (sent < 0 && errno == EINTR) continue;
    if (sent <= 0) return boxgen_lost_(p);
    bytes += sent;
    count -= (size_t)sent;
  }
  return BOXGEN_OK;
}

static inline int boxgen_read_(boxgen_problem *p, char *bytes, size_t count) {
  while (count > 0) {
    const long received = boxgen_read_some_(p, bytes, count);
    if (received < 0 && errno == EINTR) continue;
    if (received <= 0) return boxgen_lost_(p);
    bytes += received;
    count -= (size_t)received;
  }
  return BOXGEN_OK;
}

static inline int boxgen_check_owner_(boxgen_problem *p) {
  if (!p->owner_) return boxgen_fail_(p, "The problem is not open.");
  if (p->owner_ != boxgen_own_process_()) return boxgen_fail_(p, "A forked process must open a problem of its own.");
  return BOXGEN_OK;
}

static inline int boxgen_send_(boxgen_problem *p, uint32_t request, const void *first, size_t first_bytes,
                               const void *second, size_t second_bytes) {
  const uint32_t header[2] = {request, (uint32_t)(first_bytes + second_bytes)};
  if (header[1] != first_bytes + second_bytes) return boxgen_fail_(p, "The request is longer than 4 GiB.");

  /* One write wakes the server once. */
  char *frame = (char *)malloc(sizeof header + header[1]);
  if (!frame) return boxgen_fail_(p, "There is no memory for the request.");
  memcpy(frame, header, sizeof header);
  if (first_bytes) memcpy(frame + sizeof header, first, first_bytes);
  if (second_bytes) memcpy(frame + sizeof header + first_bytes, second, second_bytes);
  const int status = boxgen_write_(p, frame, sizeof header + header[1]);
  free(frame);
  return status;
}

/* Reads into p->reply_, with a zero at the end so that text is a C string. */
static inline int boxgen_receive_(boxgen_problem *p) {
  uint32_t header[2];
  if (boxgen_read_(p, (char *)header, sizeof header)) return BOXGEN_ERROR;
  if (header[0] > BOXGEN_BUDGET_EXHAUSTED || header[1] == UINT32_MAX) return boxgen_garbled_(p);

  free(p->reply_);
  p->reply_bytes_ = header[1];
  p->reply_ = (char *)malloc(p->reply_bytes_ + 1);
  if (!p->reply_) return boxgen_break_(p, "There is no memory for the reply.");
  if (boxgen_read_(p, p->reply_, p->reply_bytes_)) return BOXGEN_ERROR;
  p->reply_[p->reply_bytes_] = '\0';

  if (header[0] != BOXGEN_OK) boxgen_fail_(p, p->reply_);
  return (int)header[0];
}

static inline int boxgen_call_(boxgen_problem *p, uint32_t request, const void *first, size_t first_bytes,
                               const void *second, size_t second_bytes) {
  return boxgen_send_(p, request, first, first_bytes, second, second_bytes) ? BOXGEN_ERROR : boxgen_receive_(p);
}

/* Saves the reply from being freed by the next call. */
static inline char *boxgen_take_reply_(boxgen_problem *p) {
  char *reply = p->reply_;
  p->reply_ = NULL;
  return reply;
}

static inline size_t boxgen_vector_bytes_(const boxgen_problem *p) {
  return sizeof(double) * (size_t)p->n;
}

/* ---- Vectors ---- */

/* Asks for shared memory, with room for u if the residuals are known.
 * Without it, vectors go through the pipe, so only a lost connection is a failure. */
static inline int boxgen_share_(boxgen_problem *p) {
  enum { SHARED_FROM = 2000 }; /* Shorter vectors are as quick through the pipe. */
  char path[64];
  char token[64];
  const uint32_t largest = BOXGEN_JACOBIAN_TRANSPOSE_VECTOR_;
  if (p->n < SHARED_FROM && p->m_ < SHARED_FROM) return BOXGEN_OK;

  if (boxgen_call_(p, BOXGEN_SHARE_, &largest, p->m_ ? sizeof largest : 0, NULL, 0) == BOXGEN_OK) {
    boxgen_unmap_(p);
    boxgen_text_(p->reply_, "path", path, sizeof path);
    boxgen_text_(p->reply_, "token", token, sizeof token);
    const double bytes = boxgen_number_(p->reply_, "bytes");
    if (bytes >= 16.0 * p->n && bytes < (double)SIZE_MAX) boxgen_map_(p, path, (size_t)bytes, token);
    /* The server looks for this. If it does not see it, it refuses, and lets go of the file. */
    if (p->shared_) memset(p->shared_, 0, strlen(token));
    if (boxgen_call_(p, BOXGEN_CONFIRM_, NULL, 0, NULL, 0)) boxgen_unmap_(p);
  }
  if (!p->owner_) return BOXGEN_ERROR;
  p->error[0] = '\0';
  return BOXGEN_OK;
}

/* A request that carries `inputs` of x and v, or x and a note.
 * Its reply is p->reply_, and then the first `*stored` bytes of the shared file. */
static inline int boxgen_ask_(boxgen_problem *p, uint32_t request, int inputs, const double *x, const double *v,
                              const char *note, uint32_t *stored) {
  const size_t x_bytes = inputs > 0 ? boxgen_vector_bytes_(p) : 0;
  const int v_length = request == BOXGEN_JACOBIAN_TRANSPOSE_VECTOR_ ? p->m_ : p->n;
  const size_t v_bytes = inputs > 1 ? sizeof(double) * (size_t)v_length : 0;
  const int is_shared = p->shared_ && x_bytes + v_bytes <= p->shared_bytes_;
  const size_t note_bytes = note ? strlen(note) : 0;
  *stored = 0;
  /* First of all, since a forked child would write over its parent's x. */
  if (boxgen_check_owner_(p)) return BOXGEN_ERROR;
  if ((x_bytes && !x) || (v_bytes && !v)) return boxgen_fail_(p, "A vector is NULL.");
  if (!is_shared && v_bytes) return boxgen_call_(p, request, x, x_bytes, v, v_bytes);
  if (!is_shared) return boxgen_call_(p, request, x, x_bytes, note, note_bytes);

  if (x_bytes) memcpy(p->shared_, x, x_bytes);
  if (v && v_bytes) memcpy(p->shared_ + x_bytes, v, v_bytes);
  const int status = boxgen_call_(p, BOXGEN_SHARED_ + request, note, note_bytes, NULL, 0);
  if (status) return status;
  if (p->reply_bytes_ < sizeof *stored) return boxgen_garbled_(p);
  memcpy(stored, p->reply_, sizeof *stored);
  p->reply_bytes_ -= sizeof *stored;
  memmove(p->reply_, p->reply_ + sizeof *stored, p->reply_bytes_ + 1);
  return BOXGEN_OK;
}

/* The same, but it leaves the whole reply in p->reply_. */
static inline int boxgen_fetch_(boxgen_problem *p, uint32_t request, int inputs, const double *x, const double *v,
                                const char *note) {
  uint32_t stored;
  const int status = boxgen_ask_(p, request, inputs, x, v, note, &stored);
  if (status || !stored) return status;

  char *whole = (char *)realloc(p->reply_, p->reply_bytes_ + stored);
  if (!whole) return boxgen_fail_(p, "There is no memory for the reply.");
  p->reply_ = whole;
  if (!boxgen_read_shared_(p, whole + p->reply_bytes_, stored)) return boxgen_garbled_(p);
  p->reply_bytes_ += stored;
  return BOXGEN_OK;
}

/* A request that carries nothing, and whose reply is `doubles` numbers. */
static inline int boxgen_numbers_(boxgen_problem *p, uint32_t request, int doubles) {
  const int status = boxgen_fetch_(p, request, 0, NULL, NULL, NULL);
  if (status) return status;
  return p->reply_bytes_ == sizeof(double) * (size_t)doubles ? BOXGEN_OK : boxgen_garbled_(p);
}

/* Copies numbers out of a reply, or NaN if there is none, and passes the status on. */
static inline int boxgen_deliver_(const char *reply, int status, int from, int count, double *out) {
  if (!out) return status;
  if (status) {
    for (int i = 0; i < count; i++) out[i] = NAN;
  } else {
    memcpy(out, reply + sizeof(double) * (size_t)from, sizeof(double) * (size_t)count);
  }
  return status;
}

/* A request whose reply is f, a vector, or both. The vector goes from the shared file straight to the caller's. */
static inline int boxgen_evaluate_(boxgen_problem *p, uint32_t request, const double *x, const double *v,
                                   double *value, double *vector) {
  const int inputs = request == BOXGEN_HESSIAN_VECTOR_ ? 2 : 1;
  const int values = request == BOXGEN_VALUE_ || request == BOXGEN_VALUE_AND_GRADIENT_;
  const size_t vector_bytes = request == BOXGEN_VALUE_ ? 0 : boxgen_vector_bytes_(p);
  uint32_t stored;
  int status = boxgen_ask_(p, request, inputs, x, v, NULL, &stored);

  const int is_whole = p->reply_bytes_ + stored == sizeof(double) * (size_t)values + vector_bytes;
  if (!status && (!is_whole || (stored && stored != vector_bytes))) status = boxgen_garbled_(p);
  boxgen_deliver_(p->reply_, status, 0, 1, value);
  if (stored) return boxgen_deliver_(p->shared_, status, 0, p->n, vector);
  return boxgen_deliver_(p->reply_, status, values, p->n, vector);
}

/* ---- Opening and closing ---- */

static inline int boxgen_start_server_(boxgen_problem *p, const char *path) {
  const char *command = getenv("BOXGEN_COMMAND");
  if (!command || !*command) command = "boxgen";
  const char *const words[] = {"node", command, "serve", path ? "--" : NULL, path, NULL};
  const char *const *first = boxgen_ends_in_(command, ".js") ? words : words + 1;
  const char *failure = boxgen_launch_(p, first);
  if (failure) {
    snprintf(p->error, sizeof p->error,
             "\"%.500s\" could not be started: %.200s. Put boxgen on the PATH, or its path in BOXGEN_COMMAND.", *first,
             failure);
    return BOXGEN_ERROR;
  }
  p->owner_ = boxgen_own_process_();
  return BOXGEN_OK;
}

static inline int boxgen_read_problem_(boxgen_problem *p, const char *spec_json) {
  const uint32_t one = 1;
  if (*(const char *)&one != 1) return boxgen_fail_(p, "This client needs a little-endian machine.");
  if (boxgen_call_(p, BOXGEN_HELLO_, "BOXG\1\0\0\0", 8, spec_json, strlen(spec_json))) return BOXGEN_ERROR;
  p->json = boxgen_take_reply_(p);

  const double n = boxgen_number_(p->json, "n");
  if (!(n >= 1 && n < INT_MAX / 4)) return boxgen_garbled_(p);
  p->n = (int)n;
  if (boxgen_share_(p)) return BOXGEN_ERROR;
  if (boxgen_numbers_(p, BOXGEN_DESCRIBE_, 3 * p->n)) return BOXGEN_ERROR;
  p->lower = (double *)(void *)boxgen_take_reply_(p);
  p->upper = p->lower + p->n;
  p->x0 = p->upper + p->n;
  return BOXGEN_OK;
}

/* A problem that fails to open owns nothing. */
static inline int boxgen_greet_(boxgen_problem *p, const char *spec_json) {
  const int status = boxgen_read_problem_(p, spec_json);
  if (status) boxgen_close(p);
  return status;
}

BOXGEN_LINKAGE_ int boxgen_open(boxgen_problem *p, const char *spec_json) {
  memset(p, 0, sizeof *p);
  if (!spec_json) return boxgen_fail_(p, "The spec is NULL.");
  if (spec_json[strspn(spec_json, " \t\r\n")] != '{') {
    return boxgen_fail_(p, "The spec must be a JSON object. For a spec file, use boxgen_open_file.");
  }
  return boxgen_start_server_(p, NULL) ? BOXGEN_ERROR : boxgen_greet_(p, spec_json);
}

BOXGEN_LINKAGE_ int boxgen_open_file(boxgen_problem *p, const char *path) {
  memset(p, 0, sizeof *p);
  if (!path) return boxgen_fail_(p, "The path is NULL.");
  return boxgen_start_server_(p, path) ? BOXGEN_ERROR : boxgen_greet_(p, "");
}

/* For a solver under benchmark, whose problem comes with what is asked of it. */
static inline int boxgen_ask_for_problem_(boxgen_problem *p) {
  if (boxgen_greet_(p, "")) return BOXGEN_ERROR;
  const double most = boxgen_number_(p->json, "maxEvaluations");
  p->max_evaluations = most >= 0 && most < INT_MAX ? (int)most : INT_MAX;
  p->tolerance = boxgen_number_(p->json, "tolerance");
  return BOXGEN_OK;
}

BOXGEN_LINKAGE_ int boxgen_connect(boxgen_problem *p) {
  static int connected = 0;
  memset(p, 0, sizeof *p);
  if (boxgen_has_terminal_()) {
    return boxgen_fail_(p, "boxgen_connect is for a solver that \"boxgen bench\" starts. Use boxgen_open on your own.");
  }
  if (connected) return boxgen_fail_(p, "boxgen_connect has been called already.");
  connected = 1;

  p->owner_ = boxgen_own_process_();
  if (!boxgen_take_streams_(p)) return boxgen_lost_(p);
  return boxgen_ask_for_problem_(p);
}

static inline void boxgen_free_(boxgen_problem *p) {
  boxgen_unmap_(p);
  free(p->lower);
  free(p->json);
  free(p->reply_);
  free(p->hessian_);
  free(p->jacobian_);
  free(p->verdict_);
  p->lower = p->upper = p->x0 = NULL;
  p->json = p->reply_ = p->hessian_ = p->jacobian_ = p->verdict_ = NULL;
  p->n = p->m_ = 0;
}

BOXGEN_LINKAGE_ void boxgen_close(boxgen_problem *p) {
  boxgen_disconnect_(p);
  boxgen_free_(p);
}

/* ---- Evaluations ---- */

BOXGEN_LINKAGE_ int boxgen_value(boxgen_problem *p, const double *x, double *value) {
  return boxgen_evaluate_(p, BOXGEN_VALUE_, x, NULL, value, NULL);
}

BOXGEN_LINKAGE_ int boxgen_gradient(boxgen_problem *p, const double *x, double *gradient) {
  return boxgen_evaluate_(p, BOXGEN_GRADIENT_, x, NULL, NULL, gradient);
}

BOXGEN_LINKAGE_ int boxgen_value_and_gradient(boxgen_problem *p, const double *x, double *value, double *gradient) {
  return boxgen_evaluate_(p, BOXGEN_VALUE_AND_GRADIENT_, x, NULL, value, gradient);
}

BOXGEN_LINKAGE_ int boxgen_hessian_vector(boxgen_problem *p, const double *x, const double *v, double *product) {
  return boxgen_evaluate_(p, BOXGEN_HESSIAN_VECTOR_, x, v, NULL, product);
}

BOXGEN_LINKAGE_ int boxgen_hessian_diagonal(boxgen_problem *p, const double *x, double *diagonal) {
  return boxgen_evaluate_(p, BOXGEN_HESSIAN_DIAGONAL_, x, NULL, NULL, diagonal);
}

/* The reply goes to `*owned`, in place of the one that was there. */
static inline int boxgen_matrix_(boxgen_problem *p, uint32_t request, const double *x, int rows, char **owned,
                                 boxgen_matrix *matrix) {
  const size_t row_bytes = sizeof(int32_t) * ((size_t)rows + 1);
  const size_t entry_bytes = sizeof(double) + sizeof(int32_t);
  memset(matrix, 0, sizeof *matrix);
  const int status = boxgen_fetch_(p, request, 1, x, NULL, NULL);
  if (status) return status;
  if (p->reply_bytes_ < row_bytes || (p->reply_bytes_ - row_bytes) % entry_bytes) return boxgen_garbled_(p);

  free(*owned);
  *owned = boxgen_take_reply_(p);
  matrix->entries = (int)((p->reply_bytes_ - row_bytes) / entry_bytes);
  matrix->values = (const double *)(const void *)*owned;
  matrix->columns = (const int32_t *)(const void *)(matrix->values + matrix->entries);
  matrix->row_start = matrix->columns + matrix->entries;
  return BOXGEN_OK;
}

BOXGEN_LINKAGE_ int boxgen_hessian(boxgen_problem *p, const double *x, boxgen_matrix *hessian) {
  return boxgen_matrix_(p, BOXGEN_HESSIAN_, x, p->n, &p->hessian_, hessian);
}

/* ---- Least squares ---- */

BOXGEN_LINKAGE_ int boxgen_describe_residuals(boxgen_problem *p, int *m, int *is_linear) {
  if (m) *m = 0;
  if (is_linear) *is_linear = 0;
  if (boxgen_check_owner_(p) || boxgen_call_(p, BOXGEN_LEAST_SQUARES_, NULL, 0, NULL, 0)) return BOXGEN_ERROR;
  const double count = boxgen_number_(p->reply_, "m");
  const char *linear = boxgen_find_(p->reply_, "isLinear");
  if (!(count >= 1 && count < INT_MAX / 4) || !linear) return boxgen_garbled_(p);

  const int is_new = !p->m_;
  p->m_ = (int)count;
  if (m) *m = p->m_;
  if (is_linear) *is_linear = *linear == 't';
  return is_new ? boxgen_share_(p) : BOXGEN_OK;
}

static inline int boxgen_check_residuals_(boxgen_problem *p) {
  return p->m_ ? BOXGEN_OK : boxgen_fail_(p, "Call boxgen_describe_residuals first, which gives their number.");
}

/* A request with x and perhaps one more vector, whose reply is `length` numbers. */
static inline int boxgen_of_residuals_(boxgen_problem *p, uint32_t request, int inputs, const double *x,
                                       const double *v, int length, double *out) {
  int status = boxgen_check_residuals_(p);
  if (!status) status = boxgen_fetch_(p, request, inputs, x, v, NULL);
  if (!status && p->reply_bytes_ != sizeof(double) * (size_t)length) status = boxgen_garbled_(p);
  return boxgen_deliver_(p->reply_, status, 0, length, out);
}

BOXGEN_LINKAGE_ int boxgen_residuals(boxgen_problem *p, const double *x, double *residuals) {
  return boxgen_of_residuals_(p, BOXGEN_RESIDUALS_, 1, x, NULL, p->m_, residuals);
}

BOXGEN_LINKAGE_ int boxgen_jacobian(boxgen_problem *p, const double *x, boxgen_matrix *jacobian) {
  memset(jacobian, 0, sizeof *jacobian);
  if (boxgen_check_residuals_(p)) return BOXGEN_ERROR;
  return boxgen_matrix_(p, BOXGEN_JACOBIAN_, x, p->m_, &p->jacobian_, jacobian);
}

BOXGEN_LINKAGE_ int boxgen_jacobian_vector(boxgen_problem *p, const double *x, const double *v, double *product) {
  return boxgen_of_residuals_(p, BOXGEN_JACOBIAN_VECTOR_, 2, x, v, p->m_, product);
}

BOXGEN_LINKAGE_ int boxgen_jacobian_transpose_vector(boxgen_problem *p, const double *x, const double *u,
                                                     double *product) {
  return boxgen_of_residuals_(p, BOXGEN_JACOBIAN_TRANSPOSE_VECTOR_, 2, x, u, p->n, product);
}

/* ---- Answers ---- */

BOXGEN_LINKAGE_ int boxgen_verify(boxgen_problem *p, const double *x, const char *tolerances_json,
                                  boxgen_verdict *verdict) {
  const int status = boxgen_fetch_(p, BOXGEN_VERIFY_, 1, x, NULL, tolerances_json);
  free(p->verdict_);
  p->verdict_ = status ? NULL : boxgen_take_reply_(p);

  /* Without a verdict, the texts are empty and the numbers are NaN. */
  const char *json = status ? "" : p->verdict_;
  boxgen_text_(json, "status", verdict->status, sizeof verdict->status);
  boxgen_text_(json, "explanation", verdict->explanation, sizeof verdict->explanation);
  verdict->value = boxgen_number_(json, "value");
  verdict->projected_gradient_norm = boxgen_number_(json, "projectedGradientNorm");
  verdict->value_gap = boxgen_number_(json, "valueGap");
  verdict->distance = boxgen_number_(json, "distance");
  verdict->infeasibility = boxgen_number_(json, "infeasibility");
  verdict->json = json;
  return status;
}

BOXGEN_LINKAGE_ int boxgen_solution(boxgen_problem *p, double *value, double *x, double *lower_multipliers,
                                    double *upper_multipliers) {
  const int n = p->n;
  const int status = boxgen_numbers_(p, BOXGEN_SOLUTION_, 1 + 3 * n);
  boxgen_deliver_(p->reply_, status, 0, 1, value);
  boxgen_deliver_(p->reply_, status, 1, n, x);
  boxgen_deliver_(p->reply_, status, 1 + n, n, lower_multipliers);
  return boxgen_deliver_(p->reply_, status, 1 + 2 * n, n, upper_multipliers);
}

BOXGEN_LINKAGE_ double boxgen_solution_error(const boxgen_problem *p) {
  return p->json ? boxgen_number_(p->json, "solutionError") : NAN;
}

enum { BOXGEN_LONGEST_TEXT_ = 1000, BOXGEN_LONGEST_ESCAPE_ = 6 };
enum { BOXGEN_QUOTED_BYTES_ = BOXGEN_LONGEST_TEXT_ * BOXGEN_LONGEST_ESCAPE_ + 3 };
enum { BOXGEN_NOTE_BYTES_ = BOXGEN_QUOTED_BYTES_ + 128 };

/* The start of a text as a string of JSON, or null. */
static inline const char *boxgen_quote_(const char *text, char out[BOXGEN_QUOTED_BYTES_]) {
  size_t length = 0;
  if (!text) return "null";
  out[length++] = '"';
  for (int k = 0; k < BOXGEN_LONGEST_TEXT_ && text[k]; k++) {
    const unsigned letter = (unsigned char)text[k];
    const int needs_escape = letter < ' ' || letter == '"' || letter == '\\';
    if (needs_escape) length += (size_t)snprintf(out + length, BOXGEN_QUOTED_BYTES_ - length, "\\u%04x", letter);
    else out[length++] = text[k];
  }
  out[length++] = '"';
  out[length] = '\0';
  return out;
}

/* A number as JSON has it, whatever the decimal point of the program's locale. */
static inline void boxgen_spell_(double number, char *out, size_t size) {
  const char *point = localeconv()->decimal_point;
  snprintf(out, size, isfinite(number) ? "%.17g" : "\"%g\"", number);
  char *found = strstr(out, point);
  if (!found) return;
  *found = '.';
  memmove(found + 1, found + strlen(point), strlen(found + strlen(point)) + 1);
}

static inline int boxgen_tell_(boxgen_problem *p, const char *note) {
  return boxgen_check_owner_(p) ? BOXGEN_ERROR : boxgen_call_(p, BOXGEN_TELL_, note, strlen(note), NULL, 0);
}

BOXGEN_LINKAGE_ int boxgen_report_multipliers(boxgen_problem *p, const double *multipliers) {
  if (boxgen_check_owner_(p)) return BOXGEN_ERROR;
  if (!multipliers) return boxgen_fail_(p, "A vector is NULL.");
  return boxgen_call_(p, BOXGEN_MULTIPLIERS_, multipliers, boxgen_vector_bytes_(p), NULL, 0);
}

BOXGEN_LINKAGE_ int boxgen_report_count(boxgen_problem *p, const char *name, double count) {
  char quoted[BOXGEN_QUOTED_BYTES_];
  char number[64];
  char note[BOXGEN_NOTE_BYTES_];
  boxgen_spell_(count, number, sizeof number);
  snprintf(note, sizeof note, "{\"counts\":{%s:%s}}", boxgen_quote_(name ? name : "", quoted), number);
  return boxgen_tell_(p, note);
}

BOXGEN_LINKAGE_ int boxgen_report_version(boxgen_problem *p, const char *version) {
  char quoted[BOXGEN_QUOTED_BYTES_];
  char note[BOXGEN_NOTE_BYTES_];
  snprintf(note, sizeof note, "{\"version\":%s}", boxgen_quote_(version, quoted));
  return boxgen_tell_(p, note);
}

static inline int boxgen_hand_in_(boxgen_problem *p, const double *x, int success, const char *message, int next) {
  char quoted[BOXGEN_QUOTED_BYTES_];
  char note[BOXGEN_NOTE_BYTES_];
  snprintf(note, sizeof note, "{\"success\":%s,\"next\":%s,\"message\":%s}", success ? "true" : "false",
           next ? "true" : "false", boxgen_quote_(message, quoted));
  return boxgen_fetch_(p, BOXGEN_FINISH_, 1, x, NULL, note);
}

BOXGEN_LINKAGE_ int boxgen_finish(boxgen_problem *p, const double *x, int success, const char *message) {
  return boxgen_hand_in_(p, x, success, message, 0);
}

BOXGEN_LINKAGE_ int boxgen_finish_and_next(boxgen_problem *p, const double *x, int success, const char *message) {
  const int status = boxgen_hand_in_(p, x, success, message, 1);
  if (status) return status;
  boxgen_free_(p);
  p->error[0] = '\0';
  return boxgen_ask_for_problem_(p) ? BOXGEN_NO_MORE : BOXGEN_OK;
}

#ifdef __cplusplus
}
#endif

#endif

/* The whole policy on threads and back ends. */
#include <stdio.h>

#ifndef _WIN32
#include <unistd.h>
#endif

#include "glue/glue.h"

enum { DEFAULT_THREADS = 2 };

/* OpenMP's threads do not survive a fork, and waiting for them would hang. */
static long home_process;

static long this_process(void) {
#ifdef _WIN32
  return 0;
#else
  return (long)getpid();
#endif
}

/* Whether the package is being loaded in a forked child, whose parent may have
 * started threads through another package. Linux marks such a process in the
 * ninth field of its stat file (proc(5); PF_FORKNOEXEC in linux/sched.h).
 * Windows cannot fork, and the OpenMP of macOS restarts itself in a child. */
static bool is_forked_child(void) {
  enum { FORKED_WITHOUT_EXEC = 0x40 };
  char line[512];
  FILE *file = fopen("/proc/self/stat", "r");
  if (!file)
    return false;
  /* The second field is the program's name, which may hold any character. */
  const char *rest = fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
  fclose(file);
  unsigned flags = 0;
  return rest && sscanf(rest, ") %*c %*d %*d %*d %*d %*d %u", &flags) == 1 &&
         (flags & FORKED_WITHOUT_EXEC);
}

void remember_process(void) {
  home_process = is_forked_child() ? -1 : this_process();
}

static int current_threads(void) {
  SEXP option = Rf_GetOption1(Rf_install("mqsi.threads"));
  double wanted = requested_threads(DEFAULT_THREADS);
  if (option != R_NilValue) {
    const bool is_number =
        TYPEOF(option) == REALSXP || TYPEOF(option) == INTSXP;
    wanted = is_number && XLENGTH(option) == 1 ? Rf_asReal(option) : 0;
    if (!(wanted >= 1))
      fail("Option `mqsi.threads` must be one number, 1 or more.");
  }
  return this_process() == home_process
             ? usable_threads((int)lesser(wanted, 1024))
             : 1;
}

/* In the order of Backend. An option names the most that may be used. */
static const char *const BACKEND_CHOICES[] = {"portable", "simd128", "avx2",
                                              "auto", NULL};

Backend current_backend(void) {
  SEXP option = Rf_GetOption1(Rf_install("mqsi.backend"));
  if (option == R_NilValue)
    return fastest_backend();
  const int choice = choice_of(option, 0, BACKEND_CHOICES);
  if (choice < 0)
    fail("Option `mqsi.backend` must be \"auto\", \"avx2\", \"simd128\" or "
         "\"portable\".");
  return (Backend)min_index(choice, fastest_backend());
}

static void check_interrupt(const void *listener, double done) {
  (void)listener;
  (void)done;
  R_CheckUserInterrupt();
}

Runtime current_runtime(double work) {
  static Sharing sharing;
  return (Runtime){work > CHEAP_GRAIN ? current_threads() : 1,
                   current_backend(),
                   check_interrupt,
                   NULL,
                   0,
                   &sharing};
}

static SEXP C_runtime(void) {
  const char *names[] = {"backend", "threads", ""};
  const Runtime runtime = current_runtime(INFINITY);
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, Rf_mkString(BACKEND_CHOICES[runtime.backend]));
  SET_VECTOR_ELT(result, 1, Rf_ScalarInteger(runtime.threads));
  UNPROTECT(1);
  return result;
}

const Entry RUNTIME_ENTRIES[] = {ENTRY(C_runtime, 0), {0}};

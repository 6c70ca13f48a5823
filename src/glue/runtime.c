/* The whole policy on threads and back ends. */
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

void remember_process(void) { home_process = this_process(); }

static SEXP C_mark_forked(void) {
  home_process = -1;
  return R_NilValue;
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
  return (Runtime){work > CHEAP_GRAIN ? current_threads() : 1,
                   current_backend(), check_interrupt, NULL};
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

const Entry RUNTIME_ENTRIES[] = {
    ENTRY(C_mark_forked, 0), ENTRY(C_runtime, 0), {0}};

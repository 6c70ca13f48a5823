/* Errors, and reading and making R values. */
#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE /* for madvise() under a strict -std */
#endif

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "glue/glue.h"

SEXP call_package(const char *name, SEXP first, SEXP second) {
  /* Quoted, because the user's argument may itself be a call or a name. */
  SEXP quoted = PROTECT(Rf_lang2(Rf_install("quote"), first));
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("mqsi"))));
  SEXP function = Rf_install(name);
  SEXP call = PROTECT(second ? Rf_lang3(function, quoted, second)
                             : Rf_lang2(function, quoted));
  SEXP result = Rf_eval(call, package);
  UNPROTECT(4);
  return result;
}

void fail(const char *format, ...) {
  char message[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  call_package("stop_mqsi", PROTECT(Rf_mkString(message)), NULL);
  Rf_error("%s", message); /* not reached; it shows that nothing returns */
}

void check_request(double values) {
  if (values > INT_MAX)
    call_package("check_request", PROTECT(Rf_ScalarReal(values)), NULL);
}

SEXP list_element(SEXP list, const char *name) {
  SEXP names =
      TYPEOF(list) == VECSXP ? Rf_getAttrib(list, R_NamesSymbol) : R_NilValue;
  if (names == R_NilValue)
    return R_NilValue;
  /* R keeps one copy of each string, so equal names are the same object. */
  SEXP wanted = PRINTNAME(Rf_install(name));
  for (R_xlen_t k = 0, count = XLENGTH(names); k < count; k++)
    if (STRING_ELT(names, k) == wanted)
      return VECTOR_ELT(list, k);
  return R_NilValue;
}

const double *doubles_of(SEXP value, R_xlen_t length) {
  return TYPEOF(value) == REALSXP && XLENGTH(value) == length ? REAL_RO(value)
                                                              : NULL;
}

int choice_of(SEXP value, R_xlen_t which, const char *const *choices) {
  if (TYPEOF(value) == STRSXP && which < XLENGTH(value))
    for (int k = 0; choices[k]; k++)
      if (strcmp(CHAR(STRING_ELT(value, which)), choices[k]) == 0)
        return k;
  return -1;
}

bool is_true(SEXP value) { return Rf_asLogical(value) == TRUE; }

const int *offsets_of(SEXP start, R_xlen_t total) {
  if (TYPEOF(start) != INTSXP || XLENGTH(start) < 2)
    return NULL;
  const int *offset = INTEGER_RO(start);
  const R_xlen_t count = XLENGTH(start) - 1;
  for (R_xlen_t j = 0; j < count; j++)
    if (offset[j] > offset[j + 1])
      return NULL;
  return offset[0] == 0 && offset[count] == total ? offset : NULL;
}

/* Filling fresh memory is mostly page faults. Large pages have 512 times fewer,
 * and the small pages at both ends can be had in one request. This is only
 * advice: nothing depends on its being taken. */
void advise_large_pages(void *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t large = (size_t)1 << 21;
  if (bytes < 2 * large)
    return;
  const size_t head = (large - (uintptr_t)memory % large) % large;
  const size_t body = (bytes - head) / large * large;
  char *middle = (char *)memory + head;
  madvise(middle, body, MADV_HUGEPAGE);
#ifdef MADV_POPULATE_WRITE
  const size_t small = 4096, before = head / small * small;
  madvise(middle - before, before, MADV_POPULATE_WRITE);
  madvise(middle + body, (bytes - head - body) / small * small,
          MADV_POPULATE_WRITE);
#endif
#else
  (void)memory;
  (void)bytes;
#endif
}

void *new_scratch(size_t count, size_t size) {
  const size_t bytes = (count + 1) * size;
  void *memory = malloc(bytes);
  if (!memory)
    fail("The fit needs %.0f MB more memory, which is not available.",
         bytes / 1e6);
  advise_large_pages(memory, bytes);
  return memory;
}

SEXP new_result(SEXPTYPE type, R_xlen_t length) {
  SEXP result = Rf_allocVector(type, length);
  if (type == REALSXP)
    advise_large_pages(REAL(result), (size_t)length * sizeof(double));
  else
    advise_large_pages(RAW(result), (size_t)length);
  return result;
}

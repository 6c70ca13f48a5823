/* Finds names in constant time. A vector that users subset and bind has no
 * place for an index, so those of the last few vectors of names are kept here.
 *
 * R keeps one copy of each string, so an index is a hash table of addresses,
 * with linear probing. A slot holds a position from 1, or 0 if it is free. */
#include "glue/glue.h"

/* Enough for a loop that looks into several vectors in turn. */
enum { INDEXES_KEPT = 4 };

/* The slot that holds `name`, or the free one where it would go. */
static int *slot_of(SEXP name, SEXP names, SEXP index) {
  const uint64_t golden_ratio = 0x9E3779B97F4A7C15u; /* Fibonacci hashing */
  const uint64_t size = (uint64_t)XLENGTH(index);
  int *slots = INTEGER(index);
  uint64_t k = ((uint64_t)(uintptr_t)name * golden_ratio >> 32) % size;
  while (slots[k] > 0 && STRING_ELT(names, slots[k] - 1) != name)
    k = (k + 1) % size;
  return slots + k;
}

static SEXP new_index(SEXP names) {
  SEXP index = PROTECT(Rf_allocVector(INTSXP, 2 * XLENGTH(names) + 1));
  memset(INTEGER(index), 0, (size_t)XLENGTH(index) * sizeof(int));
  /* Backwards, so that the first of equal names is found. */
  for (int j = LENGTH(names); j > 0; j--)
    *slot_of(STRING_ELT(names, j - 1), names, index) = j;
  UNPROTECT(1);
  return index;
}

/* R copies a vector that is held here before it changes it. */
static SEXP index_of(SEXP names) {
  static SEXP kept; /* vectors of names, each followed by its index */
  static int oldest;
  if (!kept)
    R_PreserveObject(kept = Rf_allocVector(VECSXP, 2 * INDEXES_KEPT));
  for (int k = 0; k < INDEXES_KEPT; k++)
    if (VECTOR_ELT(kept, 2 * k) == names)
      return VECTOR_ELT(kept, 2 * k + 1);
  SEXP index = SET_VECTOR_ELT(kept, 2 * oldest + 1, new_index(names));
  MARK_NOT_MUTABLE(SET_VECTOR_ELT(kept, 2 * oldest, names));
  oldest = (oldest + 1) % INDEXES_KEPT;
  return index;
}

static SEXP C_find_names(SEXP wanted, SEXP names) {
  if (TYPEOF(wanted) != STRSXP || TYPEOF(names) != STRSXP)
    return Rf_ScalarInteger(NA_INTEGER);
  SEXP index = index_of(names);
  SEXP found = PROTECT(Rf_allocVector(INTSXP, XLENGTH(wanted)));
  for (R_xlen_t k = 0; k < XLENGTH(wanted); k++) {
    const int position = *slot_of(STRING_ELT(wanted, k), names, index);
    INTEGER(found)[k] = position > 0 ? position : NA_INTEGER;
  }
  UNPROTECT(1);
  return found;
}

const Entry NAMES_ENTRIES[] = {ENTRY(C_find_names, 2), {0}};

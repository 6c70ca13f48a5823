#include "glue/glue.h"
#include "methods/mqsi/exact_check.h"

enum { FIELDS = 8, CHECKS_BETWEEN_PAUSES = 1024 };

/* `pieces` holds the eight arguments of is_monotone_quintic(), recycled. */
static SEXP C_is_monotone(SEXP pieces, SEXP published) {
  const R_xlen_t count = XLENGTH(VECTOR_ELT(pieces, 0));
  const double *field[FIELDS];
  for (int k = 0; k < FIELDS; k++)
    if (!(field[k] = doubles_of(VECTOR_ELT(pieces, k), count)))
      fail("The arguments must be doubles of one length.");
  bool (*const check)(const HermitePiece *, uint32_t *) =
      is_true(published) ? is_monotone_as_published : is_monotone_piece;
  uint32_t *limbs =
      (uint32_t *)(void *)R_alloc(EXACT_CHECK_LIMBS, sizeof *limbs);
  SEXP result = PROTECT(Rf_allocVector(LGLSXP, count));
  int *out = LOGICAL(result);
  for (R_xlen_t i = 0; i < count; i++) {
    bool is_known = true;
    for (int k = 0; k < FIELDS; k++)
      is_known &= isfinite(field[k][i]) != 0;
    const HermitePiece piece = {{field[0][i], field[1][i]},
                                {field[2][i], field[3][i]},
                                {field[4][i], field[5][i]},
                                {field[6][i], field[7][i]}};
    out[i] = is_known ? check(&piece, limbs) : NA_LOGICAL;
    if ((i + 1) % CHECKS_BETWEEN_PAUSES == 0)
      R_CheckUserInterrupt();
  }
  UNPROTECT(1);
  return result;
}

const Entry CHECK_ENTRIES[] = {ENTRY(C_is_monotone, 2), {0}};

/* The saved form of distributions, which docs/distribution-format.md
 * describes. */
#ifndef MQSI_DIST_H
#define MQSI_DIST_H

#include "dist/component.h"
#include "dist/inferred.h"
#include "glue/glue.h"

enum { DIST_FORMAT = 3 };

/* One fitted component. A distribution has one, a pool several, an empty group
 * none.
 */
typedef struct {
  Cdf cdf;
  TailFamily family[2];
  double weight, sample_size; /* the size is NA for quantiles */
  const Rbyte *given;         /* whether each knot is one of the quantiles */
  double inferred[INFERRED_FIELDS];
} Part;

/* Distribution j has the parts from first[j] up to first[j + 1]. */
typedef struct {
  Index count;
  const int *first;
  Part *parts;
} Family;

/* Copies everything. `labels` holds the axis, many, names and discrete. */
SEXP save_family(const Family *family, SEXP labels);

/* Signals an mqsi_error if a field is missing or has the wrong size. The
 * numbers are left for check_part(). */
Family open_family(SEXP dist);
void check_part(const Part *part);

/* Fills a part's `inferred` with NA. */
void infer_nothing(Part *part);

/* Whether a list starts with the number of the current format. */
bool is_current_form(SEXP value);

/* Of the left and the right tail, from two strings at `offset`. */
void read_tail_families(SEXP tails, R_xlen_t offset, TailFamily *family);

/* It lasts until the call returns to R. */
static inline void *borrow(Index count, size_t size) {
  return R_alloc((size_t)max_index(count, 1), (int)size);
}

#endif

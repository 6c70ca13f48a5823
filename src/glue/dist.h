/* The saved form of distributions, which docs/distribution-format.md
 * describes. */
#ifndef MQSI_DIST_H
#define MQSI_DIST_H

#include "dist/component.h"
#include "dist/inferred.h"
#include "glue/glue.h"

enum { DIST_FORMAT = 3 };

/* In `given`, this marks an outer knot of a sample's fit if the shape of the
 * tail on that side was estimated, and not assumed. */
enum { FITTED_TAIL = 2 };

/* One fitted component. A distribution has one, a pool several, an empty group
 * none.
 */
typedef struct {
  Cdf cdf;
  TailFamily family[2];
  double weight, sample_size; /* the size is NA for quantiles */
  const Rbyte *given; /* 1 if a knot is one of the quantiles; see FITTED_TAIL */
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

/* The saved form in an element of a vector of distributions, or R_NilValue in
 * a gap. */
SEXP form_in(SEXP element);

/* The family that a form or a gap holds, less its `parts`, which read_part()
 * gives. Signals an mqsi_error if a field is missing or has the wrong size. The
 * numbers are left for check_part(). */
Family open_family(SEXP form);
Part read_part(SEXP form, Index k);
void check_part(const Part *part);

/* Whether an opened form has this axis, and is discrete or not. Some tools bind
 * vectors without asking their class, so unlike members can meet in one. */
bool is_of_kind(SEXP form, SEXP axis, bool is_discrete);

/* Fills a part's `inferred` with NA. */
void infer_nothing(Part *part);

/* Of the left and the right tail, from two strings at `offset`. */
void read_tail_families(SEXP tails, R_xlen_t offset, TailFamily *family);

/* It lasts until the call returns to R. */
static inline void *borrow(Index count, size_t size) {
  return R_alloc((size_t)max_index(count, 1), (int)size);
}

/* Memory that serves one member after another. */
typedef struct {
  char *memory;
  size_t bytes;
} Reusable;

/* Aligned to a cache line. What the buffer held before may be lost. */
static inline void *reuse(Reusable *buffer, size_t bytes) {
  enum { LINE = 64 };
  if (bytes >= buffer->bytes) {
    const size_t lines = (bytes + buffer->bytes) / LINE + 1;
    char *memory = borrow((Index)lines + 1, LINE);
    *buffer =
        (Reusable){memory + (LINE - (uintptr_t)memory % LINE), lines * LINE};
  }
  return buffer->memory;
}

#endif

/* The hot loops. Each is written once, in a kernel_*.h file, and compiled for
 * one lane (backend_portable.c) and for four (backend_avx2.c). */
#ifndef MQSI_BACKEND_H
#define MQSI_BACKEND_H

#include "curve/curve.h"

enum { WIDEST_LANES = 4, BATCH_SIZE = 128 };

static inline Index round_up_to_lanes(Index count) {
  return (count + WIDEST_LANES - 1) / WIDEST_LANES * WIDEST_LANES;
}

/* Queries whose pieces are known. `count` is a multiple of WIDEST_LANES. */
typedef struct {
  Index count;
  const double *at; /* points, or scaled levels */
  const Index *piece;
  const Record *records;
  const Index *slot; /* of each query's record */
} Batch;

/* A stretch of knots under repair, padded to whole vectors. */
typedef struct {
  Index count;
  bool cut_short; /* stop before the steps start to grow */
  double *anchor[2], *estimate[2], *current[2]; /* slopes, then curvatures */
  double *share;
  double *gap, *per_secant;
  double *failing; /* 1 or 0 a piece; index -1 is readable */
  int32_t *moving, *checking;
} Window;

struct Backend {
  const char *name;
  bool (*all_inside)(const Curve *curve, const double *x, Index count);
  void (*values)(const Curve *curve, const Batch *batch, double *out);
  double (*value)(const Curve *curve, const Record *record, double offset,
                  double width);
  /* Evaluates queries while they stay in one polynomial piece, and returns how
   * many that was. Needs the curve's records. */
  Index (*run)(const Curve *curve, Index piece, const double *query,
               Index count, double *out);
  /* The fraction of each polynomial piece at which it reaches its scaled
   * level, or NaN where Newton's method did not settle. */
  void (*solve)(const Batch *batch, double *fraction);
  /* Knot j lies between pieces j + 1 and j + 2. */
  void (*facets)(const double *secant, const double *gap, Index count,
                 double *slope, double *curvature);
  /* Returns whether the search settled; see search.h. */
  bool (*search)(const Window *window);
};

const Backend *portable_backend(void);

/* The vector back end if this processor has one, else the portable one. */
const Backend *fastest_backend(void);

/* These exist for one lane only. */
bool search_with_published_check(const Window *window);
double record_excess(const Curve *curve, const Record *record, double offset,
                     double width, double scaled_level);

#endif

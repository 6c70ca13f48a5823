/* Vectorised questions about a spline. The answers fill `out` one curve after
 * another, `count` to a curve. */
#ifndef MQSI_QUERIES_H
#define MQSI_QUERIES_H

#include "query/roots.h"

typedef struct Queries Queries;

/* Answers queries [begin, end) for one curve, which has at least one knot. */
typedef void (*Answer)(const Curve *curve, Index which, const Queries *queries,
                       Index begin, Index end, double *out);

struct Queries {
  Index count;
  const double *at;    /* points, levels or lower limits */
  const double *upper; /* limits; either may be NULL for the end of the data */
  bool paired;         /* each curve has `count` queries of its own, in turn */
  int deriv;
  Side from; /* the side nearest which an inverse lies, if there is a choice */
  const Extremes *extremes; /* from that side, for a curve that turns */
  const int *start;         /* of each curve in `extremes` */
  const int *trends;        /* of each curve; see curve_trend() */
  Backend backend;          /* set by answer_queries() */
};

static inline Queries queries_for(Queries all, Index curve) {
  const Index first = all.paired ? curve * all.count : 0;
  all.at = all.at ? all.at + first : NULL;
  all.upper = all.upper ? all.upper + first : NULL;
  return all;
}

/* A curve with no knots answers NA. */
void answer_queries(const Spline *spline, const Runtime *runtime, Answer answer,
                    Index grain, Queries queries, double *out);

/* Values and derivatives. */
void answer_values(const Curve *curve, Index which, const Queries *queries,
                   Index begin, Index end, double *out);
double curve_value(const Curve *curve, Backend backend, double x, int deriv);

/* One value per row, where each row names its own curve, counted from 1. A row
 * with no such curve gets NA. Consecutive rows of one curve are the fastest. */
void answer_rows(const Spline *spline, const Runtime *runtime, const int *which,
                 Queries queries, double *out);

/* Signed areas; needs the table of areas. Where infinite areas of both signs
 * meet, the answer is a NaN other than NA. */
void answer_integrals(const Curve *curve, Index which, const Queries *queries,
                      Index begin, Index end, double *out);

/* Where a curve reaches each level. */
void answer_inverses(const Curve *curve, Index which, const Queries *queries,
                     Index begin, Index end, double *out);

#endif

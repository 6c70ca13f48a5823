/* The steps that turn one curve into the jobs of a method. */
#ifndef MQSI_RUN_H
#define MQSI_RUN_H

#include "fit/fit.h"

/* Whether exponential tails fix the derivatives at the ends before the method
 * runs. */
static inline bool starts_tails(const Problem *problem) {
  return problem->rates && !problem->method->reads_secants;
}

/* Completes a job that has its data, units and the length of its mesh, and runs
 * the method. The results go to `knots`, and `own` gets their count. */
Status run_job(const Problem *problem, Job *job, Knots knots, OwnKnots *own);

/* The position of a knot of the mesh among the results of a finished job. */
Index find_knot(const Job *job, Index knot);

/* Makes the first and the last knot of a periodic curve agree. */
void join_ends(const Job *job, const Knots *knots, Index last);

/* Fits a curve in which an x is repeated, and counts its knots. `job` describes
 * the whole curve. */
Status fit_segments(const Problem *problem, Job job, Knots results,
                    Index *count);

/* The points from one end of a curve to the nearest repeated x. */
Data end_segment(const Data *curve, Side side);

#endif

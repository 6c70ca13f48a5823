/* Drops missing points, sorts and merges ties, for curves stored end to end. */
#ifndef MQSI_CLEAN_H
#define MQSI_CLEAN_H

#include "base/sort.h"

/* A selection of points: those of curve j are row[k] for start[j] <= k <
 * start[j + 1]. */
typedef struct {
  Index curves;
  int *start, *row;
} Rows;

/* Chooses the points at which neither x nor y is missing. */
void keep_complete(const double *x, const double *y, const int *start,
                   Rows rows);

/* The first row whose x is less than the previous x of its curve, or -1. */
Index first_disorder(const double *x, Rows rows);

/* Of sorted rows that share an x, keeps the first and the last. */
void keep_ends_of_runs(const double *x, Rows rows);

Index longest_of(Rows rows);

/* `scratch` has room for twice the longest curve. */
void sort_curves(const double *x, Rows rows, Ranked *scratch);

/* Finds the runs of equal x in sorted rows, and returns their number. Run k is
 * from first[k] to first[k + 1], and the runs of curve j begin at start[j].
 * Unless `merges` is true, each row is its own run. */
Index find_runs(const double *x, Rows rows, bool merges, int *first,
                int *start);

/* The mean of each run, bit for bit as R's mean(na.rm = TRUE) computes it. A
 * run whose sum overflows gets infinity, because versions of R differ there. */
void average_runs(const double *values, const int *row, const int *first,
                  Index runs, double *mean);

#endif

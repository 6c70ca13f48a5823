/* Dropping, sorting and merging the points of curves laid end to end. */
#ifndef MQSI_CLEAN_H
#define MQSI_CLEAN_H

#include "base/sort.h"

/* A choice of points: curve j has those from row[start[j]] to the one before
 * row[start[j + 1]]. */
typedef struct {
  Index curves;
  int *start, *row;
} Rows;

/* Chooses the points at which neither x nor y is missing. */
void keep_complete(const double *x, const double *y, const int *start,
                   Rows rows);

/* The first row that is below the one before it in its curve; -1 if none is. */
Index first_disorder(const double *x, Rows rows);

/* Of sorted rows that share an x, keeps the first and the last. */
void keep_ends_of_runs(const double *x, Rows rows);

Index longest_of(Rows rows);

/* `scratch` has room for twice the longest curve. */
void sort_curves(const double *x, Rows rows, Ranked *scratch);

/* Finds the runs of one x in sorted rows, and returns how many there are. Run k
 * is from first[k] to first[k + 1], and curve j's runs begin at start[j].
 * Unless `merges`, each row is a run. */
Index find_runs(const double *x, Rows rows, bool merges, int *first,
                int *start);

/* What R's mean(na.rm = TRUE) gives for each run, to the bit. A run whose sum
 * overflows, where R's versions differ, gets infinity. */
void average_runs(const double *values, const int *row, const int *first,
                  Index runs, double *mean);

#endif

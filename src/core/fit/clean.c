#include "fit/clean.h"

void keep_complete(const double *x, const double *y, const int *start,
                   Rows rows) {
  int kept = rows.start[0] = 0;
  for (Index j = 0; j < rows.curves; j++) {
    for (int i = start[j], end = start[j + 1]; i < end; i++) {
      rows.row[kept] = i;
      kept += !isunordered(x[i], y[i]);
    }
    rows.start[j + 1] = kept;
  }
}

static Index disorder_within(const double *x, Rows rows, Index curve) {
  for (Index k = rows.start[curve] + 1; k < rows.start[curve + 1]; k++)
    if (x[rows.row[k]] < x[rows.row[k - 1]])
      return rows.row[k];
  return -1;
}

Index first_disorder(const double *x, Rows rows) {
  Index found = -1;
  for (Index j = 0; j < rows.curves && found < 0; j++)
    found = disorder_within(x, rows, j);
  return found;
}

void keep_ends_of_runs(const double *x, Rows rows) {
  int kept = 0, k = 0;
  for (Index j = 0; j < rows.curves; j++) {
    for (; k < rows.start[j + 1]; k++) {
      const bool is_third =
          kept - rows.start[j] >= 2 && x[rows.row[kept - 2]] == x[rows.row[k]];
      kept -= is_third;
      rows.row[kept++] = rows.row[k];
    }
    rows.start[j + 1] = kept;
  }
}

Index longest_of(Rows rows) {
  Index longest = 0;
  for (Index j = 0; j < rows.curves; j++)
    longest = max_index(longest, rows.start[j + 1] - rows.start[j]);
  return longest;
}

void sort_curves(const double *x, Rows rows, Ranked *scratch) {
  for (Index j = 0; j < rows.curves; j++)
    if (disorder_within(x, rows, j) >= 0)
      sort_rows(x, rows.row + rows.start[j], rows.start[j + 1] - rows.start[j],
                scratch);
}

Index find_runs(const double *x, Rows rows, bool merges, int *first,
                int *start) {
  int runs = start[0] = 0;
  for (Index j = 0; j < rows.curves; j++) {
    double before = NAN;
    for (int k = rows.start[j], end = rows.start[j + 1]; k < end; k++) {
      first[runs] = k;
      runs += !merges || x[rows.row[k]] != before;
      before = x[rows.row[k]];
    }
    start[j + 1] = runs;
  }
  first[runs] = rows.start[rows.curves];
  return runs;
}

/* Like R, this sums in long double and then adds the mean of the residuals. */
static double mean_of(const double *values, const int *row, Index count) {
  long double sum = 0, residual = 0;
  Index known = 0;
  for (Index k = 0; k < count; k++)
    if (!isnan(values[row[k]])) {
      sum += values[row[k]];
      known++;
    }
  if (known == 0)
    return NAN;
  const long double mean = sum / known;
  for (Index k = 0; k < count; k++)
    if (!isnan(values[row[k]]))
      residual += values[row[k]] - mean;
  return fabsl(sum) <= DBL_MAX ? (double)(mean + residual / known) : INFINITY;
}

void average_runs(const double *values, const int *row, const int *first,
                  Index runs, double *mean) {
  for (Index k = 0; k < runs; k++) {
    const Index count = first[k + 1] - first[k];
    mean[k] = count == 1 ? values[row[first[k]]]
                         : mean_of(values, row + first[k], count);
  }
}

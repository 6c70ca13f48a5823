/* What was observed. This folder turns the rows of a sample into the input of a
 * likelihood: point masses, and counts at points or in intervals.
 *
 * The model is that every value was drawn from one distribution, and that a
 * repeated value has one of three causes:
 *
 *   rounding     Evenly spaced repeated values each stand for the interval that
 *                rounds to them (layers.h, rounding.h).
 *   point mass   A value that repeats far more often than its neighbours has a
 *                probability of its own (masses.h).
 *   copying      Any other repeats are copies, as in a bootstrap sample, and
 *                lower the effective sample size (copies.h).
 *
 * tally.h and near_ties.h count the distinct values, and weights.h decides what
 * the weights mean. observations.h puts these steps together for a plain sample
 * or a histogram, and life_table.h does so for a censored sample.
 *
 * Where a threshold would make the fit jump as the data change, the evidence
 * passes through ramp() instead. The constants below were chosen by the scores
 * of inst/bench/samples.R and censored.R, unless they give a reason. An odd
 * last digit, as in 0.251, keeps a threshold away from the round values that
 * counts and rounded data can hit exactly. */
#ifndef MQSI_SAMPLE_TIES_H
#define MQSI_SAMPLE_TIES_H

#include "dist/from_sample/sample.h"

/* A number of observations between two values, which are equal if it is exact.
 */
typedef struct {
  double low, high, count;
} Interval;

/* Zero at `none`, one at `full`, linear between them and constant beyond. NaN
 * gives zero. */
static inline double ramp(double x, double none, double full) {
  return lesser(greater((x - none) / (full - none), 0), 1);
}

// clang-format off
static const double
  /* tally.c */
  NEGLIGIBLE_WEIGHT = 0x1p-44,  /* of the heaviest; less is lost in a sum */

  /* near_ties.c: two values are one if they differ by less than... */
  TIE_OF_VALUE = 0x1p-40,       /* this share of their size, */
  TIE_OF_SPREAD = 0x1p-30,      /* and this of the interquartile range; or */
  TIE_OF_GAP = 0x1p-8,          /* this share of the gaps around them */
  EXCUSED_RUNS = 2,             /* runs of near ties allowed beyond chance */

  /* weights.c */
  WHOLE_TOLERANCE = 1e-9,       /* the rounding error of a computed count */
  TABLE_GAP_CHANGE = 0.251,     /* between the gaps of a table's values */
  LARGEST_SIZE = 1e7,           /* more would need more digits than a fit has */
  LARGEST_SIZE_OF_SHARES = 1e4, /* for frequencies given as proportions */
  LEAST_SIZE_OF_BIN_SHARES = 1e3, /* so that a histogram keeps its shares */

  /* layers.c */
  LONE_HEIGHT = 1e-9,           /* the height of a value that occurs once */
  THINNEST_LAYER = 1.06,        /* top over bottom, which bounds their number */
  CHANCE_EVENNESS = 0.41,       /* 1 in 5 sets of random values is more even */
  FULL_EVENNESS = 0.8,          /* and fewer than 1 in 100 is this even */
  UNLIKE_GAPS = 0.24,           /* relative difference of two gaps: 4 and 5 */
  ALIKE_GAPS = 0.1,             /* hardly match, and these match fully */
  FEW_MATCHES = 0.35,           /* the share of nearby gaps that must match a */
  MOST_MATCHES = 0.65,          /* gap, for it to be a step of a grid */

  /* rounding.c */
  UNLIKE_STEPS = 0.1,           /* as UNLIKE_GAPS and ALIKE_GAPS, on a sparse */
  ALIKE_STEPS = 0.02,           /* grid: 1/60 prints as 0.016 or 0.017 */
  CHANCE_GRID = 0.3,            /* the evidence of a grid that chance gives */
  FULL_GRID = 0.6,              /* and the evidence that rounded values give */
  WIDER_STEP = 1.5,             /* a heap's step over that of the finer grid */
  COMMON_HEIGHT = 0.4,          /* finer values of this height form a grid, */
  RARE_HEIGHT = 0.2,            /* and those of this height only hide one */
  SLIVER = 1e-3,                /* a smaller part of a count widens it less */

  /* masses.c */
  MASS_RATIO = 4.01,            /* a mass's count over its neighbour's */
  FALSE_MASS_RATE = 1e-4,       /* the chance of one from copying, per sample */
  FEWEST_IN_MASS = 4,           /* a mass has at least this many repeats */
  LEAST_MASS = 0.00101,         /* and this share of the sample */
  KOLMOGOROV_LIMIT = 1.63,      /* a jump has over this / sqrt(n), the 1% limit */
  LEAST_JUMP = 0.0501,          /* of Kolmogorov's test, and over this share */

  /* copies.c */
  CELLS_PER_DISPERSION = 8,     /* caps the overdispersion of few cells */

  /* observations.c */
  MOST_PER_ROW = 2,             /* the observations that one row may count for */
  SMALL_SAMPLE_REACH = 8,       /* tails reach 1 + this / n standard deviations */
  LEAST_OF_RANGE = 1e-60,       /* the least length, so that its 5th power is
                                 * not lost to underflow */

  /* life_table.c */
  PRIOR_EVENTS = 2,             /* the weight of the prior of a constant hazard */
  LEAST_SURVIVORS = 0.25,       /* of a mass, if others enter after it */
  LONGEST_LEAD = 6;             /* the hazard starts at most this many ranges
                                 * before the data */

enum {
  /* tally.c */
  MOST_TALLIES = 16384,         /* a larger sample is lumped, in lumps of at */
  PARTS_OF_SAMPLE = 1024,       /* most 1 / this of the sample, */
  PARTS_OF_TAIL = 32,           /* and 1 / this of the tail beyond them */

  /* near_ties.c */
  FEWEST_BESIDE_RUNS = 8,       /* fewer runs are narrow populations */

  /* weights.c */
  FEW_TABLE_VALUES = 10,        /* a table with fewer needs no grid */
  ROWS_PER_UNIT_WEIGHT = 10,    /* counts have a 1 in at least every tenth row */

  /* layers.c */
  TREND_WINDOW = 10,            /* values on each side, to span heaps on tens */
  TREND_AT_END = 3,             /* the same at an end of the sample */
  FEWEST_MEMBERS = 4,           /* of a grid in a layer above the lowest */

  /* rounding.c */
  MOST_COVERED = 128,           /* by a stated resolution, to bound the time */

  /* masses.c */
  COPY_WINDOW = 6,              /* values on each side that show the copying */
  COPY_PRIOR_VALUES = 4,        /* the weight of the whole sample among them */

  /* life_table.c */
  FEWEST_TO_SHOW_GRID = 4,      /* exact values; twice that among intervals */
  PRIOR_POINTS = 8,             /* the points that hold the prior's events */
  GUIDE_POINTS = 32             /* the points that stand for wide intervals */
};
// clang-format on

#endif

/* The repair of quintic pieces that are not monotone (Algorithm 4). The
 * derivatives at a knot become anchor + share (estimate - anchor), with one
 * share in [0, 1] per knot. The anchor must itself be monotone. Either of its
 * arrays may be NULL, which stands for zeros; in the paper both are zero. */
#ifndef MQSI_SEARCH_H
#define MQSI_SEARCH_H

#include "fit/method.h"

/* The paper's mu, the smallest step of the search, is 2^-HALVINGS. */
enum { HALVINGS = 26 };
static const double LEAST_STEP = 1.0 / (1 << HALVINGS);

/* After the halvings the step grows, and within 45 rounds it exceeds 1. */
enum { SEARCH_ROUNDS = HALVINGS + 1 + 45 };

/* Whole-number data often put a piece exactly on the boundary of monotonicity
 * at a share of few bits, where rounding would decide the check. The first
 * rounds therefore check slightly larger derivatives, so that such a piece
 * always fails. */
enum { STRICT_ROUNDS = 12 };
static const double STRICTER = 1 + 0x1p-32;

/* Consecutive knots that are searched together. */
typedef struct {
  Mesh mesh;
  Derivatives anchor, estimate;
  double *share;   /* the result */
  int32_t *listed; /* room for two lists of n pieces */
  double *scratch; /* room for a pack of them */
} Window;

/* The search with a particular check. Returns false if a piece still fails
 * after the last round. */
typedef bool (*Searcher)(const Window *window);

typedef struct {
  Searcher sharp;
  /* Applies the shares to `count` estimates, a multiple of the lanes. */
  void (*apply)(const double *anchor, double *estimate, const double *share,
                Index count);
} SearchKernels;

DECLARE_KERNELS(SearchKernels, search_kernels)

static inline Searcher sharp_searcher(const Job *job) {
  return search_kernels(job->runtime.backend)->sharp;
}

/* A knot's influence travels one piece per round, and this exceeds the number
 * of rounds. */
enum { SEARCH_REACH = 76 };

/* The doubles of scratch memory that a search needs. */
size_t search_doubles(Size size);

/* Repairs `estimate` in place, and writes each knot's share. */
void repair(Job job, Searcher searcher, Derivatives anchor,
            Derivatives estimate, double *share);

/* Like repair(), but stops short of the boundary of monotonicity, so that the
 * curve's slope stays above MARGIN times the anchor's. Takes two arrays of
 * scratch. */
void repair_with_margin(Job job, Searcher searcher, Derivatives anchor,
                        Derivatives estimate, double *share);

static const double MARGIN = 1.0 / 16;

/* Zeroes the derivatives that no monotone curve can have at this knot. The
 * search would zero them too, but would shrink both neighbours as well. */
Estimate admissible_estimate(const Mesh *mesh, Index knot, Estimate estimate);

#endif

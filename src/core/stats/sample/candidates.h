/* The kinds of law that are tried on a sample. */
#ifndef MQSI_SAMPLE_CANDIDATES_H
#define MQSI_SAMPLE_CANDIDATES_H

#include "stats/sample/cells.h"
#include "stats/sample/scale.h"

typedef struct {
  Scale scale;
  double cost; /* what it must gain in log likelihood to be worth trying */
  /* If positive, the density ends abruptly at the outermost value, over about
   * this distance. */
  double edge[2];
} Candidate;

enum { MOST_CANDIDATES = 16 };

/* Returns how many. The first is the plain scale. */
int list_candidates(const Cells *cells, const Extent *extent, Candidate *list);

/* For a narrow feature, which would otherwise make the whole density rough. */
Candidate candidate_around(const Cells *cells, const Extent *extent,
                           double centre, double width);

#endif

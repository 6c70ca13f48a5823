/* Fitting one model to cells. */
#ifndef MQSI_SAMPLE_FIT_H
#define MQSI_SAMPLE_FIT_H

#include "stats/sample/model.h"
#include "stats/sample/smoother.h"

typedef struct {
  const Cells *cells;
  Extent extent;
  Smoother *smoother;
  Cell *room; /* for the cells on a scale */
} Fitting;

void fit_spline_model(const Fitting *f, Candidate candidate, Model *model);

/* The search starts from two laws apart, or from one inside the other. */
void fit_pair_model(const Fitting *f, bool is_apart, Model *model);

/* A scale that looks closely at where a spline model bends most. */
Candidate roughest_place(const Fitting *f, const Model *model);

#endif

/* One fitted density. With g the fitted log density on the scale t(x),
 *
 *     log f(x) = soften(g(t)) + log t'(x) + fade(x) - log total.
 *
 * soften() leaves g unchanged above a level called the knee. Below that it
 * gives
 *
 *     knee - df log(1 + (knee - g) / df),
 *
 * which turns a normal tail into a Student tail, to allow for the uncertainty
 * of the fit. fade() is zero over the data and ends the tails beyond them. g is
 * a penalised spline, or the log of a mixture of two normal densities. A model
 * of a censored sample gives the hazard instead of f. */
#ifndef MQSI_SAMPLE_MODEL_H
#define MQSI_SAMPLE_MODEL_H

#include "dist/from_sample/density/logspline.h"
#include "dist/from_sample/density/pair.h"

typedef struct {
  Candidate candidate;
  SampleExtent extent;
  double score;  /* log likelihood minus its costs; -Inf if no fit was found */
  double weight; /* in the mixture */
  bool is_pair;
  NormalPair pair;
  int pieces;
  double breaks[MOST_PIECES + 1], power[MOST_PIECES][CUBIC_ORDER];
  double df; /* the effective number of parameters of a spline */
  double knee, tail_df, log_total;
} Model;

/* What the models of one group of observations share. */
typedef struct {
  const Observations *observations;
  SampleExtent extent;
  double adjust;
  LogsplineFit *fit;
  Interval *room; /* for the observations on a scale, and then a life table's
                     events */
} ModelJob;

void fit_spline_model(const ModelJob *job, Candidate candidate, Model *model);

/* `is_apart` is as for fit_pair(). */
void fit_pair_model(const ModelJob *job, bool is_apart, double trust,
                    Model *model);

/* A scale that magnifies the place where a spline model is roughest. */
Candidate roughest_place(const ModelJob *job, const Model *model);

/* The density is zero from here outwards. */
double model_limit(const Model *model, Side side);

Tangent model_density(const Model *model, double x);

#endif

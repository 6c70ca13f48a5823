/* The density of a sample: its models, averaged with the weights
 *
 *     max(exp((score - best score) / 2) - floor, 0).
 *
 * These are Akaike weights, tempered because the scores are noisy. The floor
 * lets a model leave the average without a jump. Values that lie far apart are
 * fitted as separate groups, each with its share of the sample. */
#ifndef MQSI_SAMPLE_MIXTURE_H
#define MQSI_SAMPLE_MIXTURE_H

#include "dist/from_sample/density/model.h"

enum { MOST_GROUPS = 16, MOST_MODELS = 72 };

typedef struct {
  int n, groups;
  Model model[MOST_MODELS];
  int best[MOST_GROUPS]; /* the model of each group with the best score */
  double tilt, centre; /* the average is multiplied by exp(tilt (x - centre)) */
  double level_from;   /* a hazard's last event; otherwise infinite */
} Mixture;

/* `room` is as in ModelJob. The tilt starts at zero. */
void fit_mixture(const Observations *o, double adjust, LogsplineFit *fit,
                 Interval *room, Mixture *mixture);

/* The average density, or the average hazard of a censored sample. The density
 * integrates to nearly one. */
Tangent mixture_density(const Mixture *mixture, double x);

#endif

/* A censored sample. Its events are a Poisson process too, whose intensity is
 * the hazard times the number at risk (Aalen's multiplicative model). So the
 * spline that is a log density elsewhere is here the log hazard, and the number
 * at risk enters the likelihood as an exposure.
 *
 * An event is taken to lie between the event time before it and its own, as a
 * Kaplan-Meier curve has it, which serves times in whole months as it does
 * exact ones. After the last event the hazard is level, and the time at risk
 * there counts against that level. */
#ifndef MQSI_SAMPLE_HAZARD_H
#define MQSI_SAMPLE_HAZARD_H

#include "dist/from_sample/ties/observations.h"

/* As split_values(). The support runs from the origin to the last event, and
 * the share of a mass is its step of the cumulative hazard. Events at the
 * origin are a mass. False if there is no later event. */
bool split_censored(const Sample *sample, void *scratch, SampleParts *parts);

/* Turns knots that hold a hazard, its slope and in `below` its integral since
 * the knot before, into those of the CDF. It may add one, at the bound. */
void survive_hazard(double upper, Cdf *cdf);

#endif

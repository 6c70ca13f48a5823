/* The scales t(x) on which a log density may be nearly a parabola. */
#ifndef MQSI_SAMPLE_SCALE_H
#define MQSI_SAMPLE_SCALE_H

/* With no centre, t is (x - centre[0]) / width. Otherwise it is the sum over
 * the centres of asinh((x - centre) / width): a logarithm far from them. */
typedef struct {
  int centres;
  double centre[2], width;
} Scale;

/* The first two derivatives of t in x. */
typedef struct {
  double slope, bend; /* `bend` is the second over the first */
} Stretch;

double to_scale(const Scale *scale, double x);
Stretch stretch_at(const Scale *scale, double x);
double from_scale(const Scale *scale, double t);

#endif

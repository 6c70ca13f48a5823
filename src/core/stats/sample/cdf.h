/* A mixture and point masses as the knots of one CDF. */
#ifndef MQSI_SAMPLE_CDF_H
#define MQSI_SAMPLE_CDF_H

#include "stats/sample/knots.h"

void assemble_cdf(const Reading *reading, const Mixture *mixture,
                  bool ends_at_data, SampleCdf *cdf);

#endif

#include "dist/from_sample/ties/censoring.h"

/* The lower bound or the first entry, whichever is later. Without either, time
 * starts at 0, unless some value must be negative. */
static double find_origin(const Sample *sample) {
  double entry = sample->entry ? INFINITY : -INFINITY;
  bool is_negative = false;
  for (Index i = 0; i < sample->n; i++) {
    if (row_weight(sample, i) == 0)
      continue;
    if (sample->entry)
      entry = lesser(sample->entry[i], entry);
    is_negative |=
        sample->x[i] < 0 ||
        (sample->x[i] == 0 && isinf(sample->low[i]) && !sample->is_discrete);
  }
  const double stated = greater(sample->support[LEFT], entry);
  return isfinite(stated) || is_negative ? stated : 0;
}

Censoring read_censoring(const Sample *sample) {
  const double origin = find_origin(sample);
  Censoring c = {.shift = sample->is_discrete ? 0.5 : 0,
                 .first_entry = origin,
                 .limits = {INFINITY, -INFINITY},
                 .has_follow_up = sample->at_risk != NULL};
  bool may_be_at_origin = false;
  for (Index i = 0; i < sample->n; i++) {
    const double low = sample->low[i], high = sample->high[i];
    if (row_weight(sample, i) == 0)
      continue;
    const double last =
        isinf(high) ? low : lesser(high, sample->support[RIGHT]);
    c.limits = (Range){lesser(sample->x[i] + c.shift, c.limits.low),
                       greater(last + c.shift, c.limits.high)};
    c.events += isinf(high) ? 0 : row_weight(sample, i);
    c.has_lower_limit |= low > origin || (sample->is_discrete && low == origin);
    c.has_intervals |= isfinite(high) && low < high;
    c.has_follow_up |=
        isinf(high) || (sample->entry && sample->entry[i] > origin);
    may_be_at_origin |= isinf(low) || high == ceil(origin);
  }
  /* The whole number at the origin gets a cell only if a row may lie there. */
  c.origin =
      sample->is_discrete ? ceil(origin) - may_be_at_origin + c.shift : origin;
  return c;
}

Range row_interval(const Sample *sample, const Censoring *c, Index i) {
  const double high = sample->high[i];
  return (Range){greater(sample->low[i] + c->shift, c->origin),
                 isinf(high) ? high
                             : lesser(high, sample->support[RIGHT]) + c->shift};
}

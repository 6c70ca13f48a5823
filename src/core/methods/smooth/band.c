/* Each limit is a spline with the coefficients c + t se, put in the order and
 * the bounds of the fit. Beyond the data it goes on in a straight line, whose
 * slope is the same limit of the fit's slope there. */
#include "methods/smooth/band.h"

#include "methods/smooth/steps.h"
#include "query/queries.h"

/* The search for an inverse visits the breaks, and beyond the data these many
 * distances that double from the first, in units of the range of x. */
static const double FIRST_DISTANCE = 1.0 / 32;
enum { DISTANCES = 48 };

/* An edge is found to within this share of the gap between two stops. No step
 * is shorter than the second share of the bracket, so that both ends move. */
static const double EDGE_TOLERANCE = 1e-12, LEAST_STEP = 1e-4;
enum { MOST_EDGE_STEPS = 160 };

/* Limit 0 is the lower, and leans down. */
static int lean_of(int limit) { return 2 * limit - 1; }

static Index last_coef(const Smooth *s) { return basis_size(own_basis(s)) - 1; }

static Index end_coef(const Smooth *s, Side side) {
  return side == LEFT ? 0 : last_coef(s);
}

static double outward_slope(const Smooth *s, Side side) {
  const Index end = end_coef(s, side), next = side == LEFT ? 1 : end - 1;
  return (s->coef[end] - s->coef[next]) /
         fabs(greville_point(own_basis(s), end) -
              greville_point(own_basis(s), next));
}

/* How far the curve is from being able to have its peak or trough at an end:
 * from 0 where the end is as extreme as any place, to 1 where its limit does
 * not reach the opposite limit of some other place. */
static double evidence_of_turn(const Band *band, Side side, double sign) {
  const Smooth *s = band->smooth;
  const Index end = end_coef(s, side);
  double top = -INFINITY;
  for (Index j = 0; j <= last_coef(s); j++)
    top = greater(sign * s->coef[j] - band->reach * s->se[j], top);
  return clamp((top - sign * s->coef[end]) / (band->reach * s->se[end]), 0, 1);
}

/* Cuts an outward slope back as far as the shape forbids it. */
static double allowed_slope(const Band *band, Side side, double slope) {
  const Order order = band->smooth->restriction.order;
  const int peak = (order == ORDER_PEAK) - (order == ORDER_TROUGH);
  if (same_sign(slope, peak))
    return slope * (1 - evidence_of_turn(band, side, peak));
  return opposed(slope, outward(side) * direction_of(order)) ? 0 : slope;
}

static void lay_limits(const Band *band, const double *half_width,
                       const Restriction *r, LimitCurves *limits) {
  const Smooth *s = band->smooth;
  limits->bounds = r->bounds;
  for (int limit = 0; limit < 2; limit++) {
    const int lean = lean_of(limit);
    for (Index j = 0; j <= last_coef(s); j++)
      limits->coef[limit][j] = s->coef[j] + lean * half_width[j];
    impose_order(limits->coef[limit], last_coef(s) + 1, r, lean);
    for (Side side = LEFT; side <= RIGHT; side++) {
      const double slope =
          outward_slope(s, side) + lean * band->reach * s->slope_se[side];
      limits->slope[limit][side] = allowed_slope(band, side, slope);
    }
  }
}

void open_band(Band *band) {
  const Smooth *s = band->smooth;
  double half_width[MOST_COEFS];
  for (Index j = 0; j <= last_coef(s); j++)
    half_width[j] = band->reach * s->se[j];
  lay_limits(band, half_width, &s->restriction, &band->confidence);
  band->weight = 0;
}

/* The standard deviation of a new observation about its subject's curve. */
static double new_noise(const Band *band, double mean, double log_spread) {
  const Smooth *s = band->smooth;
  const double variance =
      band->family->variance ? band->family->variance(mean, 0) : 1;
  return s->sigma * exp(log_spread) *
         sqrt(variance * s->mean_weight / band->weight);
}

void set_new_weight(Band *band, double weight) {
  const Smooth *s = band->smooth;
  const bool has_trials = band->are_counts && band->family->is_probability;
  if (isnan(weight))
    weight = has_trials ? greater(round(s->mean_weight), 1) : s->mean_weight;
  if (weight == band->weight || band->noise_reach == 0)
    return;
  band->weight = weight;
  Restriction r = s->restriction;
  r.bounds = (Range){lesser(r.bounds.low, s->y_range.low),
                     greater(r.bounds.high, s->y_range.high)};
  double half_width[MOST_COEFS];
  for (Index j = 0; j <= last_coef(s); j++) {
    half_width[j] = hypot(band->reach * hypot(s->se[j], s->subject_sd),
                          band->noise_reach *
                              new_noise(band, s->coef[j], s->log_spread[j]));
    /* Where the spread varies, a centile need not have the mean's shape. */
    if (s->log_spread[j] != 0) {
      r.order = ORDER_NONE;
      r.bend = 0;
    }
  }
  lay_limits(band, half_width, &r, &band->prediction);
}

/* A point of the x axis: the nearest place in the data's range, and how far
 * beyond that it lies. Both are in units of that range. */
typedef struct {
  double share, beyond;
  Side side;
  Probe probe;
} Place;

static Place place_at(const Band *band, double share) {
  const double inside = clamp(share, 0, 1);
  const Side side = share < 0.5 ? LEFT : RIGHT;
  const Rule rule = band->rule[side];
  const bool goes_on =
      rule == RULE_LINEAR || rule == RULE_QUADRATIC || rule == RULE_EXPONENTIAL;
  return (Place){inside, goes_on ? fabs(share - inside) : 0, side,
                 probe_at(own_basis(band->smooth), inside, 0)};
}

static double share_at(const Smooth *s, LogScales logs, double x) {
  return share_of(s->x_range, on_model_scale(x, logs.x));
}

/* Differences of the coefficients are used, so that rounding cannot make a
 * nearly level stretch step backwards. */
static double line_at(const Place *at, const double *coef, double slope) {
  const double *c = coef + at->probe.first;
  const double rise[] = {0, c[1] - c[0], c[2] - c[0], c[3] - c[0]};
  const double value =
      at->share == 1 ? c[3] : c[0] + dot4(at->probe.entry, rise);
  return at->beyond > 0 && slope != 0 ? value + at->beyond * slope : value;
}

static double centre_at(const Band *band, const Place *at) {
  return line_at(at, band->smooth->coef, outward_slope(band->smooth, at->side));
}

/* A rule that the user gave is followed even if it breaks a bound. */
static Range limits_at(const Band *band, const LimitCurves *limits,
                       const Place *at) {
  double value[2];
  for (int limit = 0; limit < 2; limit++) {
    value[limit] =
        line_at(at, limits->coef[limit], limits->slope[limit][at->side]);
    if (band->curve->bounds || at->beyond == 0)
      value[limit] =
          clamp(value[limit], limits->bounds.low, limits->bounds.high);
  }
  return (Range){value[0], value[1]};
}

/* The standard errors are known only at the Greville points, so the band is
 * closed towards each fixed point over the width of one piece. */
static Range pinch(const Band *band, const Place *at, Range limits) {
  const Smooth *s = band->smooth;
  const Restriction *r = &s->restriction;
  for (Index k = 0; k < r->fixed && at->beyond == 0; k++) {
    const double fixed = share_of(s->x_range, r->fixed_x[k]);
    const Index piece = basis_piece(own_basis(s), fixed);
    const double open =
        fabs(at->share - fixed) / (s->breaks[piece + 1] - s->breaks[piece]);
    const double y = r->fixed_y[k];
    if (open < 1 && fixed > 0 && fixed < 1)
      limits =
          (Range){y + open * (limits.low - y), y + open * (limits.high - y)};
    if (open == 0)
      limits = (Range){y, y};
  }
  return limits;
}

/* A NaN in `inner` is ignored. */
static Range holding(Range outer, Range inner) {
  return (Range){lesser(inner.low, outer.low), greater(inner.high, outer.high)};
}

/* Moves limits about the tangent onto a tail that bends, and returns them in
 * the user's units, widened to hold the fitted value. */
static Range about_value(const Band *band, const Place *at, Range limits,
                         double value) {
  const Rule rule = band->rule[at->side];
  if (at->beyond > 0 && rule != RULE_LINEAR) {
    const double shift =
        on_model_scale(value, band->logs.y) - centre_at(band, at);
    if (isfinite(shift))
      limits = (Range){limits.low + shift, limits.high + shift};
  }
  if (band->logs.y)
    limits = (Range){exp(limits.low), exp(limits.high)};
  return holding(limits, (Range){value, value});
}

static bool is_given_value(const Band *band, double x) {
  const Curve *c = band->curve;
  return (x < c->x[0] && c->rule[LEFT] == RULE_VALUE) ||
         (x > c->x[c->n - 1] && c->rule[RIGHT] == RULE_VALUE);
}

/* Rounds limits to counts that can be observed, but never into `inner`. */
static Range observable(Range limits, Range inner, double weight) {
  return (Range){
      lesser(round(limits.low * weight), floor(inner.low * weight)) / weight,
      greater(round(limits.high * weight), ceil(inner.high * weight)) / weight};
}

static Range band_with(const Band *band, double x, double value, bool rounds) {
  if (is_given_value(band, x))
    return (Range){value, value};
  const Place at = place_at(band, share_at(band->smooth, band->logs, x));
  const Range confidence = about_value(
      band, &at, pinch(band, &at, limits_at(band, &band->confidence, &at)),
      value);
  if (band->noise_reach == 0)
    return confidence;
  const Range prediction =
      about_value(band, &at, limits_at(band, &band->prediction, &at), value);
  return rounds ? observable(prediction, confidence, band->weight)
                : holding(prediction, confidence);
}

static double value_at(const Band *band, double x) {
  return isnan(x) ? x : curve_value(band->curve, band->backend, x, 0);
}

Range band_at(const Band *band, double x) {
  const double value = value_at(band, x);
  return isnan(value) ? (Range){value, value}
                      : band_with(band, x, value, band->are_counts);
}

static double quadratic_form(const Effects *effects, const double *v) {
  double sum = 0;
  for (Index i = 0; i < effects->size; i++)
    for (Index j = 0; j < effects->size && v[i] != 0; j++)
      sum += v[i] * effects->covariance[i * effects->size + j] * v[j];
  return sum;
}

/* How much the variance of a row's value exceeds that of the curve. */
static double row_variance(const Band *band, const Place *at,
                           const Effects *effects, LinearTerms terms, Index i,
                           double *v) {
  const Index coefs = last_coef(band->smooth) + 1;
  const Probe slope = probe_at(own_basis(band->smooth), at->share, 1);
  memset(v, 0, (size_t)effects->size * sizeof *v);
  for (int j = 0; j < CUBIC_ORDER; j++)
    v[slope.first + j] =
        at->probe.entry[j] + outward(at->side) * at->beyond * slope.entry[j];
  const double of_curve = quadratic_form(effects, v);
  for (Index k = 0; k < terms.covariates; k++)
    v[coefs + k] = terms.covariate[i * terms.covariates + k];
  const Index s = terms.subject ? terms.subject[i] - 1 : -1;
  for (Index j = 0; j < effects->size && s >= 0; j++)
    v[j] -= effects->loading[s * effects->size + j];
  return quadratic_form(effects, v) - of_curve +
         (s >= 0 ? effects->own_variance[s] : 0);
}

Range row_band_at(const Band *band, double x, const Effects *effects,
                  LinearTerms terms, Index i, double *scratch) {
  const Smooth *s = band->smooth;
  const double adjustment = row_adjustment(effects, terms, i);
  const double value = value_at(band, x);
  if (isnan(value + adjustment))
    return (Range){not_available(), not_available()};
  const Place at = place_at(band, share_at(s, band->logs, x));
  const double se = line_at(&at, s->se, s->slope_se[at.side]) / effects->unit;
  const double variance =
      se * se + row_variance(band, &at, effects, terms, i, scratch);
  double half_width = band->reach * effects->unit * sqrt(greater(variance, 0));
  if (band->noise_reach > 0) {
    const bool is_new_subject = !terms.subject || terms.subject[i] == 0;
    const double noise = new_noise(band, 0, probed(&at.probe, s->log_spread));
    half_width = hypot(
        hypot(half_width, is_new_subject ? band->reach * s->subject_sd : 0),
        band->noise_reach * noise);
  }
  const double centre = centre_at(band, &at);
  const Range limits = about_value(
      band, &at, (Range){centre - half_width, centre + half_width}, value);
  return band->logs.y
             ? (Range){limits.low * exp(adjustment),
                       limits.high * exp(adjustment)}
             : (Range){limits.low + adjustment, limits.high + adjustment};
}

double noise_at(const Smooth *s, LogScales logs, double x) {
  if (isnan(x))
    return x;
  const double share = clamp(share_at(s, logs, x), 0, 1);
  return s->sigma * sqrt(s->mean_weight) *
         exp(spline_at(own_basis(s), s->log_spread, share));
}

static double x_at(const Band *band, double share) {
  const Range range = band->smooth->x_range;
  const double x = range.low + share * (range.high - range.low);
  return band->logs.x ? exp(x) : x;
}

/* How far y lies inside the band; it is negative or NaN outside. */
static double depth(const Band *band, double share, double y) {
  const double x = x_at(band, share);
  const Range limits = band_with(band, x, value_at(band, x), false);
  return lesser(y - limits.low, limits.high - y);
}

/* A place, and the depth of y there. */
typedef struct {
  double share, depth;
} Trial;

/* The Illinois variant of false position. Every fourth step bisects, since the
 * band may lie exactly on y along a stretch. */
static double find_edge(const Band *band, double y, Trial inside,
                        Trial outside) {
  const double tolerance = EDGE_TOLERANCE * fabs(outside.share - inside.share);
  const Trial *moved = NULL;
  for (int step = 1; step <= MOST_EDGE_STEPS &&
                     fabs(outside.share - inside.share) > tolerance;
       step++) {
    const double guess = inside.depth / (inside.depth - outside.depth);
    const double u = step % 4 == 0 || isnan(guess)
                         ? 0.5
                         : clamp(guess, LEAST_STEP, 1 - LEAST_STEP);
    Trial next = {inside.share + u * (outside.share - inside.share), 0};
    next.depth = depth(band, next.share, y);
    Trial *own = next.depth >= 0 ? &inside : &outside;
    if (own == moved)
      (own == &inside ? &outside : &inside)->depth /= 2;
    *own = next;
    moved = own;
  }
  return inside.share;
}

/* Stop k of the search, for k from -DISTANCES to pieces + DISTANCES. */
static double stop_at(const Smooth *s, Index k) {
  if (k < 0)
    return -ldexp(FIRST_DISTANCE, (int)(-1 - k));
  return k <= s->pieces ? s->breaks[k]
                        : 1 + ldexp(FIRST_DISTANCE, (int)(k - s->pieces - 1));
}

/* Walks from a place where the band holds y to where it first does not. */
static double edge_from(const Band *band, double y, double start, Side side) {
  const Smooth *s = band->smooth;
  const Index way = side == LEFT ? -1 : 1, last = s->pieces + DISTANCES;
  Trial inside = {start, greater(depth(band, start, y), 0)};
  Index k = side == LEFT ? last : -DISTANCES;
  if (start >= 0 && start <= 1)
    k = basis_piece(own_basis(s), start);
  for (; k >= -DISTANCES && k <= last; k += way) {
    const double share = stop_at(s, k);
    if (outward(side) * (share - inside.share) <= 0)
      continue;
    const Trial next = {share, depth(band, share, y)};
    if (!(next.depth >= 0))
      return x_at(band, find_edge(band, y, inside, next));
    inside = next;
  }
  return x_at(band, outward(side) * INFINITY);
}

Range band_inverse(const Band *band, double y, double found) {
  const Smooth *s = band->smooth;
  Range start = {INFINITY, -INFINITY};
  if (!isnan(found))
    start.low = start.high = share_at(s, band->logs, found);
  for (Index k = -DISTANCES; k <= s->pieces + DISTANCES && isnan(found); k++)
    if (depth(band, stop_at(s, k), y) >= 0)
      start = holding(start, (Range){stop_at(s, k), stop_at(s, k)});
  if (start.low > start.high)
    return (Range){not_available(), not_available()};
  return holding((Range){edge_from(band, y, start.low, LEFT),
                         edge_from(band, y, start.high, RIGHT)},
                 (Range){found, found});
}

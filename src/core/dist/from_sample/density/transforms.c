#include "dist/from_sample/density/transforms.h"

/* sqrt(1 + z^2), without the overflow, and quicker than hypot(). */
static double cosh_of_asinh(double z) {
  return fabs(z) > 1e150 ? fabs(z) : sqrt(1 + z * z);
}

double to_scale(const Transform *s, double x) {
  if (s->centres == 0)
    return (x - s->centre[0]) / s->width;
  double t = 0;
  for (int k = 0; k < s->centres; k++)
    t += asinh((x - s->centre[k]) / s->width);
  return t;
}

/* With two centres, the difference of the two sinh() terms is known, which
 * gives the difference of their arguments. */
double from_scale(const Transform *s, double t) {
  if (s->centres < 2)
    return s->centre[0] + s->width * (s->centres ? sinh(t) : t);
  const double apart = (s->centre[1] - s->centre[0]) / s->width;
  const double half = asinh(apart / 2 / cosh(t / 2));
  return t < 0 ? s->centre[0] + s->width * sinh(t / 2 + half)
               : s->centre[1] + s->width * sinh(t / 2 - half);
}

Jacobian jacobian_at(const Transform *s, double x) {
  double first = s->centres == 0, second = 0;
  for (int k = 0; k < s->centres; k++) {
    const double z = (x - s->centre[k]) / s->width, own = 1 / cosh_of_asinh(z);
    first += own;
    second -= z * own * own * own;
  }
  return (Jacobian){first / s->width, second / first / s->width};
}

typedef struct {
  const Observations *o;
  const SampleExtent *extent;
  Candidate *at;
  int n;
} CandidateList;

/* The least distance that the doubles resolve near x, with digits to spare. */
static double finest(const CandidateList *list, double x) {
  const double *end = list->extent->end;
  return greater(64 * DBL_EPSILON * fabs(x),
                 LEAST_OF_RANGE * (end[RIGHT] - end[LEFT]));
}

/* Nothing is known about the shape within an interval, so the width is at least
 * that of the interval at the centre. */
static Transform asinh_around(const CandidateList *list, double centre,
                              double width) {
  const Observations *o = list->o;
  Index i = 0;
  while (i + 1 < o->n && o->at[i].high < centre)
    i++;
  const double least =
      greater(finest(list, centre), o->at[i].high - o->at[i].low);
  return (Transform){1, {centre}, greater(width, least)};
}

/* One well below a limit, and zero well above it. */
static double is_under(double x, double limit) {
  return ramp(x / limit, 1.25, 0.75);
}

static void add(CandidateList *list, Transform transform, double cost,
                double trust) {
  if (trust > 0)
    list->at[list->n++] = (Candidate){transform, cost, .trust = trust};
}

static Interval outer_interval(const Observations *o, Side side, Index inward) {
  return o->at[side == LEFT ? inward : o->n - 1 - inward];
}

/* The mean distance between the outermost few values on one side. */
static double end_spacing(const CandidateList *list, Side side) {
  const Observations *o = list->o;
  const double count = lesser(END_VALUES, o->size / 2), share = count / o->size;
  const Interval outer = outer_interval(o, side, 0);
  if (outer.count > count && outer.high > outer.low)
    return (outer.high - outer.low) / outer.count;
  const double inner = observed_quantile(o, side == LEFT ? share : 1 - share);
  return fabs(inner - list->extent->end[side]) / count;
}

/* The position of an edge is one more parameter, which the sample fixes to
 * within one spacing. So it costs half the log of the number of spacings in the
 * spread. */
static void add_edged(CandidateList *list, Transform transform, double cost,
                      double trust, bool left, bool right) {
  const SampleExtent *e = list->extent;
  const Observations *o = list->o;
  Candidate edged = {transform, cost + EDGE_CAUTION / o->size, .trust = trust};
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (!(side == LEFT ? left : right))
      continue;
    const double spacing =
        greater(end_spacing(list, side), finest(list, e->end[side]));
    edged.trust *= !o->is_open[side] *
                   is_under(spacing, EDGE_SPACING * e->spread) *
                   is_under(SPACINGS_TO_BOUND * spacing,
                            fabs(o->bound[side] - e->end[side]));
    edged.edge[side] = spacing;
    edged.cost += log(median(1, e->spread / spacing, o->size)) / 2;
  }
  if (edged.trust > 0)
    list->at[list->n++] = edged;
}

/* Half the distance from a bound to the data. The sample says nothing about the
 * density any closer. */
static double blind_zone(const Observations *o, Side side) {
  const Interval outer = outer_interval(o, side, 0);
  const double bound = o->bound[side];
  const double nearest = midpoint(outer) == bound
                             ? midpoint(outer_interval(o, side, 1))
                             : midpoint(outer);
  return fabs(nearest - bound) / 2;
}

/* If the bound is several ranges away, the logarithm is nearly linear over the
 * data. */
static double is_bound_near(const CandidateList *list, Side side) {
  const double *end = list->extent->end;
  return is_under(fabs(list->o->bound[side] - end[side]),
                  SEVERAL * (end[RIGHT] - end[LEFT]));
}

static double half_range(const CandidateList *list, Side side) {
  return fabs(list->extent->median - list->extent->end[side]);
}

/* Whether values crowd against one end as they would against a pole. */
static double is_crowded(const CandidateList *list, Side side) {
  return is_under(SEVERAL * end_spacing(list, side),
                  half_range(list, side) / list->o->size);
}

/* A scale for a short tail on this side and a long one on the other. A
 * logarithm makes the two halves of the range equal if its origin lies about
 * short^2 / long beyond the end. That estimates the threshold of a log-normal
 * distribution, so the scale is as skewed as the sample. */
static void add_skewed(CandidateList *list, Side side) {
  const double end = list->extent->end[side], half = half_range(list, side);
  const double ratio = half / half_range(list, other_side(side));
  const double trust =
      is_under(ratio, MOST_SYMMETRY) * is_under(FEWEST_FOR_SKEW, list->o->size);
  const double pole = half * ratio;
  add(list,
      asinh_around(list, end + outward(side) * SKEW_OFFSET * pole,
                   SKEW_WIDTH * pole),
      SHAPE_COST, trust);
  add_edged(list, asinh_around(list, end, end_spacing(list, side)), POLE_COST,
            trust * is_crowded(list, side), side == LEFT, side == RIGHT);
}

/* A logit scale between two ends, each of which is a near bound or an edge that
 * values crowd against. */
static void add_logit(CandidateList *list, bool left_edge, bool right_edge) {
  Transform logit = {.centres = 2};
  double trust = 1, blind = INFINITY;
  for (Side side = LEFT; side <= RIGHT; side++) {
    const bool is_edge = side == LEFT ? left_edge : right_edge;
    const double pole = (is_edge ? list->extent->end : list->o->bound)[side];
    trust *= is_edge ? is_crowded(list, side) : is_bound_near(list, side);
    blind = lesser(
        is_edge ? end_spacing(list, side) : blind_zone(list->o, side), blind);
    logit.centre[side] = pole;
    logit.width = greater(asinh_around(list, pole, 0).width, logit.width);
  }
  logit.width = greater(blind, logit.width);
  if (left_edge || right_edge)
    add_edged(list, logit, POLE_COST, trust, left_edge, right_edge);
  else
    add(list, logit, SHAPE_COST, trust);
}

/* A linear log hazard gives the Gompertz distribution on the plain scale, and
 * the Weibull on the logarithmic one. That logarithm is shifted by about the
 * time to the first event, so that it is finite at the origin. A larger shift
 * gives a third scale between the two. A narrow width makes asinh a logarithm
 * throughout. */
static void add_hazard_scales(CandidateList *list) {
  const double origin = list->o->bound[LEFT], far = 100;
  const Interval first = list->o->at[0];
  const double shift[] = {
      greater((first.low - origin) / greater(first.count, 1),
              finest(list, origin)),
      half_range(list, LEFT) / SEVERAL};
  for (int k = 0; k < 2; k++)
    add(list, (Transform){1, {origin - shift[k]}, shift[k] / far}, 0, 1);
}

int list_candidates(const Observations *o, const SampleExtent *e,
                    Candidate *at) {
  CandidateList list = {o, e, at, 0};
  const Transform plain = {0, {e->median}, e->spread};
  add(&list, plain, 0, 1);
  add(&list, asinh_around(&list, e->median, LONG_TAIL_WIDTH * e->spread),
      SHAPE_COST, 1);
  if (o->lives) {
    add_hazard_scales(&list);
    return list.n;
  }
  for (Side side = LEFT; side <= RIGHT; side++) {
    add(&list, asinh_around(&list, o->bound[side], blind_zone(o, side)),
        BOUND_COST, is_bound_near(&list, side));
    add_skewed(&list, side);
    add_edged(&list, plain, ONE_EDGE_COST, 1, side == LEFT, side == RIGHT);
  }
  for (int edges = 0; edges < 4; edges++)
    add_logit(&list, edges & 1, edges & 2);
  add_edged(&list, plain, TWO_EDGES_COST, 1, true, true);
  return list.n;
}

Candidate candidate_around(const Observations *o, const SampleExtent *e,
                           double centre, double width) {
  const CandidateList list = {.o = o, .extent = e};
  const double two_intervals = 2 * asinh_around(&list, centre, 0).width;
  return (Candidate){asinh_around(&list, centre, greater(width, two_intervals)),
                     FEATURE_COST, .trust = 1};
}

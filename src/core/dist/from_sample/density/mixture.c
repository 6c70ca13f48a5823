#include "dist/from_sample/density/mixture.h"

/* The candidates, the roughest place and two pairs. */
enum { GROUP_MODELS = MOST_CANDIDATES + 3 };

typedef struct {
  double adjust;
  LogsplineFit *fit;
  Interval *room;
  Mixture *out;
} MixtureJob;

/* However well a model scores, its odds against the best fully trusted model
 * are at most trust / (1 - trust). Returns the best score after this cap. */
static double cap_scores(Model *model, int count) {
  double trusted = -INFINITY, best = -INFINITY;
  for (const Model *m = model; m < model + count; m++)
    if (m->candidate.trust == 1)
      trusted = greater(m->score, trusted);
  for (Model *m = model; m < model + count; m++) {
    const double trust = m->candidate.trust;
    if (!isfinite(m->score) || trust == 0)
      m->score = -INFINITY;
    else if (trust < 1 && isfinite(trusted))
      m->score = lesser(m->score + 2 * log(trust),
                        trusted + 2 * log(trust / (1 - trust)));
    best = greater(m->score, best);
  }
  return best;
}

/* Drops the models that add nothing, and shares out the group's probability. */
static void weigh_models(Mixture *m, int first, double share) {
  const double best = cap_scores(m->model + first, m->n - first);
  double total = 0;
  int kept = first;
  /* Once room is short, a group keeps only its best model. */
  const bool has_room = m->n + GROUP_MODELS + MOST_GROUPS <= MOST_MODELS;
  for (int k = first; k < m->n; k++) {
    Model *model = m->model + k;
    model->weight = exp((model->score - best) / 2) - WEIGHT_FLOOR;
    if (!(model->weight > 0) ||
        (!has_room && (model->score < best || kept > first)))
      continue;
    if (model->score == best)
      m->best[m->groups] = kept;
    total += model->weight;
    memmove(m->model + kept++, model, sizeof *model);
  }
  for (int k = first; k < kept; k++)
    m->model[k].weight *= share / total;
  m->groups += kept > first;
  m->n = kept;
}

static Model *next_model(const MixtureJob *job) {
  return job->out->model + job->out->n++;
}

/* The trust in a pair of normals. It needs about a dozen values, and adds
 * little to a spline once there are thousands. It has no smoothness for
 * `adjust` to change. */
static double suits_pair(const Observations *o, double adjust) {
  if (o->lives || o->is_open[LEFT] || o->is_open[RIGHT])
    return 0;
  return ramp(lesser((double)o->n, o->size), 9, 14) *
         ramp((double)o->n, 5000, 3000) * ramp(fabs(log(adjust)), 0.3, 0);
}

static void fit_group(const MixtureJob *job, const Observations *o,
                      double share) {
  const ModelJob models = {o, extent_of(o), job->adjust, job->fit, job->room};
  Candidate list[MOST_CANDIDATES];
  const int count = list_candidates(o, &models.extent, list),
            first = job->out->n;
  const Model *plain = job->out->model + first;
  const double pair_trust = suits_pair(o, job->adjust);
  for (int k = 0; k < count; k++)
    fit_spline_model(&models, list[k], next_model(job));
  if (isfinite(plain->score)) {
    const Candidate feature = roughest_place(&models, plain);
    if (feature.trust > 0)
      fit_spline_model(&models, feature, next_model(job));
  }
  for (int k = 0; k < 2 && pair_trust > 0; k++)
    fit_pair_model(&models, k == 1, pair_trust, next_model(job));
  weigh_models(job->out, first, share);
}

/* Outliers become one bell-shaped bump with their probability and their mean. A
 * few are spread on each side over a third of the gap to the rest. Many keep
 * their own range, or a hundredth of that gap if they are all equal. */
static void fit_outliers(const MixtureJob *job, const Observations *o,
                         double share, double gap) {
  const double span = o->at[o->n - 1].high - o->at[0].low,
               mean = observed_mean(o);
  const double half = o->size < FEWEST_WITH_SHAPE ? greater(gap / 3, span)
                      : span > 0                  ? span / 2
                                                  : gap / 100;
  const double low = greater(mean - half, o->bound[LEFT]);
  const double high = lesser(mean + half, o->bound[RIGHT]),
               third = (high - low) / 3;
  const Interval bell[] = {{low, low + third, 8},
                           {low + third, high - third, 24},
                           {high - third, high, 8}};
  const Observations bump = {.at = bell,
                             .n = 3,
                             .size = 8 + 24 + 8,
                             .bound = {o->bound[LEFT], o->bound[RIGHT]}};
  const ModelJob models = {&bump, extent_of(&bump), 1, job->fit, job->room};
  fit_spline_model(&models,
                   (Candidate){.transform = {0, {mean}, third}, .trust = 1},
                   next_model(job));
  weigh_models(job->out, job->out->n - 1, share);
}

static double gap_before(const Observations *o, Index i) {
  return o->at[i].low - o->at[i - 1].high;
}

/* The evidence, from 0 to 1, that the values on one side of a gap form a
 * separate cluster, which one spline could follow only by being rough
 * everywhere. They must be numerous enough to have a shape, about a twentieth
 * of the sample, and narrow compared with the gap. */
static double is_cluster(const Observations *o, double count, double range,
                         double gap) {
  return ramp(count, FEWEST_WITH_SHAPE, 8) * ramp(count / o->size, 0.03, 0.07) *
         ramp(gap / range, 5, 10);
}

typedef struct {
  Index at; /* the interval after the gap */
  double weight;
} GapSplit;

/* The gap with the most evidence, or the widest of those that are certain. */
static GapSplit find_split(const Observations *o) {
  const double low = o->at[0].low, high = o->at[o->n - 1].high, clearly = 1.001;
  double passed = 0;
  GapSplit found = {0, 0};
  for (Index i = 1; i < o->n; i++) {
    const double gap = gap_before(o, i);
    passed += o->at[i - 1].count;
    const double weight =
        greater(is_cluster(o, passed, o->at[i - 1].high - low, gap),
                is_cluster(o, o->size - passed, high - o->at[i].low, gap));
    if (weight > found.weight ||
        (weight == 1 && gap > clearly * gap_before(o, found.at)))
      found = (GapSplit){i, weight};
  }
  return found;
}

/* Fits at most `groups` groups to observations that lie `gap` away from any
 * others. If a split is uncertain, the fits with and without it are averaged.
 */
static void fit_groups(const MixtureJob *job, const Observations *o,
                       double share, double gap, int groups) {
  const GapSplit p = groups > 2 ? find_split(o) : (GapSplit){0, 0};
  const int most = job->out->groups + groups;
  if (gap > 0 && (o->n < 3 || o->size < FEWEST_WITH_SHAPE)) {
    fit_outliers(job, o, share, gap);
    return;
  }
  if (p.weight < 1)
    fit_group(job, o, share * (1 - p.weight));
  if (p.weight == 0)
    return;
  const Observations left = slice_observations(o, 0, p.at);
  const Observations right = slice_observations(o, p.at, o->n - p.at);
  const double each = share * p.weight / o->size;
  fit_groups(job, &left, each * left.size, gap_before(o, p.at),
             most - job->out->groups - 1);
  fit_groups(job, &right, each * right.size, gap_before(o, p.at),
             most - job->out->groups);
}

void fit_mixture(const Observations *o, double adjust, LogsplineFit *fit,
                 Interval *room, Mixture *mixture) {
  mixture->n = mixture->groups = 0;
  mixture->tilt = mixture->centre = 0;
  mixture->level_from = o->lives ? o->bound[RIGHT] : INFINITY;
  if (o->n > 0)
    fit_groups(&(MixtureJob){adjust, fit, room, mixture}, o, 1, 0,
               o->lives ? 1 : MOST_GROUPS);
}

Tangent mixture_density(const Mixture *mixture, double x) {
  Tangent sum = {0, 0};
  if (x > mixture->level_from)
    return (Tangent){mixture_density(mixture, mixture->level_from).value, 0};
  for (const Model *m = mixture->model; m < mixture->model + mixture->n; m++) {
    const Tangent own = model_density(m, x);
    sum.value += m->weight * own.value;
    sum.slope += m->weight * own.slope;
  }
  if (mixture->tilt == 0 || sum.value == 0)
    return sum;
  const double factor = exp(mixture->tilt * (x - mixture->centre));
  return (Tangent){factor * sum.value,
                   factor * (sum.slope + mixture->tilt * sum.value)};
}

#include "stats/sample/mixture.h"

#include "base/elementary.h"

/* Fewer values than this have no shape of their own beside a distant bulk. */
enum { FEWEST_VALUES = 6 };

/* A gap this many times the range of the values beside it parts the sample. */
static const double CHASM = 7.3;

typedef struct {
  Smoother *smoother;
  Cell *room;
  Mixture *out;
} Work;

/* Scores are noisy, so they count by half. A slight edge would show as a nick
 * in the density, so one must nearly win to count at all. */
static double weight_of(const Model *m, double best) {
  const double *edge = m->candidate.edge;
  const double least = edge[LEFT] + edge[RIGHT] > 0 ? 0.6 : 0.02;
  return m->score > best - 8 ? steady_exp((m->score - best) / 2) - least : 0;
}

/* Drops the models that add nothing, and shares out the group's probability. */
static void weigh_models(Mixture *m, int first, double share) {
  double best = -INFINITY, total = 0;
  int kept = first;
  /* Once room is short, a group keeps only its best model. */
  const bool has_room = m->n + GROUP_MODELS + MOST_GROUPS <= MOST_MODELS;
  for (int k = first; k < m->n; k++)
    best = greater(m->model[k].score, best);
  for (int k = first; k < m->n; k++) {
    Model *model = m->model + k;
    model->weight = weight_of(model, best);
    if (model->weight <= 0 ||
        (!has_room && (model->score < best || kept > first)))
      continue;
    if (model->score == best)
      m->leader[m->groups] = kept;
    total += model->weight;
    memmove(m->model + kept++, model, sizeof *model);
  }
  for (int k = first; k < kept; k++)
    m->model[k].weight *= share / total;
  m->groups += kept > first;
  m->n = kept;
}

static Model *next_model(const Work *w) { return w->out->model + w->out->n++; }

/* A pair needs a dozen values, and adds little to a spline from thousands. */
static bool suits_pair(const Cells *cells) {
  return cells->n >= 12 && cells->n <= 4096 && cells->size > 11.9 &&
         !cells->is_open[LEFT] && !cells->is_open[RIGHT];
}

static void fit_group(const Work *w, const Cells *cells, double share) {
  const Fitting f = {cells, extent_of(cells), w->smoother, w->room};
  Candidate list[MOST_CANDIDATES];
  const int count = list_candidates(cells, &f.extent, list), first = w->out->n;
  const Model *plain = w->out->model + first;
  for (int k = 0; k < count; k++)
    fit_spline_model(&f, list[k], next_model(w));
  if (cells->size > 50.1 && isfinite(plain->score))
    fit_spline_model(&f, roughest_place(&f, plain), next_model(w));
  for (int k = 0; k < 2 && suits_pair(cells); k++)
    fit_pair_model(&f, k == 1, next_model(w));
  weigh_models(w->out, first, share);
}

/* Strays become one broad bump, which keeps their probability and their mean.
 */
static void fit_strays(const Work *w, const Cells *cells, double share,
                       double gap) {
  const double first = cells->at[0].low,
               span = cells->at[cells->n - 1].high - first;
  const double mean = moments_of(cells).mean,
               half = cells->size < FEWEST_VALUES - 0.1 ? greater(gap / 3, span)
                      : span > 0                        ? span / 2
                                                        : gap / 100;
  const double low = greater(mean - half, cells->bound[LEFT]);
  const double high = lesser(mean + half, cells->bound[RIGHT]);
  const double third = (high - low) / 3;
  const Cell three[] = {{low, low + third, 8},
                        {low + third, high - third, 24},
                        {high - third, high, 8}};
  const Heaps none = {0};
  const Cells bump = {
      three,          3,    40, {cells->bound[LEFT], cells->bound[RIGHT]},
      {false, false}, &none};
  const Fitting f = {&bump, extent_of(&bump), w->smoother, w->room};
  fit_spline_model(&f, (Candidate){.scale = {0, {mean}, third}}, next_model(w));
  weigh_models(w->out, w->out->n - 1, share);
}

static double gap_before(const Cells *cells, Index i) {
  return cells->at[i].low - cells->at[i - 1].high;
}

/* Whether the cells on one side of a gap are many, and close beside it. */
static bool is_dwarfed(const Cells *cells, Index n, double count, double range,
                       double gap) {
  const bool is_many = (n >= FEWEST_VALUES && count > FEWEST_VALUES - 0.1) ||
                       (range > 0 && count > 50.1);
  return is_many && count > 0.051 * cells->size && gap > CHASM * range;
}

/* The cell after the widest gap that dwarfs one side, or 0. One spline across
 * such a gap would spend its smoothness there. */
static Index find_chasm(const Cells *cells) {
  const double low = cells->at[0].low, high = cells->at[cells->n - 1].high;
  double passed = 0, widest = 0;
  Index found = 0;
  for (Index i = 1; i < cells->n; i++) {
    const double gap = gap_before(cells, i);
    passed += cells->at[i - 1].count;
    if (gap > 1.001 * widest &&
        (is_dwarfed(cells, i, passed, cells->at[i - 1].high - low, gap) ||
         is_dwarfed(cells, cells->n - i, cells->size - passed,
                    high - cells->at[i].low, gap))) {
      widest = gap;
      found = i;
    }
  }
  return found;
}

/* Fits the cells as at most `groups` groups, `gap` away from any others. */
static void fit_groups(const Work *w, const Cells *cells, double share,
                       double gap, int groups) {
  const Index at = groups > 1 ? find_chasm(cells) : 0;
  if (at > 0) {
    const Cells left = slice_cells(cells, 0, at);
    const Cells right = slice_cells(cells, at, cells->n - at);
    const int before = w->out->groups;
    fit_groups(w, &left, share * left.size / cells->size, gap_before(cells, at),
               groups - 1);
    fit_groups(w, &right, share * right.size / cells->size,
               gap_before(cells, at), groups - (w->out->groups - before));
  } else if (gap > 0 && (cells->n < 3 || cells->size < FEWEST_VALUES - 0.1)) {
    fit_strays(w, cells, share, gap);
  } else {
    fit_group(w, cells, share);
  }
}

void fit_mixture(const Cells *cells, Smoother *smoother, Cell *room,
                 Mixture *mixture) {
  const Work work = {smoother, room, mixture};
  mixture->n = mixture->groups = 0;
  if (cells->n > 0)
    fit_groups(&work, cells, 1, 0, MOST_GROUPS);
}

Local mixture_density(const Mixture *mixture, double x) {
  Local sum = {0, 0};
  for (int k = 0; k < mixture->n; k++) {
    const Local own = model_density(mixture->model + k, x);
    sum.value += mixture->model[k].weight * own.value;
    sum.slope += mixture->model[k].weight * own.slope;
  }
  return sum;
}

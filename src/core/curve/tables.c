#include "curve/tables.h"

#include "curve/locate.h"
#include "curve/record.h"

typedef void (*Fill)(const Curve *curve, Index first_knot, Index begin,
                     Index end, void *table);

typedef struct {
  const Spline *spline;
  Fill fill;
  void *table;
} Filling;

/* The first curve with knots at or beyond `knot`. */
static Index curve_holding(const Spline *spline, Index knot) {
  Index low = 0, high = spline->count - 1;
  while (low < high) {
    const Index middle = (low + high) / 2;
    if (spline->start[middle + 1] > knot)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

static void fill_range(void *context, Index begin, Index end, int thread) {
  const Filling *f = context;
  const Spline *spline = f->spline;
  (void)thread;
  for (Index j = curve_holding(spline, begin);
       j < spline->count && spline->start[j] < end; j++) {
    const Curve curve = curve_at(spline, j);
    const Index first = spline->start[j];
    if (curve.n > 1)
      f->fill(&curve, first, max_index(begin - first, 0),
              min_index(end - first, curve.n - 1), f->table);
  }
}

/* Shares out the pieces of all the curves, however they are divided. */
static void fill_table(const Spline *spline, const Runtime *runtime, Fill fill,
                       void *table) {
  run_chunks(runtime, spline->start[spline->count], CHEAP_GRAIN / 2, fill_range,
             &(Filling){spline, fill, table});
}

static void fill_guide(const Curve *curve, Index first_knot, Index begin,
                       Index end, void *table) {
  (void)end;
  if (begin == 0)
    build_guide(curve, (int32_t *)table + GUIDE_PER_KNOT * first_knot);
}

static void fill_records(const Curve *curve, Index first_knot, Index begin,
                         Index end, void *table) {
  for (Index i = begin; i < end; i++)
    complete_record(curve, i, (Record *)table + first_knot + i);
}

/* The areas form a binary tree of sums whose leaves start at index n - 1.
 * Unlike a running total, it gives a small area beside a huge one in full. */
static void fill_leaves(const Curve *curve, Index first_knot, Index begin,
                        Index end, void *table) {
  double *leaf = (double *)table + AREAS_PER_KNOT * first_knot + curve->n - 1;
  const double *x = curve->x;
  for (Index i = begin; i < end; i++)
    leaf[i] = x[i] == x[i + 1] ? 0
                               : curve->form->mean(curve, i, x[i], x[i + 1]) *
                                     (x[i + 1] - x[i]);
}

static void fill_branches(const Curve *curve, Index first_knot, Index begin,
                          Index end, void *table) {
  double *tree = (double *)table + AREAS_PER_KNOT * first_knot;
  (void)end;
  for (Index node = curve->n - 2; begin == 0 && node > 0; node--)
    tree[node] = tree[2 * node] + tree[2 * node + 1];
}

void build_guides(const Spline *spline, const Runtime *runtime,
                  int32_t *guide) {
  fill_table(spline, runtime, fill_guide, guide);
}

void build_records(const Spline *spline, const Runtime *runtime,
                   Record *records) {
  fill_table(spline, runtime, fill_records, records);
}

void build_areas(const Spline *spline, const Runtime *runtime, double *areas) {
  fill_table(spline, runtime, fill_leaves, areas);
  fill_table(spline, runtime, fill_branches, areas);
}

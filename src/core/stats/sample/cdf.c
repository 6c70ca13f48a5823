#include "stats/sample/cdf.h"

#include "base/numbers.h"
#include "stats/sample/empirical.h"

/* What is left to the caller's tail. */
static const double LAST_TAIL = 1e-7;

static void move_knot(SampleCdf *cdf, int from, int to) {
  cdf->x[to] = cdf->x[from];
  cdf->below[to] = cdf->below[from];
  cdf->above[to] = cdf->above[from];
  cdf->density[to] = cdf->density[from];
  cdf->slope[to] = cdf->slope[from];
}

/* Gives the density what the masses leave, and doubles the knot of each. */
static void insert_masses(const Masses *masses, SampleCdf *cdf) {
  double total = 0, rest = 1;
  for (int k = 0; k < masses->n; k++)
    rest -= masses->share[k];
  for (int i = 0; i < cdf->n; i++)
    total += cdf->below[i];
  const double factor = total > 0 ? greater(rest, 0) / total : 0;
  for (int i = cdf->n - 1, k = masses->n; i >= 0; i--) {
    cdf->below[i] *= factor;
    cdf->density[i] *= factor;
    cdf->slope[i] *= factor;
    cdf->above[i] = 0;
    if (k > 0 && cdf->x[i] == masses->x[k - 1]) {
      move_knot(cdf, i, i + k);
      cdf->below[i + k] = masses->share[k - 1];
      k--;
    }
    move_knot(cdf, i, i + k);
  }
  cdf->n += masses->n;
}

/* Each side is summed from its own end, and the lesser decides. */
static void accumulate(SampleCdf *cdf) {
  for (int i = cdf->n - 2; i >= 0; i--)
    cdf->above[i] = cdf->above[i + 1] + cdf->below[i + 1];
  for (int i = 1; i < cdf->n; i++)
    cdf->below[i] += cdf->below[i - 1];
  for (int i = 0; i < cdf->n; i++) {
    if (cdf->above[i] < cdf->below[i])
      cdf->below[i] = greater(1 - cdf->above[i], cdf->below[i - 1]);
    else
      cdf->above[i] = 1 - cdf->below[i];
    if (i > 0)
      cdf->above[i] = lesser(cdf->above[i], cdf->above[i - 1]);
  }
}

/* Leaves the rest of an unbounded side to the caller's tail. */
static void trim_tails(const Reading *r, const double *ends, SampleCdf *cdf) {
  int first = 0, last = cdf->n - 1;
  while (isinf(r->support[LEFT]) && first + 1 < last &&

         (ends ? cdf->x[first] < ends[LEFT]
               : cdf->below[first + 1] < LAST_TAIL || cdf->below[first] == 0))
    first++;
  while (isinf(r->support[RIGHT]) && first + 1 < last &&

         (ends ? cdf->x[last] > ends[RIGHT]
               : cdf->above[last - 1] < LAST_TAIL || cdf->above[last] == 0))
    last--;
  for (int i = first; i <= last; i++)
    move_knot(cdf, i, i - first);
  cdf->n = last - first + 1;
}

/* A tail needs a density to start from; without one, the end is a bound. */
static void close_dead_ends(SampleCdf *cdf) {
  const int last = cdf->n - 1;
  if (!(cdf->density[0] > 0)) {
    cdf->below[0] = 0;
    cdf->above[0] = 1;
  }
  if (!(cdf->density[last] > 0)) {
    cdf->below[last] = 1;
    cdf->above[last] = 0;
  }
}

void assemble_cdf(const Reading *r, const Mixture *mixture, bool ends_at_data,
                  SampleCdf *cdf) {
  double outermost[2];
  const double *ends = NULL;
  if (ends_at_data && r->cells.n > 0) {
    outermost[LEFT] = unscaled(r, r->cells.at[0].low);
    outermost[RIGHT] = unscaled(r, r->cells.at[r->cells.n - 1].high);
    ends = outermost;
  }
  place_knots(r, mixture, ends, cdf);
  if (r->cells.n > 0 && !fits_cells(r, cdf))
    place_quantiles(r, ends, cdf);
  cdf->exponent = r->exponent;
  insert_masses(&r->masses, cdf);
  accumulate(cdf);
  trim_tails(r, ends, cdf);
  close_dead_ends(cdf);
}

#include "stats/sample/size.h"

#include "base/numbers.h"

/* A larger size would ask for more digits than the fit has. */
static const double LARGEST_SIZE = 1e7;

/* Of the gaps between random values, one pair in five is this even. */
static bool are_copies(const Tallies *t) {
  Index tied = 0, even = 0;
  for (Index i = 1; i + 1 < t->n; i++) {
    if (t->at[i].is_lump || t->at[i].repeats < 2)
      continue;
    const double before = gap_after(t, i - 1), after = gap_after(t, i);
    tied++;
    even += greater(before, after) < 1.48 * lesser(before, after);
  }
  return tied >= 8 && 4 * tied > t->n && 5 * even < 2 * tied;
}

static bool lie_evenly(const Tallies *t) {
  Index even = 0;
  for (Index i = 1; i + 1 < t->n; i++)
    even += fabs(gap_after(t, i) / gap_after(t, i - 1) - 1) < 1e-4;
  return 2 * even > t->n - 2;
}

typedef struct {
  double least;
  bool are_whole;
} Weights;

static Weights survey_weights(const Sample *sample) {
  Weights w = {INFINITY, true};
  for (Index i = 0; i < sample->n; i++) {
    const double weight = sample->weight[i];
    w.are_whole &= weight == floor(weight);
    w.least = weight > 0 ? lesser(weight, w.least) : w.least;
  }
  return w;
}

/* Shares do not tell the size, but the least of them is one value or more.
 * Those of bins are meant to be kept. */
double table_size(const Sample *sample, double heaviest, double total) {
  const Weights w = survey_weights(sample);
  return w.are_whole ? median(2, total * heaviest, LARGEST_SIZE)
                     : median(sample->is_binned ? 1e3 : 2,
                              total * (heaviest / w.least), 1e4);
}

/* Whole weights are counts if the least is one, or no value is listed twice;
 * shares are, on an even grid. Others only say how much each value matters. */
static bool is_table(const Tallies *t, Weights w) {
  const bool is_listed_once = t->rows == t->n;
  return w.are_whole ? w.least == 1 || is_listed_once
                     : is_listed_once && lie_evenly(t);
}

static void set_repeats(Tallies *t, double size) {
  for (Index i = 0; i < t->n; i++)
    t->at[i].repeats =
        greater(floor(t->at[i].weight / t->total * size + 0.501), 1);
}

/* Kish's effective size, with all copies of a value as one observation. */
static double size_without_copies(const Tallies *t) {
  double squares = 0;
  for (Index i = 0; i < t->n; i++) {
    const Tally *own = t->at + i;
    squares += own->weight * own->weight / (own->is_lump ? own->repeats : 1);
  }
  return t->total / squares * t->total;
}

Worth sample_worth(const Sample *sample, Tallies *t) {
  const Weights w =
      sample->weight ? survey_weights(sample) : (Weights){1, true};
  const bool counts_repeats = sample->weight && is_table(t, w);
  double size = t->total / t->squares * t->total;
  if (counts_repeats) {
    size = table_size(sample, t->heaviest, t->total);
    set_repeats(t, size);
  }
  const bool copies = !sample->is_discrete && are_copies(t);
  /* Large whole weights off any grid are a survey's, and repeat nothing. */
  if (copies && counts_repeats && w.least > 1)
    set_repeats(t, 0);
  return (Worth){greater(copies ? size_without_copies(t) : size, 2), copies};
}

#include "methods/bins/log_cells.h"

/* As a fraction of its bin. Much smaller cells would be lost to rounding. */
static const double SMALLEST_CELL = 0x1p-36;

/* The cells grow from each edge of the bin up to the size `top`. `count` holds
 * the numbers of cells, not yet rounded, in the left ramp, the plateau and the
 * right ramp. */
typedef struct {
  double top, count[3];
} Grading;

static Grading grading_of(const DividedBin *divided) {
  const double *end = divided->end_cell;
  const double top = lesser(0.5, (end[LEFT] + end[RIGHT]) / 2 + 0.25);
  const double plateau = 1 - 2 * (2 * top - end[LEFT] - end[RIGHT]);
  return (Grading){
      top,
      {2 * log(top / end[LEFT]), plateau / top, 2 * log(top / end[RIGHT])}};
}

static bool is_even(const DividedBin *divided) {
  return divided->end_cell[LEFT] == 0.5 && divided->end_cell[RIGHT] == 0.5;
}

static int count_cells(const DividedBin *divided) {
  const double round_up = 0.7; /* not 1/2, which round data could hit */
  if (is_even(divided))
    return 2;
  const Grading grading = grading_of(divided);
  const double *count = grading.count;
  return (int)lesser(count[0] + count[1] + count[2] + round_up, MOST_CELLS);
}

/* The expected change of the log within a cell, per unit change in the log of
 * the averages. It is larger at an end of the table, where no neighbour
 * restrains the curve. */
static const double INNER_RISE = 0.7, END_RISE = 2;

static int count_parts(const Bins *bins, Index bin, const DividedBin *divided) {
  double ratio = 1, rise = INNER_RISE;
  int least = 1;
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index neighbour = side == LEFT ? bin - 1 : bin + 1;
    if (divided->border[side] == BORDER_BIN) {
      const double other = bin_mean(bins, neighbour);
      ratio =
          greater(ratio, greater(other / divided->mean, divided->mean / other));
    } else if (neighbour >= 0 && neighbour < bins->count) {
      least = 2;
    } else if (divided->cells > 2 || bins->end[side].kind == END_OPEN) {
      return MOST_PARTS;
    } else {
      rise = END_RISE;
    }
  }
  return (int)max_index(
      parts_for(rise * log(lesser(ratio, DBL_MAX)), MOST_PARTS), least);
}

/* Next to a bin that is narrower by this factor, the cells are too fine to
 * transmit a slope. A penalty on the third derivative alone would leave the
 * shape nearly undetermined, so the second derivative is penalised too. */
static const double FAR_NARROWER = 16;

DividedBin divide_bin(const Bins *bins, Index bin) {
  const double *edge = bin_edges(bins, bin);
  DividedBin divided = {.edge = {edge[LEFT], edge[RIGHT]},
                        .width = bin_width(bins, bin),
                        .mean = bin_mean(bins, bin)};
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index neighbour = side == LEFT ? bin - 1 : bin + 1;
    const bool is_outer = neighbour < 0 || neighbour >= bins->count;
    const BinEnd *end = bins->end + side;
    const bool is_empty = is_outer ? end->kind == END_OPEN && end->at.value == 0
                                   : bin_mean(bins, neighbour) == 0;
    const double narrowness =
        is_outer ? 1 : lesser(bin_width(bins, neighbour) / divided.width, 1);
    divided.border[side] = is_empty   ? BORDER_EMPTY
                           : is_outer ? BORDER_END
                                      : BORDER_BIN;
    divided.end_cell[side] = greater(narrowness / 2, SMALLEST_CELL);
    divided.tension = greater(divided.tension, 1 - FAR_NARROWER * narrowness);
  }
  divided.cells = count_cells(&divided);
  divided.parts = count_parts(bins, bin, &divided);
  return divided;
}

static double up_ramp(double first_cell, double cells) {
  return 2 * first_cell * expm1(cells / 2);
}

double cell_start(const DividedBin *divided, int cell) {
  if (is_even(divided) || cell == 0 || cell == divided->cells)
    return (double)cell / divided->cells;
  const Grading grading = grading_of(divided);
  const double *count = grading.count, *end = divided->end_cell;
  const double all = count[0] + count[1] + count[2];
  const double before = all * cell / divided->cells;
  if (before < count[0])
    return up_ramp(end[LEFT], before);
  if (all - before < count[2])
    return 1 - up_ramp(end[RIGHT], all - before);
  return 2 * (grading.top - end[LEFT]) + (before - count[0]) * grading.top;
}

Tangent taper_at(const DividedBin *divided, double t) {
  Tangent product = {1, 0};
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (divided->border[side] != BORDER_EMPTY)
      continue;
    const double u = side == LEFT ? t : 1 - t, v = 1 - u;
    const double factor = u * u * (6 - u * (8 - 3 * u)),
                 slope = -outward(side) * 12 * u * v * v;
    product = (Tangent){product.value * factor,
                        product.slope * factor + product.value * slope};
  }
  return product;
}

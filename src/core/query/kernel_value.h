/* Values from records, in twice the working precision: plain Horner steps back
 * between adjacent doubles. Include a lanes_*.h file first.
 *
 * Every product goes through lanes_product(), so no compiler can contract it
 * and, short of underflow, all back ends round alike. */
#ifndef MQSI_KERNEL_VALUE_H
#define MQSI_KERNEL_VALUE_H

#include "query/kernels.h"

typedef struct {
  Lanes high, low;
} Pair;

typedef struct {
  Lanes y0, y1, term[6];
} Piece;

KERNEL Piece repeat_record(const Record *record) {
  const double *term = record->term;
  return (Piece){lanes_of(record->y0),
                 lanes_of(record->y1),
                 {lanes_of(term[0]), lanes_of(term[1]), lanes_of(term[2]),
                  lanes_of(term[3]), lanes_of(term[4]), lanes_of(term[5])}};
}

KERNEL Piece gather_records(const Batch *batch, Index first) {
  Piece piece;
  const double *from = (const double *)(const void *)batch->records;
  const Index *slot = batch->slot + first,
              stride = sizeof(Record) / sizeof *from;
  lanes_gather_pair(from, slot, stride, &piece.y0, &piece.y1);
  lanes_gather_pair(from + 2, slot, stride, piece.term, piece.term + 1);
  lanes_gather_pair(from + 4, slot, stride, piece.term + 2, piece.term + 3);
  lanes_gather_pair(from + 6, slot, stride, piece.term + 4, piece.term + 5);
  return piece;
}

/* Knuth's sum without error. */
KERNEL Pair exact_sum(Lanes a, Lanes b) {
  const Lanes sum = a + b, b_part = sum - a;
  return (Pair){sum, (a - (sum - b_part)) + (b - b_part)};
}

FMA_KERNEL Pair exact_product(Lanes a, Lanes b) {
  const Lanes product = lanes_product(a, b);
  return (Pair){product, lanes_product_error(a, b, product)};
}

/* a t + c, the first step of compensated Horner. */
FMA_KERNEL Pair horner_start(Lanes a, Lanes t, Lanes c) {
  const Pair product = exact_product(a, t), sum = exact_sum(product.high, c);
  return (Pair){sum.high, product.low + sum.low};
}

FMA_KERNEL Pair horner_step(Pair a, Lanes t, Lanes c) {
  const Pair step = horner_start(a.high, t, c);
  return (Pair){step.high, lanes_product(a.low, t) + step.low};
}

FMA_KERNEL Pair polynomial_value(const Piece *piece, Lanes t) {
  Pair value = horner_start(piece->term[4], t, piece->term[3]);
  value = horner_step(value, t, piece->term[2]);
  value = horner_step(value, t, piece->term[1]);
  value = horner_step(value, t, piece->term[0]);
  return horner_step(value, t, piece->y0);
}

FMA_KERNEL Pair divide_pairs(Pair top, Pair bottom) {
  const Lanes quotient = top.high / bottom.high;
  const Pair back = exact_product(quotient, bottom.high);
  const Lanes remainder = (top.high - back.high) - back.low + top.low -
                          lanes_product(quotient, bottom.low);
  return (Pair){quotient, remainder / bottom.high};
}

/* A ratio of cubics in z = t / (1 - t), whose terms share a sign. */
FMA_KERNEL Pair rational_value(const Piece *piece, Lanes offset, Lanes width) {
  const Lanes *weight = piece->term + 2;
  const Lanes z = lanes_min(offset / (width - offset), lanes_of(0x1p53));
  const Lanes leading = lanes_product(weight[3], piece->y1 - piece->y0);
  Pair top = horner_start(leading, z, piece->term[1]);
  top = horner_step(horner_step(top, z, piece->term[0]), z, lanes_of(0));
  Pair bottom = horner_start(weight[3], z, weight[2]);
  bottom = horner_step(horner_step(bottom, z, weight[1]), z, weight[0]);
  const Pair rise = divide_pairs(top, bottom);
  const Pair value = exact_sum(piece->y0, rise.high);
  return (Pair){value.high, value.low + rise.low};
}

/* Rounds once, keeps a monotone piece in its range, and leaves scaled units. */
KERNEL Lanes finish(const Piece *piece, Pair value, bool clamp, Lanes y_unit) {
  Lanes y = value.high + value.low;
  if (clamp)
    y = lanes_min(lanes_max(y, lanes_min(piece->y0, piece->y1)),
                  lanes_max(piece->y0, piece->y1));
  return y * y_unit;
}

KERNEL bool all_within(Lanes x, Lanes low, Lanes high) {
  return lanes_bits((x >= low) & (x < high)) == (1 << LANES) - 1;
}

KERNEL bool all_inside(const Curve *curve, const double *x, Index count) {
  const Lanes first = lanes_of(curve->x[0]),
              last = lanes_of(curve->x[curve->n - 1]);
  for (Index j = 0; j < count; j += LANES)
    if (!all_within(lanes_load(x + j), first, last))
      return false;
  return true;
}

INLINES_ALL FMA_KERNEL void batch_values(const Curve *curve, const Batch *batch,
                                         double *out) {
  const bool rational = curve->form->records == RECORDS_RATIO;
  const bool clamp = curve->shape == SHAPE_MONOTONE;
  const Lanes y_unit = lanes_of(curve->units.y_unit);
  const double *knots = curve->x;
  const Batch b = *batch; /* a copy, which the stores cannot alias */
  for (Index j = 0; j < b.count; j += LANES) {
    const Piece piece = gather_records(&b, j);
    Lanes x0, x1;
    lanes_gather_pair(knots, b.piece + j, 1, &x0, &x1);
    const Lanes offset = lanes_load(b.at + j) - x0, width = x1 - x0;
    const Pair value = rational ? rational_value(&piece, offset, width)
                                : polynomial_value(&piece, offset / width);
    lanes_store(out + j, finish(&piece, value, clamp, y_unit));
  }
}

INLINES_ALL FMA_KERNEL double one_value(const Curve *curve,
                                        const Record *record, double offset,
                                        double width) {
  const Piece piece = repeat_record(record);
  const Pair value =
      curve->form->records == RECORDS_RATIO
          ? rational_value(&piece, lanes_of(offset), lanes_of(width))
          : polynomial_value(&piece, lanes_of(offset / width));
  return lanes_first(finish(&piece, value, curve->shape == SHAPE_MONOTONE,
                            lanes_of(curve->units.y_unit)));
}

INLINES_ALL FMA_KERNEL Index run_values(const Curve *curve, Index i,
                                        const double *query, Index count,
                                        double *out) {
  const Piece piece = repeat_record(curve->records + i);
  const bool clamp = curve->shape == SHAPE_MONOTONE;
  const Lanes y_unit = lanes_of(curve->units.y_unit);
  const Lanes x0 = lanes_of(curve->x[i]), x1 = lanes_of(curve->x[i + 1]);
  Index j = 0;
  for (; j + LANES <= count; j += LANES) {
    const Lanes x = lanes_load(query + j);
    if (!all_within(x, x0, x1))
      break;
    const Pair value = polynomial_value(&piece, (x - x0) / (x1 - x0));
    lanes_store(out + j, finish(&piece, value, clamp, y_unit));
  }
  return j;
}

#ifdef KERNEL_TABLE
const ValueKernels KERNEL_TABLE(value_kernels) = {all_inside, batch_values,
                                                  one_value, run_values};
#endif

#endif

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

KERNEL Lanes rounded(Pair value) { return value.high + value.low; }

/* Keeps a monotone piece in its range, and leaves scaled units. */
KERNEL Lanes finish(const Piece *piece, Lanes y, bool clamp, Lanes y_unit) {
  if (clamp)
    y = lanes_min(lanes_max(y, lanes_min(piece->y0, piece->y1)),
                  lanes_max(piece->y0, piece->y1));
  return y * y_unit;
}

#endif

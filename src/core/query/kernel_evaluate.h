/* The loops over values. Include a lanes_*.h file first. Each works in short
 * stages, as a processor overlaps those better than one long loop. */
#ifndef MQSI_KERNEL_EVALUATE_H
#define MQSI_KERNEL_EVALUATE_H

#include "query/kernel_shortcut.h"

/* The portable back end has no fused product to rely on, and is the reference
 * that the tests hold the shortcut to. */
enum { TAKES_SHORTCUTS = LANES > 1 };

/* Where the records of some queries are: in a batch, or `shared` by all. */
typedef struct {
  const Batch *batch;
  const Piece *shared;
  bool clamp;
  Lanes y_unit;
} Source;

KERNEL Source source_of(const Curve *curve, const Batch *batch,
                        const Piece *shared) {
  return (Source){batch, shared, curve->shape == SHAPE_MONOTONE,
                  lanes_of(curve->units.y_unit)};
}

KERNEL Piece piece_from_source(Source source, Index j) {
  return source.shared ? *source.shared : gather_records(source.batch, j);
}

FMA_KERNEL void store_long_way(Source source, const double *fraction, Index j,
                               double *out) {
  const Piece piece = piece_from_source(source, j);
  const Pair value = polynomial_value(&piece, lanes_load(fraction + j));
  lanes_store(out + j,
              finish(&piece, rounded(value), source.clamp, source.y_unit));
}

/* Unsure vectors are noted, a bit each, and redone after: to branch on each
 * would cost more than the shortcut saves. */
FMA_KERNEL void store_by_shortcut(Source source, const double *fraction,
                                  Index count, double *out) {
  uint64_t unsure = 0, bit = 1;
  for (Index j = 0; j < count; j += LANES, bit += bit) {
    const Piece piece = piece_from_source(source, j);
    Lanes value;
    const Mask sure = try_shortcut(&piece, lanes_load(fraction + j), &value);
    unsure |= bit & -(uint64_t)(lanes_bits(sure) != ALL_LANES);
    lanes_store(out + j, finish(&piece, value, source.clamp, source.y_unit));
  }
  for (; unsure; unsure &= unsure - 1)
    store_long_way(source, fraction, lowest_bit(unsure) * LANES, out);
}

FMA_KERNEL void store_powers(Source source, const double *fraction, Index count,
                             bool has_hope, double *out) {
  if (TAKES_SHORTCUTS && has_hope)
    store_by_shortcut(source, fraction, count, out);
  else
    for (Index j = 0; j < count; j += LANES)
      store_long_way(source, fraction, j, out);
}

FMA_KERNEL void batch_of_powers(const double *knots, Source source,
                                double *out) {
  const Batch *batch = source.batch;
  double fraction[BATCH_SIZE];
  for (Index j = 0; j < batch->count; j += LANES) {
    Lanes x0, x1;
    lanes_gather_pair(knots, batch->piece + j, 1, &x0, &x1);
    lanes_store(fraction + j, (lanes_load(batch->at + j) - x0) / (x1 - x0));
  }
  store_powers(source, fraction, batch->count, true, out);
}

FMA_KERNEL void batch_of_ratios(const double *knots, Source source,
                                double *out) {
  const Batch *batch = source.batch;
  for (Index j = 0; j < batch->count; j += LANES) {
    const Piece piece = gather_records(batch, j);
    Lanes x0, x1;
    lanes_gather_pair(knots, batch->piece + j, 1, &x0, &x1);
    const Pair value =
        rational_value(&piece, lanes_load(batch->at + j) - x0, x1 - x0);
    lanes_store(out + j,
                finish(&piece, rounded(value), source.clamp, source.y_unit));
  }
}

INLINES_ALL FMA_KERNEL void batch_values(const Curve *curve, const Batch *batch,
                                         double *out) {
  const Batch own = *batch; /* a copy, which the stores cannot alias */
  if (curve->form->records == RECORDS_RATIO)
    batch_of_ratios(curve->x, source_of(curve, &own, NULL), out);
  else
    batch_of_powers(curve->x, source_of(curve, &own, NULL), out);
}

INLINES_ALL FMA_KERNEL double one_value(const Curve *curve,
                                        const Record *record, double offset,
                                        double width) {
  const Piece piece = repeat_record(record);
  const Pair value =
      curve->form->records == RECORDS_RATIO
          ? rational_value(&piece, lanes_of(offset), lanes_of(width))
          : polynomial_value(&piece, lanes_of(offset / width));
  return lanes_first(finish(&piece, rounded(value),
                            curve->shape == SHAPE_MONOTONE,
                            lanes_of(curve->units.y_unit)));
}

/* Returns how many of the first queries lie between the two knots. */
KERNEL Index fractions_within(const double *knot, const double *query,
                              Index count, double *fraction) {
  const Lanes x0 = lanes_of(knot[0]), x1 = lanes_of(knot[1]);
  Index j = 0;
  for (; j + LANES <= count; j += LANES) {
    const Lanes x = lanes_load(query + j);
    const int inside = lanes_bits((x >= x0) & (x < x1));
    lanes_store(fraction + j, (x - x0) / (x1 - x0));
    if (inside != ALL_LANES)
      return j + lowest_bit(~(uint64_t)inside);
  }
  return j;
}

INLINES_ALL FMA_KERNEL Index run_values(const Curve *curve, Index i,
                                        const double *query, Index count,
                                        double *out) {
  const Piece piece = repeat_record(curve->records + i);
  const Source source = source_of(curve, NULL, &piece);
  const bool has_hope = curve->records[i].term[ERROR_TERM] < INFINITY;
  double fraction[BATCH_SIZE];
  Index done = 0, found;
  do {
    found = fractions_within(curve->x + i, query + done,
                             min_index(count - done, BATCH_SIZE), fraction);
    store_powers(source, fraction, found, has_hope, out + done);
    done += found;
  } while (found == BATCH_SIZE);
  return done;
}

#ifdef KERNEL_TABLE
const ValueKernels KERNEL_TABLE(value_kernels) = {batch_values, one_value,
                                                  run_values};
#endif

#endif

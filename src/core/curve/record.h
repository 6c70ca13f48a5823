/* Records: what the kernels read of a piece, one by one or in a batch. */
#ifndef MQSI_RECORD_H
#define MQSI_RECORD_H

#include "base/backend.h"
#include "curve/form.h"

/* Queries whose pieces are known. `count` is a multiple of WIDEST_LANES. */
typedef struct {
  Index count;
  const double *at; /* points, or scaled levels */
  const Index *piece;
  const Record *records;
  const Index *slot; /* of each query's record */
} Batch;

/* The term of a power series that bounds the error of kernel_shortcut.h. */
enum { ERROR_TERM = 5 };

/* The form's record, with that term. */
void complete_record(const Curve *curve, Index piece, Record *record);

/* For one value, which needs no such term: from the curve's table if it has
 * one, else built in `spare`. */
static inline const Record *record_of(const Curve *curve, Index piece,
                                      Record *spare) {
  if (curve->records)
    return curve->records + piece;
  curve->form->record(curve, piece, spare);
  return spare;
}

/* Room for the records of one batch, for a curve that has no table. */
typedef struct {
  Record record[BATCH_SIZE];
  Index slot[BATCH_SIZE];
} SpareRecords;

Batch batch_of(const Curve *curve, const double *at, const Index *piece,
               Index count, SpareRecords *spare);

#endif

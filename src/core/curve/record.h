#ifndef MQSI_RECORD_H
#define MQSI_RECORD_H

#include "base/backend.h"

/* The terms of a polynomial piece are its coefficients of t to t^5. Those of a
 * rational piece are top[1], top[2] and the four weights of rational.h. */
void build_record(const Curve *curve, Index piece, Record *record);

/* From the curve's table if it has one, else built in `spare`. */
static inline const Record *record_of(const Curve *curve, Index piece,
                                      Record *spare) {
  if (curve->records)
    return curve->records + piece;
  build_record(curve, piece, spare);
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

#include "curve/record.h"

Batch batch_of(const Curve *curve, const double *at, const Index *piece,
               Index count, SpareRecords *spare) {
  if (curve->records)
    return (Batch){count, at, piece, curve->records, piece};
  for (Index j = 0; j < count; j++) {
    curve->form->record(curve, piece[j], spare->record + j);
    spare->slot[j] = j;
  }
  return (Batch){count, at, piece, spare->record, spare->slot};
}

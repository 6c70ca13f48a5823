#include "curve/record.h"

#include "curve/locate.h"

/* Infinite where the shortcut is unsound, or would seldom be sure. */
static double shortcut_error(const Record *record) {
  const double *c = record->term, start = fabs(record->y0);
  /* The most that t^3 and up, and t^4 and up, add to the factor of t^2, by
   * their Bernstein coefficients. */
  const double cubic_on =
      greater(greater(fabs(c[2]), fabs(2 * c[2] + c[3])) * (1.0 / 3),
              fabs(c[2] + c[3] + c[4]));
  const double quartic_on = greater(fabs(c[3]) * (1.0 / 3), fabs(c[3] + c[4]));
  const double error = 3 * fabs(c[1]) + 4 * cubic_on + quartic_on;
  const bool suits =
      (start >= 0x1p-800) & (2 * fabs(c[0]) <= start) & (2 * error <= start);
  return suits ? 0x1p-53 * error + 0x1p-85 * start : INFINITY;
}

void complete_record(const Curve *curve, Index piece, Record *record) {
  curve->form->record(curve, piece, record);
  if (curve->form->records == RECORDS_POWERS)
    record->term[ERROR_TERM] = shortcut_error(record);
}

Batch batch_of(const Curve *curve, const double *at, const Index *piece,
               Index count, SpareRecords *spare) {
  if (curve->records && outgrows_cache(curve))
    for (Index j = 0; j < count; j++)
      PREFETCH(curve->records + piece[j]);
  if (curve->records)
    return (Batch){count, at, piece, curve->records, piece};
  for (Index j = 0; j < count; j++) {
    complete_record(curve, piece[j], spare->record + j);
    spare->slot[j] = j;
  }
  return (Batch){count, at, piece, spare->record, spare->slot};
}

/* From the parts of a convex fit to the knots of a curve. */
#include "methods/mqsi/convex/steps.h"

unsigned char flags_of_part(const Parts *parts, int part) {
  const Bend bend = parts->bend[part];
  return (
      unsigned char)((part > 0 ? KNOT_HIDDEN : 0) |
                     (bend.start >= 0 && bend.end >= 0 ? PIECE_CONVEX : 0) |
                     (bend.start <= 0 && bend.end <= 0 ? PIECE_CONCAVE : 0) |
                     (bend.excused ? PIECE_EXCUSED : 0));
}

Index convex_room(const Data *data, const void *settings) {
  (void)settings;
  return 2 * data->n;
}

static inline void write_knot(const Job *job, Index place, Knot knot,
                              unsigned char flags, double kept) {
  job->own->x[place] = knot.x;
  job->own->y[place] = knot.y;
  job->own->flags[place] = flags;
  set_estimate(job->out, place, knot.at);
  if (job->kept)
    job->kept[place] = kept;
}

/* Backwards, as knots only move up, and so past those still to be read. */
void write_convex_knots(const Convex *convex, Index hidden) {
  const Job *job = convex->job;
  const Index last = convex->mesh.n - 1;
  Index place = last + hidden;
  job->own->count = place + 1;
  for (Index piece = last - 1; piece >= 0; piece--) {
    const Parts parts = parts_of_piece(convex, piece);
    if (piece == last - 1)
      write_knot(job, place, parts.knot[parts.count], 0,
                 job->kept ? job->kept[last] : 1);
    for (int k = parts.count - 1; k >= 0; k--)
      write_knot(job, --place, parts.knot[k], flags_of_part(&parts, k),
                 job->kept && k == 0 ? job->kept[piece] : 1);
  }
}

/* From the parts of a convex fit to the knots of a curve. */
#include "methods/mqsi/convex/split.h"

Parts parts_of_piece(const Convex *convex, Index piece) {
  Parts parts;
  take_whole_piece(convex, piece, &parts);
  if (convex->bend[piece].hidden)
    split_piece(convex, piece, &parts);
  return parts;
}

static unsigned char flags_of(Bend bend) {
  return (unsigned char)(PIECE_CONVEX * ((bend.start >= 0) & (bend.end >= 0)) +
                         PIECE_CONCAVE * ((bend.start <= 0) & (bend.end <= 0)) +
                         PIECE_EXCUSED * bend.excused);
}

unsigned char flags_of_part(const Parts *parts, int part) {
  return flags_of(parts->bend[part]) | (part > 0 ? KNOT_HIDDEN : 0);
}

Index convex_room(const Data *data, const void *settings) {
  (void)settings;
  return 2 * data->n + data->n / 2 + 1;
}

static void write_knot(const Job *job, Index place, Knot knot,
                       unsigned char flags, double kept) {
  job->own->x[place] = knot.x;
  job->own->y[place] = knot.y;
  set_estimate(job->out, place, knot.at);
  if (job->kept)
    job->kept[place] = kept;
  job->own->flags[place] = flags;
}

static void move_knot(const Convex *c, Index piece, Side side, Index place,
                      unsigned char flags) {
  const double *kept = c->job->kept;
  write_knot(c->job, place, end_of_piece(c, piece, side), flags,
             kept ? kept[piece + side] : 1);
}

/* Works from right to left, because knots move only to higher indexes, and so
 * never overwrite one that has yet to be read. */
INLINES_ALL void write_convex_knots(const Convex *convex, Index hidden) {
  const Index last = convex->mesh.n - 1;
  Index place = last + hidden;
  convex->job->own->count = place + 1;
  move_knot(convex, last - 1, RIGHT, place, 0);
  for (Index piece = last - 1; piece >= 0; piece--) {
    Bend first = convex->bend[piece];
    if (first.hidden) {
      const Parts parts = parts_of_piece(convex, piece);
      for (int k = parts.count - 1; k > 0; k--)
        write_knot(convex->job, --place, parts.knot[k],
                   flags_of_part(&parts, k), 1);
      first = parts.bend[0];
    }
    move_knot(convex, piece, LEFT, --place, flags_of(first));
  }
}

#ifndef MQSI_EXACT_CHECK_H
#define MQSI_EXACT_CHECK_H

#include <stdbool.h>
#include <stdint.h>

/* Finite data at the two ends of a piece, with x[0] < x[1]. */
typedef struct {
  double x[2], y[2], slope[2], curvature[2];
} HermitePiece;

/* There are fewer than 100 intermediate results, each a product of at most 6
 * factors of 6,400 bits. */
enum { EXACT_CHECK_LIMBS = 100 * 6 * 6400 / 32 };

/* Whether the quintic is monotone, with no rounding error at all. */
bool is_monotone_piece(const HermitePiece *piece, uint32_t *limbs);

/* Algorithm 2's answer, except that a piece that passes only through rounding
 * fails. */
bool is_monotone_as_published(const HermitePiece *piece, uint32_t *limbs);

#endif

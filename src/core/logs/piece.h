/* What the files of LOG_FORM share. */
#ifndef MQSI_LOGS_PIECE_H
#define MQSI_LOGS_PIECE_H

#include "logs/logs.h"

/* One piece of g, as a curve whose logs start from zero. Moving it changes no
 * gap or rise, and spares it the rounding of large logs. It points into itself,
 * so must not be copied. */
typedef struct {
  const Curve *curve;
  Index piece;
  Curve g;
  double u[2], v[2];
  Record record;
} LogPiece;

void open_log_piece(LogPiece *p, const Curve *curve, Index piece);

enum { HIGHEST_LOG_DERIV = 5 };

/* The user's derivative at (x, y), from the derivatives g[1] to g[deriv]. */
Wide chain_rule(const Logs *logs, const Wide *g, int deriv, double x, double y);

int log_signs(const Curve *curve, Index piece, int deriv, double *coef);

/* On a tail that is a parabola g with this curvature, writes the slopes g' at
 * which the user's derivative changes sign, in order. Returns their number. */
int log_tail_zeros(const Logs *logs, double curvature, int deriv,
                   double *slope);

Tail log_tail(const Curve *curve, Side side);

#endif

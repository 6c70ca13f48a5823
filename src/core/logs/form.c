/* The pieces of a fit on log scales, in the user's units. A value is
 *
 *     y0 exp(g(log(x / x0)) - g(0))
 *
 * from the piece's left knot (x0, y0), less whichever log is not taken. So it
 * is exact at the knot. Each step is monotone from one double to the next, and
 * the result is held between the piece's two y. */
#include "base/elementary.h"
#include "curve/halves.h"
#include "logs/piece.h"
#include "numeric/quadrature.h"
#include "query/kernels.h"

void wrap_in_logs(Curve *curve, const double *log_x, const double *log_y) {
  curve->logs = (Logs){curve->form,
                       log_x != NULL,
                       log_y != NULL,
                       curve->units,
                       log_x ? log_x : curve->x,
                       log_y ? log_y : curve->y,
                       curve->slope,
                       curve->curvature,
                       curve->flags};
  curve->form = &LOG_FORM;
  curve->slope = curve->curvature = NULL;
  curve->flags = NULL;
}

Curve curve_on_logs(const Curve *curve) {
  const Logs *logs = &curve->logs;
  return (Curve){.form = logs->form,
                 .shape = curve->shape == SHAPE_MONOTONE ? SHAPE_MONOTONE
                                                         : SHAPE_FREE,
                 .rule = {curve->rule[LEFT], curve->rule[RIGHT]},
                 .units = logs->units,
                 .n = curve->n,
                 .x = logs->x,
                 .y = logs->y,
                 .slope = logs->slope,
                 .curvature = logs->curvature,
                 .left_weight = curve->left_weight,
                 .right_weight = curve->right_weight,
                 .flags = logs->flags};
}

static void move_to_piece(LogPiece *p, Index i) {
  const Curve *curve = p->curve;
  const Logs *logs = &curve->logs;
  Curve *g = &p->g;
  const double origin = logs->of_y ? logs->y[i] : 0;
  p->piece = i;
  p->u[1] = logs->x[i + 1] - logs->x[i];
  p->v[0] = logs->y[i] - origin;
  p->v[1] = logs->y[i + 1] - origin;
  g->slope = logs->slope + i;
  if (logs->curvature)
    g->curvature = logs->curvature + i;
  if (logs->flags)
    g->flags = logs->flags + i;
  if (curve->left_weight) {
    g->left_weight = curve->left_weight + i;
    g->right_weight = curve->right_weight + i;
  }
  g->form->record(g, 0, &p->record);
}

void open_log_piece(LogPiece *p, const Curve *curve, Index piece) {
  p->curve = curve;
  p->g = curve_on_logs(curve);
  p->g.n = 2;
  p->g.x = p->u;
  p->g.y = p->v;
  p->u[0] = 0;
  move_to_piece(p, piece);
}

/* The three steps of a value. First the u of a point, from its piece's knot. */
static double offset_of(const Curve *curve, Index piece, double x) {
  const double *knot = curve->x + piece, *u = curve->logs.x + piece;
  if (!curve->logs.of_x)
    return x - knot[0];
  return x == knot[1] ? u[1] - u[0]
                      : lesser(monotone_log_ratio(x, knot[0]), u[1] - u[0]);
}

static double value_on_logs(const LogPiece *p, double u) {
  return value_kernels(fastest_backend())->value(&p->g, &p->record, u, p->u[1]);
}

static double value_of(const Curve *curve, Index piece, double v) {
  const double *y = curve->y + piece;
  const double value = curve->logs.of_y ? times_exp(y[0], v) : v;
  return curve->shape == SHAPE_MONOTONE
             ? median(y[0], value, y[1])
             : within(allowed_range(curve, piece, 0), value);
}

static double value_at_offset(const LogPiece *p, double u) {
  return value_of(p->curve, p->piece, value_on_logs(p, u));
}

static Wide plus_multiple(Wide a, double times, Wide b) {
  return wide_plus(a, widen(times * b.significand, b.exponent));
}

/* With h = exp(g), Leibniz's rule on h' = h g' gives each h^(n) / h. With D =
 * d/du, x^n (d/dx)^n = D (D - 1) ... (D - n + 1). */
Wide chain_rule(const Logs *logs, const Wide *g, int deriv, double x,
                double y) {
  static const double BINOMIAL[][HIGHEST_LOG_DERIV] = {
      {1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}, {1, 4, 6, 4, 1}};
  Wide h[HIGHEST_LOG_DERIV + 1] = {{0, 0}};
  for (int n = 0; n < deriv; n++) {
    h[n + 1] = g[n + 1];
    for (int k = 0; logs->of_y && k < n; k++)
      h[n + 1] = plus_multiple(h[n + 1], BINOMIAL[n][k],
                               wide_times(h[n - k], g[k + 1]));
  }
  for (int n = 1; logs->of_x && n < deriv; n++)
    for (int k = deriv; k > n; k--)
      h[k] = plus_multiple(h[k], -n, h[k - 1]);
  Wide result = logs->of_y ? wide_times(h[deriv], widen(y, 0)) : h[deriv];
  for (int n = 0; logs->of_x && n < deriv; n++)
    result = wide_over(result, widen(x, 0));
  result.significand += 0.0; /* which turns a negative zero positive */
  return result;
}

static Wide derivative_in(const LogPiece *p, double x, int deriv) {
  const Curve *curve = p->curve;
  const Index right = p->piece + 1;
  const double u = offset_of(curve, p->piece, x);
  const double y =
      x == curve->x[right] ? curve->y[right] : value_at_offset(p, u);
  if (deriv == 0)
    return (Wide){y, 0};
  Wide g[HIGHEST_LOG_DERIV + 1] = {{0, 0}};
  for (int k = 1; k <= deriv; k++) {
    const Wide raw = piece_derivative(&p->g, 0, u, k);
    g[k] = widen(raw.significand, raw.exponent);
  }
  return chain_rule(&curve->logs, g, deriv, x, lesser(y, DBL_MAX));
}

static Wide derivative(const Curve *curve, Index piece, double x, int deriv) {
  LogPiece p;
  open_log_piece(&p, curve, piece);
  return derivative_in(&p, x, deriv);
}

/* Values go a step at a time, as a processor overlaps short loops better than
 * one long one. */
static void derivatives(const Curve *curve, const Index *piece, const double *x,
                        Index count, int deriv, double *out) {
  if (count == 0)
    return;
  LogPiece p;
  open_log_piece(&p, curve, piece[0]);
  for (Index j = 0; deriv == 0 && j < count; j++) {
    PREFETCH(curve->y + piece[j]);
    PREFETCH(curve->logs.y + piece[j]);
    PREFETCH(curve->logs.slope + piece[j]);
    out[j] = offset_of(curve, piece[j], x[j]);
  }
  for (Index j = 0; j < count; j++) {
    if (piece[j] != p.piece)
      move_to_piece(&p, piece[j]);
    out[j] = deriv == 0 ? value_on_logs(&p, out[j])
                        : narrow(derivative_in(&p, x[j], deriv));
  }
  for (Index j = 0; deriv == 0 && j < count; j++)
    out[j] = value_of(curve, piece[j], out[j]);
}

/* An interval of a piece, in u. */
typedef struct {
  LogPiece piece;
  double start, length;
} LogInterval;

/* y dx/du, over the x at which the interval ends. */
static double weighted_value(const void *context, double t) {
  const LogInterval *in = context;
  const double y =
      value_at_offset(&in->piece, lesser(in->start + t, in->piece.u[1]));
  return in->piece.curve->logs.of_x && isfinite(y)
             ? times_exp(y, t - in->length)
             : y;
}

static double mean_between(const Curve *curve, Index piece, double a,
                           double b) {
  const Logs *logs = &curve->logs;
  const double *y = curve->y + piece;
  LogInterval in;
  open_log_piece(&in.piece, curve, piece);
  in.start = offset_of(curve, piece, a);
  in.length = logs->of_x ? monotone_log_ratio(b, a) : b - a;
  const double noise =
      DBL_MIN + (logs->of_y ? 0 : 0x1p-48 * greater(fabs(y[0]), fabs(y[1])));
  const double mean = adaptive_mean(weighted_value, &in, in.length, noise);
  return logs->of_x ? mean * (in.length * (b / (b - a))) : mean;
}

static double position(const Curve *curve, Index piece, double t) {
  const double u = t * (curve->logs.x[piece + 1] - curve->logs.x[piece]);
  return curve->logs.of_x ? times_exp(curve->x[piece], u) : curve->x[piece] + u;
}

/* A derivative is of the size y / x^deriv, and so is its error. Over a piece
 * that spans more than six decades of that, the error at the large end would
 * drown the small end. */
static double noise_share(const Curve *curve, Index piece, int deriv) {
  const Logs *logs = &curve->logs;
  const double span =
      (logs->of_y ? logs->y[piece + 1] - logs->y[piece] : 0) -
      (logs->of_x ? deriv * (logs->x[piece + 1] - logs->x[piece]) : 0);
  return lesser(times_exp(1e6, -fabs(span)), 1);
}

static bool logs_are_sound(const Curve *curve) {
  const Curve g = curve_on_logs(curve);
  bool sound = curve_is_sound(&g) && (!curve->logs.of_x || curve->x[0] > 0);
  for (Index i = 0; i < curve->n; i++)
    sound &= (!curve->logs.of_y || curve->y[i] > 0) &&
             (i == 0 || !has_width(curve, i - 1) || has_width(&g, i - 1));
  return sound;
}

const Form LOG_FORM = {"log",
                       .limit = INFINITY,
                       .is_sound = logs_are_sound,
                       .derivative = derivative,
                       .derivatives = derivatives,
                       .mean = mean_between,
                       .signs = log_signs,
                       .position = position,
                       .noise_share = noise_share,
                       .tail = log_tail};

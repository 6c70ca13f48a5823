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

/* The u of a point, within the piece. */
static double offset_of(const LogPiece *p, double x) {
  const double *knot = p->curve->x + p->piece;
  if (!p->curve->logs.of_x)
    return x - knot[0];
  return x == knot[1] ? p->u[1]
                      : lesser(monotone_log_ratio(x, knot[0]), p->u[1]);
}

static double value_at_offset(const LogPiece *p, double u) {
  const Curve *curve = p->curve;
  const double *y = curve->y + p->piece;
  if (u >= p->u[1])
    return y[1];
  double value =
      value_kernels(fastest_backend())->value(&p->g, &p->record, u, p->u[1]);
  if (curve->logs.of_y)
    value = times_exp(y[0], value);
  return curve->shape == SHAPE_MONOTONE
             ? median(y[0], value, y[1])
             : within(allowed_range(curve, p->piece, 0), value);
}

/* With h = exp(g), Leibniz's rule on h' = h g' gives each h^(n) / h. With D =
 * d/du, x^n (d/dx)^n = D (D - 1) ... (D - n + 1). */
Wide chain_rule(const Logs *logs, const double *g, int deriv, double x,
                double y) {
  double h[HIGHEST_LOG_DERIV + 1] = {1};
  for (int n = 0; n < deriv; n++) {
    double sum = 0, binomial = 1;
    for (int k = 0; k <= n; binomial = binomial * (n - k) / (k + 1), k++)
      sum += binomial * h[n - k] * g[k + 1];
    h[n + 1] = logs->of_y ? sum : g[n + 1];
  }
  for (int n = 1; logs->of_x && n < deriv; n++)
    for (int k = deriv; k > n; k--)
      h[k] -= n * h[k - 1];
  const Units units = chain_units(logs);
  Wide result =
      widen(h[deriv] + 0.0, units.y_exponent - deriv * units.x_exponent);
  if (logs->of_y)
    result = wide_times(result, widen(y, 0));
  for (int n = 0; logs->of_x && n < deriv; n++)
    result = wide_over(result, widen(x, 0));
  return result;
}

static Wide derivative_in(const LogPiece *p, double x, int deriv) {
  const double u = offset_of(p, x), y = value_at_offset(p, u);
  if (deriv == 0)
    return (Wide){y, 0};
  const Units units = chain_units(&p->curve->logs);
  double g[HIGHEST_LOG_DERIV + 1] = {0};
  for (int k = 1; k <= deriv; k++) {
    Wide raw = piece_derivative(&p->g, 0, u, k);
    raw.exponent += k * units.x_exponent - units.y_exponent;
    g[k] = narrow(raw);
  }
  return chain_rule(&p->curve->logs, g, deriv, x, lesser(y, DBL_MAX));
}

static Wide derivative(const Curve *curve, Index piece, double x, int deriv) {
  LogPiece p;
  open_log_piece(&p, curve, piece);
  return derivative_in(&p, x, deriv);
}

static void derivatives(const Curve *curve, const Index *piece, const double *x,
                        Index count, int deriv, double *out) {
  LogPiece p;
  for (Index j = 0; j < count; j++) {
    if (j == 0)
      open_log_piece(&p, curve, piece[j]);
    else if (piece[j] != p.piece)
      move_to_piece(&p, piece[j]);
    out[j] = narrow(derivative_in(&p, x[j], deriv));
  }
}

/* An interval of a piece, in u. */
typedef struct {
  LogPiece piece;
  double start, length;
} LogInterval;

/* y dx/du, over the x at which the interval ends. */
static double weighted_value(const void *context, double t) {
  const LogInterval *in = context;
  const double y = value_at_offset(&in->piece, in->start + t);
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
  in.start = offset_of(&in.piece, a);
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

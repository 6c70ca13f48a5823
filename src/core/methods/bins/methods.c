/* The steps that all methods for bins share: reading the job, fitting the ends,
 * and converting the result to the user's units. */
#include "fit/estimate.h"
#include "methods/bins/ends.h"
#include "methods/cubic.h"

/* The data are the closed bins alone. */
typedef struct {
  bool from_totals;
  bool periodic; /* repeats the job's rule, which `room` cannot see */
  bool may_be_negative;
  double lower, upper;
  const double *left_total, *right_total; /* of the open bins, or NULL */
} Settings;

static double open_total(const Settings *settings, const Data *data,
                         Side side) {
  const double *totals =
      side == LEFT ? settings->left_total : settings->right_total;
  return totals ? totals[data->curve] : NAN;
}

/* The curve is kept non-negative, unless the settings allow negative values or
 * some bin is negative. */
static Bins read_bins(const Data *data, const Settings *settings, Units units,
                      Index pad) {
  bool is_signed = settings->may_be_negative ||
                   open_total(settings, data, LEFT) < 0 ||
                   open_total(settings, data, RIGHT) < 0;
  for (Index i = 0; i + 1 < data->n; i++)
    is_signed |= data->y[i] < 0;
  const Range bounds = {greater(settings->lower, is_signed ? -INFINITY : 0) *
                            units.per_y,
                        settings->upper * units.per_y};
  Bins bins = {data->n - 1 + 2 * pad,
               pad,
               data->x,
               data->y,
               units,
               bounds,
               .from_totals = settings->from_totals};
  for (Side side = LEFT; side <= RIGHT; side++)
    if (!isnan(open_total(settings, data, side)))
      bins.end[side].kind = END_OPEN;
  return bins;
}

static Status prepare_ends(const Job *job, Bins *bins, OpenBin *open) {
  for (Side side = LEFT; side <= RIGHT; side++)
    if (bins->end[side].kind == END_OPEN) {
      const double given = open_total(job->settings, &job->data, side);
      const double total =
          narrow((Wide){given, -job->units.x_exponent - job->units.y_exponent});
      if (given != 0 && !isnormal(total))
        return STATUS_Y_OVERFLOW;
      open[side] = fit_open_bin(bins, side, total);
      bins->end[side] = open_end(bins, side, open + side);
    } else if (job->rule[side] == RULE_EXPONENTIAL) {
      bins->end[side] = exponential_end(bins, side);
      if (isnan(job->rate[side] = bins->end[side].rate))
        return side == LEFT ? STATUS_NO_LEFT_RATE : STATUS_NO_RIGHT_RATE;
    }
  return STATUS_OK;
}

/* The pieces are written after the slots of any periodic padding. */
static Pieces start_pieces(const Job *job) {
  const OwnKnots *own = job->own;
  const Index pad = job->pad;
  memset(own->flags, 0, (size_t)pad);
  return (Pieces){0,
                  own->x + pad,
                  own->average + pad,
                  own->y + pad,
                  job->out.slope ? job->out.slope + pad : NULL,
                  job->kept ? job->kept + pad : NULL,
                  own->flags + pad};
}

/* Turns the heights into the user's units. */
static Status finish_pieces(const Job *job, const Pieces *pieces) {
  if (!isfinite((pieces->x[pieces->n - 1] - pieces->x[0]) *
                greater(job->units.per_x, 1)))
    return STATUS_X_OVERFLOW;
  for (Index i = 0; i < pieces->n; i++) {
    pieces->y[i] *= job->units.y_unit;
    pieces->mean[i] *= job->units.y_unit;
    if (!isfinite(pieces->y[i]) || !isfinite(pieces->mean[i]))
      return STATUS_Y_OVERFLOW;
    if (!isfinite(tangent_at(pieces, i).slope))
      return STATUS_SLOPE_OVERFLOW;
  }
  job->own->count = job->pad + pieces->n;
  return STATUS_OK;
}

static Status fit_bins(Job job,
                       Status (*fit_closed)(Job, const Bins *, Pieces *)) {
  Bins bins = read_bins(&job.data, job.settings, job.units, job.pad);
  Pieces pieces = start_pieces(&job);
  OpenBin open[2];
  job.own->is_signed = bins.bounds.low < 0;
  Status status = prepare_ends(&job, &bins, open);
  if (status == STATUS_OK)
    status = fit_closed(job, &bins, &pieces);
  if (status != STATUS_OK)
    return status;
  for (Side side = LEFT; side <= RIGHT; side++)
    if (bins.end[side].kind == END_OPEN)
      job.rate[side] = add_open_bin(&bins, side, open + side, &pieces);
  return finish_pieces(&job, &pieces);
}

static Status fit_quintic(Job job) { return fit_bins(job, fit_quintic_bins); }
static Status fit_quadratic(Job job) {
  return fit_bins(job, fit_quadratic_bins);
}
static Status fit_log(Job job) { return fit_bins(job, fit_log_bins); }

static Index open_room(const Settings *settings) {
  return MOST_OPEN_KNOTS *
         ((settings->left_total != NULL) + (settings->right_total != NULL));
}

static Index quintic_room(const Data *data, const void *settings) {
  return MOST_PIECES_IN_BIN * data->n + open_room(settings);
}

static Index quadratic_room(const Data *data, const void *settings) {
  return data->n + open_room(settings);
}

static Index log_room(const Data *data, const void *settings) {
  const Bins bins = read_bins(data, settings, make_units(0, 0),
                              ((const Settings *)settings)->periodic);
  return log_bins_room(&bins) + open_room(settings);
}

static const Setting SETTINGS[] = {{SETTING(from_totals), SETTING_FLAG},
                                   {SETTING(periodic), SETTING_FLAG},
                                   {SETTING(may_be_negative), SETTING_FLAG},
                                   {SETTING(lower), SETTING_NUMBER},
                                   {SETTING(upper), SETTING_NUMBER},
                                   {SETTING(left_total), SETTING_PER_CURVE},
                                   {SETTING(right_total), SETTING_PER_CURVE},
                                   {0}};

#define ON_BINS WITH_SETTINGS(SETTINGS), .reads_secants = true

const Method BIN_METHODS[] = {
    {"quintic bins", fit_quintic, &QUARTIC_MEANS_FORM, POLYNOMIAL_BIN_ARRAYS,
     ON_BINS, .room = quintic_room, .reach = STENCIL + LIMITER_REACH,
     .repairs = true},
    {"quadratic bins", fit_quadratic, &QUADRATIC_MEANS_FORM,
     POLYNOMIAL_BIN_ARRAYS, ON_BINS, .room = quadratic_room,
     .reach = SPLINE_REACH, .repairs = true},
    {"log bins", fit_log, &QUARTIC_MEANS_FORM, 0, log_bins_doubles, ON_BINS,
     .room = log_room, .reach = LOG_REACH},
    {0}};

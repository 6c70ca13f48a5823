/* The limits of a derivative are quantiles of draws, which are noisy along x.
 * So they are found at the Greville points only, and their distances from the
 * fit are smoothed. */
#include "methods/smooth/band.h"

#include "methods/smooth/steps.h"

/* Averages each value with its neighbours. The ends stay, so that the limits
 * join those beyond the data. */
static void average_neighbours(double *values, Index count) {
  double before = values[0];
  for (Index j = 1; j + 1 < count; j++) {
    const double own = values[j];
    values[j] = (before + 2 * own + values[j + 1]) / 4;
    before = own;
  }
}

/* The shape may keep a limit between zero and the fit. Smoothing their ratio
 * keeps it there. */
static bool is_ratio(const DerivativeBand *band, int limit) {
  return limit == 0 ? band->known_sign > 0 : band->known_sign < 0;
}

void open_derivative_band(const double *value, const double *limits,
                          DerivativeBand *band) {
  const Index size = basis_size(own_basis(band->smooth));
  for (Index j = 0; j < size; j++)
    band->log_width[j] = log(limits[2 * j + 1] - limits[2 * j] + DBL_MIN);
  for (int limit = 0; limit < 2; limit++) {
    for (Index j = 0; j < size; j++) {
      const double own = limits[2 * j + limit];
      band->coef[limit][j] = !is_ratio(band, limit)
                                 ? (own - value[j]) / exp(band->log_width[j])
                             : value[j] != 0 ? own / value[j]
                                             : 0;
    }
    average_neighbours(band->coef[limit], size);
  }
  average_neighbours(band->log_width, size);
}

Range derivative_band_at(const DerivativeBand *band, double x, double value) {
  const Smooth *s = band->smooth;
  const double share = share_of(s->x_range, on_model_scale(x, band->logs.x));
  const Probe at = probe_at(own_basis(s), clamp(share, 0, 1), 0);
  const double width =
      greater(exp(probed(&at, band->log_width)) - 2 * DBL_MIN, 0);
  double limits[2];
  for (int limit = 0; limit < 2; limit++) {
    const double own = probed(&at, band->coef[limit]);
    limits[limit] = is_ratio(band, limit) ? own * value : value + own * width;
  }
  return (Range){limits[0], limits[1]};
}

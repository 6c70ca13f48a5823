#include "stats/sample/knots.h"

#include "base/numbers.h"

/* No piece with less probability is halved. */
static const double NEGLIGIBLE = 1e-11;

typedef struct {
  const Reading *reading;
  const Mixture *mixture;
  double tolerance;
  int spare; /* how many more pieces may be halved */
  SampleCdf *cdf;
} Placer;

typedef struct {
  double x; /* as the caller has it, so that knots stay distinct */
  double scaled;
  Local density;
} Point;

static Point point_at(const Placer *p, double x) {
  const double scaled = ldexp(x, -p->reading->exponent);
  return (Point){x, scaled, mixture_density(p->mixture, scaled)};
}

static void append(SampleCdf *cdf, Point at, double probability) {
  cdf->x[cdf->n] = at.x;
  cdf->density[cdf->n] = at.density.value;
  cdf->slope[cdf->n] = isfinite(at.density.slope) ? at.density.slope : 0;
  cdf->below[cdf->n++] = probability;
}

/* The quintic's density at the fraction u of a piece with this mean density. */
static double quintic_density(Point a, Point b, double mean, double u) {
  const double width = b.scaled - a.scaled, v = 1 - u;
  const double b0 = a.density.value, b1 = b0 + a.density.slope * width / 4;
  const double b4 = b.density.value, b3 = b4 - b.density.slope * width / 4;
  const double b2 = 5 * mean - b0 - b1 - b3 - b4;
  return v * v * v * (b0 * v + 4 * b1 * u) + 6 * b2 * u * u * v * v +
         u * u * u * (4 * b3 * v + b4 * u);
}

/* Lobatto's five nodes give the probability, and the inner three test the fit.
 */
static bool is_close(const Placer *p, Point a, Point b, double *probability) {
  static const double NODE[] = {0.17267316464601143, 0.5, 0.82732683535398857};
  const double width = b.scaled - a.scaled;
  double height[3];
  for (int k = 0; k < 3; k++)
    height[k] = mixture_density(p->mixture, a.scaled + NODE[k] * width).value;
  const double mean = (9 * (a.density.value + b.density.value) +
                       49 * (height[0] + height[2]) + 64 * height[1]) /
                      180;
  *probability = mean > 0 ? mean * width : 0;
  const double tolerance = p->tolerance * (*probability < 1e-5 ? 30 : 1);
  for (int k = 0; k < 3 && *probability > NEGLIGIBLE; k++)
    if (fabs(quintic_density(a, b, mean, NODE[k]) - height[k]) >
        tolerance * height[k])
      return false;
  return true;
}

static void follow(Placer *p, Point a, Point b) {
  const double x = a.x / 2 + b.x / 2;
  double probability;
  if (is_close(p, a, b, &probability) || x <= a.x || x >= b.x ||
      p->spare-- <= 0) {
    append(p->cdf, b, probability);
    return;
  }
  const Point middle = point_at(p, x);
  follow(p, a, middle);
  follow(p, middle, b);
}

/* False if the knots ran out. */
static bool follow_seeds(Placer *p, const Seeds *seeds) {
  Point last = point_at(p, seeds->x[0]);
  p->spare = MOST_SAMPLE_KNOTS - seeds->n - p->reading->masses.n;
  p->cdf->n = 0;
  append(p->cdf, last, 0);
  for (int k = 1; k < seeds->n; k++) {
    const Point next = point_at(p, seeds->x[k]);
    follow(p, last, next);
    last = next;
  }
  return p->spare >= 0;
}

void place_knots(const Reading *r, const Mixture *mixture, const double *ends,
                 SampleCdf *cdf) {
  Placer placer = {r, mixture, 3e-4, 0, cdf};
  Seeds seeds = fixed_seeds(r, ends);
  seed_mixture(r, mixture, &seeds);
  while (!follow_seeds(&placer, &seeds) && placer.tolerance < 10)
    placer.tolerance *= 8;
}

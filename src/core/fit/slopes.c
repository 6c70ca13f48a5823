/* Three-point slopes that several methods share. */
#include "fit/estimate.h"

double three_point_slope(const Mesh *mesh, Index knot) {
  const double *gap = mesh->gap, *secant = mesh->secant;
  if (mesh->n == 2)
    return secant[0];
  const Index centre = min_index(max_index(knot, 1), mesh->n - 2);
  /* Starting from the shorter gap avoids cancellation. */
  const bool from_after =
      knot == centre ? gap[centre] < gap[centre - 1] : knot > centre;
  const Index near = centre - 1 + from_after, far = centre - from_after;
  const double change =
      (secant[far] - secant[near]) * (gap[near] / (gap[near] + gap[far]));
  return knot == centre ? secant[near] + change : secant[near] - change;
}

double arithmetic_slope(const Mesh *mesh, Index knot) {
  return admissible_slope(mesh, knot, three_point_slope(mesh, knot));
}

double harmonic_slope(const Mesh *mesh, Index knot, double weight_before,
                      double weight_after) {
  const double before = secant_before(mesh, knot);
  const double after = secant_after(mesh, knot);
  if (!same_sign(before, after))
    return 0;
  if (before == after)
    return before;
  const double total = weight_before + weight_after;
  return 1 / (weight_before / total / before + weight_after / total / after);
}

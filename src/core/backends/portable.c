#include "base/lanes_portable.h"

#include "fit/kernel_search.h"
#include "methods/mqsi/kernel_facet.h"
#include "methods/mqsi/published_check.h"
#include "query/kernel_solve.h"
#include "query/kernel_value.h"

const Backend *portable_backend(void) {
  static const Backend backend = {"portable",  all_inside,  batch_values,
                                  one_value,   run_values,  solve_batch,
                                  facet_batch, sharp_search};
  return &backend;
}

/* The published check has no margin for rounding; the sharp one supplies it. */
static Mask passes_both_checks(Lanes u0, Lanes v0, Lanes u1, Lanes v1) {
  return passes_published_check(u0, v0, u1, v1) &&
         passes_sharp_check(u0, v0, u1, v1);
}

bool search_with_published_check(const Window *window) {
  return binary_search(window, passes_both_checks);
}

double record_excess(const Curve *curve, const Record *record, double offset,
                     double width, double scaled_level) {
  const Piece piece = repeat_record(record);
  const Pair value = is_rational(curve)
                         ? rational_value(&piece, offset, width)
                         : polynomial_value(&piece, offset / width);
  return (value.high - scaled_level) + value.low;
}

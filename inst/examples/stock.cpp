// [[Rcpp::depends(mqsi)]]
#include <Rcpp/Lightest>
#include <memory>
#include <mqsi.h>

static void check(mqsi_status status) {
  if (status != MQSI_OK)
    Rcpp::stop(mqsi_message(status));
}

// Each generation is f() of the previous one, times that year's random factor.
// [[Rcpp::export]]
Rcpp::NumericVector project(SEXP f, double stock, Rcpp::NumericVector noise) {
  mqsi_curve *curve;
  check(mqsi_from_r(f, 0, &curve));
  // This frees the curve however the function ends.
  std::unique_ptr<mqsi_curve, void (*)(mqsi_curve *)> owner(curve, mqsi_free);

  Rcpp::NumericVector path(noise.size());
  for (R_xlen_t year = 0; year < path.size(); year++) {
    check(mqsi_value(curve, stock, &stock));
    path[year] = stock *= noise[year];
  }
  return path;
}

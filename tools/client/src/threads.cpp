// Threads that share one curve, and each fit their own. The header comes first,
// to show that it leaves the C++ library whole.
#include <mqsi.h>

#include <locale>
#include <memory>
#include <thread>
#include <vector>

namespace {

enum { THREADS = 4, ANSWERS = 5 };

// Fills ANSWERS columns of n rows.
void work(const mqsi_library *library, const mqsi_curve *shared,
          const double *x, const double *y, size_t n, double *out) {
  mqsi_curve *fitted;
  mqsi_fit(library, x, y, n, nullptr, &fitted);
  const std::unique_ptr<mqsi_curve, void (*)(mqsi_curve *)> own(fitted,
                                                                mqsi_free);
  size_t hint = 0;
  for (size_t k = 0; k < n; k++) {
    mqsi_value_near(shared, x[k] + 0.05, &hint, out + k);
    mqsi_derivative(shared, x[k] + 0.05, 1, out + n + k);
    mqsi_integral(shared, 0, x[k], out + 2 * n + k);
    mqsi_inverse(shared, y[k] / 2, MQSI_WHICH_LAST, out + 3 * n + k);
    mqsi_value(own.get(), x[k] + 0.05, out + 4 * n + k);
  }
}

} // namespace

extern "C" SEXP client_threads(SEXP pointer, SEXP x, SEXP y) {
  const auto *shared = static_cast<mqsi_curve *>(R_ExternalPtrAddr(pointer));
  const mqsi_library *library;
  mqsi_load(&library);
  const int n = Rf_length(x);
  SEXP result = Rf_allocMatrix(REALSXP, n * ANSWERS, THREADS);
  std::vector<std::thread> threads;
  for (int k = 0; k < THREADS; k++)
    threads.emplace_back(work, library, shared, REAL(x), REAL(y), n,
                         REAL(result) + k * n * ANSWERS);
  for (std::thread &thread : threads)
    thread.join();
  return result;
}

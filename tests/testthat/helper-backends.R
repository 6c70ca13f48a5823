# Running code on each back end that this processor has.

with_backend <- function(backend, code) {
  with_options(list(mqsi.backend = backend), code)
}

backend_for <- function(choice) with_backend(choice, mqsi_runtime()$backend)
delayedAssign(
  "backends", unique(vapply(c("portable", "simd128", "avx2"), backend_for, ""))
)

expect_same_bits <- function(actual, expected, label) {
  expect_true(identical(actual, expected, num.eq = FALSE), label = label)
}

expect_on_backends <- function(compute, expected, label) {
  for (backend in backends) {
    expect_same_bits(
      with_backend(backend, compute()), expected, paste(label, backend)
    )
  }
}

# Shared by the tests of distributions.

hub <- c(0.01, 0.025, 1:19 / 20, 0.975, 0.99)

# Where a function of a distribution may not be smooth, and far into its tails.
breaks_of <- function(dist, ...) {
  far <- 10^-c(1:16, 20, 30)
  breaks <- c(
    dist$x, dist$support, qmqsi(far, dist), qmqsi(far, dist, FALSE), ...
  )
  sort(unique(breaks[is.finite(breaks)]))
}

# By R's adaptive rule, between each two breaks.
integral_over <- function(f, breaks) {
  sum(mapply(function(a, b) {
    integrate(f, a, b, rel.tol = 1e-10, stop.on.error = FALSE)$value
  }, breaks[-length(breaks)], breaks[-1L]))
}

# The point masses of the fit to a sample, and what else it inferred.
masses <- function(x, ...) summary(mqsidist(x, ...))$masses$x
inferred <- function(x, ...) inferred_in(open_distribution(mqsidist(x, ...)))

# The greatest difference from the empirical CDF, midway between the values.
distance_from_sample <- function(x) {
  values <- sort(unique(x))
  between <- values[-1L] - diff(values) / 2
  max(abs(pmqsi(between, mqsidist(x)) - ecdf(x)(between)))
}

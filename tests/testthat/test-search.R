# Algorithm 4 with the exact check on every piece in every round: no screen, no
# pack, no queue and no window.
dense_shares <- function(x, y, slope, curvature) {
  n <- length(x)
  blamed <- function(share) {
    u <- share * slope
    v <- share * curvature
    bad <- !is_monotone_quintic(
      x[-n], x[-1L], y[-n], y[-1L], u[-n], u[-1L], v[-n], v[-1L]
    )
    c(bad, FALSE) | c(FALSE, bad)
  }
  share <- rep(1, n)
  for (step in 2^-(1:26)) {
    share <- pmin(share + ifelse(blamed(share), -step, step), 1)
  }
  while (any(blamed(share))) {
    share <- pmax(share - step * blamed(share), 0)
    step <- 1.5 * step
  }
  share
}

test_that("screening and packing leave the shares as Algorithm 4 has them", {
  set.seed(1L)
  # Longer than a window; the second set has long chains of failing pieces.
  for (spread in list(function(n) rexp(n)^2, function(n) 4^cumsum(rnorm(n)))) {
    x <- uneven_x(2300L)
    y <- cumsum(0.01 + pmin(as.vector(replicate(230L, spread(10L))), 100))
    start <- vapply(1:2300, facet_by_parabolas, numeric(2L), x = x, y = y)
    shares <- dense_shares(x, y, start[1L, ], start[2L, ])
    expect_gt(mean(shares < 1), 0.1)
    expect_near(saved(mqsifun(x, y))$kept, shares, 1e-6)
  }
})

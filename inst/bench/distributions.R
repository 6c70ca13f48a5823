# Distributions from quantiles: exact distributions and forecasts.

hub_levels <- c(0.01, 0.025, 1:19 / 20, 0.975, 0.99)

exact_dists <- list(
  normal = list("norm"), logistic = list("logis"),
  "log-normal, 0.25" = list("lnorm", sdlog = 0.25),
  "log-normal, 1" = list("lnorm", sdlog = 1),
  "t, 3" = list("t", df = 3), "t, 10" = list("t", df = 10),
  "gamma, 3" = list("gamma", shape = 3),
  "gamma, 10" = list("gamma", shape = 10),
  "gamma, 0.5 (unbounded)" = list("gamma", shape = 0.5),
  "Cauchy" = list("cauchy")
)

#' Each fits the density `d` and the quantile function `q` from quantiles
quantile_methods <- list(
  "mqsidist()" = function(x, p, support = c(-Inf, Inf)) {
    dist <- mqsidist(x, p, support)
    list(d = function(at) dmqsi(at, dist), q = function(u) qmqsi(u, dist))
  },
  "mqsidist(), from 0" = function(x, p) {
    quantile_methods[["mqsidist()"]](x, p, c(0, Inf))
  },
  distfromq = function(x, p) {
    list(
      d = function(at) distfromq::make_d_fn(p, x)(at),
      q = function(u) distfromq::make_q_fn(p, x)(u)
    )
  }
)

has_distfromq <- function() requireNamespace("distfromq", quietly = TRUE)

#' @param x Double vector of quantiles.
#' @param each Number of evenly spaced points in each gap.
points_between <- function(x, each) {
  rep(x[-length(x)], each = each) +
    rep(diff(x), each = each) * (seq_len(each) - 0.5) / each
}

#' The L1 error of a density between the outer quantiles of a distribution
#'
#' @param truth List: the name of a distribution in stats, then its parameters.
#' @param method Function, as in `quantile_methods`.
density_error <- function(truth, method = quantile_methods[["mqsidist()"]]) {
  ask <- function(prefix, at) {
    do.call(paste0(prefix, truth[[1L]]), c(list(at), truth[-1L]))
  }
  x <- ask("q", hub_levels)
  at <- points_between(x, 200L)
  error <- abs(method(x, hub_levels)$d(at) - ask("d", at))
  sum(error * rep(diff(x), each = 200L)) / 200
}

#' @param x,p Double vectors: quantiles and their levels.
hyman_method <- function(x, p) {
  list(d = function(at) splinefun(x, p, method = "hyman")(at, 1L))
}

#' Peaks that stand `ratio` times above the valleys between them
#'
#' @param heights Double vector.
#' @param ratio Number above one.
mode_count <- function(heights, ratio) {
  modes <- 0L
  peak <- 0
  valley <- 0
  for (height in heights) {
    if (peak > 0) {
      peak <- if (height * ratio < peak) 0 else max(peak, height)
      valley <- height
    } else if (height > valley * ratio) {
      modes <- modes + 1L
      peak <- height
    } else {
      valley <- min(valley, height)
    }
  }
  modes
}

#' Errors at left-out quantiles, as shares of the 95% interval
#'
#' @param x Double vector: the quantiles at `hub_levels`.
#' @param method Function, as in `quantile_methods`.
forecast_misses <- function(x, method) {
  miss <- function(kept, asked) {
    guess <- method(x[kept], hub_levels[kept])$q(hub_levels[asked])
    mean(abs(guess - x[asked])) / (x[22L] - x[2L])
  }
  seven <- c(2L, 4L, 7L, 12L, 17L, 20L, 22L)
  c(
    "Miss, 7 kept" = miss(seven, setdiff(2:22, seven)),
    "Miss, 12 kept" = miss(seq(1L, 23L, 2L), seq(2L, 22L, 2L)),
    "Miss, tails" = miss(seven, c(1L, 23L))
  )
}

#' The features of a density that the histogram of its quantiles lacks
#'
#' @inheritParams forecast_misses
forecast_flaws <- function(x, method) {
  fit <- method(x, hub_levels)
  density <- fit$d(points_between(x, 16L))
  bins <- diff(hub_levels) / diff(x)
  c(
    "Extra mode" = mode_count(density, 1.25) > mode_count(bins, 1.001),
    Hole = any(density < rep(bins, each = 16L) / 10),
    Spike = max(density) > 1.5 * max(bins),
    "Long tail" = fit$q(0.999) > x[23L] + 3 * (x[23L] - x[12L])
  )
}

#' Whether the density has one mode, and how far a quantile moves as a share of
#' the 95% interval
#'
#' @inheritParams forecast_misses
#' @param smooth Logical.
smoothing_effect <- function(x, smooth) {
  dist <- mqsidist(x, hub_levels, smooth = smooth)
  density <- dmqsi(seq(x[1L], x[23L], length.out = 400L), dist)
  c(
    "One mode" = mode_count(density, 1.05) == 1L,
    Moved = mean(abs(qmqsi(hub_levels, dist) - x)) / (x[22L] - x[2L])
  )
}

#' Mean misses, and the shares of the forecasts without ties that have each flaw
#'
#' @param forecasts Matrix with a column of quantiles for each forecast.
#' @param method Function, as in `quantile_methods`.
forecast_scores <- function(forecasts, method) {
  is_spread <- forecasts[22L, ] > forecasts[2L, ]
  is_untied <- apply(forecasts, 2L, function(x) all(diff(x) > 1e-9 * max(x)))
  c(
    rowMeans(apply(forecasts[, is_spread], 2L, forecast_misses, method)),
    rowMeans(apply(forecasts[, is_untied], 2L, forecast_flaws, method))
  )
}

#' Quantiles of a few hundred draws from skewed distributions; half are rounded
#'
#' @param count Number of forecasts.
simulate_forecasts <- function(count) {
  vapply(seq_len(count), function(k) {
    size <- round(10^runif(1L, 2.3, 3.7))
    draws <- 10^runif(1L, 1, 3) * rgamma(size, runif(1L, 1.5, 15)) *
      ifelse(runif(size) < runif(1L, 0, 0.3), 1.8, 1)
    round(quantile(draws, hub_levels, names = FALSE), 6L * (k %% 2L))
  }, hub_levels)
}

bench_exact_dists <- function() {
  methods <- c(
    quantile_methods[c(TRUE, FALSE, has_distfromq())], hyman = hyman_method
  )
  print_markdown(
    "Distributions from 23 quantiles: L1 error of the density",
    lapply(names(exact_dists), function(name) {
      error <- vapply(methods, density_error, 0, truth = exact_dists[[name]])
      c(
        Distribution = name, setNames(sprintf("%.1e", error), names(error)),
        "Gain over hyman" = format_ratio(error[["hyman"]] / error[[1L]])
      )
    })
  )
}

#' @param title String.
#' @inheritParams forecast_scores
bench_forecasts <- function(title, forecasts) {
  methods <- quantile_methods[c(TRUE, min(forecasts) >= 0, has_distfromq())]
  scores <- vapply(methods, forecast_scores, numeric(7L), forecasts = forecasts)
  print_scores(title, 100 * t(scores), "%.2f%%")
  is_untied <- apply(forecasts, 2L, function(x) all(diff(x) > 1e-9 * max(x)))
  effects <- vapply(c(Exact = FALSE, Smoothed = TRUE), function(smooth) {
    rowMeans(apply(forecasts[, is_untied], 2L, smoothing_effect, smooth))
  }, numeric(2L))
  print_scores(paste0(title, ", without ties"), 100 * t(effects), "%.2f%%")
}

#' @param files Character vector: CSV files of real forecasts; see run.R.
bench_distributions <- function(files) {
  bench_exact_dists()
  bench_forecasts("400 simulated forecasts", simulate_forecasts(400L))
  for (file in files) {
    forecasts <- unname(t(utils::read.csv(file)[-1L]))
    bench_forecasts(paste(ncol(forecasts), "real forecasts"), forecasts)
  }
}

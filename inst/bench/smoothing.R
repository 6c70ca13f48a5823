# smoothfun() beside scam, cobs and mgcv. Each smoother takes x, y and a
# direction, and returns a function that gives a fit and its 95% limits.

#' @param model A fit from mgcv or scam.
gam_band <- function(model) {
  function(at) {
    fit <- predict(model, data.frame(x = at), se.fit = TRUE)
    c(fit$fit) + outer(c(fit$se.fit), c(0, -1.96, 1.96))
  }
}

#' @param x,y Numeric vectors.
#' @param rises Logical: the direction.
#' @param k Number of basis functions, if there are enough distinct x.
fit_scam <- function(x, y, rises, k = 10) {
  k <- min(k, length(unique(x)))
  scam::scam(y ~ s(x, k = k, bs = if (rises) "mpi" else "mpd"))
}

#' @inheritParams fit_scam
#' @param ... Further arguments of `cobs()`.
fit_cobs <- function(x, y, rises, ...) {
  cobs::cobs(
    x, y, if (rises) "increase" else "decrease",
    print.mesg = FALSE, print.warn = FALSE, ...
  )
}

#' @inheritParams fit_scam
fit_scasm <- function(x, y, rises) {
  k <- min(20, length(unique(x)) - 1)
  scasm <- getExportedValue("mgcv", "scasm")
  scasm(y ~ s(x, k = k, bs = "sc", xt = if (rises) "m+" else "m-"))
}

#' @param peer String: a package, or `"scasm"`, which came with mgcv 1.9-4.
has_smoother <- function(peer) {
  if (peer != "scasm") return(requireNamespace(peer, quietly = TRUE))
  has_smoother("mgcv") && peer %in% getNamespaceExports("mgcv")
}

smoothers <- function() {
  all <- list(
    mgcv = function(x, y, rises) {
      k <- min(20, length(unique(x)) - 1)
      gam_band(mgcv::gam(y ~ s(x, k = k), method = "REML"))
    },
    mqsi = function(x, y, rises) {
      f <- smoothfun(x, y, if (rises) "increasing" else "decreasing")
      function(at) predict(f, at, "confidence")
    },
    scam = function(x, y, rises) gam_band(fit_scam(x, y, rises)),
    scam = function(x, y, rises) gam_band(fit_scam(x, y, rises, k = 20)),
    scasm = function(x, y, rises) gam_band(fit_scasm(x, y, rises)),
    cobs = function(x, y, rises) {
      model <- fit_cobs(x, y, rises)
      function(at) {
        fit <- predict(model, at)
        cbind(fit[match(at, fit[, "z"]), "fit"], NA, NA)
      }
    }
  )
  is_there <- vapply(names(all), has_smoother, NA)
  names(all) <- c(
    "gam()", "smoothfun()", "scam", "scam, k = 20", "scasm()", "cobs"
  )
  all[is_there]
}

#' Trials of 30 and of 200 points, with noise of 5% and 20% of the range
simulated_trials <- function() {
  truths <- list(
    line = c(identity, runif), power = c(function(x) x^4, runif),
    logistic = c(function(x) plogis(2 * x), rnorm), arctan = c(atan, rcauchy),
    gompertz = c(function(x) exp(-5 * exp(-6 * x)), runif),
    kinks = c(function(x) pmax(x, 0.3) + 3 * pmax(x - 0.8, 0), runif),
    steps = c(function(x) pnorm(x, 0.3, 0.05) + pnorm(x, 0.8, 0.05), runif),
    hill = c(function(x) x^2 / (x^2 + 25), function(n) rep_len(2^(-2:7), n)),
    root = c(sqrt, rexp)
  )
  cells <- expand.grid(truth = truths, n = c(30, 200), noise = c(0.05, 0.2))
  Map(function(truth, n, noise) {
    replicate(5L, simplify = FALSE, {
      x <- truth[[2L]](n)
      at <- unname(quantile(unique(x), ppoints(50L)))
      wanted <- truth[[1L]](at)
      y <- truth[[1L]](x) + rnorm(n, 0, noise * diff(range(wanted)))
      list(x = x, y = y, rises = TRUE, at = at, wanted = wanted)
    })
  }, cells$truth, cells$n, cells$noise)
}

#' Five-fold cross-validation, which never holds out an end of x
measured_trials <- function() {
  sets <- list(
    trees[c(1, 3)], Orange[2:3], Loblolly[2:1], CO2[4:5], ChickWeight[2:1],
    mtcars[c(6, 1)], mtcars[c(3, 1)], airquality[c(3, 1)], quakes[4:5],
    attenu[4:5], iris[3:4], LifeCycleSavings[c(2, 4)], MASS::cats[2:3],
    log(MASS::mammals), MASS::Boston[c(6, 14)], MASS::Boston[c(8, 5)],
    MASS::steam, MASS::muscle[2:3], MASS::hills[c(1, 3)], MASS::Cars93[c(25, 7)]
  )
  lapply(sets, function(set) {
    set <- na.omit(as.data.frame(set))
    x <- set[[1L]]
    y <- set[[2L]]
    fold <- sample(rep_len(1:5, length(x)))
    fold[c(which.min(x), which.max(x))] <- 0L
    lapply(setdiff(fold, 0L), function(k) {
      out <- fold == k
      list(
        x = x[!out], y = y[!out], rises = cor(x, y) > 0, at = x[out],
        wanted = y[out]
      )
    })
  })
}

#' @param trial List of the data, and of what is `wanted` `at` some points.
#' @param smoother Function from `smoothers()`.
try_smoother <- function(trial, smoother) {
  band <- tryCatch(
    suppressWarnings(smoother(trial$x, trial$y, trial$rises)(trial$at)),
    error = function(e) matrix(NA, 1L, 3L)
  )
  c(
    squares = mean((band[, 1L] - trial$wanted)^2),
    coverage = mean(band[, 2L] <= trial$wanted & trial$wanted <= band[, 3L]),
    width = mean(band[, 3L] - band[, 2L])
  )
}

#' @param cases List of lists of trials.
#' @return A matrix with one row per smoother, with ratios to the first.
score_smoothers <- function(cases) {
  runs <- lapply(smoothers(), function(smoother) {
    lapply(cases, vapply, try_smoother, numeric(3L), smoother)
  })
  t(vapply(runs, function(run) {
    ratio <- function(row) {
      mapply(function(own, base) {
        worked <- !is.na(own["squares", ])
        sum(own[row, worked]) / sum(base[row, worked])
      }, run, runs[[1L]])
    }
    error <- sqrt(na.omit(ratio("squares")))
    all <- do.call(cbind, run)
    c(
      Error = exp(mean(log(error))), Worst = max(error),
      Failed = sum(is.na(all["squares", ])),
      "Coverage, %" = 100 * mean(all["coverage", ], na.rm = TRUE),
      Width = exp(mean(log(ratio("width"))))
    )
  }, numeric(5L)))
}

#' @param n Number of points.
noisy_data <- function(n) {
  x <- runif(n)
  list(x = x, y = plogis(10 * x - 5) + rnorm(n, 0, 0.1))
}

#' scam's time varies a hundredfold with its data, so take the middle of five
#'
#' @inheritParams noisy_data
typical_data <- function(n) {
  sets <- replicate(5L, noisy_data(n), simplify = FALSE)
  if (n > 1e3 || !has_smoother("scam")) return(sets[[1L]])
  seconds <- vapply(sets, function(data) {
    system.time(fit_scam(data$x, data$y, TRUE))[["elapsed"]]
  }, 0)
  sets[[order(seconds)[3L]]]
}

#' @param work,peer,ours,theirs As in `versus()`.
#' @return A list of its row, which is empty if the peer is not installed.
versus_smoother <- function(work, peer, ours, theirs) {
  if (!has_smoother(peer)) return(list())
  # A peer that takes over a second is timed only this once.
  once <- system.time(suppressWarnings(theirs))[["elapsed"]]
  seconds <- if (once > 1) once
  call <- substitute(
    versus(work, peer, ours, suppressWarnings(theirs), seconds)
  )
  list(eval(call, parent.frame()))
}

#' @inheritParams noisy_data
#' @return A data frame with three covariates, and 100 rows per subject.
adjusted_data <- function(n) {
  data <- data.frame(noisy_data(n), a = rnorm(n), b = rnorm(n), c = runif(n))
  data$id <- sample(n / 100, n, TRUE)
  data$y <- data$y + 0.1 * (data$a - data$b + rnorm(n / 100)[data$id])
  data
}

smoothing_speeds <- function() {
  small <- typical_data(200)
  large <- noisy_data(1e5)
  data <- adjusted_data(1e4)
  f <- smoothfun(small, shape = "increasing")
  at <- 0:100 / 100
  tau <- c(0.05, 0.25, 0.5, 0.75, 0.95)
  ours <- smoothers()[["smoothfun()"]]
  c(
    versus_smoother(
      "200 points, with a band", "scam", ours(small$x, small$y, TRUE)(at),
      gam_band(fit_scam(small$x, small$y, TRUE))(at)
    ),
    versus_smoother(
      "200 points, with a band", "scasm", ours(small$x, small$y, TRUE)(at),
      gam_band(fit_scasm(small$x, small$y, TRUE))(at)
    ),
    versus_smoother(
      "200 points", "cobs", smoothfun(small, shape = "increasing"),
      fit_cobs(small$x, small$y, TRUE)
    ),
    versus_smoother(
      "1,000 draws, beside one fit", "scam", spline_draws(f),
      fit_scam(small$x, small$y, TRUE)
    ),
    versus_smoother(
      "1e5 points", "scam", smoothfun(large, shape = "increasing"),
      fit_scam(large$x, large$y, TRUE)
    ),
    versus_smoother(
      "Five centiles of 1e4 points", "cobs",
      smoothfun(y ~ x, data, "increasing", tau = tau),
      lapply(tau, function(p) fit_cobs(data$x, data$y, TRUE, tau = p))
    ),
    versus_smoother(
      "Three covariates, 1e4 points", "scam",
      smoothfun(y ~ x, data, "increasing", covariates = ~ a + b + c),
      scam::scam(y ~ s(x, bs = "mpi") + a + b + c, data = data)
    )
  )
}

#' Time and memory per point, which are constant if the cost is linear
smoothing_costs <- function() {
  calls <- alist(
    Default = smoothfun(y ~ x, data),
    Robust = smoothfun(y ~ x, data, robust = TRUE),
    "Three centiles" = smoothfun(y ~ x, data, tau = 1:3 / 4),
    "Covariates and subjects" = smoothfun(
      y ~ x, data, covariates = ~ a + b + c, subject = id
    )
  )
  sets <- lapply(c(1e5, 1e6), adjusted_data)
  costs <- t(vapply(calls, function(call) {
    seconds <- vapply(sets, function(data) {
      system.time(eval(call))[["user.self"]] / nrow(data)
    }, 0)
    c(1e9 * seconds, peak_bytes(call, sets[[2L]]) / 1e6)
  }, numeric(3L)))
  colnames(costs) <- c("ns, 1e5 points", "ns, 1e6 points", "Peak bytes")
  costs
}

bench_smoothing_speed <- function() {
  rows <- smoothing_speeds()
  if (length(rows) > 0L) print_markdown("Speed", rows)
  print_scores("Cost per point", smoothing_costs(), "%.0f")
}

#' @param limits Matrix with the columns `lwr` and `upr`.
#' @param truth Numeric vector.
percent_covered <- function(limits, truth) {
  100 * mean(limits[, "lwr"] <= truth & truth <= limits[, "upr"])
}

#' The coverage of each kind of limit in one simulated fit
#'
#' @param truth Function that rises on [0, 1] and is steepest inside it.
#' @param n Number of points.
#' @param noise Function of x that returns its noise.
#' @param ... Further arguments of `smoothfun()`.
try_limits <- function(truth, n, noise, ...) {
  x <- c(0, 1, (seq_len(n - 2L) + runif(n - 2L, -0.5, 0.5)) / (n - 1L))
  y <- truth(x) + noise(x)
  f <- smoothfun(x, y, "increasing", ...)
  at <- ppoints(25L)
  slope <- function(x) (truth(x + 1e-6) - truth(x)) / 1e-6
  steepest <- optimize(slope, 0:1, maximum = TRUE)$maximum
  top <- spline_extremes(f, deriv = 1, interval = "confidence")
  area <- spline_integral(f, interval = "confidence")
  c(
    Value = percent_covered(predict(f, at, "confidence"), truth(at)),
    "New point" = percent_covered(
      predict(f, at, "prediction"), truth(at) + noise(at)
    ),
    Slope = percent_covered(predict(f, at, "confidence", deriv = 1), slope(at)),
    Area = percent_covered(area, integrate(truth, 0, 1)$value),
    Steepest = 100 * (top$x_max_lwr <= steepest & steepest <= top$x_max_upr),
    own = mean((f(at) - truth(at))^2),
    plain = mean((smoothfun(x, y, "increasing")(at) - truth(at))^2)
  )
}

#' Each row has 60 fits. Its error is relative to that of the default fit.
score_limits <- function() {
  truths <- list(
    function(x) pnorm(x, 0.4, 0.2), function(x) exp(-5 * exp(-6 * x)),
    function(x) x^2 / (x^2 + 0.1)
  )
  normal <- function(x) rnorm(x, 0, 0.06)
  fan <- function(x) rnorm(x, 0, 0.01 + 0.2 * x^2)
  spoilt <- function(x) normal(x) + (runif(x) < 0.05) * rnorm(x)
  cases <- list(
    "5 points" = list(5L, normal), "8 points" = list(8L, normal),
    "100 points" = list(100L, normal),
    "Unequal spread, varying" = list(100L, fan, variance = "varying"),
    "5% outliers, robust" = list(100L, spoilt, robust = TRUE)
  )
  t(vapply(cases, function(case) {
    means <- rowMeans(vapply(rep(truths, 20L), function(truth) {
      do.call(try_limits, c(truth, case))
    }, numeric(7L)))
    c(means[1:5], Error = sqrt(means[["own"]] / means[["plain"]]))
  }, numeric(6L)))
}

bench_smoothing <- function() {
  formats <- c("%.2f", "%.2f", "%.0f", "%.1f", "%.2f")
  print_scores("Simulated", score_smoothers(simulated_trials()), formats)
  print_scores(
    "Measured", score_smoothers(measured_trials())[, 1:3], formats[1:3]
  )
  print_scores(
    "Coverage of 95% limits", score_limits(), c(rep("%.0f", 5L), "%.2f")
  )
}

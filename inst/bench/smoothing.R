# smoothfun() beside scam, cobs and an unshaped GAM. Each smoother takes x, y
# and a direction, and returns a function that gives a fit and its 95% limits.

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
fit_cobs <- function(x, y, rises) {
  cobs::cobs(
    x, y, if (rises) "increase" else "decrease",
    print.mesg = FALSE, print.warn = FALSE
  )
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
    cobs = function(x, y, rises) {
      model <- fit_cobs(x, y, rises)
      function(at) {
        fit <- predict(model, at)
        cbind(fit[match(at, fit[, "z"]), "fit"], NA, NA)
      }
    }
  )
  is_there <- vapply(names(all), requireNamespace, NA, quietly = TRUE)
  names(all) <- c("gam()", "smoothfun()", "scam", "scam, k = 20", "cobs")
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
#' @return A matrix with a row a smoother. Ratios are over the first one's.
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
  if (n > 1e3 || !requireNamespace("scam", quietly = TRUE)) return(sets[[1L]])
  seconds <- vapply(sets, function(data) {
    system.time(fit_scam(data$x, data$y, TRUE))[["elapsed"]]
  }, 0)
  sets[[order(seconds)[3L]]]
}

bench_smoothing_speed <- function() {
  peers <- Filter(
    function(peer) requireNamespace(peer, quietly = TRUE), c("scam", "cobs")
  )
  rows <- lapply(c(200, 1e5), function(n) {
    data <- typical_data(n)
    lapply(peers, function(peer) {
      versus(
        paste("Smooth", format(n), "points"), peer,
        smoothfun(data, shape = "increasing"),
        suppressWarnings(get(paste0("fit_", peer))(data$x, data$y, TRUE))
      )
    })
  })
  if (length(peers) > 0L) print_markdown("Speed", do.call(c, rows))
  peak <- peak_bytes(quote(smoothfun(data)), noisy_data(1e6))
  cat("Peak bytes a point of 1e6:", round(peak / 1e6), "\n\n")
}

bench_smoothing <- function() {
  formats <- c("%.2f", "%.2f", "%.0f", "%.1f", "%.2f")
  print_scores("Simulated", score_smoothers(simulated_trials()), formats)
  print_scores(
    "Measured", score_smoothers(measured_trials())[, 1:3], formats[1:3]
  )
}

# Censored samples, beside the Kaplan-Meier or Turnbull estimate.

#' Each gives the CDF `p` and the quantile function `q`
lifetimes <- list(
  Weibull = list(
    p = function(x) pweibull(x, 1.5, 10), q = function(p) qweibull(p, 1.5, 10)
  ),
  "log-normal" = list(
    p = function(x) plnorm(x, 2, 0.8), q = function(p) qlnorm(p, 2, 0.8)
  ),
  gamma = list(
    p = function(x) pgamma(x, 3, 0.3), q = function(p) qgamma(p, 3, 0.3)
  )
)

#' @param low,high Double vectors: limits, which are `NA` where there is none.
between <- function(low, high) {
  survival::Surv(as.double(low), as.double(high), type = "interval2")
}

#' Each censors `n` values that it draws with the quantile function `q`
censorings <- list(
  right = function(n, q) {
    life <- q(runif(n))
    end <- runif(n, 0, 2 * q(0.9))
    survival::Surv(pmin(life, end), life <= end)
  },
  "late entry" = function(n, q) {
    entry <- pmax(runif(4L * n, -1, 1), 0) * q(0.5)
    life <- q(runif(4L * n))
    end <- entry + runif(4L * n, 0, 2 * q(0.9))
    seen <- which(life > entry)[seq_len(n)]
    survival::Surv(entry[seen], pmin(life, end)[seen], (life <= end)[seen])
  },
  left = function(n, q) {
    value <- q(runif(n))
    limit <- q(sample(c(0.2, 0.4), n, replace = TRUE))
    survival::Surv(pmax(value, limit), value > limit, type = "left")
  },
  grid = function(n, q) {
    step <- q(0.5) / 2
    low <- step * floor(q(runif(n)) / step)
    between(low, low + step)
  },
  overlapping = function(n, q) {
    life <- q(runif(n))
    step <- runif(n, 0.3, 1) * q(0.5)
    low <- life - runif(n) * step
    between(pmax(low, 0), low + step)
  },
  "one inspection" = function(n, q) {
    visit <- runif(n, 0, q(0.95))
    has_failed <- q(runif(n)) < visit
    between(ifelse(has_failed, NA, visit), ifelse(has_failed, visit, NA))
  },
  mixed = function(n, q) {
    life <- q(runif(n))
    kind <- sample(c("left", "right", "interval"), n, replace = TRUE)
    limit <- q(runif(n, 0.1, 0.9))
    step <- (kind == "interval") * q(0.5) / 2
    low <- life - runif(n) * step
    is_left <- kind == "left" & life < limit
    is_right <- kind == "right" & life > limit
    between(
      ifelse(is_left, NA, ifelse(is_right, limit, pmax(low, 0))),
      ifelse(is_right, NA, ifelse(is_left, limit, low + step))
    )
  }
)

#' The greatest mean bias of a quartile, in percent of the interquartile range
#'
#' @param truth An element of `lifetimes`.
#' @param censor An element of `censorings`.
#' @param n,repeats Numbers: the size of a sample, and how many to draw.
quartile_bias <- function(truth, censor, n, repeats) {
  exact <- truth$q(1:3 / 4)
  fitted <- replicate(repeats, qmqsi(1:3 / 4, mqsidist(censor(n, truth$q))))
  100 * max(abs(rowMeans(fitted) - exact)) / (exact[3L] - exact[1L])
}

#' The Kaplan-Meier or the Turnbull estimate of the CDF
#'
#' survfit() can take a minute for the Turnbull estimate from 500 intervals, so
#' this runs the EM algorithm itself. Like survfit(), it puts the probability of
#' an innermost interval at its middle, but it does so below a detection limit
#' too.
#'
#' @param x Object of class Surv, with positive values.
#' @param at Double vector.
step_estimate <- function(x, at) {
  if (attr(x, "type") %in% c("right", "counting")) {
    curve <- survival::survfit(x ~ 1, se.fit = FALSE)
    return(1 - c(1, curve$surv)[findInterval(at, curve$time) + 1L])
  }
  status <- if (attr(x, "type") == "left") 2 - x[, 2L] else x[, 3L]
  low <- x[, 1L] * c(1, 1 - 1e-9, 0, 1)[status + 1L]
  high <- ifelse(status == 0, Inf, ifelse(status == 3, x[, 2L], x[, 1L]))
  low <- signif(low, 12L) # so that the ends of adjacent intervals agree
  high <- signif(high, 12L)
  ends <- sort(unique(c(low, high)))
  inner <- which(head(ends, -1L) %in% low & ends[-1L] %in% high)
  middle <- (ends[inner] + ends[inner + 1L]) / 2
  covers <- outer(low, middle, "<") * outer(high, middle, ">=")
  mass <- rep(1 / length(middle), length(middle))
  repeat {
    change <- mass * (c(crossprod(covers, 1 / covers %*% mass)) / nrow(x) - 1)
    mass <- mass + change
    if (max(abs(cumsum(change))) < 5e-5) break
  }
  c(0, cumsum(mass))[findInterval(at, middle) + 1L]
}

#' The root mean square error of the CDF, divided by that of `step_estimate()`
#'
#' @inheritParams quartile_bias
cdf_error_ratio <- function(truth, censor, n, repeats) {
  levels <- 2:18 / 20
  at <- truth$q(levels)
  squares <- rowSums(replicate(repeats, {
    x <- censor(n, truth$q)
    colSums((cbind(pmqsi(at, mqsidist(x)), step_estimate(x, at)) - levels)^2)
  }))
  sqrt(squares[[1L]] / squares[[2L]])
}

#' One row per kind of censoring, and one column per distribution and size
#'
#' @param measure `quartile_bias()` or `cdf_error_ratio()`.
#' @param repeats Numeric vector: how many samples of 50 and of 500 to draw.
censored_scores <- function(measure, repeats) {
  do.call(cbind, Map(function(n, repeats) {
    scores <- sapply(lifetimes, function(truth) {
      sapply(censorings, measure, truth = truth, n = n, repeats = repeats)
    })
    `colnames<-`(scores, paste0(names(lifetimes), ", ", n))
  }, c(50L, 500L), repeats))
}

#' The share of event times at which a fit is in the Kaplan-Meier 95% band
#'
#' @param name String: a data set of survival.
#' @param columns Character vector: its time, and its status.
share_in_band <- function(name, columns) {
  data <- getExportedValue("survival", name)[columns]
  times <- survival::Surv(data[[1L]], data[[2L]] == max(data[[2L]]))
  curve <- survival::survfit(times ~ 1)
  at <- curve$n.event > 0 & curve$surv > 0
  fitted <- pmqsi(curve$time[at], mqsidist(times), lower.tail = FALSE)
  mean(fitted >= curve$lower[at] & fitted <= curve$upper[at])
}

bench_censored <- function() {
  print_scores(
    "Censored samples: greatest bias of a quartile",
    censored_scores(quartile_bias, c(1000L, 100L)), "%.1f%%"
  )
  print_scores(
    "Censored samples: error of the CDF relative to Kaplan-Meier or Turnbull",
    censored_scores(cdf_error_ratio, c(100L, 15L))
  )
  usual <- c("time", "status")
  lives <- list(
    lung = usual, veteran = usual, pbc = usual, colon = usual, kidney = usual,
    flchain = c("futime", "death"), mgus2 = c("futime", "death"),
    rotterdam = c("dtime", "death"), nwtco = c("edrel", "rel")
  )
  shares <- rbind("mqsidist()" = mapply(share_in_band, names(lives), lives))
  print_scores("Event times in the Kaplan-Meier band", 100 * shares, "%.1f%%")
}

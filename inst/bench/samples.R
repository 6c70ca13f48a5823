# Densities from samples, beside a kernel estimate and logspline; and fits to
# real columns, beside their empirical distribution functions.

#' A mixture of distributions of one family
#'
#' @param family String: the name of a distribution in stats.
#' @param weights Numeric vector.
#' @param ... Numeric vectors: each parameter, for each member.
mixture_of <- function(family, weights, ...) {
  members <- Map(list, ...)
  ask <- function(prefix, member, at) {
    do.call(paste0(prefix, family), c(list(at), member))
  }
  list(
    draw = function(n) {
      counts <- c(rmultinom(1L, n, weights))
      unlist(Map(ask, "r", members, counts), use.names = FALSE)
    },
    density = function(at) {
      c(vapply(members, ask, at, prefix = "d", at = at) %*% weights)
    },
    range = range(vapply(members, ask, c(0, 0), prefix = "q", c(0.002, 0.998)))
  )
}

sampled_dists <- function() {
  list(
    normal = mixture_of("norm", 1, 0, 1), gamma = mixture_of("gamma", 1, 3),
    lognormal = mixture_of("lnorm", 1, 0, 0.8), t = mixture_of("t", 1, 4),
    beta = mixture_of("beta", 1, 2, 5), weibull = mixture_of("weibull", 1, 6),
    two = mixture_of("norm", c(0.35, 0.65), c(2, 4.3), c(0.3, 0.45)),
    shoulder = mixture_of("norm", c(0.7, 0.3), c(0, 2.2), c(1, 0.8)),
    three = mixture_of("gamma", c(0.3, 0.4, 0.3), c(5, 30, 80)),
    spike = mixture_of("norm", c(0.85, 0.15), c(0, 1), c(1, 0.08))
  )
}

measured_samples <- function() {
  list(
    faithful$eruptions, faithful$waiting, unname(precip), rivers, c(Nile),
    quakes$depth, c(na.omit(airquality$Ozone)), airquality$Wind, mtcars$hp,
    iris$Petal.Length, chickwts$weight, trees$Volume, swiss$Education, c(lynx),
    morley$Speed, USArrests$Assault, MASS::galaxies, MASS::birthwt$bwt,
    MASS::cats$Hwt, MASS::Boston$lstat
  )
}

#' Each returns the density `d` and the CDF `p` of a sample
sample_methods <- list(
  "mqsidist()" = function(x) {
    dist <- mqsidist(x)
    list(d = function(at) dmqsi(at, dist), p = function(at) pmqsi(at, dist))
  },
  kernel = function(x) {
    width <- bw.SJ(x)
    list(
      d = function(at) rowMeans(dnorm(outer(at, x, "-"), sd = width)),
      p = function(at) rowMeans(pnorm(outer(at, x, "-"), sd = width))
    )
  },
  logspline = function(x) {
    utils::capture.output(fit <- suppressWarnings(logspline::logspline(x)))
    list(
      d = function(at) logspline::dlogspline(at, fit),
      p = function(at) logspline::plogspline(at, fit)
    )
  }
)

#' Integrated squared errors relative to the kernel estimate (geometric mean)
#'
#' @param methods Named list, as `sample_methods`.
#' @param n,repeats Numbers: the size of a sample, and how many of each kind.
squared_errors <- function(methods, n, repeats) {
  errors <- vapply(sampled_dists(), function(truth) {
    at <- seq(truth$range[1L], truth$range[2L], length.out = 500L)
    rowSums(replicate(repeats, {
      x <- truth$draw(n)
      exact <- truth$density(at)
      vapply(methods, function(fit) sum((fit(x)$d(at) - exact)^2), 0)
    }))
  }, numeric(length(methods)))
  exp(rowMeans(log(errors)) - mean(log(errors["kernel", ])))
}

#' Mean log probability of held-out values, less the kernel estimate's
#'
#' @param x Numeric vector, whose values stand for the cells that round to them.
#' @inheritParams squared_errors
held_out_gains <- function(x, methods) {
  half <- max(min(diff(sort(unique(x)))), IQR(x) / 1000) / 2
  folds <- split(sample(seq_along(x)), seq_along(x) %% 5L)
  scores <- vapply(methods, function(fit) {
    chances <- lapply(folds, function(out) {
      cdf <- fit(x[-out])$p
      cdf(x[out] + half) - cdf(x[out] - half)
    })
    mean(log(pmax(unlist(chances), 1e-12)))
  }, 0)
  scores - scores[["kernel"]]
}

#' One row per method
#'
#' @inheritParams squared_errors
sample_scores <- function(methods, repeats = 10L) {
  gains <- vapply(
    measured_samples(), held_out_gains, numeric(length(methods)), methods
  )
  is_multimodal <- replicate(10L * repeats, {
    x <- rnorm(100L)
    at <- seq(-2.5, 2.5, by = 0.02)
    vapply(methods, function(fit) mode_count(fit(x)$d(at), 1.25) > 1L, NA)
  })
  cbind(
    "Error, 100" = squared_errors(methods, 100L, repeats),
    "Error, 1,000" = squared_errors(methods, 1000L, repeats),
    "Mean gain" = rowMeans(gains), "Least gain" = apply(gains, 1L, min),
    "False modes" = rowMeans(is_multimodal)
  )
}

#' Every numeric column with 50 values, 15 of them distinct, of some packages
#'
#' @param packages Character vector.
real_columns <- function(packages) {
  found <- new.env()
  for (package in packages) {
    items <- utils::data(package = package)$results[, "Item"]
    files <- unique(sub(".*[(](.*)[)]", "\\1", items))
    utils::data(list = files, package = package, envir = found)
  }
  columns <- do.call(c, lapply(Filter(is.data.frame, as.list(found)), as.list))
  columns <- Filter(function(x) is.numeric(x) && is.null(dim(x)), columns)
  columns <- unique(lapply(columns, function(x) as.double(x[is.finite(x)])))
  Filter(function(x) length(x) >= 50L && length(unique(x)) >= 15L, columns)
}

#' Whether a fit misses its sample by Kolmogorov's 1% test, misses its mean by
#' two standard errors, or moves by 0.02 under a shift or a tiny change
#' to one value
#'
#' @param x Double vector.
column_faults <- function(x) {
  values <- sort(unique(x))
  at <- values[-1L] - diff(values) / 2
  dist <- mqsidist(x)
  perturbed <- replace(x, 1L, x[1L] + min(diff(values)) / 1000)
  shifted <- mqsidist(x + 100)
  others <- c(pmqsi(at, mqsidist(perturbed)), pmqsi(at + 100, shifted))
  c(
    Far = max(abs(pmqsi(at, dist) - ecdf(x)(at))) > 1.63 / sqrt(length(x)),
    Mean = abs(mean(dist) - mean(x)) > 2 * sd(x) / sqrt(length(x)),
    Unsteady = max(abs(others - pmqsi(at, dist))) > 0.02
  )
}

bench_real_data <- function() {
  faults <- sapply(real_columns(c("datasets", "MASS")), column_faults)
  counts <- rbind("mqsidist()" = c(Columns = ncol(faults), rowSums(faults)))
  print_scores("Real columns with each fault", counts, "%.0f")
}

bench_samples <- function() {
  has_logspline <- requireNamespace("logspline", quietly = TRUE)
  print_scores(
    "Samples: beside density(bw = \"SJ\")",
    sample_scores(sample_methods[c(TRUE, TRUE, has_logspline)])
  )
  bench_real_data()
}

# Accuracy in splitting grouped counts, compared with differencing a "hyman"
# spline through their cumulative total.

#' Deaths and people at the ages 0 to 109, in a life table of the United States
#'
#' @param sex,year Strings, as in `survival::survexp.us`.
single_years <- function(sex, year) {
  alive <- exp(-365.25 * cumsum(c(0, survival::survexp.us[, sex, year])))
  list(deaths = -diff(alive), people = (alive[-1L] + alive[-111L]) / 2)
}

#' One test case: counts in bins of width 1, and their totals in wider groups
#'
#' @param truth Numeric vector: the counts in the bins, starting at 0.
#' @param breaks Vector of whole numbers: the edges of the groups.
#' @param scored Vector: the positions in `truth` whose errors are summed.
grouping <- function(truth, breaks, scored = seq_along(truth)) {
  group <- findInterval(seq_along(truth) - 1L, breaks)
  totals <- c(rowsum(c(truth), group))
  list(truth = c(truth), breaks = breaks, totals = totals, scored = scored)
}

#' @param sexes Character vector: whose life tables to use.
groupings <- function(sexes = c("male", "female")) {
  years <- as.character(seq(1940L, 2010L, by = 10L))
  tables <- Map(single_years, sexes, rep(years, each = length(sexes)))
  each_table <- function(what, ...) {
    lapply(tables, function(table) grouping(table[[what]], ...))
  }
  abridged <- c(0, 1, seq(5, 85, by = 5), 110)
  series <- list(
    sunspot.year[1:288], Nile[1:96], nottem, airquality$Wind[1:152],
    log(lynx[1:112]), AirPassengers, treering[1:400], volcano[40L, 1:60]
  )
  list(
    "Last group" = c(
      each_table("deaths", abridged, 86:110),
      each_table("people", c(seq(0, 80, by = 5), 110), 81:110)
    ),
    Childhood = each_table("deaths", abridged, 1:15),
    "Ten-year groups" = each_table("deaths", seq(0, 110, by = 10)),
    "Noisy series" = lapply(series, function(values) {
      grouping(values, seq(0, length(values), by = 4))
    })
  )
}

#' Geometric mean errors relative to the hyman spline, with one row per method
#'
#' @param kinds Named list from `groupings()`.
bin_scores <- function(kinds = groupings()) {
  methods <- c(quintic = "quintic", quadratic = "quadratic", log = "log")
  log_ratios <- function(case) {
    to <- 0:length(case$truth)
    error <- function(parts) sum(abs(parts - case$truth)[case$scored])
    running <- splinefun(case$breaks, cumsum(c(0, case$totals)), "hyman")
    errors <- vapply(methods, function(method) {
      error(rebin_totals(case$breaks, case$totals, to, method = method))
    }, 0)
    log(errors / error(diff(running(to))))
  }
  vapply(kinds, function(cases) {
    exp(rowMeans(vapply(cases, log_ratios, numeric(3L))))
  }, numeric(3L))
}

bench_bins <- function() {
  print_scores("Bins: error of split counts relative to hyman", bin_scores())
}

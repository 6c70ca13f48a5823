# Left- and interval-censored values, and what all kinds of censoring share.
skip_if_not_installed("survival")
surv <- survival::Surv
survfit <- survival::survfit
between <- function(low, high) surv(low, high, type = "interval2")
below_limit <- function(x, limit) surv(pmax(x, limit), x > limit, type = "left")
inspected <- function(x, step) {
  between(step * floor(x / step), step * floor(x / step) + step)
}
seen_once <- function(x, visit) {
  between(ifelse(x < visit, NA, visit), ifelse(x < visit, visit, NA))
}

test_that("values below a detection limit keep their share", {
  x <- below_limit(qgamma(ppoints(120L), 2), 1)
  for (d in list(mqsidist(x), mqsidist(survfit(x ~ 1)))) {
    expect_near(pmqsi(c(0.5, 1:4), d), pgamma(c(0.5, 1:4), 2), 0.03, 1)
  }
  expect_output(print(mqsidist(x)), "some values lie below")
  limits <- below_limit(qlnorm(ppoints(300L), 0, 2), c(0.1, 0.5, 2))
  expect_relative(qmqsi(1:3 / 4, mqsidist(limits)), qlnorm(1:3 / 4, 0, 2), 0.2)
})

test_that("left-censored values that may be negative get a tail", {
  d <- mqsidist(below_limit(qnorm(ppoints(200L), 0.5), 0))
  expect_near(pmqsi(-1:2, d), pnorm(-1:2, 0.5), 0.02, 1)
  expect_identical(qmqsi(0, d), -Inf)
})

test_that("inspections come out neither early nor late", {
  x <- inspected(qweibull(ppoints(400L), 1.5, 10), 4)
  for (d in list(mqsidist(x), mqsidist(survfit(x ~ 1)))) {
    expect_relative(mean(d), 10 * gamma(1 + 1 / 1.5), 0.02)
  }
  overlapping <- between(1:9, 1:9 + 2)
  expect_near(median(mqsidist(overlapping)), 6, 0.25, 1)
  expect_near(median(mqsidist(survfit(overlapping ~ 1))), 6, 0.25, 1)
})

test_that("one inspection each gives nearly the parametric fit", {
  set.seed(1L)
  x <- seen_once(rweibull(1500L, 2, 10), runif(1500L, 0, 20))
  model <- survival::survreg(x ~ 1)
  expected <- pweibull(3:16, 1 / model$scale, exp(coef(model)))
  expect_near(pmqsi(3:16, mqsidist(x)), expected, 0.025, 1)
  together <- mqsidist(seen_once(rep(c(1, 9), c(300L, 700L)), 5))
  expect_near(pmqsi(5, together), 0.3, 0.005, 1)
  expect_relative(hmqsi(1:4, together), -log(0.7) / 5, 0.1)
})

test_that("many overlapping intervals leave no steps in the fit", {
  set.seed(2L)
  life <- rlnorm(2e4)
  width <- runif(2e4, 0.3, 2)
  low <- life - runif(2e4) * width
  at <- qlnorm(1:19 / 20)
  d <- mqsidist(between(pmax(low, 0), low + width))
  expect_near(pmqsi(at, d), 1:19 / 20, 0.01, 1)
  expect_relative(dmqsi(at, d), dlnorm(at), 0.1)
})

test_that("every way to write the same rows gives the same fit", {
  time <- survival::lung$time
  dead <- survival::lung$status == 2
  fit <- function(...) pmqsi(1:9 * 100, mqsidist(...))
  right <- fit(surv(time, dead))
  expect_identical(fit(between(time, ifelse(dead, time, NA))), right)
  expect_identical(fit(surv(0 * time, time, dead)), right)
  expect_identical(
    fit(below_limit(time, 90)),
    fit(between(ifelse(time > 90, time, NA), pmax(time, 90)))
  )
  exact <- time + sqrt(seq_along(time) / 300)
  narrow <- fit(between(exact, ifelse(dead, exact + 1e-4, NA)))
  expect_near(narrow, fit(surv(exact, dead)), 1e-3, 1)
})

test_that("without censoring, a Surv is a plain sample", {
  for (x in list(rivers, faithful$waiting, c(numeric(20L), precip))) {
    plain <- mqsidist(x, support = c(0, Inf))
    expect_identical(pmqsi(x, mqsidist(surv(x))), pmqsi(x, plain))
  }
  expect_output(print(mqsidist(surv(rivers))), "Uncensored: 141 events")
  x <- faithful$eruptions
  one <- mqsidist(surv(x, x < max(x)))
  expect_near(pmqsi(x, one), pmqsi(x, mqsidist(x)), 0.02, 1)
})

test_that("exact event times are not moved earlier", {
  life <- qweibull(ppoints(10L), 3, 100)
  d <- mqsidist(surv(c(life, 1), rep(1:0, c(10L, 1L))))
  expect_relative(mean(d), mean(life), 0.03)
  expect_gt(qmqsi(0.1, d), 40)
})

test_that("rounded events go with exact times of censoring", {
  set.seed(1L)
  time <- ceiling(rexp(2000L, 0.5))
  end <- runif(2000L, 0, 5)
  d <- mqsidist(surv(pmin(time, end), time <= end))
  expect_near(pmqsi(1:4, d), pexp(1:4, 0.5), 0.025, 1)
  expect_output(print(d), "Resolution: 1, rounded up")
})

test_that("a spike of events is a mass, but not at the first rounded time", {
  life <- c(qexp(ppoints(140L), 0.02), rep(30, 60L))
  found <- summary(mqsidist(surv(pmin(life, 90), life < 90)))$masses
  expect_identical(found$x, 30)
  expect_near(found$probability, 0.3, 0.02, 1)
  years <- surv(c(1:12, 12), rep(1:0, c(12L, 1L)))
  infants <- mqsidist(years, weights = c(600, rep(20, 11L), 9000))
  expect_length(summary(infants)$masses$x, 0L)
})

test_that("events that are all tied lie anywhere before their time", {
  d <- mqsidist(surv(rep(5, 100L), rep(1:0, c(30L, 70L))))
  expect_near(pmqsi(c(2.5, 5), d), 1 - 0.7^c(0.5, 1), 0.02, 1)
})

test_that("censored counts, weights, groups and units work together", {
  counts <- qpois(ppoints(300L), 4)
  d <- mqsidist(below_limit(counts, 2), discrete = TRUE)
  expect_near(pmqsi(2:7, d), ppois(2:7, 4), 0.02, 1)
  expect_identical(qmqsi(0, d), 0)
  expect_refusal(mqsidist(between(1:3, 2:4 + 0.5), discrete = TRUE), "whole")
  table <- between(c(NA, 1:5 * 2), c(1:5 * 2, NA))
  failed <- c(12, 30, 41, 22, 9, 6)
  p <- pmqsi(1:9, mqsidist(table[rep(1:6, failed)]))
  expect_equal(pmqsi(1:9, mqsidist(table, weights = failed)), p)
  both <- mqsidist(table[c(1:6, 1:6)], weights = c(failed, 6:1), by = gl(2, 6))
  expect_equal(pmqsi(1:9, both[[1L]]), p)
  tiny <- between(c(NA, 1:5 * 2e-90), c(1:5 * 2e-90, NA))
  expect_near(pmqsi(1:9 * 1e-90, mqsidist(tiny, weights = failed)), p, 1e-6)
})

test_that("a curve counts subjects, not their rows, and may start below zero", {
  lung <- transform(survival::lung, w = age / 60)
  rows <- survival::survSplit(
    lung, cut = 1:50 * 20, id = "id", end = "time", event = "status"
  )
  split <- survfit(surv(tstart, time, status) ~ 1, rows, weights = w, id = id)
  whole <- survfit(surv(time, status) ~ 1, lung, weights = w)
  at <- 1:8 * 100
  expect_relative(hmqsi(at, mqsidist(split)), hmqsi(at, mqsidist(whole)), 0.1)
  early <- survfit(surv(time - 300, status) ~ 1, lung, start.time = -100)
  expect_identical(qmqsi(0, mqsidist(early)), -100)
  shifted <- mqsidist(survfit(surv(time - 300, status) ~ 1, lung))
  expect_length(summary(shifted)$masses$x, 0L)
})

test_that("a far origin or a brief time at risk still gives a fit", {
  life <- qnorm(ppoints(50L), 1e9, 20)
  d <- mqsidist(surv(pmin(life, 1e9 + 20), life < 1e9 + 20))
  expect_near(pmqsi(1e9 + c(-20, 0, 20), d), pnorm(-1:1), 0.03, 1)
  expect_identical(qmqsi(0, d), 0)
  brief <- surv(1:3 - 1e-4, 1:3, c(0, 0, 1))
  expect_true(is.finite(mean(mqsidist(brief, weights = c(1, 2, 2)))))
})

test_that("the restricted mean is that of the survival package", {
  formula <- surv(time, status) ~ sex
  d <- mqsidist(formula, data = survival::lung)
  table <- summary(survfit(formula, survival::lung), rmean = 730)$table
  expect_relative(unname(mean(d, rmean = 730)), unname(table[, 5L]), 0.015)
  expect_identical(mean(d, rmean = "common"), mean(d, rmean = 1022))
  expect_identical(mean(d, rmean = "individual"), mean(d, rmean = c(1022, 965)))
  expect_identical(mean(d, rmean = "none"), mean(d))
})

test_that("quartiles beyond the follow-up are marked", {
  colon <- subset(survival::colon, etype == 1)
  many <- mqsidist(surv(time, status) ~ rx, data = colon)
  marks <- summary(many)$extrapolated
  expect_identical(marks, rbind(logical(3L), c(FALSE, FALSE, TRUE), TRUE))
  for (shown in list(many, summary(many), many[[1L]], summary(many[[1L]]))) {
    expect_output(print(shown), "[0-9][*].*\n[*] Extrapolated")
  }
  lung <- mqsidist(surv(time, status) ~ sex, data = survival::lung)
  expect_false(any(grepl("*", capture.output(lung), fixed = TRUE)))
})

test_that("long tails on both sides are followed, whichever is censored", {
  set.seed(3L)
  distances <- replicate(20L, {
    x <- rcauchy(100L)
    limit <- ifelse(runif(100L) < 0.5, sample(x) + 1e-9, -Inf)
    at <- qcauchy(1:9 / 10)
    left <- pmqsi(at, mqsidist(below_limit(x, limit)))
    right <- pmqsi(-at, mqsidist(surv(-pmax(x, limit), x > limit)), FALSE)
    max(abs(c(left, right) - ecdf(x)(at)))
  })
  expect_lt(max(distances), 0.13)
})

test_that("a peak of the hazard between its nodes is not believed", {
  set.seed(4L)
  x <- rcauchy(1000L)
  is_seen <- x < 5
  for (far in c(1e3, 1e5)) {
    d <- mqsidist(surv(c(-far, pmin(x, 5)), c(TRUE, is_seen)))
    expect_near(pmqsi(-2:2, d), ecdf(x)(-2:2), 0.03, 1)
  }
})

test_that("censoring a rounding error before an event time ties with it", {
  years <- rep(1:6, c(40L, 30L, 24L, 18L, 14L, 10L))
  has_event <- rep(c(TRUE, FALSE), 68L)
  early <- surv(years - 1e-12 * !has_event, has_event)
  tied <- surv(years, has_event)
  expect_near(pmqsi(1:6, mqsidist(early)), pmqsi(1:6, mqsidist(tied)), 1e-6)
})

test_that("the distance to a far origin does not change the fit", {
  life <- qnorm(ppoints(10L))
  fit <- function(origin) {
    d <- mqsidist(surv(pmin(life, 1), life < 1), support = c(origin, Inf))
    pmqsi(-2:1, d)
  }
  expect_near(fit(-1e6), fit(-100), 1e-4)
})

test_that("a mass that takes all at risk leaves room for later entries", {
  x <- surv(c(0, 0, 6, 6, 6), c(2, 5, 7, 8, 9), c(1, 1, 1, 1, 0))
  expect_gt(pmqsi(6, mqsidist(x, masses = 5), lower.tail = FALSE), 0.01)
})

test_that("small samples with one inspection need no origin near the data", {
  set.seed(5L)
  for (centre in c(0, 20)) {
    quartiles <- replicate(30L, {
      x <- seen_once(rnorm(40L, centre, 2), rnorm(40L, centre, 2))
      qmqsi(1:3 / 4, mqsidist(x))
    })
    expect_near(rowMeans(quartiles), qnorm(1:3 / 4, centre, 2), 0.5, 1)
  }
})

test_that("a few tied values are not rounded past the other times", {
  time <- c(48, 48, 48, 5, 11, 17, 23, 31, 44, 52, 60)
  x <- surv(time, time == 48)
  expect_equal(inferred(x)$resolution, 4)
  expect_lt(pmqsi(40, mqsidist(x)), 0.1)
  mixed <- between(c(0:39, rep(c(34, 48), 3L)), c(0:39 + 6, rep(c(34, 48), 3L)))
  expect_equal(inferred(mixed)$resolution, 1)
})

test_that("little probability is put before the only interval", {
  d <- mqsidist(between(rep(1001, 3L), rep(1002, 3L)))
  expect_lt(pmqsi(1001, d), 0.1)
})

test_that("values that are all below a limit are refused", {
  expect_refusal(mqsidist(below_limit(1:9, 10)), "Every value .* left-censored")
  expect_caution(
    mqsidist(below_limit(1:9, 4), by = 1:9 > 3), "Left-censored values alone"
  )
})

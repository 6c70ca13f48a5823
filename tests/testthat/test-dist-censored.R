skip_if_not_installed("survival")
surv <- survival::Surv
survfit <- survival::survfit
lung <- with(survival::lung, surv(time, status))
above <- function(q, dist) pmqsi(q, dist, lower.tail = FALSE)

# The share of the event times at which a fit is within a curve's band.
share_in_band <- function(dist, curve) {
  at <- curve$n.event > 0 & curve$surv > 0
  fitted <- above(curve$time[at], dist)
  mean(fitted >= curve$lower[at] & fitted <= curve$upper[at])
}

test_that("a fit lies within the Kaplan-Meier band", {
  samples <- list(
    lung, with(survival::veteran, surv(time, status)),
    with(survival::pbc, surv(time, status == 2)),
    with(survival::nwtco, surv(edrel, rel)),
    with(survival::flchain, surv(ceiling(futime / 365), death)),
    with(survival::heart, surv(start, stop, event))
  )
  for (x in samples) expect_gt(share_in_band(mqsidist(x), survfit(x ~ 1)), 0.95)
})

test_that("known hazards are recovered, with delayed entry too", {
  set.seed(1L)
  at <- seq(0.1, 1.4, by = 0.1)
  for (shape in c(0.6, 1, 2.5)) {
    life <- rweibull(6000L, shape)
    end <- runif(6000L, 0, 3)
    entry <- pmax(runif(6000L, -1, 1), 0)
    seen <- entry < pmin(life, end)
    x <- surv(entry[seen], pmin(life, end)[seen], (life < end)[seen])
    expect_relative(hmqsi(at, mqsidist(x)), shape * at^(shape - 1), 0.15)
  }
})

test_that("the hazard has no holes, and is level after the last event", {
  d <- mqsidist(lung)
  hazard <- hmqsi(20:800, d)
  expect_gt(min(hazard), 1e-3)
  expect_lte(sum(diff(sign(diff(hazard))) != 0), 2L)
  expect_equal(hmqsi(c(900, 1022, 1e4), d), rep(hmqsi(883, d), 3L))
  expect_identical(mqsidist(lung, tails = "normal"), d)
  expect_output(
    print(summary(d)),
    paste("165 events; .* 1,022, with probability", signif(above(1022, d), 3L))
  )
  curve <- survfit(surv(futime, death) ~ 1, survival::flchain)
  expect_gt(above(5215 + 365, mqsidist(curve)), 0.6)
})

test_that("time at risk after the last event lowers that level", {
  events <- qexp(ppoints(30L))
  cured <- surv(c(events, rep(40, 30L)), rep(1:0, each = 30L))
  expect_near(above(40, mqsidist(cured)), 0.5, 0.03, 1)
})

test_that("a few finer times among rounded ones make no spike", {
  set.seed(2L)
  years <- c(ceiling(rexp(3000L, 0.15)), 1.9, 2.95, 4.8)
  d <- mqsidist(surv(pmin(years, 12), years <= 12))
  expect_relative(hmqsi(seq(0.5, 11, by = 0.05), d), 0.15, 0.2)
})

test_that("times that differ by floating-point rounding are tied", {
  set.seed(3L)
  years <- ceiling(rexp(500L, 0.1)) / 12
  age <- runif(500L, 20, 80)
  at <- 1:40 / 20
  expect_equal(
    hmqsi(at, mqsidist(surv(age + years - age))),
    hmqsi(at, mqsidist(surv(years)))
  )
})

test_that("a long wait for the first event gives no early failures", {
  life <- qnorm(ppoints(30L), 1000, 20)
  d <- mqsidist(surv(pmin(life, 1020), life < 1020))
  expect_lt(pmqsi(900, d), 0.005)
  expect_near(qmqsi(0.1, d), qnorm(0.1, 1000, 20), 10, 1)
})

test_that("a list of censored samples gives a distribution for each", {
  sex <- survival::lung$sex
  expect_identical(
    pmqsi(0:9 * 100, mqsidist(split(lung, sex))),
    pmqsi(0:9 * 100, mqsidist(lung, by = sex))
  )
  expect_refusal(mqsidist(list(lung, 1:9)), "Surv objects of one type")
})

test_that("a curve gives the fit of its times, stratum by stratum", {
  at <- 0:12 * 100
  by_sex <- mqsidist(survfit(lung ~ sex, survival::lung))
  expect_named(by_sex, c("sex=1", "sex=2"))
  grouped <- mqsidist(lung, by = survival::lung$sex)
  expect_equal(unname(pmqsi(at, by_sex)), unname(pmqsi(at, grouped)))
  by_formula <- mqsidist(surv(time, status) ~ sex, data = survival::lung)
  expect_identical(pmqsi(at, by_formula), pmqsi(at, grouped))
  expect_identical(as.data.frame(by_formula)$sex, c(1, 2))
  expect_identical(grouped[[2L]], mqsidist(lung[survival::lung$sex == 2]))
  late <- survfit(lung ~ 1, start.time = 365)
  expect_identical(qmqsi(0, mqsidist(late)), 365)
  expect_identical(share_in_band(mqsidist(late), late), 1)
  ages <- survfit(surv(age, age + futime / 12, death) ~ 1, survival::mgus2)
  expect_gt(qmqsi(0, mqsidist(ages)), 24)
})

test_that("each curve of a Cox model is followed", {
  strata <- survival::strata
  model <- survival::coxph(lung ~ ph.ecog + strata(sex), survival::lung)
  curves <- survfit(model, newdata = data.frame(ph.ecog = c(0, 3)))
  d <- mqsidist(curves)
  expect_named(d, c("sex=1, 1", "sex=2, 1", "sex=1, 2", "sex=2, 2"))
  expect_identical(share_in_band(d[["sex=2, 1"]], curves[2L, 1L]), 1)
  expect_identical(share_in_band(d[["sex=1, 2"]], curves[1L, 2L]), 1)
})

test_that("weights are frequencies or sampling weights", {
  at <- 0:10 * 100
  fit <- function(...) pmqsi(at, mqsidist(...))
  counts <- rep(1:2, 114L)
  expect_equal(fit(lung, weights = counts), fit(lung[rep(1:228, counts)]))
  expect_equal(fit(lung, weights = rep(0.3, 228L)), fit(lung))
  expect_equal(fit(survfit(lung ~ 1, weights = rep(0.3, 228L))), fit(lung))
  sampled <- fit(lung, weights = rep(50, 228L), weight_type = "sampling")
  expect_equal(sampled, fit(lung))
})

test_that("a survey's whole weights are not counts, and a table's are", {
  at <- 0:10 * 100
  people <- rep(2000, 228L)
  plain <- pmqsi(at, mqsidist(lung))
  expect_equal(pmqsi(at, mqsidist(lung, weights = people)), plain)
  expect_equal(pmqsi(at, mqsidist(survfit(lung ~ 1, weights = people))), plain)
  years <- surv(c(1:12, 12), rep(1:0, c(12L, 1L)))
  lives <- c(90, 40, 25, 20, 18, 18, 20, 24, 30, 36, 44, 50, 585)
  table <- mqsidist(survfit(years ~ 1, weights = lives))
  expect_output(print(table), "Weights: frequency")
  each <- mqsidist(years[rep(1:13, lives)])
  expect_equal(pmqsi(1:12, table), pmqsi(1:12, each))
})

test_that("masses, bounds, whole times and units are respected", {
  time <- c(0, 0, 1, 2, 2, 3, 5, 5, 5, 8)
  x <- surv(time, c(rep(1, 9L), 0))
  expect_equal(pmqsi(0, mqsidist(x)), 0.2)
  expect_identical(summary(mqsidist(x, masses = 5))$masses$x, c(0, 5))
  late <- surv(c(1, 2, 3, 500, 500, 700), c(1, 1, 1, 1, 1, 0))
  late <- mqsidist(late, masses = 500)
  expect_equal(hmqsi(400, late), hmqsi(600, late), tolerance = 1e-3)
  last <- mqsidist(surv(c(1, 2, 3, 500, 500), c(1, 0, 1, 1, 1)), masses = 500)
  expect_identical(qmqsi(1, last), 500)
  expect_caution(mqsidist(x, masses = 8), "only censored values")
  expect_identical(qmqsi(1, mqsidist(x, support = c(0, 10))), 10)
  expect_equal(sum(dmqsi(0:500, mqsidist(x, discrete = TRUE))), 1)
  expect_identical(qmqsi(0, mqsidist(surv(time + 1), discrete = TRUE)), 1)
  expect_identical(pmqsi(8, mqsidist(surv(time), support = c(0, 8))), 1)
  expect_lt(qmqsi(0, mqsidist(surv(time - 3))), -3)
  years <- with(survival::lung, mqsidist(surv(time / 365, status)))
  expect_near(pmqsi(1:3, years), pmqsi(1:3 * 365, mqsidist(lung)), 1e-6)
})

test_that("one event gives a mild hazard, and none gives no fit", {
  one <- mqsidist(surv(c(2, 5, NA, 9), c(0, 1, 1, 0)))
  expect_relative(hmqsi(c(1, 4, 20), one), 1 / 10, 0.6)
  expect_output(print(one), "1 event;")
  expect_refusal(mqsidist(surv(1:3, numeric(3L))), "no event")
  expect_warning(
    d <- mqsidist(surv(1:4, c(1, 1, 0, 0)), by = c("a", "a", "b", "b")),
    "No events for 1 distribution \\(b\\)"
  )
  expect_identical(unname(is.na(median(d))), c(FALSE, TRUE))
  expect_output(print(d), "2 events")
})

test_that("states and Cox models are refused with advice", {
  states <- surv(1:6, factor(c(0, 1, 2, 1, 2, 0)))
  expect_refusal(mqsidist(states), "which states")
  expect_refusal(mqsidist(survfit(states ~ 1)), "not those of states")
  expect_refusal(mqsidist(survival::coxph(lung ~ 1)), "survfit")
  expect_refusal(mqsidist(lung, p = 0.5), "`p` cannot go with")
})

test_that("noise that breaks tied times makes no bursts of hazard", {
  set.seed(1L)
  years <- ceiling(rexp(2000L, 0.1))
  hazard <- function(time) {
    hmqsi(1:190 / 10, mqsidist(survival::Surv(pmin(time, 20.5), time < 20.5)))
  }
  expect_near(hazard(years + runif(2000L, 0, 1e-4)), hazard(years), 0.01)
})

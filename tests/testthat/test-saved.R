# Never rewrite a fixture: it stands for the fits that users have saved.
format_1 <- function() readRDS(test_path("fixtures", "format-1.rds"))
format_2 <- function() readRDS(test_path("fixtures", "format-2.rds"))
format_3 <- function() readRDS(test_path("fixtures", "format-3.rds"))
format_3_options <- function() {
  readRDS(test_path("fixtures", "format-3-options.rds"))
}

# The saved area runs from 1 to `upper`.
expect_as_saved <- function(case, at, upper) {
  f <- case$f
  expect_equal(f(at), case$value, tolerance = 1e-14)
  expect_equal(f(at, 2L), case$curvature, tolerance = 1e-12)
  expect_equal(spline_integral(f, 1, upper), case$area, tolerance = 1e-14)
  expect_identical(knots(f), case$knots)
}

test_that("fits saved in format 1 open whole", {
  fixture <- format_1()
  for (case in fixture$fits) {
    expect_as_saved(case, fixture$at, upper = 9)
    expect_output(print(summary(case$f)), "Runs in the data")
  }
  dist <- fixture$distribution
  expect_equal(qmqsi(dist$p, dist$dist), dist$q, tolerance = 1e-14)
})

test_that("fits saved in format 2 open whole", {
  fixture <- format_2()
  for (case in fixture$fits) {
    expect_as_saved(case, fixture$at, upper = 14)
    expect_identical(length(case$f), case$curves)
  }
  model <- fixture$fits$model$f
  expect_equal(predict(model, fixture$newdata), fixture$predicted)
  expect_equal(fitted(model), fixture$fitted)
})

test_that("fits saved in format 3 open whole", {
  fixture <- format_3()
  for (case in fixture$fits) expect_as_saved(case, fixture$at, upper = 9)
  expect_output(print(fixture$fits$bounded$f), "Bounds: 0.1 and 1")
  dist <- fixture$distribution
  expect_equal(qmqsi(dist$p, dist$dist), dist$q, tolerance = 1e-14)
})

test_that("so do those with jumps, corners, log scales and numbers beyond", {
  fixture <- format_3_options()
  for (case in fixture$fits) expect_as_saved(case, fixture$at, upper = 12)
})

test_that("what each release saved answers as it did there", {
  for (commit in c("329b8d3", "9208fa1", "32d5e73")) {
    cases <- readRDS(test_path("fixtures", paste0("release-", commit, ".rds")))
    for (case in cases) {
      answers <- lapply(case$questions, eval, case["object"], environment())
      expect_equal(answers, case$answers, tolerance = 1e-12)
    }
  }
})

test_that("they evaluate identically in a new process", {
  skip_if_not_installed("parallel")
  skip_if(is.null(packageDescription("mqsi")$Built), "mqsi is not installed")
  fixture <- format_1()
  fits <- lapply(c(fixture$fits, format_2()$fits), `[[`, "f")
  fits$new <- mqsifun(c(0, 1, 2, 4, 7, 10), c(0, 1, 1.5, 4, 4.2, 10))
  worker <- parallel::makePSOCKcluster(1L)
  on.exit(parallel::stopCluster(worker))
  parallel::clusterCall(worker, eval, call(".libPaths", .libPaths()))
  expect_identical(
    parallel::parLapply(worker, fits, do.call, list(fixture$at)),
    lapply(fits, do.call, list(fixture$at))
  )
})

altered <- function(f, change) {
  copy <- unserialize(serialize(f, NULL))
  environment(copy)$fit <- change(saved(copy))
  copy
}

test_that("a later format is refused with advice", {
  later <- altered(mqsifun(1:3), function(fit) list(format = 99L, new = 1))
  expect_refusal(later(1), "format 99.*Update the package")
  expect_refusal(print(later), "format 99")
})

test_that("a missing or truncated field is refused", {
  for (case in format_1()$fits) {
    fit <- saved(case$f)
    for (field in names(fit)) {
      without <- altered(case$f, function(fit) fit[names(fit) != field])
      expect_refusal(without(1), "damaged")
    }
    sized <- setdiff(names(fit)[lengths(fit) > 0L], c("method", "axis"))
    for (field in sized) {
      short <- altered(case$f, function(fit) {
        fit[[field]] <- fit[[field]][-length(fit[[field]])]
        fit
      })
      expect_refusal(short(1), "damaged")
    }
  }
})

test_that("damaged numbers are refused, even once tables are built", {
  for (field in c("x", "y", "slope", "curvature", "exponents", "start")) {
    for (queries in c(0L, 1000L)) {
      f <- mqsifun(1:9, (1:9)^2)
      if (queries > 0L) f(seq_len(queries))
      environment(f)$fit[[field]][2L] <- NA
      expect_refusal(f(1), "damaged")
    }
  }
  environment(f)$cache <- NULL
  expect_refusal(f(1), "`cache`")
  expect_refusal(spline_roots(sin), "must be a fit")
})

test_that("damaged logs and numbers beyond are refused", {
  f <- mqsifun(1:4, log = "xy", extrapolate = 0)
  damage <- function(field, value) {
    altered(f, function(fit) replace(fit, field, list(value)))
  }
  for (field in c("beyond", "log_x", "log_y")) {
    expect_refusal(damage(field, saved(f)[[field]][-1L])(1), "damaged")
    expect_refusal(damage(field, saved(f)[[field]] * NA)(1), "damaged")
  }
  for (field in c("x", "y")) {
    expect_refusal(damage(field, c(0, 2, 3, 4))(1), "damaged")
  }
  expect_refusal(damage("log_x", c(0, 0, 1, 2))(1), "damaged")
  expect_refusal(damage("log_y", "log")(1), "damaged")
})

test_that("damage is found in every lane, and past the last whole vector", {
  for (n in 2:10) {
    f <- mqsifun(seq_len(n), seq_len(n)^2)
    for (field in c("x", "y", "slope", "curvature")) {
      for (knot in seq_len(n)) {
        damaged <- altered(f, function(fit) {
          fit[[field]][knot] <- NaN
          fit
        })
        expect_refusal(damaged(1), "damaged")
      }
    }
  }
})

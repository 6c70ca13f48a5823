test_that("what is not a fit gets a status, and signals nothing", {
  damaged <- mqsifun(1:3, c(1, 4, 9))
  environment(damaged)$fit$slope <- NULL
  for (f in list(NULL, 1, sin, quote(stop()), mqsidist(precip), damaged)) {
    expect_silent(status <- take(f))
    expect_status(status, "not_a_fit")
    expect_status(-client("count", f), "not_a_fit")
  }
})

test_that("a NULL pointer gets a status, and no points need none", {
  f <- mqsifun(1:3, c(1, 4, 9))
  expect_status(client("nulls", f, take(f)), "null_argument")
  expect_status(ask(take(f), "value", NULL)$status, "ok")
})

test_that("each refusal of a query has its own status", {
  status <- function(f, ...) ask(take(f), ...)$status
  line <- mqsifun(1:2, 1:2)
  expect_status(status(line, "derivative", 1, -1L), "bad_deriv")
  expect_status(status(line, "inverse", 1, 3L), "bad_option")
  expect_status(status(line, "integral", -Inf, upper = Inf), "no_integral")
  expect_status(status(mqsifun(c(1, 2, 1)), "inverse", 1), "not_monotone")
  f <- mqsifun(1:2, 1:2, log = "x", extrapolate = c("linear", "error"))
  expect_status(status(f, "value", c(1, -1, 3)), "no_log")
  expect_status(status(f, "value", c(1, 3, -1)), "outside")
})

test_that("every status has a message of its own", {
  messages <- vapply(c(statuses, -1L), client, "", name = "message")
  expect_identical(anyDuplicated(messages), 0L)
})

test_that("the released members have not moved", {
  expect_true(client("has_released_layout"))
})

test_that("the header loads mqsi, or says that it cannot", {
  in_new_session <- function(first) {
    code <- c(
      "dll <- library.dynam('mqsiclient', 'mqsiclient', .libPaths())", first,
      "cat(-.Call('client_count', 1))"
    )
    as.integer(system2(
      file.path(R.home("bin"), "Rscript"),
      c("--default-packages=NULL", rbind("-e", shQuote(code))),
      stdout = TRUE, stderr = TRUE
    ))
  }
  expect_status(in_new_session(NULL), "not_a_fit")
  hide_mqsi <- ".libPaths(character(), include.site = FALSE)"
  expect_status(in_new_session(hide_mqsi), "not_loaded")
})

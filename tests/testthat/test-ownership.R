# Nothing that happens to other objects changes a fit. tools/ownership.R runs
# these with a garbage collection at each allocation of the calls that matter.

tortured <- function(code) {
  if (Sys.getenv("MQSI_TORTURE") != "true") return(code)
  gctorture(TRUE)
  on.exit(gctorture(FALSE))
  code
}

# Changes a vector in place, as data.table does to a column.
overwrite <- function(vector) {
  holder <- data.table::setDT(list(column = vector))
  value <- if (is.character(vector)) "changed" else -99
  data.table::set(holder, seq_along(vector), "column", value)
}

makers <- c(lapply(fitters, `[[`, "fit"), list(
  bins = function(x, y) averagefun(x, y[-1L]),
  basis = function(x, y) bsplinefun(x, y[-(1:3)]),
  given = function(x, y) mqsifun(x, y, dy = y, d2y = x),
  listed = function(x, y) cubicfun(list(x = x, y = y)),
  formula = function(x, y) mqsifun(y ~ x),
  many = function(x, y) mqsifun(x, cbind(a = y, b = -y))
))

contents <- function(f) serialize(environment(f), NULL)

test_that("a fit keeps none of its caller's vectors", {
  skip_if_not_installed("data.table")
  set.seed(1L)
  for (name in names(makers)) {
    data <- shapes$rising(8L)
    f <- makers[[name]](data$x, data$y)
    before <- contents(f)
    lapply(data, overwrite)
    expect_identical(data$y[1L], -99)
    expect_identical(contents(f), before, label = name)
  }
})

test_that("a fit hands out none of its own", {
  skip_if_not_installed("data.table")
  set.seed(2L)
  overwrite_all <- function(value) {
    if (is.double(value) && length(value) > 0L) overwrite(value)
    if (is.list(value)) lapply(value, overwrite_all)
  }
  for (name in names(makers)) {
    f <- do.call(makers[[name]], shapes$rising(8L))
    before <- contents(f)
    b <- tryCatch(as_bspline(f), mqsi_error = function(e) NULL)
    overwrite_all(list(knots(f), coef(f), summary(f), as.data.frame(f), b))
    expect_identical(contents(f), before, label = name)
  }
  columns <- data.table::data.table(a = 1:3, b = 4:6)
  f <- mqsifun(1:3, columns)
  before <- contents(f)
  data.table::setnames(columns, c("c", "d"))
  lapply(list(names(f), colnames(f(1)), names(knots(f))), overwrite)
  expect_identical(contents(f), before)
})

test_that("fits made by group in data.table are each their group's", {
  skip_if_not_installed("data.table")
  theoph <- data.table::as.data.table(Theoph)
  # data.table's syntax works only in code that it takes for a user's.
  by_subject <- function(d, fit) d[, list(f = list(fit(Time, conc))), "Subject"]
  environment(by_subject) <- globalenv()
  for (make in makers) {
    first <- by_subject(theoph, make)$f[[1L]]
    expect_identical(first(3), make(Theoph$Time[1:11], Theoph$conc[1:11])(3))
  }
})

test_that("data behind a wrapper may move or be freed", {
  for (make in makers) {
    named <- stats::setNames(sqrt(1:100), 1:100)
    days <- .Date(1:100 + 0)
    x <- unclass(days)
    y <- unname(named)
    f <- make(x, y)
    expected <- c(f(9), f(9))
    findInterval(cumsum(y), x) # Each wrapper now gets data of its own.
    named[] <- 99
    rm(days)
    gc(full = FALSE)
    expect_identical(tortured(c(f(9), f(9))), expected)
  }
})

test_that("a fit that a finalizer revives still answers", {
  revived <- new.env()
  at <- seq(1, 300, by = 0.5)
  local({
    dying <- new.env()
    reg.finalizer(dying, function(e) revived$fits <- e$fits)
    dying$fits <- lapply(makers, function(make) make(1:300, sqrt(1:300)))
    revived$values <- lapply(dying$fits, function(f) f(at))
  })
  for (k in 1:3) gc()
  lapply(1:200, function(k) raw(100 * k)) # Reuses what was freed.
  values <- tortured(lapply(revived$fits, function(f) f(at)))
  expect_identical(values, revived$values)
})

test_that("a fit of format 1 is copied as it is opened", {
  skip_if_not_installed("data.table")
  fixture <- readRDS(test_path("fixtures", "format-1.rds"))
  for (case in fixture$fits) {
    expected <- tortured(case$f(fixture$at))
    lapply(saved(case$f)[c("x", "y")], overwrite)
    expect_identical(case$f(fixture$at), expected)
    expect_identical(knots(case$f), case$knots)
  }
})

test_that("a fit outlives the library that made it", {
  skip_if(is.null(packageDescription("mqsi")$Built), "mqsi is not installed")
  script <- tempfile(fileext = ".R")
  on.exit(unlink(script))
  writeLines(deparse(bquote({
    .libPaths(.(.libPaths()))
    f <- mqsi::mqsifun(1:500, sqrt(1:500))
    area <- mqsi::spline_integral(f, 1, 1:500)
    unloadNamespace("mqsi")
    library.dynam.unload("mqsi", system.file(package = "mqsi"))
    gc()
    cat(identical(mqsi::spline_integral(f, 1, 1:500), area))
  })), script)
  said <- system2(
    file.path(R.home("bin"), "Rscript"), shQuote(script),
    stdout = TRUE, env = if (.Platform$OS.type == "unix") "R_TESTS="
  )
  expect_identical(said, "TRUE")
})

test_that("equal fits compare equal, used or not", {
  skip_if_not_installed("waldo")
  for (make in makers) {
    fits <- replicate(3L, make(1:8, (1:8)^2))
    tortured(list(fits[[2L]](2), fits[[3L]](1:200 / 20)))
    for (used in fits[-1L]) {
      expect_length(waldo::compare(fits[[1L]], used), 0L)
      expect_identical(contents(used), contents(fits[[1L]]))
    }
  }
})

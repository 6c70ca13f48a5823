# Promise 9: whatever is passed is used for what it means, or the user is told.

d <- data.frame(
  x = 1:12 / 13, z = c(3, 1, 2, 7, 5, 6, 12, 9, 8, 11, 15, 14) / 16,
  y = (1:12)^2, g = gl(2L, 6L), id = rep(1:3, 4L), name = c("a", "b")
)

#' The text of the first condition of the package, or NULL if there is none
told <- function(code) {
  tryCatch(
    {
      force(code)
      NULL
    },
    mqsi_warning = conditionMessage, mqsi_error = conditionMessage
  )
}

expect_told <- function(code, name, label) {
  said <- told(code)
  expect(
    isTRUE(grepl(name, said, fixed = TRUE)),
    paste0(label, " did not mention ", name, ". ", said)
  )
}

readers <- c(
  "mqsifun", "cubicfun", "ratcubicfun", "tensionfun", "l1fun", "smoothfun",
  "mqsi", "mqsidist"
)

test_that("every reader reports each foreign term of a formula by name", {
  cluster <- tt <- identity
  terms <- c(
    "x + offset(z)" = "offset(z)", "offset(z)" = "offset(z)",
    "x | g + stats::offset(z)" = "offset(z)", "x + cluster(id)" = "cluster",
    "x | cluster(id)" = "cluster", "poly(x, 2)" = "poly(x, 2)",
    "splines::ns(x, 3)" = "ns(x, 3)", "splines::bs(x)" = "bs(x)",
    "s(x)" = "s(x)", "cbind(x, z)" = "cbind(x, z)", "x:z" = "x:z",
    "x %in% z" = "x %in% z", "x + (1 | id)" = "1 | id", "x + g" = "`g`",
    "x * g" = "`g`", "x / g" = "`g`", "x + name" = "`name`",
    "x + factor(id)" = "factor(id)", "x + z" = "x + z", "x * z" = "x * z",
    "(x + z)^2" = "x + z", "x - 1" = "intercept", "0 + x" = "intercept",
    "-1 + x" = "intercept"
  )
  for (reader in readers) {
    for (term in names(terms)) {
      formula <- stats::as.formula(paste("y ~", term))
      expect_told(
        get(reader)(formula, data = d), terms[[term]], paste(reader, term)
      )
    }
  }
})

test_that("the response and the groups have a grammar too", {
  expect_refusal(mqsifun(y | z ~ x, d), "`y \\| z` cannot be read")
  expect_refusal(mqsidist(~ y:z, d), "`y:z` cannot be read")
  expect_null(told(mqsifun((x > 0.9) | (z > 0.9) ~ x, d)))
  expect_caution(resample_mqsi(y + z ~ x, d, xout = 0.5), "cbind")
  for (groups in c("id - 1", "1 + id", "id + 0")) {
    f <- mqsifun(stats::as.formula(paste("y ~ x |", groups)), d)
    expect_named(f, c("1", "2", "3"))
  }
})

test_that("a term whose rows depend on one another is reported in predict()", {
  expect_caution(predict(mqsifun(y ~ rank(x), d), d[4L, ]), "all the rows")
  f <- mqsifun(y ~ I(x - ave(x, g, FUN = min)) | g, d)
  expect_caution(expect_identical(predict(f, d), d$y), "all the rows")
  expect_null(told(predict(mqsifun(y ~ scale(x), d), d[4:5, ])))
})

test_that("plain arithmetic and functions of a column stay quiet", {
  for (term in c("log(x)", "x^2", "1 - x", "x / 60 - 2", "I(x - 1)", "-x")) {
    expect_null(told(mqsifun(stats::as.formula(paste("y ~", term)), d)))
  }
  d$offset <- d$x
  expect_null(told(mqsifun(y ~ offset, d)))
  expect_null(told(mqsifun(d$y ~ 1:12)))
})

test_that("every reader reports each foreign class by name", {
  skip_if_not_installed("survival")
  foreign <- list(
    Surv = survival::Surv(d$y, d$x > 0.5), factor = factor(d$y),
    hexmode = as.hexmode(d$y), roman = as.roman(d$y), complex = d$y + 0i,
    circular = structure(d$y, class = c("circular", "numeric")),
    poly = poly(d$x, 1L)
  )
  f <- mqsifun(d$x, d$y)
  one <- mqsidist(d$y)
  uses <- alist(
    averagefun(0:12, value), rebin_totals(0:12, value, 0:1), f(value),
    spline_integral(f, 0, value), spline_inverse(f, value), pmqsi(value, one),
    dist_crps(one, value), smoothfun(d$x, d$y, weights = value),
    mqsidist(d$y, weights = value), bsplinefun(1:14, value)
  )
  for (reader in setdiff(readers, "mqsidist")) {
    uses <- c(uses, call(reader, d$x, quote(value)))
    uses <- c(uses, call(reader, quote(value), d$x))
  }
  for (class in names(foreign)) {
    value <- foreign[[class]]
    for (use in uses) expect_told(eval(use), class, deparse(use)[1L])
    if (class != "Surv") expect_told(mqsidist(value), class, "mqsidist")
  }
  expect_refusal(mqsifun(foreign$Surv), "Surv")
  expect_refusal(smoothfun(d$x, foreign$Surv, family = "binomial"), "Surv")
})

test_that("a class whose numbers are not what it stores is refused", {
  .S3method("as.double", "cents", function(x, ...) unclass(x) / 100)
  expect_refusal(mqsifun(structure(1:3, class = "cents")), "cents.*as.numeric")
})

test_that("every export and method reports an unknown argument", {
  f <- mqsifun(y ~ x | g, d)
  many <- mqsidist(cbind(a = 1:3, b = 2:4), 1:3 / 4)
  objects <- list(
    mqsi_spline = f, smoothfun = smoothfun(y ~ x, d), mqsidist = many,
    mqsi_surface = surfacefun(diag(2L))
  )
  objects[paste0("summary.", names(objects))] <- lapply(objects, summary)
  objects$summary.mqsi_curves <- objects$summary.mqsi_spline
  objects$summary.mqsi_spline <- summary(f[[1L]])
  # Plots pass graphical parameters on, and in c() a name is a member's.
  exempt <- c("plot", "lines", "c", "Summary")
  methods <- getNamespaceInfo("mqsi", "S3methods")
  for (k in which(methods[, 2L] %in% names(objects))) {
    generic <- methods[[k, 1L]]
    method <- get(methods[[k, 3L]], asNamespace("mqsi"))
    is_open <- "..." %in% names(formals(method)) && !generic %in% exempt
    if (!is_open || startsWith(generic, "vec_")) next
    index <- if (generic %in% c("[", "[[")) 1L
    call <- as.call(c(
      as.name(generic), list(objects[[methods[[k, 2L]]]]), index, bogus = 1
    ))
    said <- told(utils::capture.output(eval(call)))
    expect_match(
      c(said, "")[1L], "bogus|does not apply|no number",
      label = methods[[k, 3L]]
    )
  }
  for (name in getNamespaceExports("mqsi")) {
    if (!"..." %in% names(formals(name)) || name == "geom_mqsi") next
    first <- if (startsWith(name, "spline_")) list(f, 1) else list(1:3, 1:3)
    if (startsWith(name, "rebin_")) first <- list(0:2, 1:2, 0:2)
    if (name == "resample_mqsi") first$by <- 1
    expect_told(do.call(name, c(first, bogus = 1)), "bogus", name)
  }
})

test_that("what R's own functions pass to a method stays quiet", {
  f <- mqsifun(y ~ x | g, d)
  table <- data.frame(a = 1:2, b = mqsidist(cbind(1:3, 2:4), 1:3 / 4))
  expect_null(told(utils::capture.output(
    print(list(f, summary(f), table$b), digits = 3L), print(table),
    str(table), str(f), summary(table), unique(table), table[1L, ],
    data.frame(f), cbind(table, table), paste(table$b), lapply(f, class),
    format(table, big.mark = ","), mqsifun(by(d$y, d$x, mean)),
    merge(table, table[1L]), rep_len(table$b, 3L), utils::head(table$b)
  )))
})

test_that("an argument that has no effect on its call is reported", {
  f <- mqsifun(d$x, d$y)
  expect_caution(spline_inverse(f, 9, level = 0.9), "`level` is ignored")
  expect_caution(spline_integral(f, level = 0.9), "`level` is ignored")
  expect_caution(mqsi(d$x, d$y, n = 5, xout = 0.5), "`n` is ignored")
  expect_caution(
    rebin_totals(0:2, 1:2, 0:3, extrapolate = "linear"), "`extrapolate` is"
  )
  for (family in list(gaussian("log"), poisson("sqrt"))) {
    expect_caution(smoothfun(y ~ x, d, family = family), "link is ignored")
  }
  expect_null(told(smoothfun(y ~ x, d, family = poisson)))
})

test_that("all the readers treat groups and weights alike", {
  skip_if_not_installed("haven")
  d$code <- haven::labelled_spss(rep(c(1, 2, 9), 4L), na_values = 9)
  for (fit in alist(mqsifun(y ~ x | code, d), smoothfun(y ~ x | code, d),
                    mqsidist(~ y | code, d), mqsidist(d$y, by = d$code))) {
    expect_caution(value <- eval(fit), "Left out 4 rows")
    expect_identical(names(value), c("1", "2"))
  }
  expect_identical(
    mqsidist(~y, data = d, weights = "z"), mqsidist(d$y, weights = d$z)
  )
  expect_caution(mqsifun(1:2 ~ 1:2 | c(0.3, 0.1 + 0.2)), "only by rounding")
})

test_that("integer64 groups keep every digit and their order", {
  skip_if_not_installed("bit64")
  ids <- c("-2", "-1", "9007199254740992", "9007199254740993")
  d$key <- bit64::as.integer64(rep(rev(ids), 3L))
  f <- mqsifun(y ~ x | key, d)
  expect_identical(names(f), ids)
  expect_identical(predict(f, d), d$y)
  expect_identical(as.character(unique(as.data.frame(f)$key)), ids)
  expect_identical(names(mqsidist(~ y | key, d)), ids)
  keys_of_rows <- function(frame) as.character(frame$key)
  twice <- rep(ids, each = 2L)
  resampled <- resample_mqsi(y ~ x | key, d, xout = 1:2 / 3)
  expect_identical(keys_of_rows(resampled), twice)
  quantiles <- as.data.frame(mqsidist(~ y | key, d), probs = 1:2 / 3)
  expect_identical(keys_of_rows(quantiles), twice)
})

test_that("dplyr's groups are reported wherever they would be merged", {
  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(d, g)
  expect_caution(mqsifun(grouped[-2L]), "y ~ x \\| g")
  expect_caution(smoothfun(grouped[-3L]), "z ~ x \\| g")
  expect_caution(mqsifun(y ~ x | id, grouped), "y ~ x \\| id \\+ g")
  expect_caution(mqsidist(~y, grouped), "~y \\| g")
  expect_caution(mqsifun(y ~ x | is.na(g), grouped), "\\+ g")
  expect_null(told(mqsifun(y ~ x | paste(g, id), grouped)))
  expect_null(told(mqsifun(y ~ x, dplyr::group_by(d, x))))
})

test_that("names that suggest quantiles are reported, and others are not", {
  for (labels in list(c("p10", "p50", "p90"), c("Q05", "Q50", "Q95"),
                      c("min", "median", "max"), c("0.1", "0.5", "0.9"))) {
    expect_caution(mqsidist(stats::setNames(c(1, 3, 9), labels)), "as `p`")
  }
  expect_null(told(mqsidist(c(p1 = 1, p2 = 3, p3 = 9))))
  expect_null(told(mqsidist(precip)))
})

test_that("as many points as distributions need `paired`", {
  many <- mqsidist(cbind(1:3, 11:13), 1:3 / 4)
  for (ask in list(dmqsi, pmqsi, hmqsi)) {
    expect_caution(ask(c(2, 12), many), "paired = TRUE")
    expect_null(told(list(
      ask(c(2, 12), many, paired = FALSE), ask(1:3, many), ask(2, many[1L]),
      ask(cbind(2, 12), many)
    )))
  }
})

test_that("a grid that goes far beyond some of the curves is reported", {
  expect_caution(mqsi(y ~ x | g, d), "2 of them were extrapolated")
  expect_null(told(mqsi(y ~ x | g, d, extrapolate = "na")))
  expect_null(told(mqsi(y ~ x | g, d, xout = 2)))
  expect_null(told(mqsi(cbind(y, z) ~ x, d)))
})

test_that("series with different times are not paired in silence", {
  expect_caution(mqsifun(ts(1:3, 2000), ts(1:3, 2001)), "different times")
  expect_null(told(mqsifun(time(co2), co2)))
})

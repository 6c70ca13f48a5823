# Never rewrite a fixture: it holds distributions as users have saved them, with
# what they answered then.
saved_distributions <- function(format) {
  readRDS(test_path("fixtures", paste0("distributions-", format, ".rds")))
}

test_that("saved distributions answer as they did", {
  # They were saved on x86-64. Elsewhere libm and Rmath round differently.
  tolerance <- if (R.version$arch == "x86_64") 1e-14 else 1e-12
  for (fixture in lapply(1:3, saved_distributions)) {
    at <- fixture$at
    for (case in fixture$cases) {
      d <- case$dist
      answers <- list(
        dmqsi(at, d), dmqsi(at, d, TRUE), pmqsi(at, d),
        pmqsi(at, d, FALSE, TRUE), qmqsi(fixture$level, d),
        qmqsi(log(fixture$level), d, FALSE, TRUE)
      )
      expect_equal(answers, case$answers, tolerance = tolerance)
      expect_equal(suppressWarnings(mean(d)), case$mean, tolerance = 1e-12)
      expect_identical(summary(d)$masses, case$masses)
      expect_identical(capture.output(print(d)), case$title)
    }
  }
})

test_that("those of format 3 keep their keys", {
  for (case in saved_distributions(3L)$cases) {
    expect_equal(as.data.frame(case$dist, probs = 0.5), case$table)
  }
})

test_that("those of format 1 can be scored and pooled", {
  old <- saved_distributions(1L)$cases[[1L]]$dist
  expect_length(old, 1L)
  expect_equal(dist_crps(dist_pool(list(old, old)), 2), dist_crps(old, 2))
})

test_that("those of format 2 gain the methods of a vector, in a table too", {
  old <- Find(function(d) length(d) > 1L, lapply(
    saved_distributions(2L)$cases, `[[`, "dist"
  ))
  rows <- rev(seq_along(old))
  expect_identical(mean(rep(old, 2L)), rep(mean(old), 2L))
  expect_identical(vapply(old, median, 0), median(old))
  expect_identical(as.data.frame(old)$distribution, names(old))
  table <- data.frame(id = rows)
  table$dist <- old
  expect_identical(mean(table[rows, ]$dist), mean(old)[rows])
  old[[1L]] <- old[[2L]]
  expect_identical(anyDuplicated(old), 2L)
  skip_if_not_installed("dplyr")
  expect_identical(dplyr::arrange(table, id)$dist, table$dist[rows])
})

test_that("equal distributions are identical, used or not, saved or not", {
  d <- mqsidist(qnorm(hub), hub)
  rmqsi(1000L, d)
  expect_identical(d, mqsidist(qnorm(hub), hub))
  expect_identical(unserialize(serialize(d, NULL)), d)
  expect_true(all.equal(d, mqsidist(qnorm(hub) * (1 + 1e-14), hub)))
  expect_false(isTRUE(all.equal(d, mqsidist(qnorm(hub, 1), hub))))
})

test_that("a distribution owns its data", {
  skip_if_not_installed("data.table")
  table <- data.table::data.table(a = c(1, 2, 4), b = c(2, 3, 9), p = 1:3 / 4)
  one <- mqsidist(table$a, table$p)
  many <- mqsidist(table[, 1:2], table$p)
  before <- serialize(list(one, many), NULL)
  data.table::set(table, 2L, c("a", "p"), list(3, 0.6))
  data.table::setnames(table, "a", "z")
  handed_out <- list(names(many), names(mean(many)), colnames(pmqsi(1, many)))
  for (names in handed_out) {
    data.table::set(data.table::setDT(list(name = names)), 1L, "name", "z")
  }
  expect_identical(serialize(list(one, many), NULL), before)
})

# The distributions with the saved form of the first one changed.
with_form <- function(dist, field, value) {
  members <- unclass(dist)
  form <- replace(mqsi:::open_distribution(dist[[1L]]), field, value)
  members[[1L]] <- structure(form, class = "mqsidist")
  structure(members, class = "mqsidist")
}

test_that("a later format is refused with advice", {
  dist <- with_form(mqsidist(cbind(1:3, 2:4), 1:3 / 4), "format", 4L)
  expect_refusal(pmqsi(1, dist), "format 4.*Update the package")
  expect_refusal(dist[[1L]], "format 4.*Update the package")
})

test_that("a damaged distribution is refused", {
  dist <- mqsidist(cbind(a = 1:3, b = 2:4), 1:3 / 4)
  expect_refusal(pmqsi(1, list()), "must be a distribution")
  form <- mqsi:::open_distribution(dist[[1L]])
  for (field in setdiff(names(form), c("axis", "names"))) {
    value <- form[[field]]
    changes <- list(list(c(value, value, value[1L])), list(sum), NULL)
    if (!field %in% c("sample_size", "given")) {
      changes <- c(changes, list(list(replace(value, 1L, NA))))
    }
    for (change in changes) {
      damaged <- with_form(dist, field, change)
      expect_refusal(pmqsi(1, damaged), "damaged")
      expect_refusal(summary(damaged[[1L]]), "damaged")
    }
  }
  expect_refusal(mean(structure(list(1, "a"), class = "mqsidist")), "damaged")
  old <- unclass(saved_distributions(1L)$cases[[1L]]$dist)
  changes <- list(mirror = NULL, tails = "odd", cdf = list(cubicfun(1:3)))
  for (field in names(changes)) {
    damaged <- `class<-`(replace(old, field, changes[[field]]), "mqsidist")
    expect_refusal(pmqsi(1, damaged), "damaged")
  }
})

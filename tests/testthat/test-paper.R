# src/core/methods/mqsi/paper.c defines the default fit. Every back end must
# reproduce it bit for bit, whatever it screens, packs or solves directly.

derivatives_of <- function(fit) fit[c("slope", "curvature", "kept")]

paper_fit <- function(x, y, check = "sharp") {
  points <- list(x = as.double(x), y = as.double(y), start = c(0L, length(x)))
  settings <- list(published = check == "published")
  .Call(C_fit, "paper", points, settings, default_quintic)
}

expect_as_in_paper <- function(data, label, checks = c("sharp", "published")) {
  for (check in checks) {
    expected <- derivatives_of(paper_fit(data$x, data$y, check))
    expect_on_backends(
      function() derivatives_of(saved(mqsifun(data, check = check))), expected,
      paste(label, check)
    )
  }
}

# Data whose curvatures tie, and whose pieces lie exactly on boundaries.
tied_shapes <- list(
  counts = function(n) list(x = seq_len(n), y = cumsum(rpois(n, 1.5)^2)),
  walk = function(n) list(x = seq_len(n), y = cumsum(sample(-4:9, n, TRUE))),
  whole_gaps = function(n) {
    list(x = cumsum(sample(3L, n, TRUE)), y = -cumsum(2^sample(0:5, n, TRUE)))
  },
  rounded = function(n) {
    list(x = 2000 + seq_len(n) / 10, y = round(rough_y(n), 1L))
  },
  chained = function(n) list(x = uneven_x(n), y = cumsum(8^(seq_len(n) %% 9)))
)

test_that("every back end gives the paper's fit of a few points", {
  set.seed(1L)
  all_shapes <- c(shapes, tied_shapes)
  for (name in names(all_shapes)) for (n in c(2:7, 23L)) {
    data <- lapply(all_shapes[[name]](max(n, 3L)), utils::head, n)
    expect_as_in_paper(data, paste(name, n))
  }
})

test_that("and of more points than one window of the search holds", {
  set.seed(1L)
  long_shapes <- c(shapes[names(shapes) != "decay"], tied_shapes)
  for (name in names(long_shapes)) {
    expect_as_in_paper(long_shapes[[name]](4500L), name)
  }
  expect_as_in_paper(shapes$decay(320L), "decay")
  data <- shapes$rising(4500L)
  expect_gt(mean(paper_fit(data$x, data$y)$kept < 1), 0.3)
})

test_that("and of data that span most of the range of the doubles", {
  set.seed(1L)
  for (k in 1:10) {
    x <- sort(2^runif(300L, -150, 150))
    y <- sample(c(-1, 1, 1), 300L, TRUE) * 2^runif(300L, -450, 450)
    expect_as_in_paper(list(x = x, y = if (k > 5L) sort(y) else y), "wide")
  }
})

test_that("a repaired piece on its own stops at the boundary of monotonicity", {
  set.seed(1L)
  data <- shapes$rising(2000L)
  f <- mqsifun(data)
  kept <- saved(f)$kept
  i <- which(kept[-1L] == kept[-2000L] & kept[-1L] < 1 & kept[-1L] > 0)
  pieces <- pieces_of(f)[i, ]
  expect_gt(length(i), 300L)
  expect_true(all(check_pieces(pieces)))
  pieces[, 5:8] <- pieces[, 5:8] * (1 + 2^-25 / kept[i])
  expect_false(any(check_pieces(pieces)))
})

test_that("a piece that the check misjudges is searched, and not solved", {
  # The middle piece has the slopes 8 and 2. It is monotone up to the share
  # 0.7767, but its discriminant vanishes at 3/4, where the check rejects it and
  # the bisection turns back.
  x <- c(-4:0, 64:68) / 64
  y <- c(-4:0 * 8, 64 + 0:4 * 2) / 64
  d2y <- c(0, 0, 0, 0, -48, 16, 0, 0, 0, 0)
  for (backend in backends) {
    kept <- saved(with_backend(backend, mqsifun(x, y, d2y = d2y)))$kept
    expect_near(kept[5:6], 0.7499997, 1e-7)
  }
})

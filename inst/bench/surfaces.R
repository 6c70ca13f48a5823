# Surfaces: accuracy and shape beside successive PCHIP, then speed and memory.

#' A method that interpolates along x and then along y
#'
#' @param fitter Function of `x` and a matrix `y`, which returns curves.
#' @return A function of a table and the positions `u` and `v`, which returns a
#'   matrix of values.
axis_by_axis <- function(fitter) {
  function(table, u, v) t(fitter(table$y, t(fitter(table$x, table$z)(u)))(v))
}

surface_methods <- list(
  adaptive = function(table, u, v) outer(u, v, surfacefun(table)),
  steady = function(table, u, v) {
    outer(u, v, surfacefun(table, estimate = "steady"))
  },
  "Successive PCHIP" = axis_by_axis(function(x, y) cubicfun(x, y, "pchip")),
  "Successive natural spline" = axis_by_axis(function(x, y) {
    cubicfun(x, y, monotone = FALSE)
  }),
  Bilinear = axis_by_axis(function(x, y) {
    function(at) apply(y, 2L, function(column) approx(x, column, at)$y)
  })
)

#' @param z Matrix, or a function of two vectors.
#' @param x,y Numeric vectors: the grid lines.
grid_table <- function(z, x = seq_len(nrow(z)), y = seq_len(ncol(z))) {
  values <- if (is.function(z)) outer(x, y, z) else z
  list(x = x, y = y, z = matrix(as.double(values), length(x)))
}

# Measured tables, and printed ones with their usual rounding.
real_tables <- function() {
  degrees <- c(3:10, 12, 15, 20, 30, 60)
  counts <- table(cut(faithful$eruptions, 12L), cut(faithful$waiting, 12L))
  list(
    grid_table(volcano), grid_table(crimtab), grid_table(matrix(co2, 12L)),
    grid_table(matrix(AirPassengers, 12L)), grid_table(matrix(nottem, 12L)),
    grid_table(matrix(UKDriverDeaths, 12L)),
    grid_table(apply(apply(counts, 1L, cumsum), 1L, cumsum)),
    grid_table(
      apply(matrix(Loblolly$height, 6L), 1L, sort),
      y = unique(Loblolly$age)
    ),
    grid_table(function(a, b) round(qf(0.95, a, b), 2L), degrees, degrees),
    grid_table(
      function(rate, years) round((1 - (1 + rate)^-years) / rate, 4L),
      degrees / 200, degrees
    ),
    grid_table(
      function(n, effect) round(pnorm(effect * sqrt(n / 2) - 1.96), 2L),
      3 * degrees, 1:12 / 10
    )
  )
}

# On the unit square. The last three have an oblique ridge, extremes or a kink.
surface_functions <- list(
  function(x, y) (x + 0.05)^0.3 * (y + 0.1)^0.6,
  function(x, y) pnorm(3 * x + 2 * y - 2),
  function(x, y) ((x + 0.05)^-2 + (y + 0.05)^-2 - 0.8)^-0.5,
  function(x, y) sqrt(0.01 + x^2 + y^2),
  function(x, y) -1 / (0.1 + x + y * exp(y) / 2),
  function(x, y) exp(-8 * (x - y)^2),
  function(x, y) sin(4 * x + 1) * cos(3 * y),
  function(x, y) pmax(x + 0.4 * y - 0.6, 0)
)

#' The root mean square error at the nodes that are left out when only every
#' second grid line is fitted
#'
#' @param method Function from `surface_methods`.
#' @param table List of `x`, `y` and `z`.
thinned_error <- function(method, table) {
  kept <- lapply(dim(table$z), function(n) unique(c(seq(1L, n, 2L), n)))
  i <- kept[[1L]]
  j <- kept[[2L]]
  thinned <- grid_table(table$z[i, j], table$x[i], table$y[j])
  errors <- method(thinned, table$x, table$y) - table$z
  sqrt(sum(errors^2) / (length(errors) - length(thinned$z)))
}

#' @inheritParams thinned_error
#' @param truth Function from `surface_functions`.
#' @param n Number of grid lines on each axis.
tabulation_error <- function(method, truth, n) {
  lines <- seq(0, 1, length.out = n)
  at <- seq(0, 1, length.out = 150L)
  values <- method(grid_table(truth, lines, lines), at, at)
  sqrt(mean((values - outer(at, at, truth))^2))
}

#' Counts the cells, those that leave the range of their corners, and those that
#' move against both of their edges
#'
#' @inheritParams thinned_error
cell_flaws <- function(method, table) {
  steps <- 8L
  fine <- lapply(table[c("x", "y")], function(lines) {
    approx(lines, n = steps * (length(lines) - 1L) + 1L)$y
  })
  values <- method(table, fine$x, fine$y)
  noise <- 1e-9 * diff(range(table$z))
  against <- function(rises, moves) {
    (all(rises >= 0) && any(moves < -noise)) ||
      (all(rises <= 0) && any(moves > noise))
  }
  judge <- function(i, j) {
    z <- table$z[i + 1:2, j + 1:2]
    inside <- values[steps * i + 1L + 0:steps, steps * j + 1L + 0:steps]
    c(
      1, any(inside < min(z) - noise | inside > max(z) + noise),
      against(diff(z), diff(inside)) || against(diff(t(z)), diff(t(inside)))
    )
  }
  cells <- expand.grid(lapply(dim(table$z) - 1L, seq_len)) - 1L
  rowSums(mapply(judge, cells[[1L]], cells[[2L]]))
}

bench_surface_accuracy <- function() {
  tables <- real_tables()
  errors <- lapply(surface_methods, function(method) {
    exact <- function(n) {
      vapply(surface_functions, tabulation_error, 0, method = method, n = n)
    }
    list(
      vapply(tables, thinned_error, 0, method = method), exact(9L), exact(33L)
    )
  })
  scores <- t(mapply(function(method, own) {
    ratios <- Map(`/`, own, errors[["Successive PCHIP"]])
    flaws <- rowSums(vapply(tables, cell_flaws, numeric(3L), method = method))
    c(
      rbind(exp(sapply(lapply(ratios, log), mean)), sapply(ratios, max)),
      100 * flaws[-1L] / flaws[1L]
    )
  }, surface_methods, errors))
  colnames(scores) <- c(
    rbind(c("Real tables", "Functions, 9 lines", "33 lines"), "Worst"),
    "Cells that overshoot, %", "Cells that step back, %"
  )
  print_scores("Surfaces: error relative to successive PCHIP", scores, "%.3g")
}

#' @param n Number of grid lines on each axis.
uneven_table <- function(n) {
  lines <- function() (seq_len(n) + runif(n, -0.3, 0.3)) / n
  grid_table(function(x, y) plogis(6 * (x + y - 1)) + x * y, lines(), lines())
}

#' @inheritParams uneven_table
#' @param python String or `NULL`: the path of a Python that has SciPy.
#' @param script String: the path of scipy_surface.py.
surface_speed_rows <- function(n, python, script) {
  table <- uneven_table(n)
  at <- sapply(table[c("x", "y")], function(v) runif(1e6, v[1L], v[n]))
  u <- at[, 1L]
  v <- at[, 2L]
  f <- surfacefun(table)
  work <- paste0("1e6 random queries, ", n, " by ", n, " nodes")
  rows <- if (requireNamespace("fields", quietly = TRUE)) {
    list(versus(
      work, "fields::interp.surface", f(u, v), fields::interp.surface(table, at)
    ))
  }
  if (is.null(python)) return(rows)
  file <- tempfile()
  on.exit(unlink(file))
  writeBin(c(unlist(table, use.names = FALSE), at), file)
  arguments <- c(shQuote(c(script, file)), n)
  seconds <- as.double(system2(python, arguments, stdout = TRUE))
  few <- at[1:1e4, ]
  c(
    rows,
    list(versus(
      work, "RectBivariateSpline.ev", f(u, v), seconds = seconds[1L]
    )),
    if (length(seconds) > 1L) {
      list(versus(
        "Fit that table and make 1e4 queries", "RegularGridInterpolator, PCHIP",
        surfacefun(table)(few), seconds = seconds[2L]
      ))
    }
  )
}

#' @param folder String: where the benchmark's files are.
bench_surface_speed <- function(folder) {
  script <- file.path(folder, "scipy_surface.py")
  rows <- lapply(c(100L, 1000L), surface_speed_rows, find_scipy(), script)
  rows <- do.call(c, rows)
  if (length(rows) > 0L) {
    print_markdown("Surfaces: times faster than fields and SciPy", rows)
  }
  table <- uneven_table(1000L)
  seconds <- system.time(f <- surfacefun(table))[["elapsed"]]
  peak <- peak_bytes(quote(surfacefun(data)(0.5, 0.5)), table)
  print_markdown("A surface of 1e6 nodes", list(c(
    "Time to fit" = format_time(seconds),
    "Peak bytes per node" = round(peak / 1e6),
    "Saved bytes per node" = round(length(serialize(f, NULL)) / 1e6)
  )))
}

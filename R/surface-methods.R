#' Print, summarise, plot and tabulate a surface
#'
#' These methods apply to the result of [surfacefun()].
#'
#' @param x,object A surface.
#' @param newdata Data frame, list or matrix with a named column for each input.
#'   The inputs are called `x` and `y` unless a formula or the table's dimnames
#'   named them. A formula's right side is applied to these columns, so a
#'   surface of `z ~ log(x) + y` takes `x` itself.
#' @param deriv Two whole numbers from 0 to 2: the orders of the derivative in
#'   each input. With a formula, the inputs are the terms of its right side.
#' @param row.names,optional As in [as.data.frame()].
#' @param ... For `plot()`, graphical parameters such as `main`. The other
#'   methods do not use it.
#' @return
#' * `predict()` gives one value per row of `newdata`. Without `newdata` it
#'   gives a matrix of the values at the nodes, with both axes increasing.
#' * `as.data.frame()` gives one row per node, with `NA` at missing nodes.
#' * `summary()` gives a list of a `description` and a matrix `cells`. For each
#'   input, the matrix counts the cells in which the surface is rising, falling
#'   or flat along it, the `mixed` cells in which one edge rises and the other
#'   falls, and the cells with a `missing` corner.
#' * `formula()` gives the formula, and `nobs()` the number of known nodes.
#' * `print()` and `plot()` return the surface invisibly.
#' @examples
#' table <- expand.grid(p = c(0.9, 0.95, 0.99), df = c(2, 5, 10, 30))
#' table$chisq <- qchisq(table$p, table$df)
#' f <- surfacefun(chisq ~ qlogis(p) + df, data = table)
#' summary(f)
#' predict(f, data.frame(p = 0.975, df = 7))
#' head(as.data.frame(f))
#'
#' plot(f)
#' plot(f, deriv = c(0, 1), log = "y")
#' @evalNamespace sprintf(
#'   "S3method(stats::%s, mqsi_surface, refuse_generic)",
#'   c(model_generics, "coef", "fitted", "residuals")
#' )
#' @name mqsi_surface
NULL

#' @param surface List: the saved form.
#' @return The matrix of the values at the nodes.
#' @noRd
node_values <- function(surface) {
  first <- seq.int(1L, length(surface$nodes), by = 9L)
  matrix(surface$nodes[first], length(surface$x))
}

#' @inheritParams node_values
#' @noRd
describe_surface <- function(surface) {
  model <- surface$model
  z <- node_values(surface)
  values <- list(surface$x, surface$y, z)
  ends <- function(end) {
    mapply(format_on_axis, lapply(values, end, na.rm = TRUE), model$axes)
  }
  c(
    paste0("Monotone quintic surface (estimate: ", surface$estimate, ")"),
    paste0(
      nrow(z), " by ", ncol(z), " nodes",
      if (anyNA(z)) paste0(", ", sum(is.na(z)), " missing"),
      "; extrapolation: ", surface$extrapolate
    ),
    paste(model$labels, "from", ends(min), "to", ends(max))
  )
}

#' @rdname mqsi_surface
#' @export
print.mqsi_surface <- function(x, ...) {
  check_dots(..., .routine = print_arguments)
  writeLines(describe_surface(open_surface(x)$surface))
  invisible(x)
}

#' @rdname mqsi_surface
#' @export
summary.mqsi_surface <- function(object, ...) {
  check_dots(...)
  surface <- open_surface(object)$surface
  z <- node_values(surface)
  cells <- rbind(count_directions(z), count_directions(t(z)))
  rownames(cells) <- surface$model$labels[1:2]
  structure(
    list(description = describe_surface(surface), cells = cells),
    class = "summary.mqsi_surface"
  )
}

#' @param z Double matrix.
#' @return The numbers of cells that go each way from row to row.
#' @noRd
count_directions <- function(z) {
  rises <- cell_rises(z, nrow(z))
  kind <- 1L + (rises$high > 0) + 2L * (rises$low < 0)
  counts <- c(tabulate(kind, 4L)[c(2L, 3L, 1L, 4L)], sum(is.na(kind)))
  stats::setNames(counts, c("rising", "falling", "flat", "mixed", "missing"))
}

#' @export
print.summary.mqsi_surface <- function(x, ...) {
  check_dots(..., .routine = print_arguments)
  writeLines(c(x$description, "", "Cells by their direction along each input:"))
  print(x$cells)
  invisible(x)
}

#' @rdname mqsi_surface
#' @export
predict.mqsi_surface <- function(object, newdata = NULL, deriv = c(0L, 0L),
                                 ...) {
  check_dots(...)
  surface <- open_surface(object)$surface
  model <- surface$model
  if (is.null(newdata)) {
    values <- outer(surface$x, surface$y, object, deriv)
    names <- Map(format_on_axis, surface[c("x", "y")], model$axes[1:2])
    return(`dimnames<-`(values, stats::setNames(names, model$labels[1:2])))
  }
  if (is.matrix(newdata) && is.null(colnames(newdata))) {
    stop_mqsi("`newdata` must have column names. Or call the surface on it.")
  }
  inputs <- formula(object)[[3L]]
  columns <- read_newdata(newdata, list(predictor = inputs))
  at <- lapply(model$terms[1:2], evaluate_term, columns, parent.frame())
  at <- Map(read_on_surface, at, model$labels[1:2], list(surface), 1:2)
  object(at[[1L]], at[[2L]], deriv)
}

#' @rdname mqsi_surface
#' @export
as.data.frame.mqsi_surface <- function(x, row.names = NULL, # nolint.
                                       optional = FALSE, ...) {
  check_dots(..., .routine = frame_arguments)
  surface <- open_surface(x)$surface
  z <- node_values(surface)
  columns <- list(surface$x[row(z)], surface$y[col(z)], c(z))
  columns <- Map(in_own_class, columns, surface$model$axes)
  frame <- list2DF(stats::setNames(columns, surface$model$labels))
  if (!is.null(row.names)) row.names(frame) <- row.names
  frame
}

#' @rdname mqsi_surface
#' @export
formula.mqsi_surface <- function(x, ...) {
  check_dots(..., .routine = "env")
  terms <- open_surface(x)$surface$model$terms
  inputs <- call("+", terms[[1L]], terms[[2L]])
  stats::as.formula(call("~", terms[[3L]], inputs), parent.frame())
}

#' @rdname mqsi_surface
#' @export
nobs.mqsi_surface <- function(object, ...) {
  check_dots(..., .routine = "use.fallback")
  sum(!is.na(node_values(open_surface(object)$surface)))
}

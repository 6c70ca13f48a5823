#' A smoothed curve as a statistical model
#'
#' The usual functions for models work on a fit from [smoothfun()].
#'
#' `update()` fits the curve's own data again with some arguments changed. It
#' needs neither the original call nor the original data frame, so it also works
#' on a saved fit. To change the data or the formula, call [smoothfun()].
#'
#' @param object A fit from [smoothfun()].
#' @param x Vector of points on the fit's axis.
#' @param ... For `update()`, named arguments of [smoothfun()]. New `weights`,
#'   `covariates` or `subject` must refer to vectors in the order of the
#'   original rows, as in `covariates = ~ d$age`. The other functions take no
#'   further arguments.
#' @return
#' * `fitted()`: the fitted value of each row, with its own covariates and
#'   subject. [residuals()][predict.mqsi_spline] are `y` minus these.
#' * `weights()`: the weight of each row, or 0 if it was not used. In a robust
#'   fit it is multiplied by a factor that falls from 1 on the curve towards 0
#'   for an outlier.
#' * `sigma()`: the residual standard deviation of each curve, for a point of
#'   weight 1. For counts it is the square root of the dispersion, and for a
#'   robust fit the scale of the t distribution. If the variance varies,
#'   `sigma(f, x)` gives the value at each `x`, which is constant beyond the
#'   data, and `sigma(f)` is its root mean square over the data.
#' * `deviance()`: for each curve, the weighted sum of squared residuals on the
#'   scale of the fit; for counts, the deviance as in [glm()].
#' * `df.residual()`: for each curve, the number of observations minus the
#'   effective degrees of freedom.
#' * `nobs()`: the number of observations that were used, in all the curves.
#' @examples
#' f <- smoothfun(dist ~ speed, data = cars)
#' c(nobs(f), df.residual(f), deviance(f))
#'
#' g <- update(f, variance = "varying", robust = TRUE)
#' sigma(g, c(5, 15, 25))
#' cars[weights(g) < 0.4, ]
#' @name smooth_model
#' @importFrom stats update
#' @export
update.smoothfun <- function(object, ...) {
  changes <- list(...)
  fit <- open_spline(one_curve_per_set(object))$fit
  sets <- lapply(seq_len(curve_count(fit)), own_set, fit = fit)
  options <- unique(lapply(fit$model$smooths, `[[`, "options"))
  if (length(options) > 1L) {
    stop_mqsi("These curves were fitted with different options. Update each.")
  }
  options <- options[[1L]]
  columns <- own_columns(fit, sets)
  known <- c(names(options), names(columns))
  if (sum(names(changes) %in% known) < length(changes)) {
    stop_mqsi(
      "update() changes only the named options of a smooth: ", toString(known),
      utils::head(sprintf("; not `%s`", setdiff(names(changes), known)), 1L),
      ". For other data or another formula, call smoothfun()."
    )
  }
  pair <- own_pair(fit)
  rows <- NROW(pair$y)
  options[names(changes)] <- changes
  refuse_unseen_columns(changes$covariates)
  new <- list(
    weights = changes$weights,
    covariates = read_covariates(changes$covariates, NULL, rows),
    subject = read_subject(
      changes$subject, substitute(list(...))$subject, NULL, parent.frame(), rows
    )
  )
  changed <- intersect(names(new), names(changes))
  columns[changed] <- new[changed]
  fit_smooth(pair, columns, options[setdiff(known, names(columns))])
}

#' @param formula What the user gave as new `covariates`.
#' @noRd
refuse_unseen_columns <- function(formula) {
  if (!inherits(formula, "formula") || "$" %in% all.names(formula)) return()
  names <- all.vars(formula)
  is_seen <- vapply(names, exists, NA, envir = environment(formula))
  if (all(is_seen)) return()
  stop_mqsi(
    "`", names[!is_seen][1L], "` is not found, since a fit does not keep the ",
    "data frame. Write covariates = ~ d$", names[!is_seen][1L], ", or call ",
    "smoothfun() with the data."
  )
}

#' Keeps only one of the centiles that share their data
#'
#' @param f A fit from `smoothfun()`.
#' @noRd
one_curve_per_set <- function(f) {
  tau <- from_smooths(open_spline(f)$fit$model$smooths, "tau")
  if (length(unique(tau)) < 2L || length(tau) != length(f)) return(f)
  kept <- which(tau == tau[1L])
  if (length(kept) == 1L && is.null(open_spline(f)$fit$model$groups)) {
    return(f[[kept]])
  }
  f <- f[kept]
  if (!is.null(names(f))) names(f) <- sub(" [^ ]+%$", "", names(f))
  f
}

#' The data of a smooth, as `find_pair()` would give them
#'
#' @param fit List: the saved form.
#' @noRd
own_pair <- function(fit) {
  model <- fit$model
  rows <- own_rows(fit)
  pair <- model[intersect(c("labels", "formula", "predictor"), names(model))]
  pair$called <- c(model$labels, "x", "y")[1:2]
  pair$x <- in_own_class(in_row_order(rows$x, rows, fit), fit$axis)
  pair$y <- in_own_class(in_row_order(rows$y, rows, fit), model$y_axis)
  if (!is.null(rows$order)) {
    keys <- curve_keys(fit)[seq_len(max(length(model$groups), 1L))]
    curve <- curve_of_each(rows$start)
    values <- subset_each(keys, in_row_order(curve, rows, fit))
    if (fit$many) pair$groups <- list(values = values, terms = model$groups)
  }
  pair
}

#' @param sets List of lists from `own_set()`.
#' @inheritParams own_pair
#' @return A list as `fit_smooth()` takes it.
#' @noRd
own_columns <- function(fit, sets) {
  rows <- own_rows(fit)
  first <- sets[[1L]]
  position <- in_row_order(seq_along(rows$x), rows, fit)
  shared <- as.matrix(position)[, 1L]
  part <- function(name) lapply(sets, `[[`, name)
  list(
    weights = unlist(part("weights"))[position],
    covariates = if (!is.null(first$recipe)) {
      values <- do.call(Map, c(function(...) {
        some_rows(if (is.matrix(..1)) rbind(...) else c(...), shared)
      }, part("variables")))
      recipe <- first$recipe[c("terms", "variables", "contrasts")]
      list(values = values, recipe = without_empty(recipe))
    },
    subject = if (!is.null(first$subjects)) {
      values <- unlist(Map(`[`, part("subjects"), part("subject")))
      list(
        values = factor(values, unique(unlist(part("subjects"))))[shared],
        column = first$subject_column
      )
    }
  )
}

#' One number for each curve, or `NA` where there is none
#'
#' @param f A fit from `smoothfun()`.
#' @param number Function of a record, the saved form and the curve's number.
#' @noRd
per_smooth <- function(f, number) {
  fit <- open_spline(f)$fit
  numbers <- rep(NA_real_, curve_count(fit))
  for (j in which(diff(fit$start) > 0L)) {
    numbers[j] <- number(fit$model$smooths[[j]], fit, j)
  }
  by_curve(numbers, fit)
}

#' @param set List from `own_set()`.
#' @noRd
prior_weights <- function(set) {
  ifelse(is_used(set), if (is.null(set$weights)) 1 else set$weights, 0)
}

#' The factor by which a robust fit lowers each weight, from 1 down to 0
#'
#' @param smooth List: a record.
#' @noRd
robust_factor <- function(smooth) {
  # The weights of Student's t with 4 degrees of freedom reach 5/4.
  if (is.null(smooth$robustness)) 1 else smooth$robustness * 4 / 5
}

#' @rdname smooth_model
#' @importFrom stats weights
#' @export
weights.smoothfun <- function(object, ...) {
  check_dots(...)
  fit <- open_spline(one_curve_per_set(object))$fit
  weights <- lapply(seq_len(curve_count(fit)), function(j) {
    prior_weights(own_set(fit, j)) * robust_factor(fit$model$smooths[[j]])
  })
  in_row_order(unlist(weights), own_rows(fit), fit)
}

#' @rdname smooth_model
#' @importFrom stats sigma
#' @export
sigma.smoothfun <- function(object, x, ...) {
  check_dots(...)
  if (missing(x)) {
    return(per_smooth(object, function(s, ...) s$sigma * sqrt(s$mean_weight)))
  }
  fit <- open_spline(object)$fit
  at <- c(read_at(x, "x", fit))
  noise <- lapply(fit$model$smooths, function(smooth) {
    .Call(C_smooth_noise, smooth, own_logs(fit), at)
  })
  as_curve_columns(unlist(noise), fit)
}

#' The points that one curve used, on the model scale
#'
#' @param f A fit from `smoothfun()`.
#' @param j Whole number: the curve.
#' @param set List with the curve's `x` and `y`, and perhaps its `data`.
#' @return A list of their `x`, `y`, `fitted` values and `weights`.
#' @noRd
used_points <- function(f, j, set = own_set(open_spline(f)$fit, j)) {
  fit <- open_spline(f)$fit
  used <- is_used(set)
  asked <- list(
    at = ifelse(used, set$x, NA), curve = rep(j, length(used)),
    terms = function(data, rows) data
  )
  values <- list(y = set$y[used], fitted = smooth_values(f, asked, 0L)[used])
  if (!is.null(fit$log_y)) values <- lapply(values, log)
  c(values, list(x = set$x[used], weights = prior_weights(set)[used]))
}

#' @rdname smooth_model
#' @importFrom stats deviance
#' @export
deviance.smoothfun <- function(object, ...) {
  check_dots(...)
  per_smooth(object, function(smooth, fit, j) {
    p <- used_points(object, j)
    family <- getExportedValue("stats", smooth$settings$family)()
    sum(family$dev.resids(p$y, p$fitted, p$weights))
  })
}

#' @rdname smooth_model
#' @importFrom stats df.residual
#' @export
df.residual.smoothfun <- function(object, ...) {
  check_dots(...)
  per_smooth(object, function(s, ...) {
    max(s$count + NROW(s$through) - s$df - sum(s$terms_df), 0)
  })
}

#' @rdname smooth_model
#' @importFrom stats nobs
#' @export
nobs.smoothfun <- function(object, ...) {
  check_dots(..., .routine = "use.fallback")
  counts <- per_smooth(one_curve_per_set(object), function(s, ...) s$count)
  count <- sum(counts, na.rm = TRUE)
  if (count <= .Machine$integer.max) as.integer(round(count)) else count
}

# The covariates and the subjects of a smooth.

#' @param formula What the user gave as `covariates`.
#' @param data Data frame, list or `NULL`.
#' @param rows Number of rows.
#' @return `NULL`, or a list of the `values`, with a column per row of the data,
#'   and of the `recipe` that makes them from new data.
#' @noRd
read_covariates <- function(formula, data, rows) {
  if (is.null(formula)) return(NULL)
  terms <- linear_terms(formula)
  home <- environment(formula)
  variables <- as.list(attr(terms, "variables"))[-1L]
  values <- lapply(variables, evaluate_term, data, home)
  recipe <- list(
    terms = terms,
    variables = Map(portable_term, variables, values, list(data), list(home)),
    levels = lapply(values, function(value) {
      if (is.factor(value) || is.character(value) || is.logical(value)) {
        levels(factor(value))
      }
    }),
    is_ordered = vapply(values, is.ordered, NA)
  )
  matrix <- covariate_matrix(recipe, values, rows)
  recipe$contrasts <- attr(matrix, "contrasts")
  list(values = without_intercept(matrix), recipe = recipe)
}

#' @inheritParams read_covariates
#' @return Its terms, with an intercept and without its environment.
#' @noRd
linear_terms <- function(formula) {
  is_plain <- inherits(formula, "formula") && length(formula) == 2L &&
    !any(c(".", "|", "offset") %in% all.names(formula))
  terms <- if (is_plain) tryCatch(stats::terms(formula), error = function(e) 0)
  if (length(attr(terms, "term.labels")) == 0L) {
    stop_mqsi(
      "`covariates` must be a one-sided formula of linear terms and factors, ",
      "such as ~ age + sex. For a random intercept, use `subject`."
    )
  }
  environment(terms) <- baseenv()
  `attr<-`(terms, "intercept", 1L)
}

#' @param recipe List from `read_covariates()`.
#' @param values List: what the recipe's variables evaluate to.
#' @inheritParams read_covariates
#' @noRd
covariate_matrix <- function(recipe, values, rows) {
  names <- vapply(as.list(attr(recipe$terms, "variables"))[-1L], deparse1, "")
  frame <- structure(
    Map(read_covariate, values, names, recipe$levels, recipe$is_ordered, rows),
    names = names, class = "data.frame", row.names = seq_len(rows),
    terms = recipe$terms
  )
  stats::model.matrix(recipe$terms, frame, recipe$contrasts)
}

#' @param value Vector or matrix: one variable.
#' @param name String: what it is called.
#' @param levels Character vector, or `NULL` for a numeric variable.
#' @param is_ordered Logical: whether the levels are.
#' @inheritParams read_covariates
#' @noRd
read_covariate <- function(value, name, levels, is_ordered, rows) {
  if (NROW(value) != rows || !is.atomic(value)) {
    stop_mqsi(
      "The covariate `", name, "` must be a vector with one value for each of ",
      "the ", rows, " rows."
    )
  }
  if (is.null(levels)) {
    if (is.matrix(value)) value <- unclass(value) # as from poly() or ns()
    numbers <- array_like(read_finite(value, name), value)
    if (is.matrix(value)) colnames(numbers) <- colnames(value)
    return(numbers)
  }
  if (length(levels) < 2L) {
    stop_mqsi("The covariate `", name, "` must have two or more levels.")
  }
  coded <- factor(value, levels, ordered = is_ordered)
  refuse_first(
    is.na(coded) & !is.na(value), as.character(value), name,
    paste0("have only the levels of the data (", toString(levels, 60L), ")")
  )
  if (identical(levels(value), levels)) value else coded # with any contrasts
}

#' @param matrix Matrix from `covariate_matrix()`.
#' @noRd
without_intercept <- function(matrix) {
  rownames(matrix) <- NULL
  t(matrix[, -1L, drop = FALSE])
}

#' @param value,written The argument `subject`, and its expression.
#' @param caller Environment in which the fitter was called.
#' @inheritParams read_covariates
#' @return `NULL`, or a list of the `values` and of their `column` in new data.
#' @noRd
read_subject <- function(value, written, data, caller, rows) {
  column <- written
  found <- read_column(value, written, "subject", data, caller)
  if (is.null(found)) return(NULL)
  if (inherits(found, "formula") && length(found) == 2L) {
    column <- found[[2L]]
    found <- evaluate_term(column, data, environment(found))
  } else if (!any(all.vars(written) %in% names(data))) {
    is_name <- is.character(value) && isTRUE(value %in% names(data))
    if (is_name) column <- as.name(value)
  }
  if (!is.atomic(found) || length(found) != rows) {
    stop_mqsi(
      "`subject` must be a column of `data`, or a vector with one value for ",
      "each of the ", rows, " rows."
    )
  }
  list(values = found, column = subject_column(column))
}

#' @param written Expression or value: how the user gave the subjects.
#' @return The expression that finds them in new data.
#' @noRd
subject_column <- function(written) {
  if (is_call_to(written, c("$", "[["))) return(column_name(written))
  if (length(all.vars(written)) > 0L) written else quote(subject)
}

#' The covariates and subjects of one curve
#'
#' @param set List of the curve's `x`, `y` and `weights`.
#' @param columns List; see `fit_smooth()`.
#' @param rows Integer vector: the curve's rows in the data.
#' @noRd
terms_of_set <- function(set, columns, rows) {
  terms <- list(
    covariates = columns$covariates$values[, rows, drop = FALSE],
    subject = columns$subject$values[rows]
  )
  used <- is_used(c(set, terms))
  if (!is.null(terms$covariates)) {
    values <- terms$covariates[, used, drop = FALSE]
    weights <- prior_weights(set)[used]
    terms$centre <- (values %*% (weights / sum(weights)))[, 1L]
    terms$scale <- pmax(rowMeans(abs(values - terms$centre)), 1e-300)
    terms$recipe <- columns$covariates$recipe
  }
  if (!is.null(terms$subject)) {
    subjects <- sort(unique(terms$subject[used]))
    terms$subject <- match(terms$subject, subjects)
    terms$subjects <- as.character(subjects)
    terms$subject_column <- columns$subject$column
  }
  terms
}

#' @param covariates Matrix with a row per covariate, or `NULL`.
#' @param data List with their `centre` and `scale`.
#' @noRd
standardise <- function(covariates, data) {
  if (!is.null(covariates)) (covariates - data$centre) / data$scale
}

#' @param data List: that element of a record.
#' @noRd
describe_terms <- function(data) {
  c(
    if (!is.null(data$recipe)) {
      paste("Covariates:", toString(attr(data$recipe$terms, "term.labels")))
    },
    if (!is.null(data$subjects)) {
      paste("Random intercepts:", deparse1(data$subject_column))
    }
  )
}

#' Reads the covariates and subjects of new data, once for curves that agree
#'
#' @param columns List: the new data.
#' @param count Number of its rows.
#' @param caller Environment in which to find the formula's functions.
#' @return A function of a record's `data` and of some rows, which gives their
#'   `covariates` and `subject`.
#' @noRd
new_terms_reader <- function(columns, count, caller) {
  recipe <- covariates <- NULL
  function(data, rows) {
    if (!identical(data$recipe, recipe)) {
      recipe <<- data$recipe
      covariates <<- if (!is.null(recipe)) {
        new_covariates(recipe, columns, count, caller)
      }
    }
    list(
      covariates = covariates[, rows, drop = FALSE],
      subject = new_subjects(data, columns, rows, caller)
    )
  }
}

#' @inheritParams covariate_matrix
#' @inheritParams new_terms_reader
#' @noRd
new_covariates <- function(recipe, columns, count, caller) {
  absent <- setdiff(unlist(lapply(recipe$variables, all.vars)), names(columns))
  if (length(absent) > 0L) {
    stop_mqsi(
      "`newdata` must have a column `", absent[1L], "`. For the curve at ",
      "average covariates, give the points as a vector `x`."
    )
  }
  values <- lapply(recipe$variables, evaluate_term, columns, caller)
  without_intercept(covariate_matrix(recipe, values, count))
}

#' @param rows Integer vector: some rows of the new data.
#' @inheritParams describe_terms
#' @inheritParams new_terms_reader
#' @return An integer vector, with 0 for a typical subject; or `NULL`.
#' @noRd
new_subjects <- function(data, columns, rows, caller) {
  column <- data$subject_column
  is_given <- !is.null(column) && all(all.vars(column) %in% names(columns))
  if (!is_given) return(NULL)
  given <- as.character(evaluate_term(column, columns, caller)[rows])
  subject <- match(given, data$subjects, 0L)
  unknown <- which(subject == 0L & !is.na(given))[1L]
  if (!is.na(unknown)) {
    stop_mqsi(
      "Row ", rows[unknown], " of `newdata` has the subject ", given[unknown],
      ", who is not in the data. For a new subject, put NA in `",
      deparse1(column), "` or leave that column out."
    )
  }
  subject
}

#' The terms of some rows as C takes them, and their effect on the model scale
#'
#' @param smooth List: a record with `effects`.
#' @param terms List of the `covariates` and `subject` of those rows.
#' @noRd
adjust_rows <- function(smooth, terms) {
  covariates <- standardise(terms$covariates, smooth$data)
  subject <- if (is.null(smooth$tau)) terms$subject
  subject[is.na(subject)] <- 0L
  effects <- smooth$effects
  adjustment <- 0
  if (!is.null(covariates)) adjustment <- c(effects$effect %*% covariates)
  if (length(subject) > 0L) {
    adjustment <- adjustment + c(0, effects$intercept)[subject + 1L]
  }
  list(
    covariates = covariates, subject = if (length(subject) > 0L) subject,
    adjustment = adjustment
  )
}

#' Which covariates never change within a subject
#'
#' @inheritParams describe_terms
#' @noRd
is_between_subjects <- function(data) {
  if (is.null(data$covariates)) return(logical())
  first <- data$covariates[, match(data$subject, data$subject), drop = FALSE]
  rowSums(data$covariates != first, na.rm = TRUE) == 0
}

#' @inheritParams adjust_rows
#' @return A matrix as in `summary.lm()`, or `NULL`.
#' @noRd
coefficient_table <- function(smooth) {
  data <- smooth$data
  effects <- smooth$effects
  if (length(effects$effect) == 0L) return(NULL)
  size <- length(smooth$coef) + length(effects$effect)
  variance <- diag(matrix(effects$covariance, size))[-seq_along(smooth$coef)]
  estimate <- effects$effect / data$scale
  se <- effects$unit * sqrt(variance) / data$scale
  df <- rep(smooth$residual_df, length(se))
  if (!is.null(data$subject)) {
    is_between <- is_between_subjects(data)
    df[is_between] <- max(length(data$subjects) - 1 - sum(is_between), 1)
  }
  cbind(
    Estimate = estimate, "Std. Error" = se, "t value" = estimate / se,
    "Pr(>|t|)" = 2 * stats::pt(-abs(estimate / se), df)
  )
}

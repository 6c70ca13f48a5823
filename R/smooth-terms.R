# The covariates and the subjects of a smooth.

#' @param formula What the user gave as `covariates`.
#' @param data Data frame, list or `NULL`.
#' @param rows Number of rows.
#' @return `NULL`, or a list of the `values` of its variables, and of the
#'   `recipe` that finds them in new data.
#' @noRd
read_covariates <- function(formula, data, rows) {
  if (is.null(formula)) return(NULL)
  terms <- linear_terms(formula)
  home <- environment(formula)
  variables <- as.list(attr(terms, "variables"))[-1L]
  names(variables) <- vapply(variables, deparse1, "")
  values <- lapply(variables, evaluate_term, data, home)
  variables <- Map(portable_term, variables, values, list(data), list(home))
  list(
    values = Map(read_covariate, values, names(values), rows),
    recipe = list(terms = terms, variables = variables)
  )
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

#' @param value Vector or matrix: one variable.
#' @param name String: what it is called.
#' @inheritParams read_covariates
#' @return A factor, or bare numbers.
#' @noRd
read_covariate <- function(value, name, rows) {
  if (NROW(value) != rows || !is.atomic(value)) {
    stop_mqsi(
      "The covariate `", name, "` must be a vector with one value for each of ",
      "the ", rows, " rows."
    )
  }
  if (is.factor(value)) return(value)
  if (is.character(value) || is.logical(value)) return(factor(value))
  if (!is.matrix(value)) return(read_finite(value, name))
  # A basis from poly() or ns() has a class.
  numbers <- read_finite(unclass(value), name)
  matrix(numbers, nrow(value), dimnames = list(NULL, colnames(value)))
}

#' @param value Vector or matrix.
#' @param rows Integer vector.
#' @noRd
some_rows <- function(value, rows) {
  if (is.matrix(value)) value[rows, , drop = FALSE] else value[rows]
}

#' @param recipe List from `read_covariates()`, with the `levels` of its factors
#'   and perhaps their `contrasts`.
#' @param values List from `read_covariate()`.
#' @return The transposed model matrix without its intercept, as `matrix`, and
#'   its `contrasts`.
#' @noRd
covariate_matrix <- function(recipe, values) {
  frame <- structure(
    Map(code_covariate, values, names(values), recipe$levels),
    class = "data.frame", row.names = seq_len(NROW(values[[1L]])),
    terms = recipe$terms
  )
  matrix <- stats::model.matrix(recipe$terms, frame, recipe$contrasts)
  rownames(matrix) <- NULL
  list(
    matrix = t(matrix[, -1L, drop = FALSE]),
    contrasts = attr(matrix, "contrasts")
  )
}

#' @param levels Character vector, or `NULL` for a numeric variable.
#' @inheritParams read_covariate
#' @noRd
code_covariate <- function(value, name, levels) {
  refuse <- function(...) stop_mqsi("Covariate `", name, "` must ", ..., ".")
  if (is.null(levels) && is.factor(value)) {
    if (nlevels(value) > 0L) refuse("be numeric, as it was in the data")
    return(as.double(value))
  }
  if (length(levels) == 1L) refuse("have two or more levels in every curve")
  if (identical(levels(value), levels)) return(value) # with any contrasts
  new <- setdiff(as.character(value), c(levels, NA))
  if (length(new) > 0L) {
    refuse(
      "have only the levels of the curve's data (", toString(levels, 60L),
      "), and not ", new[1L]
    )
  }
  factor(value, levels, ordered = is.ordered(value))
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
  terms <- list(subject = columns$subject$values[rows])
  recipe <- columns$covariates$recipe
  if (!is.null(recipe)) {
    values <- lapply(columns$covariates$values, some_rows, rows)
    recipe$levels <- lapply(values, function(value) {
      if (is.factor(value) && !all(is.na(value))) levels(droplevels(value))
    })
    design <- covariate_matrix(recipe, values)
    recipe$contrasts <- design$contrasts
    terms[c("variables", "recipe", "covariates")] <- list(
      values, recipe, design$matrix
    )
  }
  used <- is_used(c(set, terms))
  if (!is.null(recipe)) {
    values <- terms$covariates[, used, drop = FALSE]
    weights <- prior_weights(set)[used]
    terms$centre <- (values %*% (weights / sum(weights)))[, 1L]
    terms$scale <- pmax(rowMeans(abs(values - terms$centre)), 1e-300)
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

#' The covariates of some rows of new data
#'
#' @param recipe List: that element of a record's `data`, or `NULL`.
#' @param columns List: the new data.
#' @param rows Integer vector.
#' @param caller Environment in which to find the formula's functions.
#' @noRd
new_covariates <- function(recipe, columns, rows, caller) {
  if (is.null(recipe)) return(NULL)
  needed <- unique(unlist(lapply(recipe$variables, all.vars)))
  absent <- setdiff(needed, names(columns))
  if (length(absent) > 0L) {
    stop_mqsi(
      "`newdata` must have a column `", absent[1L], "`. For the curve at ",
      "average covariates, give the points as a vector `x`."
    )
  }
  own <- lapply(as.list(columns)[needed], some_rows, rows)
  values <- lapply(recipe$variables, evaluate_term, own, caller)
  values <- Map(read_covariate, values, names(values), length(rows))
  covariate_matrix(recipe, values)$matrix
}

#' @inheritParams describe_terms
#' @inheritParams new_covariates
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

# The terms that a formula may hold. A term is a column, a constant, the call of
# a function that returns such values, or arithmetic on those. Where `lm()`,
# mgcv or survival would read the same words differently, the user is told.

# A grammar states all that differs between the families:
# * `member`: what each group gets.
# * `sides`: whether `~ value` (1) and `y ~ x` (2) are allowed.
# * `matrix`: whether a response with several columns gives several "members",
#   or makes "groups" of the right side, as `Surv(time, status) ~ sex` does.
# * `sum`: whether to "warn" of `a + b` or to "refuse" it.
# * `example` and `more_predictors`: text for messages.
curve_grammar <- list(
  member = "curve", sides = 2L, matrix = "members", sum = "warn",
  example = "y ~ x", more_predictors = NULL
)

arithmetic_operators <- c("+", "-", "*", "/", "^", "(")

# These have a meaning in a model formula, and none here.
model_operators <- c(
  ":" = "an interaction", "%in%" = "a nested term", "|" = "a random effect",
  "||" = "a random effect"
)

# These return their argument unchanged, so they must be found by name.
model_markers <- c(
  offset = paste(
    "Subtract it from the response. For counts over an exposure, fit",
    "count / exposure with weights = exposure."
  ),
  cluster = "Leave it out.", tt = "Leave it out."
)

#' @param terms List from `formula_terms()`.
#' @param value_of Function that evaluates an expression in the data.
#' @param rows Number of rows in the data.
#' @inheritParams read_formula
#' @noRd
check_terms <- function(terms, value_of, rows, grammar) {
  lapply(c(terms$y, terms$x, terms$groups), refuse_markers)
  is_column <- function(term) {
    length(all.vars(term)) > 0L && NROW(value_of(term)) == rows
  }
  check_operands(terms$x, value_of, is_column, grammar)
  sides <- c(terms$x, if (grammar$sum == "refuse") terms$y)
  notes <- lapply(sides, first_ambiguity, is_column, grammar)
  for (note in unlist(notes)) warn_mqsi(note)
}

#' As in `lm()`, a response is plain R. But `:` takes no columns, and `|` only
#' logical ones.
#'
#' @inheritParams check_operands
#' @noRd
check_response_term <- function(term, value_of) {
  if (!is_call_to(term, c(":", "|"))) return(invisible())
  operands <- lapply(as.list(term)[-1L], value_of)
  columns <- operands[lengths(operands) > 1L]
  is_logical <- is_call_to(term, "|") & vapply(columns, is.logical, NA)
  if (all(is_logical)) return(invisible())
  stop_mqsi(
    "The response `", deparse1(term), "` cannot be read. Join several columns ",
    "with cbind(), and put any groups after a bar on the right."
  )
}

#' @param term Expression.
#' @noRd
refuse_markers <- function(term) {
  if (!is.call(term)) return(invisible())
  name <- sub(".*::", "", deparse(term[[1L]])[1L])
  if (name %in% names(model_markers)) {
    stop_mqsi(
      "The term ", deparse1(term), " is not supported. ", model_markers[[name]]
    )
  }
  lapply(Filter(is.call, as.list(term)[-1L]), refuse_markers)
}

#' Refuses a predictor that is built from more than numbers and arithmetic
#'
#' @param term Expression or `NULL`.
#' @param is_column Function: whether an expression has a value for each row.
#' @inheritParams check_terms
#' @noRd
check_operands <- function(term, value_of, is_column, grammar) {
  operators <- c(arithmetic_operators, names(model_operators))
  if (!is_call_to(term, operators)) return(invisible())
  operands <- as.list(term)[-1L]
  lapply(operands, check_operands, value_of, is_column, grammar)
  meaning <- model_operators[as.character(term[[1L]])]
  if (!is.na(meaning) && any(vapply(operands, is_column, NA))) {
    refuse_term(term, meaning, grammar)
  }
  for (operand in operands) {
    value <- value_of(operand)
    if (any(is.factor(value), is.character(value), holds_columns(value))) {
      refuse_term(operand, paste("of class", class(value)[1L]), grammar)
    }
  }
}

#' @param what String: what the term is.
#' @inheritParams check_operands
#' @noRd
refuse_term <- function(term, what, grammar) {
  stop_mqsi(
    "The term `", deparse1(term), "` is ", what, ", but the formula can have ",
    "only one numeric predictor. Groups follow a bar, as in ", grammar$example,
    " | group.", grammar$more_predictors
  )
}

#' Arithmetic that a model formula would read as two terms, or as an intercept
#'
#' @inheritParams check_operands
#' @return A warning's text, or `NULL`.
#' @noRd
first_ambiguity <- function(term, is_column, grammar) {
  if (!is_call_to(term, c("+", "-", "*", "^", "("))) return(NULL)
  columns <- Filter(is_column, as.list(term)[-1L])
  if (length(columns) == 2L && is_call_to(term, c("+", "*"))) {
    return(describe_two_predictors(term, grammar))
  }
  # A constant factor makes what it multiplies plain arithmetic.
  if (is_call_to(term, "*")) return(NULL)
  inner <- unlist(lapply(columns, first_ambiguity, is_column, grammar))
  c(inner, if (length(columns) == 1L) describe_intercept(term))[1L]
}

#' @param term Call: the sum or the product of two columns.
#' @inheritParams read_formula
#' @noRd
describe_two_predictors <- function(term, grammar) {
  text <- deparse1(term)
  is_sum <- is_call_to(term, "+")
  if (is_sum && grammar$sum == "refuse") {
    stop_mqsi(
      "Groups follow a bar, as in value ~ level | a + b or ~ value | a + b. ",
      "For a sum of columns, write I(", text, ")."
    )
  }
  variables <- all.vars(term)
  paste0(
    "A ", grammar$member, " has one x, so this one is the ",
    if (is_sum) "sum " else "product ", text, ". Write I(", text, ") if that ",
    "is meant, or ", if (length(variables) == 1L) {
      paste0("just ", variables, ", since the fit can bend by itself.")
    } else {
      paste0(
        deparse1(term[[2L]]), " | ", deparse1(term[[3L]]), " for one ",
        grammar$member, " per group.", grammar$more_predictors
      )
    }
  )
}

#' @param term Call of an operator on a column and a constant.
#' @noRd
describe_intercept <- function(term) {
  constants <- switch(deparse(term[[1L]]), "+" = term[-1L], "-" = term[-(1:2)])
  if (!any(as.character(constants) %in% c("0", "1", "-1"))) return(NULL)
  paste0(
    "There is no intercept to add or remove, so ", deparse1(term), " is read ",
    "as arithmetic. Write I(", deparse1(term), ") if that is meant; otherwise ",
    "leave the constant out."
  )
}

#' Refuses a spline basis as the predictor, and warns of any other matrix
#'
#' @param value Any object: the value of the predictor.
#' @param name String: how it was written.
#' @return `value`.
#' @noRd
check_predictor_columns <- function(value, name) {
  if (inherits(value, c("poly", "basis", "rms", "coxph.penalty")) &&
    NCOL(value) > 1L || any(endsWith(class(value), "smooth.spec"))) {
    stop_mqsi(
      "The term `", name, "` is a basis or a smoother, but the fit has its ",
      "own basis. Give the variable itself, as in y ~ x."
    )
  }
  if (NCOL(value) > 1L) {
    warn_mqsi(
      "The predictor `", name, "` has ", NCOL(value), " columns, and each is ",
      "fitted separately. If that is meant, pass it as `x`, with no formula."
    )
  }
  value
}

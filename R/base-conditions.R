# Errors and warnings. Each carries the function that the user called, however
# deep in the package it arose.

#' @param ... Strings and numbers, pasted together.
#' @noRd
stop_mqsi <- function(...) {
  stop(errorCondition(paste0(...), class = "mqsi_error", call = user_call()))
}

#' @inheritParams stop_mqsi
#' @noRd
warn_mqsi <- function(...) {
  warning(
    warningCondition(paste0(...), class = "mqsi_warning", call = user_call())
  )
}

#' The outermost public function among the callers, as a call such as `mqsi()`
#'
#' It follows who called whom rather than the stack, on which `mqsifun()` lies
#' inside `spline_roots()` in `spline_roots(mqsifun(x, y))`.
#'
#' @noRd
user_call <- function() {
  parents <- sys.parents()
  frame <- sys.nframe()
  callers <- integer()
  while (frame > 0L) {
    callers <- c(frame, callers)
    # A function that was called from C is recorded as its own parent.
    frame <- min(parents[frame], frame - 1L)
  }
  for (frame in callers) {
    name <- public_name(sys.function(frame), sys.call(frame)[[1L]])
    if (!is.null(name)) return(call(name))
  }
}

#' @param fun Function.
#' @param written What stood for it in its call.
#' @return A string if it is an export, a method or a fit; otherwise `NULL`.
#' @noRd
public_name <- function(fun, written) {
  written <- if (is.name(written)) as.character(written) else "f"
  if (is.object(fun) && any(startsWith(class(fun), "mqsi_"))) return(written)
  home <- topenv()
  if (!identical(environment(fun), home)) return(NULL)
  methods <- getNamespaceInfo(home, "S3methods")
  exports <- getNamespaceExports(home)
  own <- c(exports, methods[, 3L])
  # Usually it was called by its own name, so that is tried first.
  for (at in order(own != written)) {
    if (identical(home[[own[at]]], fun)) return(c(exports, methods[, 1L])[[at]])
  }
}

#' The name of the function that the user called, for a message's own text
#'
#' @noRd
user_function <- function() {
  c(as.character(user_call()), "mqsifun")[1L]
}

#' @param ... Named logicals: whether each required argument is missing.
#' @noRd
refuse_missing <- function(...) {
  if (any(...)) {
    stop_mqsi("`", names(which(c(...)))[1L], "` is missing, with no default.")
  }
}

#' Refuses at once a result that would take 16 GB or more
#'
#' @param values Number of values in it.
#' @noRd
check_request <- function(values) {
  if (values <= .Machine$integer.max) return(invisible())
  stop_mqsi(
    "That is a request for ", format(values, digits = 3L), " values, and one ",
    "call is limited to 2^31 - 1. Ask for fewer at a time."
  )
}

#' @param index Number: an index into `value`.
#' @param value Vector or matrix.
#' @noRd
position_in <- function(index, value) {
  whole <- function(number) format(number, scientific = FALSE)
  if (!is.matrix(value)) return(paste("position", whole(index)))
  cell <- arrayInd(index, dim(value))
  paste0("row ", whole(cell[1L]), " of column ", whole(cell[2L]))
}

#' Stop at the first element of an argument that fails a test
#'
#' @param bad Logical vector, one for each element; `NA` passes.
#' @param value Vector or matrix: the argument.
#' @param name String: its name.
#' @param demand String: what is asked of it, after "must".
#' @param advice String or `NULL`: a further sentence.
#' @noRd
refuse_first <- function(bad, value, name, demand, advice = NULL) {
  if (!any(bad, na.rm = TRUE)) return(invisible())
  first <- which(bad)[1L]
  shown <- if (is.character(value)) {
    encodeString(value[first], quote = "\"")
  } else {
    format(value[first], digits = 15L)
  }
  stop_mqsi(
    "`", name, "` must ", demand, ", but ", position_in(first, value), " is ",
    shown, ".", if (!is.null(advice)) " ", advice
  )
}

#' @param count Number.
#' @param noun String, in the singular.
#' @noRd
count_of <- function(count, noun) {
  digits <- format(count, big.mark = ",", scientific = 12L)
  paste0(digits, " ", noun, if (count != 1) "s")
}

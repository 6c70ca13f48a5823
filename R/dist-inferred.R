# The arguments that override what a fit infers, and the lines that print it.

weight_types <- c("auto", "frequency", "sampling")

#' The record of src/core/dist/inferred.h, in its order
#'
#' @param ... Numbers, by name; the rest are `NA`.
#' @noRd
inferred_fields <- function(...) {
  fields <- c(
    resolution = NA_real_, heaping = NA, weight_type = NA, effective_size = NA,
    adjust = NA, events = NA, follow_up = NA, smoothed_by = NA
  )
  given <- c(...)
  replace(fields, names(given), given)
}

#' @param form List: the saved form.
#' @return A data frame of those fields, with a row for each component or none.
#' @noRd
inferred_in <- function(form) {
  names <- names(inferred_fields())
  as.data.frame(matrix(
    form$inferred,
    ncol = length(names), byrow = TRUE, dimnames = list(NULL, names)
  ))
}

#' Checks the arguments that override what a fit to a sample would infer
#'
#' @param data List from `read_groups_of()`, with `discrete` and `smooth`.
#' @inheritParams mqsidist
#' @return A list of those arguments, as C takes them.
#' @noRd
read_overrides <- function(data, adjust, resolution, masses, weight_type) {
  adjust <- read_numbers(adjust, "adjust")
  if (!isTRUE(adjust >= 0.01 & adjust <= 100)) {
    stop_mqsi("`adjust` must be one number from 0.01 to 100.")
  }
  weight_type <- read_choice(weight_type, weight_types, "weight_type")
  is_given <- c(
    resolution = !is.null(resolution), masses = !is.null(masses),
    weight_type = weight_type != "auto", adjust = adjust != 1 && !data$smooth
  )
  if (!is.null(data$p)) {
    refuse_overrides(is_given, "quantiles")
  } else if (data$smooth) {
    stop_mqsi(
      "`smooth` is for quantiles. A sample is always smoothed; use `adjust` ",
      "to change by how much."
    )
  }
  warn_ignored(
    is_given[3L] & is.null(data$weights), "there are no `weights`"
  )
  warn_ignored(
    is_given[3L] & data$binned & weight_type == "sampling",
    "the counts of a histogram are frequencies"
  )
  if (data$is_table && weight_type == "auto") weight_type <- "frequency"
  if (data$binned) refuse_overrides(is_given[1:2], "a histogram")
  if (data$discrete) refuse_overrides(is_given[1L], "whole numbers")
  list(
    adjust = adjust, weight_type = weight_type,
    resolution = read_resolution(resolution, data$axis),
    masses = read_masses(masses, data)
  )
}

#' @param is_given Named logical vector: whether each argument was given.
#' @param what String: the data, which cannot take them.
#' @noRd
refuse_overrides <- function(is_given, what) {
  if (!any(is_given)) return(invisible())
  stop_mqsi(
    "`", names(which(is_given))[1L], "` is for the values of a sample, and ",
    "does not apply to ", what, "."
  )
}

#' @inheritParams mqsidist
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
read_resolution <- function(resolution, axis) {
  if (is.null(resolution)) return(NULL)
  step <- read_step(resolution, "resolution", axis)
  size <- if (step$unit != "months") step$size
  if (step$unit == "clock") {
    size <- size / seconds_per_unit(axis)
  } else if (!is.null(size) && !identical(step$axis, axis)) {
    size <- size * seconds_per_unit(step$axis) / seconds_per_unit(axis)
  }
  if (!isTRUE(is.finite(size))) {
    stop_mqsi("`resolution` must be one finite step of fixed length, or 0.")
  }
  size
}

#' @inheritParams read_overrides
#' @noRd
read_masses <- function(masses, data) {
  if (is.null(masses)) return(NULL)
  masses <- unique(read_positions(masses, "masses", data$axis))
  most <- 63L # MOST_MASSES in src/core/dist/from_sample/sample.h, less one
  if (length(masses) > most) {
    stop_mqsi("`masses` can name ", most, " values, not ", length(masses), ".")
  }
  is_among <- function(values) {
    nearest <- function(x) min(abs(values - x), Inf, na.rm = TRUE)
    gap <- vapply(masses, nearest, 0)
    is.finite(gap) & gap <= 1e-12 * abs(masses)
  }
  refuse_first(!is_among(data$x), masses, "masses", "be values of `x`")
  if (!is.null(data$exact) && !all(is_among(data$exact))) {
    warn_mqsi("Some `masses` are ignored, as only censored values lie there.")
  }
  masses
}

#' @param dist A distribution, or many.
#' @param form List: its saved form, whose `inferred` may be empty.
#' @return A character vector of lines, which is empty for pools.
#' @noRd
describe_inferred <- function(dist, form) {
  parts <- diff(form$first)
  if (length(form$inferred) == 0L || any(parts > 1L)) return(character())
  found <- inferred_in(form)
  c(
    describe_ties(found, form), describe_weights(found, form),
    phrase("Smoothness: adjust = %s", found$adjust, found$adjust != 1),
    phrase("Smoothed: quantiles moved by %s on average", found$smoothed_by),
    describe_censoring(found, dist[parts == 1L])
  )
}

#' @param found Data frame of the fields of `inferred_fields()`.
#' @param dist The distributions that its rows describe.
#' @noRd
describe_censoring <- function(found, dist) {
  if (all(is.na(found$events))) return(NULL)
  events <- span_of(found$events, 6L)
  events <- paste(events, if (events == "1") "event" else "events")
  ends <- found$follow_up
  if (all(is.na(ends))) {
    if (!anyNA(found$effective_size)) return(paste("Uncensored:", events))
    return("Censored: some values lie below or between limits")
  }
  phrase(
    paste0(
      "Censored: ", events, "; follow-up ends at ", span_of(ends, 4L),
      ", with probability %s beyond"
    ),
    pmqsi(ends, dist, FALSE, paired = TRUE)
  )
}

#' @param form List: the saved form.
#' @return When the follow-up of each distribution ends, or `Inf` if it has
#'   none. For a pool this is the earliest end.
#' @noRd
follow_up_of <- function(form) {
  ends <- inferred_in(form)$follow_up
  count <- length(form$first) - 1L
  member <- factor(rep(seq_len(count), diff(form$first)), seq_len(count))
  ends <- split(ends[seq_along(member)], member)
  unname(vapply(ends, min, 0, Inf, na.rm = TRUE))
}

#' @param found Data frame of the fields of `inferred_fields()`.
#' @inheritParams describe_inferred
#' @noRd
describe_ties <- function(found, form) {
  step <- found$resolution
  rounding <- c(
    phrase("%s", step, step > 0),
    # The format writes nothing of the step, which has just been given.
    phrase("rounded up%.0s", step, step > 0 & !is.na(found$follow_up)),
    phrase("heaps %s apart", found$heaping, found$heaping > 1.5 * step)
  )
  masses <- if (!all(is.na(form$sample_size))) point_masses(form)
  places <- on_axis(sort(unique(as.double(masses$x))), form$axis)
  c(
    if (length(rounding) > 0L) paste("Resolution:", toString(rounding)),
    if (length(places) > 0L) {
      paste("Masses at", toString(format(places, trim = TRUE), width = 60L))
    }
  )
}

#' @inheritParams describe_ties
#' @noRd
describe_weights <- function(found, form) {
  type <- weight_types[found$weight_type + 1L]
  size <- round(found$effective_size)
  differs <- size != form$sample_size & size > 2
  c(
    if (!all(is.na(type))) {
      paste("Weights:", paste(sort(unique(type)), collapse = " or "))
    },
    phrase(
      paste0(
        "Effective sample size: %s",
        if (all(is.na(type))) ", as some ties look like copies"
      ),
      size, differs, 7L
    )
  )
}

#' A line about the distributions that it applies to, if there are any
#'
#' @param template String for `sprintf()`, with a place for the values.
#' @param values Double vector with a value for each distribution.
#' @param applies Logical vector.
#' @inheritParams span_of
#' @noRd
phrase <- function(template, values, applies = !is.na(values), digits = 3L) {
  applies <- which(applies)
  if (length(applies) == 0L) return(NULL)
  paste0(
    sprintf(template, span_of(values[applies], digits)),
    if (length(applies) < length(values)) {
      paste0(" (in ", length(applies), " of ", length(values), ")")
    }
  )
}

#' @param values Double vector, whose range to write.
#' @param digits Number of significant digits.
#' @noRd
span_of <- function(values, digits) {
  ends <- signif(range(sort(values), if (all(is.na(values))) NA), digits)
  paste(unique(vapply(ends, format, "", big.mark = ",")), collapse = " to ")
}

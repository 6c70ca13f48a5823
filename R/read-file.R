# Signs that a data frame is not what its file meant, where taking its first two
# columns would quietly fit something else.

#' @param frame Data frame.
#' @noRd
check_file_was_read <- function(frame) {
  rows <- .row_names_info(frame, 0L)
  # With a decimal comma, read.csv() makes row names of the start of each line.
  if (is.character(rows) && length(rows) > 0L && all(grepl("[;\t]", rows))) {
    stop_mqsi(
      "The data frame has row names such as ",
      encodeString(rows[1L], quote = "\""), ". ", unsplit_advice
    )
  }
  if (isTRUE(grepl("^X?\\d{4}[-./]\\d\\d[-./]\\d\\d", names(frame)[1L]))) {
    if (holds_dates(frame[[1L]])) {
      stop_mqsi(
        "The first column is named ", names(frame)[1L], ", so the first row ",
        "of data was taken for a header. Read the file with header = FALSE."
      )
    }
  }
}

#' What to say of a data frame that lacks a column
#'
#' @param data Data frame, list, environment or `NULL`.
#' @param wanted Character vector: the columns that were asked for.
#' @noRd
list_columns <- function(data, wanted) {
  if (!is.list(data) || length(names(data)) == 0L) return(NULL)
  shown <- toString(encodeString(names(data), quote = "`"), width = 200L)
  texts <- Filter(is.character, unclass(data))
  paste0(
    if (length(data) > 1L) " The columns are " else " The only column is ",
    shown, ".",
    if (any(wanted %in% unlist(lapply(texts, utils::head, 20L)))) {
      " The name is in one of the rows: read the file with `skip`."
    } else if (length(data) == 1L) {
      " If the data came from a file, check `sep`, `skip` and `fileEncoding`."
    }
  )
}

#' @param column Any vector.
#' @noRd
holds_dates <- function(column) {
  if (is.character(column)) column <- utils::head(column, 100L)
  isTRUE(axis_of(column)$class[1L] %in% c("Date", "POSIXct"))
}

#' Whether the row names that `write.csv()` saves stand before a column of dates
#'
#' @param frame Data frame.
#' @noRd
starts_with_row_numbers <- function(frame) {
  ncol(frame) > 2L && names(frame)[1L] %in% c("X", "V1", "...1", "") &&
    is.numeric(frame[[1L]]) && holds_dates(frame[[2L]])
}

#' @param pair List from `split_table()`.
#' @noRd
check_dates_come_first <- function(pair) {
  if (!holds_dates(pair$y) || holds_dates(pair$x)) return(invisible())
  message <- if (is.null(pair$labels)) {
    "The only column holds dates, which are taken for y. Is one missing?"
  } else {
    paste0(
      "`", pair$labels[2L], "` holds dates, but as the second column it is ",
      "taken for y. Say which is which with a formula, as in value ~ date."
    )
  }
  if (is.character(pair$y)) stop_mqsi(message)
  warning(message, call. = FALSE)
}

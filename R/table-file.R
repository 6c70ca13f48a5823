# Signs that a file was read wrongly, so that the first two columns of the data
# frame are not the intended x and y.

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

#' Whether the first column is the row names that `write.csv()` or pandas saved
#'
#' It has no heading in the file, so it has the name that a reader gives to
#' such a column, while the next has a name of its own.
#'
#' @param frame Data frame.
#' @noRd
starts_with_row_numbers <- function(frame) {
  unnamed <- "^(X|V1|[.]{3}1|Unnamed[.: ]+0|)$"
  first <- if (ncol(frame) > 2L && grepl(unnamed, names(frame)[1L])) frame[[1L]]
  if (!is.numeric(first)) return(FALSE)
  if (holds_dates(frame[[2L]])) return(TRUE)
  !names(frame)[2L] %in% c("Y", "V2", "...2") &&
    isTRUE(all(first == round(first) & first >= 0)) && !anyDuplicated(first)
}

#' @param columns Character vector: the names of a data frame.
#' @noRd
warn_of_row_numbers <- function(columns) {
  warn_mqsi(
    "The first column looks like row numbers, but is taken for x, and `",
    columns[2L], "` for y. Name the two columns in a formula, as in ",
    deparse1(call("~", as.name(columns[3L]), as.name(columns[2L]))),
    ", or read the file with row.names = 1."
  )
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
  warn_mqsi(message)
}

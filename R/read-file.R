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
  message <- paste0(
    "`", pair$called[2L], "` holds dates, but its place in the data frame ",
    "makes it y. Say which column is which with a formula, as in value ~ date."
  )
  if (is.character(pair$y)) stop_mqsi(message)
  warning(message, call. = FALSE)
}

# Labels that a reader would take for the same.

#' @param labels Vector: the values of a grouping variable.
#' @param name String: how it was written.
#' @noRd
warn_of_near_labels <- function(labels, name) {
  if (!is.character(labels) && !is.factor(labels)) return(invisible())
  labels <- unique(as.character(labels[!is.na(labels)]))
  utf8 <- iconv(enc2utf8(labels), "UTF-8", "UTF-8", sub = "byte")
  pair <- same_but_for_space_or_case(utf8)
  if (is.null(pair)) pair <- same_but_for_unicode_form(utf8)
  if (is.null(pair)) return(invisible())
  warn_mqsi(
    "In `", name, "`, the labels ",
    paste(encodeString(labels[pair], quote = "\""), collapse = " and "),
    " differ only by space, case or Unicode form, but are separate groups. ",
    "If they are one, make them alike, as with trimws() or tolower()."
  )
}

#' @param labels Character vector in UTF-8, with no repeats.
#' @return The positions of two such labels, or `NULL`.
#' @noRd
same_but_for_space_or_case <- function(labels) {
  blank <- "[[:space:]\u00a0\u2000-\u200b\u202f\u3000\ufeff]+"
  spaced <- gsub(blank, " ", labels, perl = TRUE)
  # A space between digits counts: "1 11" is not "11 1".
  plain <- tolower(gsub("(?<!\\d) | (?!\\d)", "", spaced, perl = TRUE))
  second <- anyDuplicated(plain)
  if (second > 0L) c(match(plain[second], plain), second)
}

#' An accented letter is one character, or a letter and a combining mark
#'
#' Base R cannot convert between the two forms. So a label with marks is matched
#' to any that has one character outside ASCII in place of each such letter.
#'
#' @inheritParams same_but_for_space_or_case
#' @noRd
same_but_for_unicode_form <- function(labels) {
  most_tried <- 100L # Each takes a pass over all the labels.
  marked <- ".[\u0300-\u036f\u1160-\u11ff\u3099\u309a]+"
  has_marks <- grepl(marked, labels, perl = TRUE)
  for (k in utils::head(which(has_marks), most_tried)) {
    letters <- gsub(marked, "\\\\E[^[:ascii:]]\\\\Q", labels[k], perl = TRUE)
    is_like <- grepl(paste0("^\\Q", letters, "\\E$"), labels, perl = TRUE)
    other <- which(is_like & !has_marks)
    if (length(other) > 0L) return(c(other[1L], k))
  }
  NULL
}

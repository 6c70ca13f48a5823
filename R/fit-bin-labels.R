# Labels such as "1-4" and "85+", read as the edges of bins.

#' @param value Any object.
#' @noRd
holds_bin_labels <- function(value) {
  if (!is.character(value) && !is.factor(value)) return(FALSE)
  text <- as.character(value)
  any(parse_text(text)$bad) && mean(!is.na(label_limits(text)$from)) >= 0.5
}

#' @param labels Character vector.
#' @return A list of the two limits that each label states, `from` and `to`, and
#'   whether it `excludes` its upper one. Both are `NA` if it cannot be read.
#'   A label such as "(9,19]" `is_right_closed`.
#' @noRd
label_limits <- function(labels) {
  text <- tolower(tidy_text(labels))
  text <- gsub("[\u2012-\u2014]", "-", text, perl = TRUE)
  text <- gsub("\u2265", ">=", text, perl = TRUE)
  text <- gsub("\\b(aged?|years?|yrs?|old)\\b|\\s", "", text, perl = TRUE)
  # Beside these two currencies a comma can only mark thousands.
  is_money <- grepl("[$\u00a3]", text, perl = TRUE)
  text[is_money] <- gsub(
    "[$\u00a3]|,(?=\\d{3})", "", text[is_money], perl = TRUE
  )
  number <- "([-+]?(?:\\d*[.]?\\d+(?:e[-+]?\\d+)?|inf))"
  forms <- c(
    range = "N(?:-|to)N", single = "N()", cut = "[[(]N,N[])]",
    above = "(?|N(?:[+]|plus|(?:and|or)(?:over|more|above|older))|>=N)()",
    below = "()(?:<|under|below|lessthan)N"
  )
  from <- to <- rep(NA_real_, length(text))
  excludes <- logical(length(text))
  for (form in names(forms)) {
    pattern <- gsub("N", number, paste0("^", forms[[form]], "$"), fixed = TRUE)
    parts <- captures(text, pattern)
    at <- which(!is.na(parts[, 1L]))
    first <- as.double(parts[at, 1L])
    second <- as.double(parts[at, 2L])
    from[at] <- if (form == "below") ifelse(second > 0, 0, -Inf) else first
    to[at] <- switch(form, single = first, above = Inf, second)
    excludes[at] <- form %in% c("cut", "below")
  }
  list(
    from = from, to = to, excludes = excludes,
    is_right_closed = startsWith(text, "(") & endsWith(text, "]")
  )
}

#' @param labels Character vector or factor, with one label per bin.
#' @param name String: the argument's name.
#' @return A list of the `edges`, the `order` in which the bins lie there, and
#'   the `place` of the whole number k: 1 if from k to k + 1, -1 if it ends a
#'   bin, and otherwise 0.
#' @noRd
read_bin_labels <- function(labels, name) {
  labels <- as.character(labels)
  limits <- label_limits(labels)
  refuse_first(
    is.na(limits$from) | limits$to < limits$from, labels, name,
    "hold labels such as \"1-4\" or \"85+\"", "Or give the edges as numbers."
  )
  order <- order(limits$from)
  limits <- subset_each(limits, order)
  last <- length(labels)
  # "1-4" before "5-9" includes its 4, and so runs up to 5. A lone range of
  # whole numbers is read in the same way.
  gaps <- limits$from[-1L] - limits$to[-last]
  shown <- c(gaps[!limits$excludes[-last]], limits$to[last] %% 1 == 0)[1L]
  step <- if (isTRUE(shown == 1)) 1 else 0
  ends <- limits$to + step * !limits$excludes
  clash <- which(ends[-last] != limits$from[-1L] | diff(limits$from) == 0)
  if (length(clash) > 0L) {
    pair <- encodeString(labels[order][clash[1L] + 0:1], quote = "\"")
    stop_mqsi(
      "The bins in `", name, "` must meet, but ", pair[1L], " is followed by ",
      pair[2L], ". Add any bin that is missing, and drop any total."
    )
  }
  place <- if (any(limits$is_right_closed)) -1 else step * !all(limits$excludes)
  list(edges = c(limits$from, ends[last]), order = order, place = place)
}

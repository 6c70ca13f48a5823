# Numbers, dates and times as people and spreadsheets write them.

# Commas are refused, since "1,234" could mean either of two numbers.
number_pattern <- "^[-+]?((\\d+[.]?\\d*|[.]\\d+)(e[-+]?\\d+)?|inf(inity)?)$"
clock_pattern <- "^(\\d+):([0-5]\\d)(?::([0-5]\\d(?:[.]\\d+)?))?$"
instant_pattern <- paste0(
  "^(\\d{4})(?|-(\\d\\d)()$|-(\\d\\d?)-(\\d\\d?)|/(\\d\\d?)/(\\d\\d?))",
  "(?:(?:T| +)(\\d\\d?)(?::([0-5]\\d)(?::([0-6]\\d(?:[.]\\d+)?))?)?",
  " ?(Z|UTC|GMT|[-+][01]\\d(?::?[0-5]\\d)?)?)?$"
)

#' @param text Character vector or matrix.
#' @param name String: the argument's name.
#' @param zone String: the time zone of times that name none.
#' @return A list of `numbers` and their `axis`.
#' @noRd
read_text <- function(text, name, zone = "UTC") {
  parsed <- parse_text(text, zone)
  if (any(parsed$bad)) {
    refuse_first(
      parsed$bad, unclass(text), name, paste("hold", parsed$kind),
      text_advice(parsed$text[parsed$bad][1L], parsed)
    )
  }
  parsed
}

#' Reads text as whichever kind most of it is, so that errors name the outliers
#'
#' @inheritParams read_text
#' @return A list of `numbers`, `axis`, `kind`, the tidied `text`, and which of
#'   it is `bad`.
#' @noRd
parse_text <- function(text, zone = "UTC") {
  text <- tidy_text(text)
  given <- !is.na(text)
  readers <- list(
    numbers = parse_numbers, "clock times" = parse_clocks,
    dates = function(text) parse_instants(text, zone)
  )
  best <- list(
    numbers = rep(NA_real_, length(text)), kind = "numbers or dates", count = 0L
  )
  for (kind in names(readers)) {
    parsed <- readers[[kind]](text)
    count <- sum(!is.na(parsed$numbers))
    if (count > best$count) best <- c(parsed, kind = kind, count = count)
    if (2 * count >= sum(given)) break
  }
  c(best, list(text = text, bad = given & is.na(best$numbers)))
}

#' @param text Character vector or matrix.
#' @return A character vector: trimmed, with `NA` for blanks.
#' @noRd
tidy_text <- function(text) {
  utf8 <- iconv(enc2utf8(as.vector(unclass(text))), "UTF-8", "UTF-8", sub = "?")
  space <- "[[:space:]\u00a0\u2009\u202f\ufeff]"
  plain <- sub("\u2212", "-", trimws(utf8, whitespace = space), fixed = TRUE)
  plain[grepl("^(nan?)?$", plain, ignore.case = TRUE, perl = TRUE)] <- NA
  plain
}

#' @param text Character vector from `tidy_text()`.
#' @return A list of `numbers`, `NA` where the text is none, and their `axis`.
#' @noRd
parse_numbers <- function(text) {
  text[!grepl(number_pattern, text, ignore.case = TRUE, perl = TRUE)] <- NA
  list(numbers = as.double(text))
}

#' @inheritParams parse_numbers
#' @param pattern String: a regular expression with groups.
#' @return A character matrix with one column per group; `NA` if no match.
#' @noRd
captures <- function(text, pattern) {
  found <- regexpr(pattern, text, perl = TRUE)
  first <- attr(found, "capture.start")
  text[which(found < 0L)] <- NA
  parts <- substring(text, first, first + attr(found, "capture.length") - 1L)
  array(parts, dim(first))
}

#' @param parts Character matrix of hours, minutes and seconds; blank is zero.
#' @noRd
clock_seconds <- function(parts) {
  parts[which(parts == "")] <- "0"
  count <- function(j) as.double(parts[, j])
  (60 * count(1L) + count(2L)) * 60 + count(3L)
}

#' @inheritParams parse_numbers
#' @noRd
parse_clocks <- function(text) {
  parts <- captures(text, clock_pattern)
  list(numbers = clock_seconds(parts), axis = clock_axis)
}

#' ISO 8601 dates and times, with the variants that cannot be mistaken
#'
#' @inheritParams parse_numbers
#' @inheritParams read_text
#' @noRd
parse_instants <- function(text, zone) {
  parts <- captures(in_extended_form(text), instant_pattern)
  days <- calendar_days(parts[, 1L], parts[, 2L], parts[, 3L])
  if (zone == "UTC" && all(parts[, 4L] == "", na.rm = TRUE)) {
    return(list(numbers = days, axis = date_axis))
  }
  clock <- clock_seconds(parts[, 4:6, drop = FALSE])
  seconds <- 86400 * days + ifelse(clock <= 86400, clock, NA)
  local <- which(parts[, 7L] == "")
  seconds[local] <- from_wall_clock(seconds[local], zone)
  list(numbers = seconds - utc_offset(parts[, 7L]), axis = instant_axis(zone))
}

#' Rewrites 20240105T1030 and the weeks 2024-W01 and 2024-W01-5
#'
#' @inheritParams parse_numbers
#' @noRd
in_extended_form <- function(text) {
  basic <- "^(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)"
  text <- sub(basic, "\\1-\\2-\\3T\\4:\\5", text, perl = TRUE)
  text <- sub("(T\\d\\d:\\d\\d)(?=\\d)", "\\1:", text, perl = TRUE)
  weekly <- grep("^\\d{4}-W\\d\\d(-[1-7])?$", text, perl = TRUE)
  count <- function(first, last) as.double(substr(text[weekly], first, last))
  # A week belongs to the year of its Thursday, and 1970 began on one.
  thursday <- 7 * (ceiling(first_of_month(12 * count(1L, 4L)) / 7) +
    count(7L, 8L) - 1)
  exists <- as.POSIXlt(.Date(thursday))$year + 1900 == count(1L, 4L)
  day <- .Date(thursday - 4 + pmax(count(10L, 10L), 1, na.rm = TRUE))
  text[weekly[exists]] <- format(day[exists])
  text
}

#' @param year,month,day Character vectors of digits; a blank day is the first.
#' @return Days since 1970; `NA` for a date that does not exist.
#' @noRd
calendar_days <- function(year, month, day) {
  month <- as.double(month)
  months <- 12 * as.double(year) + month - 1
  first <- first_of_month(months)
  days <- first + ifelse(day == "", 0, as.double(day) - 1)
  exists <- month %in% 1:12 & days >= first & days < first_of_month(months + 1)
  replace(days, !exists, NA)
}

#' @param offset Character vector such as "+01:00", "-0530", "Z" or "".
#' @return Seconds ahead of UTC.
#' @noRd
utc_offset <- function(offset) {
  offset[is.na(offset)] <- ""
  digits <- paste0(gsub("\\D", "", offset, perl = TRUE), "0000")
  size <- clock_seconds(cbind(substr(digits, 1, 2), substr(digits, 3, 4), ""))
  ifelse(startsWith(offset, "-"), -size, size)
}

#' What to do about text that could not be read
#'
#' @param stray String: the first such text.
#' @param parsed List from `parse_text()`.
#' @noRd
text_advice <- function(stray, parsed) {
  looks <- function(pattern) grepl(pattern, stray, TRUE, perl = TRUE)
  month_name <- paste0("(?<![a-z])(", paste(month.abb, collapse = "|"), ")")
  if (looks("[;\t|]")) {
    unsplit_advice
  } else if (looks(instant_pattern)) {
    if (!endsWith(parsed$kind, "dates")) return("Dates cannot be among them.")
    "The calendar, or the clock in that time zone, has no such time."
  } else if (looks("^\\d{1,4}([-/.]) ?\\d\\d?\\1 ?\\d{1,4}([ T,]|$)") ||
    (looks(month_name) && looks("\\d"))) {
    paste(
      "Only ISO dates, such as 2024-01-31, are read from text. Convert others",
      "with as.Date(format =) or as.POSIXct(format =), as in",
      "as.Date(\"31/01/2024\", format = \"%d/%m/%Y\")."
    )
  } else if (length(parsed$text) == 1L) {
    NULL # A lone string is an argument, and did not come from a file.
  } else if (looks("^[^#]*\\d")) {
    if (!startsWith(parsed$kind, "numbers")) return("Write it like the rest.")
    paste(
      "Use a decimal point and no separators or units; for a decimal comma,",
      "read the file with dec = \",\"."
    )
  } else {
    paste(
      "If it is a heading or a total, `skip` or remove its row; if it marks a",
      "missing value, read the file with it in `na.strings`."
    )
  }
}

unsplit_advice <- paste(
  "The lines of the file were not split into their columns: read it with its",
  "own `sep`, or with read.csv2() or read.delim()."
)

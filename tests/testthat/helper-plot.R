# The words that a plot puts on the page.
plotted_text <- function(code) {
  file <- tempfile(fileext = ".pdf")
  on.exit(unlink(file))
  pdf(file, compress = FALSE, useKerning = FALSE)
  tryCatch(code, finally = dev.off())
  lines <- grep(
    "Tj$", readLines(file, warn = FALSE), value = TRUE, useBytes = TRUE
  )
  gsub("\\\\", "", sub("^[^(]*[(](.*)[)] Tj$", "\\1", lines))
}

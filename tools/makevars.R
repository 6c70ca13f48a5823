# Lists the objects and headers in src/Makevars. Portable make has no wildcards.
#
#   Rscript tools/makevars.R          rewrites the lists
#   Rscript tools/makevars.R check    fails if they are out of date

#' @param name String: a variable of make.
#' @param files Character vector: its value.
make_list <- function(name, files) {
  lines <- c(paste(name, "="), paste0("  ", sort(files, method = "radix")))
  c("", paste0(lines, rep(c(" \\", ""), c(length(files), 1L))))
}

sources <- list.files("src", "[.][ch]$", recursive = TRUE)
is_header <- endsWith(sources, ".h")
old <- readLines("src/Makevars")
new <- c(
  old[seq_len(grep("^OBJECTS", old) - 2L)],
  make_list("OBJECTS", sub("c$", "o", sources[!is_header])),
  make_list("MQSI_HEADERS", sources[is_header]),
  "", "all: $(SHLIB)", "",
  paste(
    c("$(OBJECTS): $(MQSI_HEADERS)", file.path("..", Sys.glob("inst/*/*.h"))),
    collapse = " "
  )
)
if (!identical(old, new)) {
  if (length(commandArgs(trailingOnly = TRUE)) > 0L) {
    stop("src/Makevars is out of date: run tools/makevars.R.", call. = FALSE)
  }
  writeLines(new, "src/Makevars")
}

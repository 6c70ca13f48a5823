# The linters on all code, and the type checks on the source.
#
#   Rscript tools/lint.R

source("tools/common.R")
install_missing(c("lintr", "codetools"))

strict <- c(
  "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wstrict-prototypes",
  "-Wmissing-prototypes", "-Werror"
)
install_copy(paste("CFLAGS = -O2 -std=c11", paste(strict, collapse = " ")))

# The benchmark, the tools and the tests get functions from their sibling files,
# which lintr's search for undefined names cannot see. Their complexity is not
# measured either: it would take minutes, and tests loop over cases by design.
scripts <- list.files(
  c("inst", "pkgdown", "tests", "tools", "vignettes"), "[.]R(md)?$",
  full.names = TRUE, recursive = TRUE
)
for_scripts <- lintr::linters_with_defaults(
  object_usage_linter = NULL, cyclocomp_linter = NULL
)
lints <- c(
  lintr::lint_dir("R"),
  unlist(lapply(scripts, lintr::lint, linters = for_scripts), recursive = FALSE)
)
for (lint in lints) print(lint)

library(mqsi)
findings <- utils::capture.output(
  codetools::checkUsagePackage("mqsi", suppressPartialMatchArgs = FALSE)
)
writeLines(findings)

source("tools/layers.R")
upward_calls <- upward_references("R")
writeLines(upward_calls)

# Includes go only downwards, in this order.
layers <- c(
  "glue", "backends", "surface", "dist", "methods", "shape", "logs", "query",
  "fit", "curve", "numeric", "base"
)

#' @param file String: the path of a C file.
#' @return Its includes that reach a higher layer, or name no layer.
upward_includes <- function(file) {
  layer_of <- function(path) match(sub("/.*", "", path), layers, nomatch = 0L)
  lines <- grep("^#include \"", readLines(file), value = TRUE)
  own <- max(layer_of(sub("^src/(core/)?", "", file)), 1L)
  sprintf("%s: %s", file, lines[layer_of(sub(".* \"", "", lines)) < own])
}

sources <- list.files("src", "[.][ch]$", full.names = TRUE, recursive = TRUE)
upward <- unlist(lapply(sources, upward_includes))
writeLines(upward)

# A type's name means one thing. Each method has its own `Settings`, and each
# back end its own lanes.
code <- unlist(lapply(sources[!grepl("lanes_", sources)], readLines))
typedef <- "^(typedef .*)?[}] (\\w+);$"
types <- sub(typedef, "\\2", grep(typedef, code, value = TRUE))
homonyms <- setdiff(types[duplicated(types)], "Settings")
writeLines(homonyms)

#' @param files Character vector: paths of C files.
#' @param ... Strings: more arguments of cppcheck.
cppcheck <- function(files, ...) {
  system2("cppcheck", c(
    "--quiet --std=c11 --error-exitcode=1 --inline-suppr -j2",
    "--enable=warning,style,performance,portability -Isrc -Isrc/core",
    "-Iinst/include", ..., files
  ))
}

# cppcheck reads a file once for each platform that its headers mention. Only
# the files with an #if of their own need that, and they cover those headers.
units <- sources[endsWith(sources, ".c")]
is_conditional <- vapply(units, function(file) {
  any(startsWith(readLines(file), "#if"))
}, NA)

failures <- c(
  layers = length(c(upward, upward_calls)), types = length(homonyms),
  Makevars = run_script("makevars.R", "check"),
  lintr = length(lints), codetools = length(findings),
  "clang-format" = system2("clang-format", c("--dry-run --Werror", sources)),
  cppcheck = cppcheck(units[is_conditional]) +
    cppcheck(units[!is_conditional], "-D__GNUC__=12")
)
if (any(failures > 0L)) stop("Failed: ", toString(names(which(failures > 0L))))
cat("The linters and type checks found nothing.\n")

# Compiles the core for 64-bit Windows and fails if it uses a vector wider than
# 16 bytes: GCC cannot align one on that stack, and the process would crash.
# Needs MinGW-w64 (Debian's gcc-mingw-w64-x86-64).
#
#   Rscript tools/windows-vectors.R

compiler <- "x86_64-w64-mingw32-gcc"

#' @param file String: a C file of the core.
#' @param flags String: the optimisation flags.
#' @return The lines of its assembly code.
assembly_of <- function(file, flags) {
  output <- tempfile(fileext = ".s")
  on.exit(unlink(output))
  arguments <- c(
    flags, "-Wall -Wextra -Werror -Isrc/core -isystem",
    shQuote(R.home("include")), "-S -o", shQuote(c(output, file))
  )
  if (system2(compiler, arguments) != 0L) {
    stop(file, " does not compile for Windows.", call. = FALSE)
  }
  readLines(output)
}

#' @param files Character vector: C files of the core.
#' @param flags String: the optimisation flags.
check_build <- function(files, flags) {
  code <- lapply(files, assembly_of, flags)
  uses <- function(pattern) vapply(code, function(s) any(grepl(pattern, s)), NA)
  wide <- files[uses("%[yz]mm")]
  if (length(wide) > 0L) {
    stop("Wide vectors with ", flags, " in ", toString(wide), call. = FALSE)
  }
  if (!any(uses("vfmadd[0-9]+pd.*%xmm"))) {
    stop("The simd128 back end is missing with ", flags, ".", call. = FALSE)
  }
  cat(flags, ": no wide vector in ", length(files), " files\n", sep = "")
}

if (!nzchar(Sys.which(compiler))) stop(compiler, " is missing.", call. = FALSE)
core <- list.files("src/core", "[.]c$", full.names = TRUE, recursive = TRUE)
# R's own flags on Windows; then a user's, under which GCC vectorises freely.
check_build(core, "-O2 -mfpmath=sse -msse2 -mstackrealign")
check_build(grep("backends", core, value = TRUE), "-O3")

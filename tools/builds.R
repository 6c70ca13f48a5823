# The other ways to build the package.

source("tools/common.R")
source("tools/arm64.R")

contracted <- "CFLAGS = -O2 -mfma -ffp-contract=fast"
# R's own OpenMP flags are those of the compiler that built R.
clang <- c("CC = clang", "SHLIB_OPENMP_CFLAGS =")

builds <- list(
  plain = character(),
  fma = contracted,
  clang = c(clang, "CFLAGS = -O2 -Wall -Wextra -Wpedantic -Werror"),
  "clang-fma" = c(clang, contracted),
  c23 = "CFLAGS = -O2 -std=gnu2x -Wall -Wpedantic -Werror",
  serial = "SHLIB_OPENMP_CFLAGS =",
  sanitize = c(
    "CC = gcc -fsanitize=address,undefined,float-cast-overflow",
    "CFLAGS = -O1 -g1 -fno-sanitize-recover=all"
  ),
  arm64 = c("CC = aarch64-linux-gnu-gcc", "CFLAGS = -O2 -Wall", "LIBR =")
)

#' Install a build, and have `run_script()` use it from now on
#'
#' @param name String: one of `builds`.
use_build <- function(name) {
  name <- match.arg(name, names(builds))
  if (name == "arm64") {
    options(mqsi.tools.programs = arm64_programs())
    Sys.unsetenv(grep("^R_", names(Sys.getenv()), value = TRUE))
  }
  install_copy(builds[[name]])
  if (name == "arm64") Sys.setenv(R_LIBS = .libPaths()[1L])
  if (name == "sanitize") {
    # R is not built with ASan, so its runtime must be loaded first. R itself
    # leaks at exit; tools/leaks.R looks for the package's leaks.
    runtime <- system2("gcc", "-print-file-name=libasan.so", stdout = TRUE)
    Sys.setenv(LD_PRELOAD = runtime, ASAN_OPTIONS = "detect_leaks=0")
  }
}

# Debian's arm64 R, unpacked in a folder of its own and run under qemu. It needs
# qemu-user-static, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross.

#' Download with a private apt, which leaves the system's alone
#'
#' @param folder String: an empty folder to work in.
#' @return The paths of R's and the tests' packages, and of all that they need.
download_arm64 <- function(folder) {
  for (part in c("lists", "archives")) {
    dir.create(file.path(folder, part, "partial"), recursive = TRUE)
  }
  file.create(file.path(folder, "status"))
  settings <- c(
    "APT::Architecture" = "arm64", "APT::Architectures" = "arm64",
    "APT::Sandbox::User" = Sys.info()[["user"]], "Dir::Cache" = folder,
    "Dir::State" = folder, "Dir::State::status" = file.path(folder, "status")
  )
  config <- file.path(folder, "apt.conf")
  writeLines(sprintf("%s \"%s\";", names(settings), settings), config)
  apt <- function(...) {
    variable <- paste0("APT_CONFIG=", config)
    stopifnot(system2("apt-get", c("-qq", ...), env = variable) == 0L)
  }
  apt("update")
  apt(
    "install --download-only --no-install-recommends r-base-core",
    paste0("r-cran-", c(test_packages, "survival", "mass"))
  )
  Sys.glob(file.path(folder, "archives", "*.deb"))
}

#' @param path String: where to put the script.
#' @param lines Character vector of shell commands.
write_program <- function(path, lines) {
  writeLines(c("#!/bin/sh", lines), path)
  Sys.chmod(path, "755")
}

#' Make R's links and paths stay inside the folder
#'
#' @param root String: where the packages were unpacked.
relocate_r <- function(root) {
  etc <- file.path(root, "usr/lib/R/etc")
  file.rename(file.path(etc, "Renviron.ucf"), file.path(root, "etc/R/Renviron"))
  for (link in list.files(etc, full.names = TRUE)) {
    target <- Sys.readlink(link)
    if (startsWith(target, "/")) {
      unlink(link)
      file.symlink(paste0(root, target), link)
    }
  }
  own_path <- "(/usr/(local/)?(lib|share|[$][{]libnn[a-z_]*[}])/R)"
  for (file in c("../bin/R", "Makeconf", "Renviron", "Renviron.site")) {
    file <- file.path(etc, file)
    writeLines(gsub(own_path, paste0(root, "\\1"), readLines(file)), file)
  }
}

#' Put scripts in the place of the two programs that start R
#'
#' @inheritParams relocate_r
emulate_r <- function(root) {
  home <- file.path(root, "usr/lib/R")
  program <- file.path(home, "bin/exec/R")
  binary <- file.path(root, "R.arm64")
  file.rename(program, binary)
  libraries <- c(
    file.path(home, "lib"),
    file.path(root, "usr/lib/aarch64-linux-gnu", c("blas", "lapack"))
  )
  write_program(program, sprintf(
    "exec qemu-aarch64-static -L %s -E LD_LIBRARY_PATH=%s %s \"$@\"",
    root, paste(libraries, collapse = ":"), binary
  ))
  write_program(file.path(home, "bin/Rscript"), c(
    "while :; do case $1 in",
    "  --default-packages=*) export R_DEFAULT_PACKAGES=${1#*=} ;;",
    "  --*) flags=\"$flags $1\" ;;",
    "  *) break ;;",
    "esac; shift; done",
    "if [ \"$1\" = -e ]; then code=$2; shift; else file=--file=$1; fi; shift",
    "exec \"${0%script}\" $flags -s --no-restore \\",
    "  ${code:+-e \"$code\"} ${file:+\"$file\"} --args \"$@\""
  ))
}

#' @return The folder of arm64's R and Rscript. It is set up on first use.
arm64_programs <- function() {
  root <- file.path(tools::R_user_dir("mqsi", "cache"), "arm64")
  ready <- file.path(root, "ready")
  if (!file.exists(ready)) {
    unlink(root, recursive = TRUE)
    dir.create(root, recursive = TRUE)
    for (package in download_arm64(tempfile())) {
      stopifnot(system2("dpkg-deb", c("-x", shQuote(c(package, root)))) == 0L)
    }
    relocate_r(root)
    emulate_r(root)
    file.create(ready)
  }
  file.path(root, "usr/lib/R/bin")
}

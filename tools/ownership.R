# Tries to change or free what a fit points to, in a sanitized build and with a
# garbage collection at each allocation.
#
#   Rscript tools/ownership.R

source("tools/builds.R")

install_missing(c(test_packages, "data.table", "waldo"))
use_build("sanitize")
Sys.setenv(MQSI_TORTURE = "true")
quit(status = run_script("run-tests.R", "ownership"))

# R CMD check on the platforms that .ci/run cannot reach.
name: R CMD check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.os }}, R ${{ matrix.r }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: windows-latest, r: release}
          - {os: macos-latest, r: release}
          - {os: ubuntu-latest, r: devel}
          - {os: ubuntu-latest, r: release}
          - {os: ubuntu-latest, r: "4.1"} # the oldest that DESCRIPTION allows
    steps:
      - uses: actions/checkout@v4
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with:
          r-version: ${{ matrix.r }}
          use-public-rspm: true
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          # quantreg needs a version of Matrix that installs only from R 4.4.
          # The tests that use it are skipped where it is missing.
          extra-packages: any::rcmdcheck, quantreg=?ignore-before-r=4.4.0
          needs: check
      - uses: r-lib/actions/check-r-package@v2

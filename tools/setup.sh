#!/usr/bin/env bash
# Installs what is missing to "run", "validate" or "test" the package: by itself on Debian and Ubuntu, and
# elsewhere by saying what to install.
set -euo pipefail

commands=(Rscript:r-base-core java:default-jre-headless)
packages=(cli generics ggplot2 gtable parallelly rJava rlang survival withr)
case ${1:-run} in
  run) ;;
  validate) packages+=(future mice posterior) ;;
  test)
    commands+=(javac:default-jdk-headless mvn:maven pandoc:pandoc qpdf:qpdf unzip:unzip git:git)
    packages+=(bit64 broom callr data.table Epi future haven KMsurv knitr lintr mice msm patchwork
      posterior remotes riskRegression rmarkdown roxygen2 testthat tibble)
    ;;
  *)
    echo "usage: $0 run|validate|test" >&2
    exit 2
    ;;
esac

missing_programs=()
for pair in "${commands[@]}"; do
  command -v "${pair%%:*}" >/dev/null || missing_programs+=("${pair##*:}")
done
missing_packages=("${packages[@]}")
if command -v Rscript >/dev/null; then
  read -r -a missing_packages <<<"$(Rscript -e \
    'cat(Filter(function(p) !nzchar(system.file(package = p)), commandArgs(TRUE)))' "${packages[@]}")"
fi
[ $((${#missing_programs[@]} + ${#missing_packages[@]})) -gt 0 ] || exit 0

if ! command -v apt-get >/dev/null; then
  echo "Please install R 4.1 or later, Java 17 or later, and what is missing here:" >&2
  echo "  programs (by their Debian names): ${missing_programs[*]:-none}" >&2
  echo "  R packages, with install.packages(): ${missing_packages[*]:-none}" >&2
  exit 1
fi

wanted=("${missing_programs[@]}")
for package in "${missing_packages[@]}"; do
  wanted+=("r-cran-$(echo "$package" | LC_ALL=C tr '[:upper:]' '[:lower:]')")
done
as_root=(env DEBIAN_FRONTEND=noninteractive)
[ "$(id -u)" -eq 0 ] || as_root=(sudo "${as_root[@]}")
echo "Installing ${wanted[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${wanted[@]}"

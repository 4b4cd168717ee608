#!/usr/bin/env bash
# Checks the engine and its jar, builds the R package, and fails on any error or warning of
# R CMD check (which runs testthat), any lint, or help pages that lag behind their roxygen comments.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
export LC_ALL=C.UTF-8 NOT_CRAN=true
rm -rf out/check
mkdir -p out/check/library
cd out/check

# R builds from a copy, since Maven writes under java/ meanwhile. This also knits the vignettes.
mkdir source
git -C "$root" ls-files -co --exclude-standard -z |
  tar -C "$root" --null --ignore-failed-read -T - -c | tar -C source -x
"$root/tools/jar.sh" check >engine.log 2>&1 &
engine=$!
R CMD build source

# These run beside R CMD check, on an installation of their own.
other_checks() {
  R CMD INSTALL --library=library semicomp_*.tar.gz
  export R_LIBS="$PWD/library${R_LIBS:+:$R_LIBS}"
  tar -xzf semicomp_*.tar.gz
  Rscript -e 'suppressMessages(roxygen2::roxygenise("semicomp"))'
  if ! diff -r semicomp/man "$root/man" || ! diff semicomp/NAMESPACE "$root/NAMESPACE"; then
    echo "The help pages are out of date. Run 'make docs' and commit them."
    exit 1
  fi
  cd "$root"
  Rscript tools/lint.R
}
other_checks >others.log 2>&1 &
others=$!

# R asks CRAN whether a suggested package that is not installed is orphaned, and halts offline.
# An empty index leaves that one question open.
mkdir -p index/web/packages
Rscript -e 'saveRDS(data.frame(Package = "", Maintainer = "")[0, ], "index/web/packages/packages.rds")'
export R_CRAN_WEB="file://$PWD/index"

status=0
# The first two checks need a network, and Debian lacks gtsummary.
_R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false _R_CHECK_FORCE_SUGGESTS_=false \
  R CMD check --as-cran --no-manual --no-vignettes semicomp_*.tar.gz || status=$?
if [ $status -ne 0 ] || grep -Eq '^Status:.*(ERROR|WARNING)' semicomp.Rcheck/00check.log; then
  tail -n 200 semicomp.Rcheck/tests/testthat.Rout* || true
  status=1
fi
wait $engine || status=1
wait $others || status=1
cat engine.log others.log
[ $status -eq 0 ] || exit 1
sed -nE 's/^\[ FAIL ([0-9]+) .* SKIP ([0-9]+) \| PASS ([0-9]+) \]$/testthat: \3 passed, \1 failed, \2 skipped/p' \
  semicomp.Rcheck/tests/testthat.Rout | tail -n 1

#!/usr/bin/env bash
# Checks the engine and its jar, runs testthat, builds the R package, and fails on any error or warning
# of R CMD check, any lint, or help pages that lag behind their roxygen comments.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
# A larger first heap spares R most of its garbage collections.
export LC_ALL=C.UTF-8 NOT_CRAN=true R_NSIZE=4M R_VSIZE=300M R_GC_MEM_GROW=3
rm -rf out/check
mkdir -p out/check/library
cd out/check

# R works from a copy, since Maven writes under java/ meanwhile.
mkdir source
git -C "$root" ls-files -co --exclude-standard -z |
  tar -C "$root" --null --ignore-failed-read -T - -c | tar -C source -x

# The tests are the longest job, so the others give way to them.
aside() {
  renice -n 19 $BASHPID >/dev/null || true
  "$@"
}

package_check() {
  # This also knits the vignettes.
  R CMD build source
  # R asks CRAN whether a suggested package that is not installed is orphaned, and halts offline.
  # An empty index leaves that one question open.
  mkdir -p index/web/packages
  Rscript -e 'saveRDS(data.frame(Package = "", Maintainer = "")[0, ], "index/web/packages/packages.rds")'
  export R_CRAN_WEB="file://$PWD/index"
  # The first two checks need a network, and Debian lacks gtsummary.
  _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false _R_CHECK_FORCE_SUGGESTS_=false \
    R CMD check --as-cran --no-manual --no-vignettes --no-tests --install-args=--no-byte-compile \
    semicomp_*.tar.gz
  ! grep -Eq '^Status:.*(ERROR|WARNING)' semicomp.Rcheck/00check.log
}

source_checks() {
  Rscript -e 'suppressMessages(roxygen2::roxygenise("copy"))'
  if ! diff -r copy/man "$root/man" || ! diff copy/NAMESPACE "$root/NAMESPACE"; then
    echo "The help pages are out of date. Run 'make docs' and commit them."
    exit 1
  fi
  cd "$root"
  Rscript tools/lint.R
  tools/jar.sh check
}

cp -r source copy
aside package_check >package.log 2>&1 &
package=$!
R CMD INSTALL --library=library copy
export R_LIBS="$PWD/library${R_LIBS:+:$R_LIBS}"
aside source_checks >source.log 2>&1 &
others=$!

# One process, since each further one warms up a JVM of its own while the cores are already busy.
status=0
(cd copy/tests && TESTTHAT_PARALLEL=false Rscript testthat.R) >tests.log 2>&1 || status=1
wait $package || status=1
wait $others || status=1
cat package.log source.log
if [ $status -ne 0 ]; then
  tail -n 200 tests.log
  exit 1
fi
sed -nE 's/^\[ FAIL ([0-9]+) .* SKIP ([0-9]+) \| PASS ([0-9]+) \]$/testthat: \3 passed, \1 failed, \2 skipped/p' \
  tests.log | tail -n 1

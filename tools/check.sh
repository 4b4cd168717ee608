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

# On small data, Java's optimising compiler costs more time than it saves. On large data it saves
# most if it inlines less.
unoptimised() { JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} -XX:TieredStopAtLevel=1" "$@"; }
shallow="-XX:MaxInlineLevel=3 -XX:FreqInlineSize=60"
optimised() { JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} $shallow" "$@"; }

# These test files compute much.
heavy='(aft|arms|bayes|interventional|knots|model-references|predict-limits|solutions|strata)$'

# The test files whose names match a pattern of Perl's.
run_tests() {
  cd copy/tests
  TESTTHAT_PARALLEL=false Rscript -e "testthat::test_check('semicomp', filter = '^$1', perl = TRUE)"
}

package_check() {
  export R_ENABLE_JIT=0
  # This also knits the vignettes.
  R_COMPILE_PKGS=0 R CMD build source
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
}

# No job is much longer than the others, so both cores are busy to the end.
cp -r source copy
unoptimised package_check >package.log 2>&1 &
jobs=($!)
"$root/tools/jar.sh" check -DargLine="$shallow -XX:+UseSerialGC" >engine.log 2>&1 &
jobs+=($!)
R CMD INSTALL --library=library copy
export R_LIBS="$PWD/library${R_LIBS:+:$R_LIBS}"
unoptimised run_tests "(?!$heavy)[a-p]" >tests-first.log 2>&1 &
jobs+=($!)
unoptimised run_tests "(?!$heavy)[^a-p]" >tests-second.log 2>&1 &
jobs+=($!)
optimised run_tests "$heavy" >tests-heavy.log 2>&1 &
jobs+=($!)
source_checks >source.log 2>&1 &
jobs+=($!)

status=0
for job in "${jobs[@]}"; do wait "$job" || status=1; done
cat package.log source.log engine.log
if [ $status -ne 0 ]; then
  tail -n 200 tests-*.log
  exit 1
fi
for log in tests-*.log; do grep '^\[ FAIL' "$log" | tail -n 1; done |
  awk '{ failed += $3; skipped += $9; passed += $12 }
    END { print "testthat: " passed " passed, " failed " failed, " skipped " skipped" }'

#!/usr/bin/env bash
# build: runs JUnit and writes inst/java/semicomp.jar.
# check: runs Spotless and JUnit, and fails unless the committed jar was built from these sources. It
#   leaves out the tests tagged "study", which take a minute and which that jar passed when it was built.
# Further arguments go to Maven.
set -euo pipefail
cd "$(dirname "$0")/.."
action=$1
shift
jar=inst/java/semicomp.jar
digest=$(git ls-files -co --exclude-standard -- java/pom.xml java/src/main | LC_ALL=C sort |
  while read -r file; do [ ! -f "$file" ] || echo "$file $(git hash-object "$file")"; done |
  git hash-object --stdin)

entry() { unzip -p "$1" META-INF/MANIFEST.MF | tr -d '\r' | sed -n "s/^$2: //p"; }
classes() { unzip -v "$1" | awk '/\.class$/ { print $7, $8 }' | LC_ALL=C sort; }
stale() {
  echo "$jar was not built from these sources. Run 'make jar' and commit it." >&2
  exit 1
}

rm -rf java/target/{classes,test-classes,maven-status}
case $action in
  build)
    mvn -f java -B -ntp -Dsources.digest="$digest" "$@" package
    cp java/target/semicomp.jar "$jar"
    ;;
  check)
    mvn -f java -B -ntp -Dsources.digest="$digest" -DexcludedGroups=study "$@" spotless:check package
    [ "$(entry "$jar" Sources)" = "$digest" ] || stale
    # Another JDK may compile the same sources to other bytes.
    if [ "$(entry "$jar" Build-Jdk-Spec)" = "$(entry java/target/semicomp.jar Build-Jdk-Spec)" ]; then
      [ "$(classes "$jar")" = "$(classes java/target/semicomp.jar)" ] || stale
    fi
    echo "$jar matches its sources."
    ;;
  *)
    echo "usage: $0 build|check" >&2
    exit 2
    ;;
esac
